"""Reads the events channel of the kernel or the simulator: one JSON object a line."""

import json
import re
from typing import Any, BinaryIO, Callable, Optional

Fields = dict[str, Any]

# These speak to the command while it runs, and are no part of an event log.
PASSING = ("progress", "input", "alive", "partial", "file")

# Of the millions of lines that there may be, only these few are parsed.
NOTABLE = re.compile(
    rb'\{"event":"(start|progress|input|alive|partial|answer|process|file|tally|error|panic|'
    rb'result)"')


class EventReader:
    """Keeps the events that tell how a run went, and can copy the stream to a file."""

    def __init__(self, copy: Optional[BinaryIO] = None,
                 on_progress: Optional[Callable[[int, int], None]] = None,
                 on_partial: Optional[Callable[[Fields], None]] = None) -> None:
        self.last: dict[str, Fields] = {}
        self.processes: list[Fields] = []
        self.files: list[Fields] = []
        self.tallies: list[Fields] = []
        self.input_requests = 0
        self._copy = copy
        self._on_progress = on_progress
        self._on_partial = on_partial
        self._unfinished = b""

    def feed(self, data: bytes) -> None:
        *lines, self._unfinished = (self._unfinished + data).split(b"\n")
        for line in lines:
            kind = self._note(line) if NOTABLE.match(line) else None
            if self._copy and "start" in self.last and kind not in PASSING:
                # A message may quote a file name that is not UTF-8, which JSON must be.
                self._copy.write(line.decode(errors="replace").encode() + b"\n")

    def _note(self, line: bytes) -> Optional[str]:
        try:
            fields = json.loads(line.decode(errors="replace"))
        except ValueError:  # a panic broke into the line, and its own event follows
            later = NOTABLE.search(line, 1)
            return self._note(line[later.start():]) if later else None
        kind = str(fields.pop("event"))
        if kind == "result":
            fields.update(self.last.get("answer", {}))
        self.last[kind] = fields
        if kind == "process":
            self.processes.append(fields)
        elif kind == "file":
            self.files.append(fields)
        elif kind == "tally":
            self.tallies.append(fields)
        elif kind == "partial" and self._on_partial:
            self._on_partial(fields)
        elif kind == "input":
            self.input_requests += 1
        elif kind == "progress" and self._on_progress:
            self._on_progress(fields["done"], fields["total"])
        return kind
