"""trap14 run: boots the kernel."""

import argparse

from trap14 import cleanup, console, running, simulator, table_flag, words
from trap14.errors import Failure
from trap14.flags import Parser
from trap14.overview import paragraph, policy_names
from trap14.workload import prepare

DESCRIPTION = """\
Boots the kernel in an emulator, to replay refs= or trace=, or to run programs.
PROGRAM is a bundled program's name, a static i386 ELF file, or a C or C++ file
to compile; repeat run="PROGRAM ARG..." for several at once. A program has our
standard input and output, and the kernel's messages go to standard error."""

EPILOG = """\
examples:
  trap14 run policy=fifo frames=3 refs=7,0,1w,2,0,3
  trap14 run policy=clock frames=64 trace=gcc.trace.gz --html report.html
  trap14 run frames=64 -- matrix.c
  trap14 run frames=256 --file words.txt -- ./a.out words.txt

policies:
{policies}

bundled programs:
{programs}

`trap14 options` lists the key=value options."""


def _epilog() -> str:
    programs = paragraph(simulator.bundled_programs())
    return EPILOG.format(policies=policy_names(), programs=programs)


def _read_flags(arguments: list[str]) -> argparse.Namespace:
    parser = Parser("run", "[FLAG...] [key=value...] [-- PROGRAM [ARG...]]", DESCRIPTION, _epilog)
    running.add_flags(parser)
    table_flag.add(parser)
    flags = parser.read(arguments)
    running.check_files(flags)
    return flags


def main(arguments: list[str]) -> int:
    flags = _read_flags(arguments)
    with cleanup.scratch_folder() as scratch:
        workload = prepare(table_flag.options(flags, running.options(flags)), flags, scratch)
        if flags.record and workload.settled.replay:
            raise Failure("--record saves a program's references; a replay has its string already")
        screen = console.Console(workload.settled.replay, flags.json or bool(flags.table))
        machine = running.machine(workload, flags, scratch, screen)
        if flags.table:
            machine = machine._replace(events=scratch / running.EVENTS)
        if words.is_on(workload.options, "narrate") and workload.programs:
            from trap14.profile import naming

            machine = naming.with_lines(machine, workload.programs, scratch)
        outcome, signal = running.boot_and_tell(machine, workload, flags, screen)
        screen.finish(outcome.status, outcome.result)
        running.save_files(outcome, machine, flags, scratch, screen)
        if flags.table:
            console.write(console.STDERR, bytes(screen.kept_output))
        if flags.table and outcome.finished:
            table_flag.show(scratch / running.EVENTS, flags.table)
    if flags.json:
        console.print_json(running.as_json(outcome, None if workload.settled.replay else screen))
    if signal:
        raise signal
    return outcome.status
