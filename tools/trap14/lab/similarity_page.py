"""The instructor's page of flagged work, with the shared passages side by side."""

from html import escape
from typing import Sequence

from trap14.lab.similarity import LOOK, TOO_SHORT, Match, verdict
from trap14.lab.manifest import Lab
from trap14.lab.passages import Work

MOST_PASSAGES, MOST_LINES, MOST_LETTERS = 8, 60, 1000

HEAD = """\
<!DOCTYPE html>
<html lang="en"><meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>{title}</title>
<style>
body {{ font: 16px/1.4 system-ui, sans-serif; margin: 1em 2em }}
table {{ width: 100%; table-layout: fixed; border-collapse: collapse; margin: .5em 0 }}
td, th {{ border: 1px solid #bbb; padding: .2em .5em; text-align: left; vertical-align: top }}
pre {{ margin: 0; font-size: 13px; white-space: pre-wrap; overflow-wrap: anywhere }}
mark {{ background: #fec }}
summary {{ cursor: pointer }}
</style>
<h1>{title}</h1>
<p>Do not show this page to students, because it holds answers and other students' work. If work is
listed here, read it and ask its author about it. Similarity is not proof, and it does not show who
copied from whom. No score has been changed. Work that is not listed may still be copied.</p>
<p>The lengths do not count what the handout gave. Each is compared with the length of the shorter
of the two submissions.</p>
"""


def page(lab: Lab, found: Sequence[tuple[str, Sequence[Match]]]) -> str:
    flagged = [(name, matches) for name, matches in found if verdict(matches) == LOOK]
    short = [(name, matches) for name, matches in found if verdict(matches) == TOO_SHORT]
    parts = [HEAD.format(title=escape(f"Lab {lab.number}: similar work")),
             f"<h2>To look at: {len(flagged)} of {len(found)}</h2>"]
    for name, matches in flagged:
        parts += [f"<h3>{escape(name)}</h3>", *(_match(name, match) for match in matches)]
    if short:
        parts += [f"<h2>Too short to tell: {len(short)}</h2><p>Honest answers of this length are "
                  "often this similar, so this is no evidence.</p><ul>",
                  *(f"<li>{escape(name)}, and {escape(str(matches[0]))}</li>"
                    for name, matches in short), "</ul>"]
    return "\n".join(parts) + "\n"


def _match(name: str, match: Match) -> str:
    longest = sorted(match.passages, key=lambda passage: -len(passage.left))[:MOST_PASSAGES]
    rows = [f"<tr>{_cell(match.work, left)}{_cell(match.other, right)}</tr>"
            for left, right in sorted(longest)]
    left_out = len(match.passages) - len(longest)
    more = f"<p>Shorter passages not shown: {left_out}</p>" * bool(left_out)
    return (f"<details><summary>{escape(str(match))}"
            f"{f' ({TOO_SHORT})' * (match.verdict == TOO_SHORT)}</summary><table><tr>"
            f"<th>{escape(name)}</th><th>{escape(match.other_name)}</th></tr>{''.join(rows)}"
            f"</table>{more}</details>")


def _cell(work: Work, starts: Sequence[int]) -> str:
    name, marked = work.file_at(starts[0]), set(map(work.line_at, work.covered(starts)))
    first, last = min(marked), max(marked)
    lines = work.files[name].split("\n")[first - 1:min(last, first + MOST_LINES)]
    shown = [f"<mark>{text}</mark>" if number in marked else text for number, text
             in enumerate((escape(line[:MOST_LETTERS].rstrip()) for line in lines), first)]
    text = "\n".join([*shown, *["..."] * (last > first + MOST_LINES)])
    return f"<td><b>{escape(name)}</b>, lines {first} to {last}<pre>{text}</pre></td>"
