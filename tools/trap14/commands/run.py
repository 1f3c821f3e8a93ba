"""trap14 run: boots the kernel."""

import argparse
import os
from pathlib import Path
from typing import Optional

from trap14 import cleanup, console, outputs, recording, saved_files, simulator, table_flag, words
from trap14.errors import Failure
from trap14.events import Fields
from trap14.flags import Parser
from trap14.machine import backtrace, display
from trap14.machine.boot import CutShort, boot
from trap14.machine.description import Machine
from trap14.machine.outcome import Outcome
from trap14.overview import paragraph, policy_names
from trap14.workload import Workload, machine_for, prepare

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
    parser.add_result_flags()
    table_flag.add(parser)
    parser.add_events_flag()
    parser.add_argument("--record", metavar="FILE",
                        help="save a program's reference string as a trace; turns exact= on")
    parser.add_argument("--save", metavar="FOLDER",
                        help="bring the files that programs create or change back to this folder")
    parser.add_argument("--screen", choices=("window", "terminal"), type=str.lower,
                        help="show the live map of the frames; speed= paces it")
    parser.add_machine_flags()
    flags = parser.read(arguments)
    outputs.check({"--record": flags.record, "--html": flags.html, "--events": flags.events},
                  outputs.inputs_of(flags))
    if flags.save is not None:
        saved_files.check_folder(flags.save)
    return flags


def main(arguments: list[str]) -> int:
    flags = _read_flags(arguments)
    with cleanup.scratch_folder() as scratch:
        workload = prepare(_options(flags), flags, scratch)
        if flags.record and workload.settled.replay:
            raise Failure("--record saves a program's references; a replay has its string already")
        screen = console.Console(workload.settled.replay, flags.json or bool(flags.table))
        try:
            outcome, signal = _run(workload, flags, scratch, screen)
        finally:
            screen.status_line.clear()
        if flags.table:
            console.write(console.STDERR, bytes(screen.kept_output))
        if flags.table and outcome.finished:
            table_flag.show(scratch / "events.jsonl", flags.table)
    if flags.json:
        console.print_json(_as_json(outcome, None if workload.settled.replay else screen))
    if signal:
        raise signal
    return outcome.status


def _options(flags: argparse.Namespace) -> list[str]:
    options = [*flags.words, *outputs.events_words(flags.html, flags.events)]
    if flags.record:
        options.append("record=on")
    if flags.screen:
        options.append("screen=on")
    options = table_flag.options(flags, options)
    return words.with_default(options, "table=off") if flags.json else options


def _run(workload: Workload, flags: argparse.Namespace, scratch: Path,
         screen: console.Console) -> tuple[Outcome, Optional[CutShort]]:
    if workload.description:
        screen.note(workload.description)
    machine = _machine(workload, flags, scratch, screen)
    if flags.save:
        machine = saved_files.with_lasting_disk(machine, scratch)
    try:
        outcome, signal = boot(machine, screen), None
    except CutShort as cut:
        outcome, signal = cut.ending, cut
    if outcome.files and not flags.save:
        screen.note(saved_files.reminder(outcome.files))
    if outcome.explanation:
        screen.explain(outcome.explanation)
    for program in workload.compiled:  # soon gone, so nobody else could look this up
        for address in sorted(address for name, address in screen.crashes if name == program.name):
            for place in backtrace.describe(str(program), [address], first_is_exact=True):
                screen.explain(f"trap14: {place}")
    screen.finish(outcome.status, outcome.result)
    if outcome.finished:
        _save_files(machine, flags, scratch)
    if flags.save and outcome.finished:
        saved_files.save(outcome.files, machine, flags.save, scratch)
    elif flags.save:
        screen.explain("trap14: the run did not finish, so --save has brought no files back")
    return outcome, signal


def _machine(workload: Workload, flags: argparse.Namespace, scratch: Path,
             screen: console.Console) -> Machine:
    shown_on = display.choose(flags.screen, flags.emulator) if flags.screen else None
    if workload.settled.needs_future and not workload.settled.replay:
        screen.status_line.show(f"recording a first run for {workload.settled.policy} to follow")
        machine = recording.with_future(workload, flags, scratch)
        screen.status_line.clear()
    else:
        machine = machine_for(workload, flags)
    streams = [console.STDERR] if flags.json else [console.STDOUT, console.STDERR]
    return machine._replace(
        screen=shown_on,
        terminal_outputs=[] if workload.settled.replay else list(filter(os.isatty, streams)),
        recording=scratch / "references.raw" if flags.record else None,
        events=scratch / "events.jsonl" if flags.html or flags.events or flags.table else None)


def _save_files(machine: Machine, flags: argparse.Namespace, scratch: Path) -> None:
    if machine.recording:
        simulator.save_recording(machine.recording, scratch / "references.trace")
        outputs.deliver(scratch / "references.trace", flags.record)
    if machine.events:
        title = outputs.workload_title(flags.words, flags.program)
        outputs.save_events(machine.events, title, flags.html, flags.events)


def _as_json(outcome: Outcome, programs: Optional[console.Console]) -> Fields:
    fields: Fields = {**outcome.result, "exit": outcome.status, "processes": outcome.processes}
    if outcome.error:
        fields["error"] = outcome.error
    if outcome.backtrace:
        fields["backtrace"] = outcome.backtrace
    if programs:
        output = bytes(programs.kept_output)
        fields["stdout"] = output.decode(errors="replace")
        if fields["stdout"].encode() != output:
            from base64 import b64encode

            fields["stdout_base64"] = b64encode(output).decode()
    return fields
