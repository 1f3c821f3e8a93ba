"""Measures a plan once for each page size, because each size divides the trace in its own way."""

import argparse
import re
from pathlib import Path
from typing import Optional, Sequence

from trap14 import words
from trap14.comparison import quick, runners, simulation, withheld
from trap14.comparison.lists import size_name
from trap14.comparison.measure import Results, as_approximate, measure
from trap14.comparison.plan import Plan
from trap14.errors import Failure
from trap14.events import Fields
from trap14.machine.description import PAGE_SIZE

LEAST_PROGRAM_FRAMES = 8


def measure_each(plan: Plan, flags: argparse.Namespace, scratch: Path) -> tuple[Results, str]:
    """Returns the results, and how the trace was read."""
    _refuse_nonsense(plan, flags)
    is_approximate = False
    if flags.has_program:
        shared, kernel, is_approximate = runners.for_program(plan, flags, scratch)
    else:
        shared = runners.with_rereadable_trace(plan.options, scratch)
    only_simulated_sizes = plan.compares_sizes and not flags.kernel
    parts = []
    sizes: Sequence[Optional[int]] = plan.page_sizes or (None,)
    for size in sizes:
        options, folder = shared, scratch
        if size:
            options, folder = [*shared, f"pagesize={size}"], scratch / str(size)
            folder.mkdir()
        if not flags.has_program:
            options, kernel = runners.for_replay(options, flags, folder)
        with simulation.started(options, flags.jobs, flags.timeout, scratch) as simulated:
            if simulated.has_offset_column and len(sizes) > 1:
                raise Failure("this trace gives each page and its offset, so it has only one page "
                              "size: a list for pagesize= needs whole addresses")
            simulated = withheld.completed(simulated, options, flags, folder)
            least = LEAST_PROGRAM_FRAMES if flags.has_program and not only_simulated_sizes else 1
            if is_approximate:
                return as_approximate(measure(plan, simulated, None, quick.LEAST_FRAMES)), ""
            parts.append(measure(plan, simulated, kernel, least))
    description = "" if flags.has_program else simulated.description
    if not plan.page_sizes:
        return parts[0], description
    return _joined(parts, plan.page_sizes), re.sub(r"; \d+-byte pages", "", description, count=1)


def _refuse_nonsense(plan: Plan, flags: argparse.Namespace) -> None:
    if len(plan.page_sizes) > 1 and words.only(plan.options, "preload"):
        raise Failure("the pages of preload= or state= would be other addresses with each page "
                      "size: give only one pagesize=")
    if not flags.has_program or not plan.compares_sizes:
        return
    for size in plan.page_sizes:
        if flags.kernel and size != PAGE_SIZE:
            raise Failure("the kernel runs programs only with 4K pages: leave out --kernel, and "
                          f"pagesize={size_name(size)} is simulated on a recording")
        if size % PAGE_SIZE:
            raise Failure(f"pagesize={size_name(size)} is not a multiple of 4K, and a program's "
                          "recording says only which page of 4K was used")
    flush = words.value(plan.options, "tlb-flush")
    if flush is not None and flush.lower() != "off" and not flags.kernel:
        raise Failure("tlb-flush= needs --kernel, because a program's recording does not say "
                      "when the processes switch")


def _joined(parts: Sequence[Results], sizes: Sequence[int]) -> Results:
    def marked(lists: Sequence[list[Fields]]) -> list[Fields]:
        return [{"pagesize": size, **row} for size, rows in zip(sizes, lists) for row in rows]

    return Results(rows=marked([part.rows for part in parts]),
                   floor=marked([part.floor for part in parts]),
                   anomalies=marked([part.anomalies for part in parts]), knees=[], shown=[])
