"""Reads the lists and ranges that compare takes, as in frames=3,4,8-16 or pagesize=4K-4Mx2."""

import itertools
import re
from typing import Iterator, Optional, Sequence

from trap14 import words
from trap14.errors import Failure

MOST_RUNS = 10000
MOST_PAGE_SIZES = 32  # the trace is read once for each
UNITS = {"": 1, "K": 1 << 10, "M": 1 << 20, "G": 1 << 30}
ITEM = re.compile(r"(\d{1,10})(?:(?:-|\.\.)(\d{1,10})(?:([:x])(\d{1,10}))?)?", re.ASCII)
SIZE = re.compile(r"\b0x([0-9a-f]{1,8})|\b2\^(\d\d?)(?!\d)"
                  r"|\b(\d{1,10})(?:([kmg])(?:i?b)?|bytes?|b)(?!\d)", re.ASCII | re.IGNORECASE)
EXAMPLES = {"pagesize": ("4K,64K,4M", "4K-64K:4K (in steps of 4K)", "4K-4Mx2 (doubling)")}
USUAL_EXAMPLES = ("3,4,8-16", "8-64:8 (in steps of 8)", "8-512x2 (doubling)")


def is_list(options: Sequence[str], key: str) -> bool:
    given = words.values(options, key)
    return len(given) > 1 or any(re.search(r",|\w(-|\.\.| +)\d", text) for text in given)


def items(options: Sequence[str], key: str) -> list[str]:
    given = words.values(options, key)
    found = ",".join(given).replace(",", " ").split()
    if given and not found:
        raise Failure(f"{key}= needs a value, or a list of them with commas between")
    return found


def numbers(options: Sequence[str], key: str, most: int = MOST_RUNS) -> list[int]:
    plain, stepped, doubling = (f"{key}={text}" for text in EXAMPLES.get(key, USUAL_EXAMPLES))
    values: set[int] = set()
    for item in items(options, key):
        found = ITEM.fullmatch(SIZE.sub(_in_bytes, item) if key == "pagesize" else item)
        if found:
            first, last, step = int(found[1]), int(found[2] or found[1]), int(found[4] or 1)
            advances = step > 1 and first > 0 if found[3] == "x" else step > 0
        if not found or not advances or first > last:
            raise Failure(f"{key}={item} is not valid: give numbers and rising ranges, such as "
                          f"{plain}, {stepped} or {doubling}")
        values.update(itertools.islice(sequence(first, last, found[3], step), most + 1))
        if len(values) > most:
            raise Failure(f"{key}= has more than {most} values: use a step, as in {stepped} or "
                          f"{doubling}")
    return sorted(values)


def sequence(number: int, last: int, kind: Optional[str], step: int) -> Iterator[int]:
    while number <= last:
        yield number
        number = number * step if kind == "x" else number + step


def sizes(options: Sequence[str], key: str, most: int = MOST_RUNS) -> list[int]:
    """Of a TLB or of a page. These are mostly powers of two, so 4,096 is not a list."""
    options = [re.sub(r"(?<=\d) +(?=[A-Za-z])", "", word) for word in words.only(options, key)]
    for text in words.values(options, key):
        for grouped in re.findall(r"(?<!\w)(?=(\d{1,3}(?:,\d{3}){1,3}?)(?!\w))", text):
            whole = int(grouped.replace(",", ""))
            if whole & (whole - 1) == 0 or ",0" in grouped:
                raise Failure(f"{key}= has {grouped}, but a comma separates the values of a list: "
                              "write each number without commas")
    found = numbers(options, key, most)
    if 0 in found:
        raise Failure(f"{key}= cannot have 0 in a comparison of sizes: the least is 1")
    return found


def _in_bytes(found: "re.Match[str]") -> str:
    if found[1]:
        return str(int(found[1], 16))
    return str(1 << int(found[2]) if found[2] else int(found[3]) * UNITS[(found[4] or "").upper()])


def size_name(size: int) -> str:
    """As pagesize= takes it: 100, 4K or 4M."""
    unit = [unit for unit, scale in UNITS.items() if size % scale == 0][-1]
    return f"{size // UNITS[unit]}{unit}"
