"""TLB misses against the pages touched, the cost of flushing, and what larger pages would save."""

import argparse
from typing import Iterator, Sequence

from trap14 import cleanup, recording
from trap14.comparison import simulation
from trap14.comparison.lists import size_name
from trap14.comparison.plan import WITH_ENOUGH_FRAMES, Case
from trap14.errors import Failure
from trap14.events import Fields
from trap14.experiments import charts, runs
from trap14.experiments.runs import Part
from trap14.workload import machine_for, prepare

SMALL_TLB, LARGE_TLB = 16, 64
LOOPS = (8, 12, 16, 32, 56, 64, 128)  # in pages: on both sides of each TLB's size
WORKERS, WORKER_PAGES, WAIT_MS = (1, 2, 4, 8), 12, 10
MATRIX_ROWS, MATRIX_COLUMNS = 512, 4
PAGE_SIZES = [4096 << shift for shift in range(0, 11, 2)]


def parts(flags: argparse.Namespace) -> list[Part]:
    return [
        Part("staircase",
             "1. Misses against the pages touched. The TLB is a model that the kernel keeps, "
             f"with LRU.\nThe program visits its pages in order, {flags.rounds} times. "
             "Its code and its stack need entries too.", _staircase(flags), _chart),
        Part("flushing",
             f"2. The cost of flushing a TLB of {LARGE_TLB} entries at each switch of process.\n"
             f"Each process visits {WORKER_PAGES} pages and then waits for a device, "
             f"{flags.rounds} times.\nA switch also comes at the end of each turn on the CPU.",
             _flushing(flags)),
        Part("larger pages",
             f"3. What larger pages would save, with a TLB of {SMALL_TLB} entries. The program "
             f"walks a matrix\nof {MATRIX_ROWS} rows by columns. The kernel has only 4K pages, "
             "so its recording is simulated.", _larger_pages(flags))]


def _staircase(flags: argparse.Namespace) -> Iterator[Fields]:
    sizes = (SMALL_TLB, LARGE_TLB)
    results = runs.measure(flags, [[f"tlb={entries}", f"run=scan {pages} {flags.rounds}"]
                                   for pages in LOOPS for entries in sizes])
    for pages in LOOPS:
        yield {"pages": pages, "visits": pages * flags.rounds,
               **{f"misses, tlb={entries}": result["tlb_misses"]
                  for entries, result in zip(sizes, results)}}


def _chart(rows: Sequence[Fields]) -> Iterator[str]:
    yield f"Misses for each visit to a page      ## tlb={SMALL_TLB}      :: tlb={LARGE_TLB}"
    yield from charts.bars([[100 * row[f"misses, tlb={entries}"] / row["visits"]
                             for entries in (SMALL_TLB, LARGE_TLB)] for row in rows],
                           [row["pages"] for row in rows], "pages")


def _flushing(flags: argparse.Namespace) -> Iterator[Fields]:
    job = f"run=worker {WORKER_PAGES} {flags.rounds} {WAIT_MS}"
    results = runs.measure(flags, [[f"tlb={LARGE_TLB}", f"tlb-flush={setting}", *[job] * workers]
                                   for workers in WORKERS for setting in ("off", "on")])
    for workers in WORKERS:
        tagged, flushed = next(results)["tlb_misses"], next(results)["tlb_misses"]
        yield {"processes": workers, "misses, tagged": tagged, "misses, flushed": flushed,
               "ratio": round(flushed / tagged, 1)}


def _larger_pages(flags: argparse.Namespace) -> Iterator[Fields]:
    with cleanup.scratch_folder() as scratch:
        workload = prepare([f"run=matrix columns {MATRIX_ROWS} {MATRIX_COLUMNS}"], flags, scratch)
        made = recording.record(machine_for(workload, flags), scratch)
        if made.status:
            raise Failure(f"the program ended with status {made.status}", made.status)
        results = []
        for size in PAGE_SIZES:
            options = [f"trace={made.trace}", f"pagesize={size}"]
            with simulation.started(options, 1, None, scratch) as simulated:
                case = Case(WITH_ENOUGH_FRAMES, simulated.pages, tlb=SMALL_TLB)
                results.append(dict(simulated.run([case]))[case])
    for size, result in zip(PAGE_SIZES, results):
        yield {"page size": size_name(size), "reach": size_name(SMALL_TLB * size),
               "misses": result["tlb_misses"],
               "saved %": round(100 - 100 * result["tlb_misses"] / results[0]["tlb_misses"], 1),
               "pages": result["frames"], "memory in KiB": result["frames"] * size // 1024}
