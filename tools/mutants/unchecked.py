"""Mistakes of failure: a call is made as before, but the code takes it to have succeeded."""

import re
from typing import Iterator

from mutants.changes import Change, call_spans, without_comments

# What each call returns when all goes well. One that fails with NULL is tested by an `if` of its
# own, which changes.py makes false.
SUCCESS = {
    **dict.fromkeys(["region_add", "swap_can_take", "disk_has_room", "area_from",
                     "area_grow_stack", "swap_disk_read", "swap_disk_write", "read_in", "fill",
                     "leave_for_own_page", "mmu_open", "slot_is_left"], "true"),
    **dict.fromkeys(["grow_stack", "bring_in"], "FAULT_HANDLED"),
    **dict.fromkeys(["find_area", "bring_in_by_turns"], "PAGER_DONE"),
    **dict.fromkeys(["pread", "pwrite"], "PAGE_SIZE"),
}

# Other designs have separate code for these cases, and may forget the test in only one of them.
CASES = {
    r"\bbool write\b": ["write", "!write"],
    r"\bstruct fault \*fault\b": ["fault->write", "!fault->write"],
    r"\(struct page \*page\b": ["page_is_shared(page)", "!page_is_shared(page)"],
    r"\(struct frame \*frame\)\n\{\n +if \(!frame->modified": ["frame->referenced",
                                                               "!frame->referenced"],
}


def in_function(source: str, start: int, end: int) -> Iterator[Change]:
    """To the function whose statements lie between the two offsets."""
    code = without_comments(source)
    function = code[code.rindex("\n\n", 0, start):end]
    cases = [case for sign, each in CASES.items() if re.search(sign, function) for case in each]
    for name, first, last in call_spans(code, start, end):
        if name not in SUCCESS or re.search(r"(?:\n +|\*\w+ = )$", code[:first]):
            continue  # it cannot fail, its result is not used, or it gives a pointer
        call, success = code[first:last], SUCCESS[name]
        if "pager_result" in function and success == "FAULT_HANDLED":
            success = "PAGER_DONE"
        yield Change(first, last, f"({call}, {success})")
        for case in cases:
            yield Change(first, last, f"({case} ? ({call}, {success}) : {call})")
