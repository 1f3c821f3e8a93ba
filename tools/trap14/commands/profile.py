"""trap14 profile: runs a program as `run` does, and says where it faulted."""

import argparse
import os
from typing import Optional, Sequence

from trap14 import cleanup, console, running, words
from trap14.errors import Failure
from trap14.events import Fields
from trap14.flags import Parser
from trap14.machine.outcome import Outcome
from trap14.profile import boot_file, difference, tables, totals
from trap14.profile.boot_file import ProgramInfo
from trap14.workload import prepare

DESCRIPTION = """\
Runs a program as `trap14 run` does, with the same options and the same counts.
Then prints the faults and write-backs of each source line, each function and
each object. PROGRAM is a C or C++ file, a static i386 program that was compiled
with -g, or a bundled program's name."""

EPILOG = """\
examples:
  trap14 profile policy=clock frames=64 -- matrix.c
  trap14 profile policy=clock frames=64 --html profile.html -- ./a.out 100

before and after a change:
  trap14 profile policy=clock frames=64 --json -- matrix.c > before.json
  trap14 profile policy=clock frames=64 --before before.json -- matrix.c"""

HOW_TO_COMPILE = "give trap14 the C or C++ file, or compile it with -g and do not strip it"


def _read_flags(arguments: list[str]) -> argparse.Namespace:
    parser = Parser("profile", "[FLAG...] [key=value...] -- PROGRAM [ARG...]", DESCRIPTION,
                    lambda: EPILOG)
    parser.add_argument("--before", metavar="FILE",
                        help="show the changes from a profile that was saved with --json")
    running.add_flags(parser)
    flags = parser.read(arguments)
    running.check_files(flags, flags.before)
    if words.only(flags.words, "refs", "trace", "rbits"):
        raise Failure("a profile is of a program. A reference string has no source lines: give it "
                      "to trap14 run or trap14 sim")
    if not (flags.program or flags.words):
        parser.error("name the program after --, as in: trap14 profile frames=64 -- matrix.c")
    return flags


def main(arguments: list[str]) -> int:
    flags = _read_flags(arguments)
    before = difference.load(flags.before) if flags.before else None
    with cleanup.scratch_folder() as scratch:
        workload = prepare(running.options(flags), flags, scratch)
        screen = console.Console(replay=False, as_json=flags.json)
        machine = running.machine(workload, flags, scratch, screen)
        # A breakpoint takes time, which would move the ticks of a run that should repeat exactly.
        is_steady = machine.is_steady and not workload.settled.exact
        programs = [boot_file.read(program, objects=True, allocations=not is_steady)
                    for program in dict.fromkeys(workload.programs)]
        _say_what_is_missing(programs)
        machine = boot_file.attach(machine, programs, scratch)
        outcome, signal = running.boot_and_tell(machine, workload, flags, screen)
        sources = totals.read_sources(boot_file.source_names(programs))
        profile = _profile(outcome, sources, before) if outcome.finished else {}
        everything = {**outcome.result, **profile}
        if not profile:
            screen.explain("trap14: there is no profile, because the run did not finish")
        elif not flags.json:
            screen.follow_output(tables.as_text(everything, sources))
        if is_steady and any(tally["kind"] == "heap" for tally in outcome.tallies):
            console.notice("under timer=steady, small heap blocks are all counted as the heap. To "
                           "see the lines that allocated them, remove it or add exact=on")
        screen.finish(outcome.status, outcome.result)
        drawn = tables.for_report(everything, sources) if profile and flags.html else None
        running.save_files(outcome, machine, flags, scratch, screen, drawn)
    if flags.json:
        console.print_json({**running.as_json(outcome, screen), **profile})
    if signal:
        raise signal
    return outcome.status


def _say_what_is_missing(programs: Sequence[ProgramInfo]) -> None:
    for info in programs:
        name, sources = info.program.name, sorted(info.source_paths)
        if not sources:
            shown = "global variables and regions" if info.variables else "regions"
            console.notice(f"{name} has no line numbers, so the profile names only {shown}. To "
                           f"see lines, functions and heap blocks, {HOW_TO_COMPILE}")
        for path in sources:
            if not os.access(path, os.R_OK):
                console.notice(f"{path} cannot be read, so its lines are shown without their text")
            elif info.program.path and os.path.getmtime(path) > os.path.getmtime(info.program.path):
                console.notice(f"{path} has changed since {name} was compiled, so the text beside "
                               "a count may be the wrong line. Compile the program again")


def _profile(outcome: Outcome, sources: totals.Sources, before: Optional[Fields]) -> Fields:
    """The members that a profile adds to the result."""
    profile = totals.add_up(outcome.tallies, sources)
    return {**profile, "before": difference.between(before, profile)} if before else profile
