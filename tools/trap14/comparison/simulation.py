"""The simulator, kept waiting with the trace in its memory while the runs are decided."""

import contextlib
import json
import os
import select
import subprocess
from pathlib import Path
from typing import Generator, Iterator, NoReturn, Optional, Sequence

from trap14 import cleanup, external, paths, simulator, table_flag
from trap14.comparison.plan import Case
from trap14.errors import PANIC, TIMED_OUT, Failure
from trap14.events import Fields


class Simulation:
    """Speaks to `trap14-sim --sweep`, as tools/sim/sweep/sweep.h describes."""

    def __init__(self, process: "subprocess.Popen[bytes]", complaints: Path,
                 timeout: Optional[float]) -> None:
        self._process = process
        self._complaints = complaints
        self._timeout = timeout
        self._events = self._read_events()
        trace = self._next("trace")
        self.description: str = trace["description"]  # how the trace was read
        self.pages: int = trace["pages"]
        self.references: int = trace["references"]
        self.fewest_frames: int = trace["fewest_frames"]  # for a starting state, or for shares
        self.numbered_frames: int = trace["numbered_frames"]  # of frame-numbers=, or 0
        self.has_offset_column: bool = trace["offset_column"]
        self.has_curves: bool = trace["curves"]  # one pass gives every size of LRU and of OPT

    def run(self, cases: Sequence[Case]) -> Generator[tuple[Case, Fields], None, None]:
        assert self._process.stdin
        lines = (" ".join([case.policy, str(case.frames), *case.words[2:]]) + "\n"
                 for case in cases)
        self._process.stdin.write(("".join(lines) + "\n").encode())
        self._process.stdin.flush()
        for case in cases:
            yield case, self._next("result")
        self._check(0)

    def _next(self, kind: str) -> Fields:
        """A result takes in the answer and the processes that come before it."""
        earlier: Fields = {}
        while (found := (fields := next(self._events)).pop("event")) != kind:
            if found == "answer":
                earlier.update(fields)
            elif found == "process":
                earlier.setdefault("processes", []).append(fields)
        return {**fields, **earlier}

    def _read_events(self) -> Iterator[Fields]:
        assert self._process.stdout
        output, unfinished = self._process.stdout.fileno(), b""
        while select.select([output], [], [], self._timeout)[0]:
            block = os.read(output, 1 << 16) or self._fail()
            *lines, unfinished = (unfinished + block).split(b"\n")
            yield from json.loads((b"[%s]" % b",".join(lines)).decode(errors="replace"))
        raise Failure(f"timed out after {self._timeout:g} s", TIMED_OUT)

    def _fail(self) -> NoReturn:
        cleanup.kill(self._process)  # it is ending, but its other runs may not be
        self._check(self._process.wait())
        raise Failure("the simulator ended before its runs were done", PANIC)

    def _check(self, status: int) -> None:
        ours = os.fsencode(f"{self._complaints.parent}/")  # it may name our copy of a piped trace
        simulator.check(status, self._complaints.read_bytes().replace(ours, b""))


@contextlib.contextmanager
def started(options: Sequence[str], jobs: int, timeout: Optional[float],
            scratch: Path) -> Iterator[Simulation]:
    command = [external.built(paths.SIMULATOR), "--sweep", str(jobs),
               *table_flag.for_comparison(options)]
    complaints = scratch / "complaints"
    # It may be told to read a descriptor that the shell gave us, as in trace=/dev/fd/3.
    with complaints.open("ab") as log, cleanup.child(
            command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=log,
            close_fds=False) as process:
        yield Simulation(process, complaints, timeout)
