"""trap14 debug: boots the kernel under a debugger, stopped at a page fault."""

import argparse
import os
from pathlib import Path

from trap14 import cleanup, console, recording, words
from trap14.debugger import bochs, gdb, symbols
from trap14.errors import Failure
from trap14.flags import Parser
from trap14.machine.description import Machine
from trap14.profile import naming
from trap14.workload import Workload, machine_for, prepare

DEBUGGERS = ("bochs", "gdb")

# Fault 3 is the first to evict a dirty page. Fault 4 does too, and reads its own page from swap.
EXAMPLE = ("policy=clock", "frames=2", "refs=1w,2w,3,1w,2")

DESCRIPTION = f"""\
Boots the kernel in Bochs's debugger, or in QEMU under GDB, stopped at a page
fault. Each `c` goes on to the fault's next stage, and says what to look at.
The options are those of `trap14 run`. Without a workload it replays
{" ".join(EXAMPLE)}."""

EPILOG = """\
where to begin:
  stop=first      the workload's first fault (the default)
  stop=N          fault N, as narrate=on numbers them
  stop=eviction   the first fault that evicts a page
  stop=dirty      the first that evicts a dirty one
  stop=0xADDRESS  the first fault on that address's page

examples:
  trap14 debug bochs stop=4
  trap14 debug bochs policy=aging frames=3 refs=7,0,1w,2,0,3 stop=eviction
  trap14 debug gdb frames=16 stop=dirty -- sort 64"""


def main(arguments: list[str]) -> int:
    flags = _read_flags(arguments)
    with cleanup.scratch_folder() as scratch:
        workload = prepare(_options(flags), flags, scratch)
        machine = naming.with_lines(_machine(workload, flags, scratch), workload.programs, scratch)
        programs = symbols.programs_of(workload)
        screen = console.Console(replay=True, as_json=False)  # one transcript, on one stream
        if flags.debugger == "gdb":
            outcome = gdb.debug(machine, programs, screen)
        else:
            outcome = bochs.debug(machine, programs, screen, window=not flags.no_window)
    if outcome is None:
        screen.note("Left the debugger before the run's end.")
        return 0
    if outcome.explanation:
        screen.explain(outcome.explanation)
    screen.finish(outcome.status)
    return outcome.status


def _read_flags(arguments: list[str]) -> argparse.Namespace:
    parser = Parser("debug", "bochs|gdb [FLAG...] [key=value...] [-- PROGRAM [ARG...]]",
                    DESCRIPTION, lambda: EPILOG)
    parser.add_argument("--no-window", action="store_true",
                        help="Bochs opens no window, even where there is a display")
    for action in parser.add_machine_flags():
        if action.dest == "emulator":
            action.default, action.help = None, argparse.SUPPRESS
        elif action.dest == "stdin":
            action.help = "the programs' standard input"
    flags = parser.read(arguments)
    flags.debugger = flags.words.pop(0).lower() if flags.words else None
    if flags.debugger not in DEBUGGERS:
        parser.error(f"name the debugger first: {' or '.join(DEBUGGERS)}")
    emulator = "bochs" if flags.debugger == "bochs" else "qemu"
    if flags.emulator not in (None, emulator):
        parser.error(f"{flags.debugger} runs on {emulator}, not on --emulator {flags.emulator}")
    flags.emulator, flags.timeout = emulator, None
    _keep_standard_input(flags)
    return flags


def _keep_standard_input(flags: argparse.Namespace) -> None:
    """The debugger's commands come from it, so neither a trace nor a program may have it."""
    sources = [flags.stdin, words.value(flags.words, "stdin"), words.value(flags.words, "trace")]
    if "-" in sources:
        raise Failure("the debugger reads its commands from standard input: give a file, not -")
    if (flags.program or words.only(flags.words, "run")) and not any(sources):
        flags.stdin = os.devnull


def _options(flags: argparse.Namespace) -> list[str]:
    if words.only(flags.words, "screen", "speed"):
        raise Failure("the live screen sets its own pace: use trap14 run for screen= and speed=")
    options = words.with_default(flags.words, "stop=first")
    if not flags.program and not words.only(options, "refs", "trace", "run"):
        for word in EXAMPLE:
            options = words.with_default(options, word)
    return options


def _machine(workload: Workload, flags: argparse.Namespace, scratch: Path) -> Machine:
    if workload.settled.needs_future and not workload.settled.replay:
        return recording.with_future(workload, flags, scratch)
    return machine_for(workload, flags)
