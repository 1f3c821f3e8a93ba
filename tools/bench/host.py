"""Times a command on the host."""

import os
import shlex
import subprocess
import time
from pathlib import Path
from typing import Any, NamedTuple, Sequence

from trap14 import paths
from trap14.errors import Failure

TRAP14 = os.path.join(paths.HOME, "trap14")


class Timed(NamedTuple):
    seconds: float
    output: str


def timed(command: Sequence[str], status: int = 0, **popen: Any) -> Timed:
    began = time.monotonic()
    done = subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True,
                          errors="replace", **popen)
    seconds = time.monotonic() - began
    if done.returncode != status:
        raise Failure(f"{shlex.join(command)}\nended with status {done.returncode}:\n"
                      + done.stderr[-3000:].rstrip(), 1)
    return Timed(seconds, done.stdout)


def with_peak(command: Sequence[str], scratch: Path) -> tuple[Timed, float]:
    """Also returns the MiB of its largest process. GNU time starts the command, because a child of
    ours would inherit our own peak."""
    done = timed(["time", "-f", "%M", "-o", str(scratch / "peak"), *command])
    return done, int((scratch / "peak").read_text()) / 1024
