"""Prepares the workload for the simulator and the kernel, and runs cases in the kernel."""

import argparse
import os
import shutil
import stat
from concurrent.futures import ThreadPoolExecutor, as_completed
from pathlib import Path
from typing import Generator, Optional, Sequence

from trap14 import cleanup, console, recording, simulator, table_flag, words
from trap14.comparison import quick
from trap14.comparison.plan import Case, Plan
from trap14.errors import Failure
from trap14.events import Fields
from trap14.machine.boot import boot
from trap14.machine.description import Machine
from trap14.workload import Workload, machine_for, prepare


class Kernel:
    def __init__(self, workload: Workload, flags: argparse.Namespace) -> None:
        self._workload = workload
        self._flags = flags

    def run(self, cases: Sequence[Case]) -> Generator[tuple[Case, Fields], None, None]:
        # The extremes are the ones that the options can refuse.
        self._for(min(cases, key=lambda case: case.frames))
        self._for(max(cases, key=lambda case: case.frames))
        with ThreadPoolExecutor(self._flags.jobs) as pool:
            try:
                started = {pool.submit(self._boot, case): case for case in cases}
                for finished in as_completed(started):
                    yield started[finished], finished.result()
            except BaseException:
                pool.shutdown(wait=False, cancel_futures=True)
                cleanup.stop_children()
                raise

    def _boot(self, case: Case) -> Fields:
        workload = self._for(case)
        with cleanup.scratch_folder() as scratch:
            outcome = boot(self._machine(workload, scratch))
        outcome.require_finished("with " + " ".join(case.words))
        of_trace = [process for process in outcome.processes if "pages" in process]
        return {**outcome.result, **({"processes": of_trace} if of_trace else {})}

    def _for(self, case: Case) -> Workload:
        shared = table_flag.for_comparison(self._workload.options)
        return self._workload.with_options([*shared, *case.words])

    def _machine(self, workload: Workload, scratch: Path) -> Machine:
        if workload.settled.needs_future and not workload.settled.replay:
            return recording.with_future(workload, self._flags, scratch)
        return machine_for(workload, self._flags)


def for_replay(options: Sequence[str], flags: argparse.Namespace,
               scratch: Path) -> tuple[list[str], Optional[Kernel]]:
    """Returns the simulator's options, and the kernel if it is wanted."""
    if not flags.kernel:
        return list(options), None
    kernel = Kernel(prepare(options, flags, scratch), flags)
    return _without_those_only_for("kernel", options), kernel


def for_program(plan: Plan, flags: argparse.Namespace,
                scratch: Path) -> tuple[list[str], Optional[Kernel], bool]:
    """The program is recorded once. Even with --kernel, that gives OPT's floor. Also returns
    whether the recording is approximate."""
    options = plan.options
    in_kernel = (words.with_default(options, "timer=steady") if flags.kernel
                 else words.without(_without_those_only_for("simulator", options), "pagesize"))
    workload = prepare(in_kernel, flags, scratch)
    if not flags.kernel:
        _refuse_what_only_the_kernel_shows(options)
    made = quick.record(workload, plan, flags, scratch)
    if made.status:
        console.say(f"\rtrap14: note: the program ended with status {made.status}")
    if plan.tlbs and made.processes > 1 and not flags.kernel:
        console.notice("a recording has one name for a page that processes share, so it can give "
                       "too few TLB misses: add --kernel for the kernel's own count")
    simulated = [*words.without(_without_those_only_for("kernel", options), "exact", "replacement"),
                 f"trace={made.trace}"]
    if not flags.kernel:
        return simulated, None, made.is_approximate
    return words.without(simulated, "tlb-flush"), Kernel(workload, flags), False


def _without_those_only_for(user: str, options: Sequence[str]) -> list[str]:
    other = "simulator" if user == "kernel" else "kernel"
    return words.without(options, *(row["name"] for row in simulator.options() if not row[other]))


def _refuse_what_only_the_kernel_shows(options: Sequence[str]) -> None:
    """Such as daemon=on, which would change nothing in a recording, or replacement=local, whose
    shares follow the programs as they come and go."""
    simulated = words.without(_without_those_only_for("kernel", options), "replacement")
    for word in words.without(options, "run", "stdin"):
        if word not in simulated:
            raise Failure(f"{words.key_of(word)}= works only in the kernel: add --kernel")


def with_rereadable_trace(options: Sequence[str], scratch: Path) -> list[str]:
    """The trace is read again for the kernel and for each page size. Also, the simulator's
    standard input is ours."""
    names = words.values(options, "trace")
    if len(names) != 1 or not (names[0] in ("-", "/dev/stdin") or _is_read_once(names[0])):
        return list(options)
    copy = scratch / ("standard input" if names[0] == "-" else "the pipe")
    with open(0 if names[0] == "-" else names[0], "rb") as source, copy.open("wb") as target:
        shutil.copyfileobj(source, target)
    return [*words.without(options, "trace"), f"trace={copy}"]


def _is_read_once(path: str) -> bool:
    return os.path.exists(path) and stat.S_ISFIFO(os.stat(path).st_mode)
