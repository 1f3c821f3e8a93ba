"""HTML for the inside of a course site's page."""

import re
from typing import Sequence

from trap14.typeset.blocks import Block, Display, Heading, Items, Paragraph, Table

# Besides markup: Moodle finds its gaps, mathematics and links to files by these.
MARKUP = re.compile(r"""[<>&"{}\\$@\[\]]""")
CELL = ' style="border:1px solid #999;padding:0 .4em;text-align:center;white-space:nowrap"'


def escape(text: str) -> str:
    return MARKUP.sub(lambda found: f"&#{ord(found[0])};", text)


def _row(cells: Sequence[str], tag: str, style: str) -> str:
    return "<tr>" + "".join(f"<{tag}{style}>{escape(cell)}</{tag}>" for cell in cells) + "</tr>"


def _block(block: Block, styled: bool) -> str:
    if isinstance(block, Heading):
        return f"<h{block.level + 2}>{escape(block.text)}</h{block.level + 2}>"
    if isinstance(block, Display):
        return f"<p><code>{escape(block.text)}</code></p>"
    if isinstance(block, Items):
        items = "".join(f"<li>{escape(text)}</li>" for text in block.texts)
        return f'<ol type="a">{items}</ol>' if block.lettered else f"<ul>{items}</ul>"
    if isinstance(block, Table):
        rows = "".join(_row(row, "td" if place else "th", CELL * styled)
                       for place, row in enumerate(block.rows))
        if not styled:
            return f'<table border="1" cellpadding="4">{rows}</table>'
        return ('<div style="overflow-x:auto;margin-bottom:1em">'
                f'<table style="border-collapse:collapse">{rows}</table></div>')
    assert isinstance(block, Paragraph)
    return f"<p>{escape(block.text)}</p>"


def fragment(blocks: Sequence[Block], styled: bool = True) -> str:
    """A style in every cell makes a table ten times as long, and Canvas limits the length."""
    return "\n".join(_block(block, styled) for block in blocks)
