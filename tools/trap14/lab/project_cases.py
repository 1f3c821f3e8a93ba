"""Runs one of the project's cases on a student's kernel, and words what went wrong.

A case is the arguments of `trap14 run`. After "=>" it may say what the result line must show, such
as exit=137|0 or kept_pages<=8. Unless it says otherwise, every program must exit with 0.
With on-purpose, a program may be killed only after a step that says "on purpose".
A very large case says may-time-out: a pager that is slow there, but not stuck, passes it.
"""

import re
import shlex
import time
from pathlib import Path
from typing import NamedTuple, Optional, Sequence

from trap14.flags import Parser
from trap14.lab.kit import Kit
from trap14.machine.boot import boot
from trap14.machine.channels import Transcript
from trap14.machine.description import DEFAULT_MEMORY, DEFAULT_SWAP, Machine
from trap14.machine.outcome import Outcome

EVERY_CASE = ("check=on", "timer=steady")
LEAST_SECONDS, LEAST_IF_LARGE, TIMES_THE_REFERENCE = 10, 60, 15
MOST_LINES = 3

OUT_OF_MEMORY = ("(The kernel cannot count your frames and slots. It calls them full whenever "
                 "pager_fault() says PAGER_NO_MEMORY, or a process is starving.)")
MEANINGS = {
    "kept_pages": "kernel pages were still allocated when every process had ended",
    "kept_blocks": "blocks were still allocated when every process had ended",
}
ENDINGS = {0: "a normal exit", 135: "SIGBUS, for a disk error", 137: "SIGKILL, for lack of memory",
           139: "SIGSEGV, for a bad access"}


class Run(NamedTuple):
    outcome: Outcome
    log: str
    seconds: float


def failure(case: str, kernel: Path, kit: Kit) -> str:
    """Empty if the case passes."""
    typed, _, wanted = case.partition(" => ")
    arguments = [*EVERY_CASE, *shlex.split(typed)]
    is_large = "may-time-out" in wanted.split()
    limit: float = LEAST_IF_LARGE if is_large else LEAST_SECONDS
    got = _run(kernel, arguments, kit, limit)
    # A time-out may only mean that the machine is busy.
    while got.outcome.ending == "time-out" and not (is_large and _is_only_slow(got)):
        fair = TIMES_THE_REFERENCE * _run(kit.reference, arguments, kit, None).seconds
        if fair < 1.5 * limit:
            break
        got, limit = _run(kernel, arguments, kit, fair), fair

    problem = _too_early(got) if "on-purpose" in wanted.split() else []
    if not problem and is_large and _is_only_slow(got):
        return ""
    problem = problem or _crash(got) or _unmet(got, wanted.split())
    if not problem:
        return ""
    went_well = got.outcome.finished and got.outcome.status == 0
    steps = [] if went_well else re.findall(r"(?m)^step: (.*)$", got.log)
    return "\n".join([*(f"While trying this: {step}." for step in steps[-1:]), *problem,
                      f"Repeat it with: build/trap14 run {shlex.join(arguments)}"])


def _run(kernel: Path, arguments: Sequence[str], kit: Kit, timeout: Optional[float]) -> Run:
    """The programs are the kit's, since the whole project does not bundle the milestones'."""
    parser = Parser("run", "", "")
    parser.add_machine_flags()
    flags = parser.read(arguments)
    programs = [f"run={' '.join(flags.program)}"] if flags.program else []
    machine = Machine([*flags.words, *programs], [str(kit.folder / "build/initrd.cpio")],
                      str(kernel), memory=flags.memory or DEFAULT_MEMORY,
                      swap=DEFAULT_SWAP if flags.swap is None else flags.swap, timeout=timeout)
    heard, started = Transcript(), time.monotonic()
    try:
        outcome = boot(machine, heard)
    except (KeyError, TypeError, ValueError):  # a student's kernel can write anything
        outcome = Outcome("panic", 125, error="the kernel's report is garbled")
    return Run(outcome, heard.kept_log.decode(errors="replace"), time.monotonic() - started)


def _too_early(got: Run) -> list[str]:
    before, killed, _ = got.log.partition(" killed: ")
    if not killed or " on purpose" in before:
        return []
    return [*_complaints(got), "The program was killed before it had filled memory."]


def _is_only_slow(got: Run) -> bool:
    """A backtrace means that one call of the pager never returned. That is excused once the
    process has been killed, since freeing so many pages can be slow too."""
    return got.outcome.ending == "time-out" and (not got.outcome.backtrace
                                                 or " killed: " in got.log)


def _crash(got: Run) -> list[str]:
    if got.outcome.finished:
        return []
    what = got.outcome.error
    if got.outcome.ending == "time-out":
        what = ("It never finished. Look for an endless loop, or for much print(), which is slow."
                if got.outcome.backtrace else "It never finished, though the kernel was alive. "
                "Look for a process that is never woken, or for much print(), which is slow.")
    return [*_complaints(got), what, *(f"  in {line}" for line in got.outcome.backtrace[:5])]


def _complaints(got: Run) -> list[str]:
    """What the programs and the kernel said. A trial may mean some of its children to be killed."""
    said = re.findall(r"(?m)^(?:trap14: .*(?:killed|starving): .*|\S+: FAILED.*)$", got.log)
    last = next((at for at, line in enumerate(said) if ": FAILED" in line), len(said) - 1)
    lines = [line[:240] for line in said[:last + 1][-MOST_LINES:]]
    return lines + [OUT_OF_MEMORY] * any("out of memory: all" in line for line in lines[-2:])


def _unmet(got: Run, wanted: Sequence[str]) -> list[str]:
    statuses = [int(status) for word in wanted if word.startswith("exit=")
                for status in word.removeprefix("exit=").split("|")] or [0]
    if got.outcome.status not in statuses:
        told = [f"Expected {_ending(statuses[0])}, but it ended with "
                f"{_ending(got.outcome.status)}."] * (got.outcome.status != 1)
        return [*_complaints(got), *told] or ["The program failed, with exit status 1."]
    for field, most in (word.split("<=") for word in wanted if "<=" in word):
        found = got.outcome.result.get(field)
        if not isinstance(found, int) or found > int(most):
            return [f"{found} {MEANINGS[field]} ({field}), and at most {most} may be."]
    return []


def _ending(status: int) -> str:
    return ENDINGS.get(status, f"exit status {status}")
