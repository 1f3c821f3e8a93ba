"""A kernel with its live screen on, watched and typed at through QEMU's machine protocol."""

import json
import socket
import subprocess
import tempfile
import time
from pathlib import Path

from harness import PATIENCE, TRAP14, Run

VIDEO_MEMORY, COLUMNS, ROWS = 0xb8000, 80, 25


class GuestScreen:
    def __init__(self, *arguments, command=(TRAP14, "run", "screen=on"), flag=("--qemu-arg",)):
        self._folder = tempfile.TemporaryDirectory()  # private, and short enough for a socket
        self._dump, path = (Path(self._folder.name, name) for name in ("dump", "qmp"))
        with socket.socket(socket.AF_UNIX) as server:
            server.bind(str(path))
            server.listen()
            server.settimeout(PATIENCE)
            words = [*command, *flag, "-qmp", *flag, f"unix:{path}", *arguments]
            self._process = subprocess.Popen(map(str, words), stdin=subprocess.DEVNULL,
                                             stdout=subprocess.PIPE, stderr=subprocess.PIPE)
            with server.accept()[0] as connection:
                connection.settimeout(PATIENCE)
                self._monitor = connection.makefile("rwb", buffering=0)
        self.ask("qmp_capabilities")

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self._process.terminate()
        self._process.communicate()
        self._monitor.close()
        self._folder.cleanup()

    def ask(self, command, **arguments):
        self._monitor.write(json.dumps({"execute": command, "arguments": arguments}).encode())
        for answer in map(json.loads, self._monitor):
            assert "error" not in answer, answer
            if "return" in answer:
                return answer["return"]

    def press(self, *keys):
        """Holds the keys down together, and lets them go."""
        events = [{"type": "key", "data": {"down": down, "key": {"type": "qcode", "data": key}}}
                  for down in (True, False) for key in keys]
        self.ask("input-send-event", events=events)

    def read(self):
        self.ask("pmemsave", val=VIDEO_MEMORY, size=2 * COLUMNS * ROWS, filename=str(self._dump))
        text = self._dump.read_bytes()[::2].decode("cp437")
        return "\n".join(text[start:start + COLUMNS] for start in range(0, len(text), COLUMNS))

    def wait_for(self, *texts, unlike=None):
        """Returns the screen once it holds them all, and is not half drawn."""
        deadline, before = time.monotonic() + PATIENCE, None
        while True:
            screen = self.read()
            if screen == before != unlike and all(text in screen for text in texts):
                return screen
            assert time.monotonic() < deadline, screen
            before = screen
            time.sleep(0.03)

    def result(self):
        output = self._process.communicate(timeout=PATIENCE)
        return Run(subprocess.CompletedProcess([], self._process.returncode, *output))
