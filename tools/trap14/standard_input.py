"""The programs' standard input, where it is our own, a pipe or a terminal."""

import os
import stat
from typing import Optional, Union

from trap14.errors import Failure
from trap14.machine.live_input import LiveInput

MOST_BYTES = 900 << 20  # MOST_FILES_MIB in tools/sim/prepare/guest_files.h


def is_stream(source: Union[str, int]) -> bool:
    try:
        facts = os.stat(source)
    except OSError:
        return False
    if stat.S_ISCHR(facts.st_mode):
        return facts.st_rdev != os.stat(os.devnull).st_rdev
    return stat.S_ISFIFO(facts.st_mode) or stat.S_ISSOCK(facts.st_mode)


def take(path: Optional[str]) -> Union[bytes, LiveInput]:
    """All of the input if it can be had now, or else a way to read it as the programs ask.
    The path is a stream's, or "-" for our own input, or None if the user named none."""
    if path in (None, "-") and not is_stream(0):
        return _read_redirected_file()
    try:
        live = LiveInput(None if path == "-" else path)
    except OSError as error:
        raise Failure(f"cannot read {path}: {error.strerror}") from None
    # A file reaches the guest far sooner, and the flag says that the pipe is ours to empty.
    whole = live.take_whole() if path else None
    return live if whole is None else whole


def _read_redirected_file() -> bytes:
    """What `< FILE` holds."""
    try:
        facts = os.fstat(0)
        if not stat.S_ISREG(facts.st_mode):
            return b""
        if facts.st_size > MOST_BYTES:
            raise Failure("standard input is too large: the guest's files may take "
                          f"{MOST_BYTES >> 20} MiB")
        with open(0, "rb", closefd=False) as file:
            start = file.tell()
            contents = file.read()
        os.lseek(0, start, os.SEEK_SET)  # the shell may be reading a list from it
        return contents
    except OSError:
        return b""
