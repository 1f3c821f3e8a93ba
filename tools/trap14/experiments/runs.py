"""What the experiments share: the form of their output, and runs of the kernel in steady time."""

import argparse
import os
from concurrent.futures import ThreadPoolExecutor
from typing import Callable, Iterable, Iterator, NamedTuple, Optional, Sequence

from trap14 import cleanup
from trap14.errors import Failure
from trap14.events import Fields
from trap14.machine.boot import boot
from trap14.workload import machine_for, prepare

WORKING_SET = 120  # of a worker, in the experiments on several processes


class Part(NamedTuple):
    """One table of an experiment. Its runs start when its rows are first asked for."""

    name: str
    title: str
    rows: Iterator[Fields]
    chart: Optional[Callable[[Sequence[Fields]], Iterable[str]]] = None


def setting(frames: int, flags: argparse.Namespace) -> str:
    return (f"Clock on {frames} frames, with disk={flags.disk}. Each process keeps using "
            f"{WORKING_SET} pages.")


def measure(flags: argparse.Namespace, runs: Sequence[Sequence[str]]) -> Iterator[Fields]:
    """Gives the results in order. Runs at the same time cannot disturb each other's figures."""
    def measure_one(options: Sequence[str]) -> Fields:
        common = ["policy=clock", "timer=steady", f"disk={flags.disk}"]
        with cleanup.scratch_folder() as scratch:
            outcome = boot(machine_for(prepare([*common, *options], flags, scratch), flags))
        outcome.require_finished("with " + " ".join(dict.fromkeys(options)))
        if outcome.status:
            raise Failure(f"a program ended with status {outcome.status}", outcome.status)
        return outcome.result

    with ThreadPoolExecutor(1 if flags.swap_image else min(os.cpu_count() or 1, 8)) as pool:
        results = [pool.submit(measure_one, options) for options in runs]
        try:
            yield from (result.result() for result in results)
        finally:
            if not all(result.done() for result in results):
                pool.shutdown(wait=False, cancel_futures=True)
                cleanup.stop_children()
