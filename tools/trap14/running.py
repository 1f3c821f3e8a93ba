"""The steps of a run, which `trap14 run` and `trap14 profile` share."""

import argparse
import os
from pathlib import Path
from typing import Optional

from trap14 import console, outputs, recording, saved_files, simulator, words
from trap14.events import Fields
from trap14.flags import Parser
from trap14.machine import backtrace, display
from trap14.machine.boot import CutShort, boot
from trap14.machine.description import Machine
from trap14.machine.outcome import Outcome
from trap14.workload import Workload, machine_for

EVENTS = "events.jsonl"  # in the scratch folder


def add_flags(parser: Parser) -> None:
    parser.add_result_flags()
    parser.add_events_flag()
    parser.add_argument("--record", metavar="FILE",
                        help="save a program's reference string as a trace; turns exact= on")
    parser.add_argument("--save", metavar="FOLDER",
                        help="bring the files that programs create or change back to this folder")
    parser.add_argument("--screen", choices=("window", "terminal"), type=str.lower,
                        help="show the live map of the frames; speed= paces it")
    parser.add_machine_flags()


def check_files(flags: argparse.Namespace, *more_inputs: Optional[str]) -> None:
    outputs.check({"--record": flags.record, "--html": flags.html, "--events": flags.events},
                  [*outputs.inputs_of(flags), *more_inputs])
    if flags.save is not None:
        saved_files.check_folder(flags.save)


def options(flags: argparse.Namespace) -> list[str]:
    chosen = [*flags.words, *outputs.events_words(flags.html, flags.events)]
    if flags.record:
        chosen.append("record=on")
    if flags.screen:
        chosen.append("screen=on")
    return words.with_default(chosen, "table=off") if flags.json else chosen


def machine(workload: Workload, flags: argparse.Namespace, scratch: Path,
            screen: console.Console) -> Machine:
    if workload.description:
        screen.note(workload.description)
    shown_on = display.choose(flags.screen, flags.emulator) if flags.screen else None
    if workload.settled.needs_future and not workload.settled.replay:
        screen.status_line.show(f"recording a first run for {workload.settled.policy} to follow")
        try:
            plain = recording.with_future(workload, flags, scratch)
        finally:
            screen.status_line.clear()
    else:
        plain = machine_for(workload, flags)
    streams = [console.STDERR] if flags.json else [console.STDOUT, console.STDERR]
    chosen = plain._replace(
        screen=shown_on,
        terminal_outputs=[] if workload.settled.replay else list(filter(os.isatty, streams)),
        recording=scratch / "references.raw" if flags.record else None,
        events=scratch / EVENTS if flags.html or flags.events else None)
    return saved_files.with_lasting_disk(chosen, scratch) if flags.save else chosen


def boot_and_tell(machine: Machine, workload: Workload, flags: argparse.Namespace,
                  screen: console.Console) -> tuple[Outcome, Optional[CutShort]]:
    """Says what went wrong, if anything did. The result line is left to the caller."""
    try:
        outcome, signal = boot(machine, screen), None
    except CutShort as cut:
        outcome, signal = cut.ending, cut
    finally:
        screen.status_line.clear()
    if outcome.files and not flags.save:
        screen.note(saved_files.reminder(outcome.files))
    if outcome.explanation:
        screen.explain(outcome.explanation)
    for program in workload.compiled:  # soon gone, so nobody else could look this up
        for address in sorted(address for name, address in screen.crashes if name == program.name):
            for place in backtrace.describe(str(program), [address], first_is_exact=True):
                screen.explain(f"trap14: {place}")
    return outcome, signal


def save_files(outcome: Outcome, machine: Machine, flags: argparse.Namespace, scratch: Path,
               screen: console.Console, for_report: Optional[Fields] = None) -> None:
    """`for_report` has members to add to those that --html draws."""
    if not outcome.finished:
        if flags.save:
            screen.explain("trap14: the run did not finish, so --save has brought no files back")
        return
    if machine.recording:
        simulator.save_recording(machine.recording, scratch / "references.trace")
        outputs.deliver(scratch / "references.trace", flags.record)
    if machine.events:
        title = outputs.workload_title(flags.words, flags.program)
        outputs.save_events(machine.events, title, flags.html, flags.events, for_report)
    if flags.save:
        saved_files.save(outcome.files, machine, flags.save, scratch)


def as_json(outcome: Outcome, programs: Optional[console.Console]) -> Fields:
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
