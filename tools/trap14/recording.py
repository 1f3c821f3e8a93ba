"""Records a program's references in a run of their own, for opt and for the simulator."""

import argparse
from pathlib import Path
from typing import NamedTuple

from trap14 import console, simulator
from trap14.machine.boot import boot
from trap14.machine.channels import Transcript
from trap14.machine.description import Machine
from trap14.workload import Workload, machine_for


class Recording(NamedTuple):
    trace: Path
    status: int  # the program's
    processes: int


class _Unseen(Transcript):
    """Without its prompt, a program that waits for the keyboard would seem to hang."""

    def __init__(self, machine: Machine) -> None:
        super().__init__()
        self._must_tell = bool(machine.live_input and machine.live_input.is_terminal)

    def awaits_input(self) -> None:
        if self._must_tell:
            console.say("\ntrap14: the program is reading the keyboard, in a first run whose "
                        "output is not shown. What you type serves every run.")
        self._must_tell = False


def record(machine: Machine, scratch: Path) -> Recording:
    """The program's output is discarded."""
    raw, trace = scratch / "recording.raw", scratch / "recording.trace"
    options = simulator.request("--plan-recording", *machine.options)["word"]
    outcome = boot(machine._replace(options=options, recording=raw, screen=None), _Unseen(machine))
    outcome.require_finished("while recording the program's references")
    simulator.save_recording(raw, trace)
    return Recording(trace, outcome.status, max(len(outcome.processes), 1))


def with_future(workload: Workload, flags: argparse.Namespace, scratch: Path) -> Machine:
    """The machine on which opt follows a first run of the program."""
    trace = record(machine_for(workload, flags), scratch).trace
    packed = simulator.pack([f"trace={trace}"], scratch / "future.packed")
    following = workload.with_file("future", packed.path)._replace(references=packed.references)
    return machine_for(following, flags)
