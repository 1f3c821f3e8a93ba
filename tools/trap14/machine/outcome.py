"""How a boot ended, and the words for each way in which it can go wrong."""

from typing import NamedTuple, Optional, Sequence

from trap14.errors import BAD_INPUT, PANIC, TIMED_OUT, Failure
from trap14.events import EventReader, Fields
from trap14.machine import backtrace
from trap14.machine.description import KERNEL_BASE, Machine
from trap14.machine.emulator import Halt


class Outcome(NamedTuple):
    ending: str  # finished, error, panic, triple-fault, time-out, interrupted or emulator
    status: int
    result: Fields = {}
    processes: Sequence[Fields] = ()
    error: str = ""
    backtrace: Sequence[str] = ()
    files: Sequence[Fields] = ()  # those that programs wrote
    tallies: Sequence[Fields] = ()  # of a profile

    @property
    def finished(self) -> bool:
        """The workload ran to its end, though a program may have failed or been killed."""
        return self.ending == "finished"

    @property
    def explanation(self) -> str:
        """What the kernel's log has not said already."""
        said = self.ending in ("finished", "error", "panic")
        return "\n".join(([] if said else [f"trap14: {self.error}"]) + self._backtrace_lines())

    def require_finished(self, context: str) -> None:
        if not self.finished:
            raise Failure("\n".join([f"{self.error} ({context})", *self._backtrace_lines()]),
                          self.status)

    def _backtrace_lines(self) -> list[str]:
        lines = [f"  {line}" for line in self.backtrace]
        return ["the kernel was in:", *lines] if lines else []


def reported(machine: Machine, events: EventReader) -> Optional[Outcome]:
    """The kernel's own account, if it gave one."""
    result, panic, error = map(events.last.get, ("result", "panic", "error"))
    if panic:
        stack = backtrace.describe(machine.kernel, panic["backtrace"], first_is_exact=False)
        return Outcome("panic", PANIC, result or {}, events.processes,
                       f"kernel panic: {panic['message']}", stack)
    if error:
        return Outcome("error", result["exit"] if result else BAD_INPUT, result or {},
                       events.processes, error["message"])
    if not result:
        return None
    return Outcome("finished", result["exit"], result, events.processes, files=events.files,
                   tallies=events.tallies)


def triple_fault(machine: Machine, halt: Halt) -> Outcome:
    registers = " ".join(f"{name}={value:#010x}" for name, value in halt.registers.items())
    error = ("triple fault: the processor could not deliver an exception, and reset. Suspect the "
             f"page directory, the kernel stack or a descriptor table.\n{registers}")
    return Outcome("triple-fault", PANIC, error=error.strip(),
                   backtrace=backtrace.describe(machine.kernel, halt.stack, first_is_exact=True))


def cut_short(machine: Machine, events: EventReader, stuck: Optional[Halt],
              signal: Optional[int] = None) -> Outcome:
    """By a signal, or else by --timeout."""
    error = "interrupted" if signal else f"timed out after {machine.timeout:g} s (--timeout)"
    error += ", and the emulator was ended"
    counts = {**events.last["partial"], "partial": 1} if "partial" in events.last else {}
    stack = stuck.stack if stuck and stuck.stack[0] >= KERNEL_BASE else []
    if stack:
        error += ". The kernel had stopped making progress"
    elif counts:
        error += ". The counts are those so far"
    return Outcome("interrupted" if signal else "time-out", 128 + signal if signal else TIMED_OUT,
                   counts, events.processes, error,
                   backtrace.describe(machine.kernel, stack, first_is_exact=True))


def emulator_ended(machine: Machine, status: int, complaint: str) -> Outcome:
    how = f"was killed by signal {-status}" if status < 0 else f"ended with status {status}"
    error = f"{machine.emulator} {how} before the kernel gave a result"
    # An emulator that refuses its arguments says so, and exits with 1.
    return Outcome("emulator", BAD_INPUT if complaint and status == 1 else PANIC,
                   error=f"{error}:\n{complaint}" if complaint else error)
