"""Lets the narration and the debuggers' stops name the source line of each fault."""

from pathlib import Path
from typing import Sequence

from trap14 import console
from trap14.errors import Failure
from trap14.machine.description import Machine
from trap14.profile import boot_file
from trap14.workload import Program


def with_lines(machine: Machine, programs: Sequence[Program], scratch: Path) -> Machine:
    """For the user's own programs. The run goes ahead without names if there are none to give."""
    try:
        known = [boot_file.read(program, objects=False, allocations=False)
                 for program in dict.fromkeys(programs) if program.path]
    except Failure as missing:
        console.notice(f"source lines are not named, because {missing}")
        return machine
    has_lines = any(program.source_paths for program in known)
    return boot_file.attach(machine, known, scratch) if has_lines else machine
