"""Lets an answer that was written for the second release build against today's kernel.
compat/README.md explains the rest."""

import re

FORMER_FILES = {"mm/file/mappings.c": "mm/file/loans.c"}

OLD_HEADER = re.compile(rb'#\s*include\s*"(\S*/)?(wings|loans|holds|waiting|window)\.h"')
OWN_FUNCTION = re.compile(rb"(?m)^static\b[^;{}()=]*?\b(\w+)\s*\(")
BRACKETS = rb"\((?:[^()]|\((?:[^()]|\([^()]*\))*\))*\)"
POINTER = rb"(?:\w+|%s)(?:\s*(?:->|\.)\s*\w+|%s|\[[^]]*\])*?" % (BRACKETS, BRACKETS)

# A region pointed at a `struct pager` inside its file. Now it points at the file itself.
CHANGES = (
    (rb"\w+\s*->\s*pager\s*\.\s*bring_in\s*=\s*\w+\s*;", rb""),
    (rb"\bstatic(?=\s+enum\s+fault_result\s+bring_in_from_file\b)", rb""),
    (rb"(?<!&)&(?!&)\s*(%s)\s*->\s*pager\b" % POINTER, rb"(\1)"),
    (rb"\bstruct\s+pager\b", rb"struct file"),
    (rb"(->|\.)(\s*)pager\b", rb"\1\2mapped_file"),
)


def is_plainly_old(sources: dict[str, bytes]) -> bool:
    return any(OLD_HEADER.search(source) for source in sources.values())


def upgraded(source: bytes, headers: bytes) -> bytes:
    """The lines keep their numbers, so the compiler's messages still fit the student's file."""
    source = source.removeprefix(b"\xef\xbb\xbf")
    for old, new in CHANGES:
        source = re.sub(old, new, source)
    # The kernel may have a new function with the name of one of the answer's own.
    for name in set(OWN_FUNCTION.findall(source)) & set(re.findall(rb"\b(\w+)\(", headers)):
        source = re.sub(rb'(?<![>./"])\b%s\b' % name, b"own_" + name, source)
    return b'#include "compat/second_release.h"\n#line 1\n' + source
