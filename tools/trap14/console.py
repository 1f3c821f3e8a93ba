"""What the user sees: the log, the programs' output, progress and JSON, each on its own stream."""

import json
import os
import re
import select
import time
from typing import Any, Optional

STDOUT, STDERR = 1, 2
KILLED = re.compile(rb"trap14: (.*) \(pid \d+\) killed: .*at instruction (0x[0-9a-f]{8})")
FORMAT_VERSION = 1
NOTICE = "trap14: notice: "
QUIET_SECONDS = 1  # a shorter run shows no progress

_notices: dict[str, object] = {}


def write(descriptor: int, data: bytes) -> None:
    rest = memoryview(data)
    while rest:
        try:
            rest = rest[os.write(descriptor, rest):]
        except BlockingIOError:  # whoever shares the pipe has made it non-blocking
            select.select([], [descriptor], [])


def say(text: str, descriptor: int = STDERR) -> None:
    write(descriptor, os.fsencode(text + "\n"))


def notice(text: str) -> None:
    """Says it once, however many runs and threads report it, and keeps it for print_json."""
    ours = object()
    if _notices.setdefault(text, ours) is ours:
        say(NOTICE + text)


def print_json(fields: dict[str, Any]) -> None:
    for result in [fields, *fields.get("results", [])]:
        if "left_out" in result:  # the run says which of its lists it could not give
            notice(result.pop("left_out"))
    notices = {"notices": list(_notices)} if _notices else {}
    say(json.dumps({"version": FORMAT_VERSION, **fields, **notices}), STDOUT)


class StatusLine:
    """A line that rewrites itself. It shows on a terminal only."""

    def __init__(self) -> None:
        self._enabled = os.isatty(STDERR)
        self._width = 0

    def show(self, text: str) -> None:
        if self._enabled:
            write(STDERR, f"\r{text:<{self._width}}".encode())
            self._width = max(self._width, len(text))

    def clear(self) -> None:
        if self._width:
            write(STDERR, b"\r" + b" " * self._width + b"\r")
            self._width = 0


class Console:
    """Shows a run as it goes. The result line is held back, so that it always comes last."""

    def __init__(self, replay: bool, as_json: bool) -> None:
        self.kept_output = bytearray()
        self.crashes: set[tuple[str, int]] = set()  # a program's name, and an instruction
        self.status_line = StatusLine()
        self._as_json = as_json
        self._log_stream = STDOUT if replay and not as_json else STDERR
        self._unfinished = self._result_line = b""
        self._output_in_mid_line = False
        self._replay = replay
        self._began = time.monotonic()
        self._faults_at_prompt: Optional[int] = None

    def note(self, text: str) -> None:
        self._show(self._log_stream, os.fsencode(text + "\n"))

    def log(self, data: bytes) -> None:
        *lines, self._unfinished = (self._unfinished + data).split(b"\n")
        for line in lines:
            self._show(self._log_stream, self._result_line)  # it was a program's, after all
            self._result_line = b""
            if crash := KILLED.match(line):
                self.crashes.add((os.fsdecode(crash[1]), int(crash[2], 16)))
            if line.startswith(b"result "):
                self._result_line = line + b"\n"
            else:
                if line.startswith(NOTICE.encode()):
                    _notices[os.fsdecode(line).removeprefix(NOTICE)] = None
                is_complaint = line.startswith((b"trap14: ", b"backtrace: "))
                self._show(STDERR if is_complaint else self._log_stream, line + b"\n")

    def output(self, data: bytes) -> None:
        if self._as_json:
            self.kept_output += data
        else:
            self.status_line.clear()
            write(STDOUT, data)
            self._output_in_mid_line = not data.endswith(b"\n")

    def progress(self, done: int, total: int) -> None:
        self.status_line.show(f"{done * 100 // max(total, 1)}% of {total:,} references")

    def partial(self, counts: dict[str, Any]) -> None:
        """Never writes over a program's unfinished line, or over what the user is typing."""
        faults = counts["faults"]
        if self._faults_at_prompt == -1:
            self._faults_at_prompt = faults
        seconds = time.monotonic() - self._began
        if self._replay or seconds < QUIET_SECONDS or faults == self._faults_at_prompt \
                or (self._output_in_mid_line and os.isatty(STDOUT)):
            return
        self.status_line.show(f"{seconds:.0f} s: {faults:,} faults, {counts['swap_in']:,} "
                              f"pages in, {counts['swap_out']:,} out")

    def awaits_input(self) -> None:
        """A prompt on standard error has no end of line, and must show all the same."""
        self.status_line.clear()
        self._faults_at_prompt = -1  # the next count tells
        prompt, self._unfinished = self._unfinished, b""
        self._show(self._log_stream, prompt)

    def follow_output(self, text: str) -> None:
        """Writes to standard output, a blank line after all that the run has printed."""
        self._end_log_line()
        self._show(STDOUT, f"\n{text}\n".encode(errors="replace"))

    def explain(self, text: str) -> None:
        self._end_log_line()
        self._show(STDERR, os.fsencode(text + "\n"))

    def finish(self, status: int, result: Optional[dict[str, Any]] = None) -> None:
        """Ends with the kernel's result line, or with one of ours if it never wrote one."""
        self._end_log_line()
        fields = {**(result or {}), "exit": status}
        ours = " ".join(f"{key}={value}" for key, value in fields.items())
        self._show(self._log_stream, self._result_line or f"result {ours}\n".encode())

    def _end_log_line(self) -> None:
        if self._unfinished:
            self.log(b"\n")

    def _show(self, descriptor: int, lines: bytes) -> None:
        if not lines:
            return
        self.status_line.clear()
        if self._output_in_mid_line and os.path.sameopenfile(STDOUT, descriptor):
            lines = b"\n" + lines
        self._output_in_mid_line = False
        write(descriptor, lines)
