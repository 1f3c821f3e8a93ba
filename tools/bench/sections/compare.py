"""`trap14 compare` on programs, from a quick recording and with exact=on."""

import json
from pathlib import Path
from statistics import median
from typing import Any, Sequence

from bench import host
from bench.report import Report, progress
from bench.settings import Settings

SOURCES = Path(__file__).resolve().parent.parent / "programs" / "compared"
LOOPS = ("multiply.c", "sort_numbers.c", "heat.c")
HARD_CASE = "search_tree.c"  # few of its traps can be saved, so its speed has no target
POLICIES = ("fifo", "clock", "lru", "opt")
FRAMES = "16-32:2,40,48,64,96,128"
LEAST_GAIN, MOST_ERROR_PERCENT = 15, 2


def measure(settings: Settings) -> Report:
    report = Report("Comparing policies on a program")
    rows = []
    for name in (*LOOPS, HARD_CASE):
        progress(f"  {name}")
        quick = [_compare(name) for _ in range(settings.repeats)]
        exact = _compare(name, "exact=on")  # only once, since it takes so long
        seconds = median(run.seconds for run in quick)
        gain = exact.seconds / seconds
        pairs = list(zip(*(json.loads(run.output)["results"] for run in (quick[0], exact))))
        errors = [_error([pair for pair in pairs if pair[0]["policy"] == policy], "faults")
                  for policy in POLICIES]
        rows.append((name, f"{exact.seconds:.1f}", f"{seconds:.1f}", f"{gain:.1f}",
                     *(f"{error:.1f}%" for error in (*errors, _error(pairs, "writebacks")))))
        if name in LOOPS:
            report.target(f"At least {LEAST_GAIN} times sooner than with exact=on: {name}",
                          f"{gain:.1f}", gain >= LEAST_GAIN)
        report.target(f"Faults within {MOST_ERROR_PERCENT}% of the exact counts: {name}",
                      f"{max(errors):.1f}%", max(errors) <= MOST_ERROR_PERCENT)
        report.samples[name] = {"exact_seconds": exact.seconds, "results": pairs,
                                "quick_seconds": [run.seconds for run in quick]}
    report.say(f"The times include compiling. Each error is the largest over `frames={FRAMES}`.")
    report.table(("Program", "exact=on, s", "Quick, s", "Times sooner", *POLICIES, "Write-backs"),
                 rows)
    return report


def _compare(name: str, *options: str) -> host.Timed:
    return host.timed([host.TRAP14, "compare", "--json", "policy=" + ",".join(POLICIES),
                       f"frames={FRAMES}", *options, "--", str(SOURCES / name)])


def _error(pairs: Sequence[Sequence[dict[str, Any]]], field: str) -> float:
    """The largest, in percent of the exact count."""
    return float(max(100 * abs(quick[field] - exact[field]) / max(exact[field], 1)
                     for quick, exact in pairs))
