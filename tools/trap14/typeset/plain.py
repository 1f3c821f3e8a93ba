"""Plain text, for a terminal or a text editor."""

import textwrap
from typing import Sequence

from trap14.typeset.blocks import Block, Display, Heading, Items, Paragraph, Table, letter

WIDTH = 76


def wrapped(text: str, first: str = "", rest: str = "") -> str:
    return textwrap.fill(text, WIDTH, initial_indent=first, subsequent_indent=rest,
                         break_long_words=False, break_on_hyphens=False)


def _block(block: Block) -> str:
    if isinstance(block, Heading):
        return block.text
    if isinstance(block, Display):  # a command stays on one line, so that it can be pasted
        is_command = "trap14 " in block.text
        return "    " + block.text if is_command else wrapped(block.text, "    ", "    ")
    if isinstance(block, Items):
        return "\n".join(wrapped(text, f"({letter(index)}) " if block.lettered else "- ", "  ")
                         for index, text in enumerate(block.texts))
    if isinstance(block, Table):
        first, *others = (max(map(len, column)) for column in zip(*block.rows))
        rows = ([name.ljust(first), *map(str.rjust, rest, others)] for name, *rest in block.rows)
        return "\n".join(("    " + "  ".join(row)).rstrip() for row in rows)
    assert isinstance(block, Paragraph)
    return wrapped(block.text)


def fragment(blocks: Sequence[Block]) -> str:
    return "\n\n".join(map(_block, blocks)) + "\n"
