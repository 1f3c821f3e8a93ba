"""The functions to break on, and the files that hold the programs' symbols."""

import os
from typing import NamedTuple, Sequence

from trap14 import external, paths, simulator
from trap14.workload import Workload

STAGES = ("stage_trap_entry", "stage_victim_chosen", "stage_written_to_swap", "stage_page_read",
          "stage_pte_updated", "stage_tlb_flushed", "stage_restart")
LAST_FUNCTION = "power_off"


class Program(NamedTuple):
    path: str
    offset: int = 0  # from the addresses in the file to those in the guest


def bundled(name: str) -> Program:
    return Program(paths.bundled_with_debug_info(name))


def all_bundled() -> dict[str, Program]:
    programs = {name: bundled(name) for name in simulator.bundled_programs()}
    return {name: program for name, program in programs.items() if os.path.isfile(program.path)}


def programs_of(workload: Workload) -> dict[str, Program]:
    """Those that the run starts, by their names in the guest."""
    found = {program.name: Program(os.path.abspath(program.with_debug_info), program.offset)
             for program in workload.programs} or {"replay": bundled("replay")}
    return {name: program for name, program in found.items() if os.path.isfile(program.path)}


def for_bochs(programs: Sequence[Program]) -> bytes:
    """`ADDRESS NAME` lines, as ldsym reads them. Of two files, the first keeps a name."""
    lines: list[bytes] = []
    taken: set[bytes] = set()
    for program in programs:
        listing = external.capture([external.find("nm"), "--defined-only", program.path]).stdout
        rows = [line.split(maxsplit=2) for line in listing.splitlines()]
        kept = [(int(address, 16), name) for address, kind, name in rows
                if kind not in b"aA" and name not in taken]
        lines += [b"%08x %s\n" % (address + program.offset, name) for address, name in kept]
        taken.update(name for _, name in kept)
    return b"".join(lines)
