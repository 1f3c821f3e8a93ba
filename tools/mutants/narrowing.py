"""Mistakes of scale: a number is kept in a type that is too narrow for it."""

import re
from typing import Iterator

from mutants.changes import Change, call_spans, without_comments

WIDE = {"uint64_t", "vtime_t", "space_set"}
USUAL = {"uint32_t", "unsigned", "frame_t", "page_t", "slot_t"}
TYPE = "|".join(sorted(WIDE | USUAL))
VARIABLES = re.compile(
    rf"(?m)(?:^ *|(?<=for \())(?P<before>(?:static )?)(?P<type>{TYPE}) "
    r"(?P<names>\*?\w+(?:\[[^;]*?\])?(?: = [^;]*|(?:, \*?\w+)*));")

# A process's number fits any type, an address fits no narrower one, and a hook's result has its
# type from struct policy.
NOT_NARROWED = {"process", "address", "stack_pointer", "choose_victim"}

# Numbers that an answer passes on directly, and that a student may keep in a variable first.
WIDE_RESULTS = {"process_time", "age_of", "frame_load_order", "set_of"}
USUAL_RESULTS = {"slot_allocate", "slot_take", "pick_at_random"}
SLOTS = re.compile(r"\w+->slot(?= <<|\);)|\*pte >> PAGE_SHIFT")
# Addresses of pages, which a student may keep as the page's number.
ADDRESS_RESULTS = {"pte_address", "kernel_to_physical", "frame_physical"}
ADDRESSES = re.compile(r"\b(?:frame|shared)->address\b(?! [-+]?=)|\bfault->page\b(?=;)")


def _narrower(wide: bool, name: str) -> list[str]:
    """The project has at most 65,535 slots, so a slot's number is also tried with a sign."""
    if wide:
        return ["uint32_t", "uint16_t"]
    return ["uint16_t", "uint8_t", *["int16_t"] * ("slot" in name.lower())]


def outside_functions(source: str) -> list[Change]:
    """To the file's own variables, and to the members of its structures."""
    code = re.sub(r"(?ms)^\{$.*?^\}$", lambda body: " " * len(body[0]), without_comments(source))
    return list(_to_variables(code, 0, len(code), arrays=True))


def in_function(source: str, start: int, end: int) -> list[Change]:
    """To the function whose statements lie between the two offsets."""
    code = without_comments(source)
    return [*_to_variables(code, start, end, arrays=False), *_to_heading(code, start),
            *_to_values(code, start, end)]


def _to_variables(code: str, start: int, end: int, arrays: bool) -> Iterator[Change]:
    for found in VARIABLES.finditer(code, start, end):
        names = [found["names"]] if " = " in found["names"] else found["names"].split(", ")
        for name in (name for name in names if arrays or not name.startswith("*")):
            for narrow in _narrower(found["type"] in WIDE, name.partition(" = ")[0]):
                yield Change(found.start("before"), found.end(), " ".join(
                    f"{found['before']}{narrow if each == name else found['type']} {each};"
                    for each in names))


def _to_heading(code: str, start: int) -> Iterator[Change]:
    """A header fixes the types of the others, so only a static function's are changed."""
    heading = code.rindex("\n\n", 0, start)
    if "static " not in code[heading:start]:
        return
    for found in re.compile(rf"\b({TYPE}) (\w+)").finditer(code, heading, start):
        if found[2] not in NOT_NARROWED:
            for narrow in _narrower(found[1] in WIDE, found[2]):
                yield Change(*found.span(1), narrow)


def _to_values(code: str, start: int, end: int) -> Iterator[Change]:
    spans = [(first, last, name in WIDE_RESULTS, name)
             for name, first, last in call_spans(code, start, end)
             if name in WIDE_RESULTS | USUAL_RESULTS]
    spans += [(*found.span(), False, "slot") for found in SLOTS.finditer(code, start, end)]
    for first, last, wide, name in spans:
        for narrow in _narrower(wide, name):
            yield Change(first, last, f"({narrow})({code[first:last]})")

    addresses = [found.span() for found in ADDRESSES.finditer(code, start, end)]
    addresses += [(first, last) for name, first, last in call_spans(code, start, end)
                  if name in ADDRESS_RESULTS]
    for first, last in addresses:
        yield Change(first, last, f"((uint16_t)({code[first:last]} >> 12) * 4096u)")
