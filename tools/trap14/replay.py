"""Has the host's reader read a replay's string, and says what the kernel is to be given."""

import re
from pathlib import Path
from typing import Optional, Sequence

from trap14 import simulator, words

READER_KEYS = ("refs", "trace", "pagesize", "format", "skip", "pid-column", "write-column",
               "repeat", "address-bits")

# A string like this passes through both loaders, and means the same to the kernel's own reader,
# which puts page 7 at an address that shows it. Any other is packed.
PLAIN_REFS = re.compile(r"(?=.{1,400}$)(\d\d?w?|\d+w?([, ] ?\d+w?)+|[a-z]w?([, ] ?[a-z]w?)*)",
                        re.ASCII | re.IGNORECASE)


def prepare(options: Sequence[str], scratch: Path) -> tuple[list[str], Optional[simulator.Packed]]:
    """Returns the kernel's options, and the packed string unless refs= is still among them."""
    reading = words.only(options, *READER_KEYS)
    is_plain = len(reading) == 1 and bool(PLAIN_REFS.fullmatch(words.value(reading, "refs") or ""))
    packed = simulator.pack(options, scratch / "trace.packed", brief=is_plain)
    if is_plain:
        return list(options), None
    return words.without(options, *READER_KEYS), packed
