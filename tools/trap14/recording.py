"""Records a program's references in a run of their own, for opt and for the simulator."""

import argparse
import os
from pathlib import Path
from typing import Callable, NamedTuple, Optional, Sequence

from trap14 import console, simulator
from trap14.events import Fields
from trap14.machine import swap_disk
from trap14.machine.boot import boot
from trap14.machine.channels import Transcript
from trap14.machine.description import MIB, PAGE_SIZE, Machine
from trap14.machine.outcome import Outcome
from trap14.workload import Workload, machine_for

RAW = "recording.raw"

# A quick recording goes to the disk, behind a swap area of up to MOST_SWAP_MIB. The file is sparse.
RECORDING_BYTES, MOST_SWAP_MIB = 256 * MIB, 64 * 1024

Watcher = Callable[[Fields], None]  # is told the counts a few times a second, and at the end


class Recording(NamedTuple):
    trace: Path
    status: int  # the program's
    processes: int
    is_approximate: bool


class _Unseen(Transcript):
    """Without its prompt, a program that waits for the keyboard would seem to hang."""

    def __init__(self, machine: Machine, watch: Optional[Watcher]) -> None:
        super().__init__()
        self._watch = watch
        self._must_tell = bool(machine.live_input and machine.live_input.is_terminal)

    def partial(self, counts: Fields) -> None:
        if self._watch:
            self._watch(counts)

    def awaits_input(self) -> None:
        if self._must_tell:
            console.say("\ntrap14: the program is reading the keyboard, in a first run whose "
                        "output is not shown. What you type serves every run.")
        self._must_tell = False


def record(machine: Machine, scratch: Path, watch: Optional[Watcher] = None) -> Recording:
    """The program's output is discarded."""
    return _saved(_boot(machine, scratch, [], watch), scratch)


def record_quickly(machine: Machine, scratch: Path, exact_references: int,
                   watch: Optional[Watcher] = None) -> Optional[Recording]:
    """See mm/exact/quick.h. Returns None for a program that keeps reading the clock."""
    options, disk = [f"quick={exact_references}"], scratch / "recording.img"
    start = machine.swap * MIB
    if machine.emulator == "qemu" and 0 < machine.swap <= MOST_SWAP_MIB and not (
            machine.swap_image or machine.swap_errors):
        swap_disk.create(disk, machine.swap)
        os.truncate(disk, start + RECORDING_BYTES)
        machine = machine._replace(swap_image=str(disk))
        options.append(f"record-page={start // PAGE_SIZE}")
    outcome = _boot(machine, scratch, options, watch)
    if outcome.result.get("watches_clock"):
        return None
    if pages := outcome.result.get("pages_recorded"):
        with disk.open("rb") as image:
            image.seek(start)
            first_part = image.read(pages * PAGE_SIZE)
        (scratch / RAW).write_bytes(first_part + (scratch / RAW).read_bytes())
    return _saved(outcome, scratch)


def _boot(machine: Machine, scratch: Path, more: Sequence[str],
          watch: Optional[Watcher]) -> Outcome:
    options = [*simulator.request("--plan-recording", *machine.options)["word"], *more]
    listener = _Unseen(machine, watch)
    outcome = boot(machine._replace(options=options, recording=scratch / RAW, screen=None),
                   listener)
    if outcome.finished:
        listener.partial(outcome.result)
    return outcome


def _saved(outcome: Outcome, scratch: Path) -> Recording:
    outcome.require_finished("while recording the program's references")
    trace = scratch / "recording.trace"
    simulator.save_recording(scratch / RAW, trace)
    return Recording(trace, outcome.status, max(len(outcome.processes), 1),
                     bool(outcome.result.get("quick_traps")))


def with_future(workload: Workload, flags: argparse.Namespace, scratch: Path) -> Machine:
    """The machine on which opt follows a first run of the program."""
    trace = record(machine_for(workload, flags), scratch).trace
    packed = simulator.pack([f"trace={trace}"], scratch / "future.packed")
    following = workload.with_file("future", packed.path)._replace(references=packed.references)
    return machine_for(following, flags)
