"""A student's manual: the project's, less the labs' answers and what their tree lacks.

A page marks what is to go with comments, which do not show when it is rendered:

    <!-- answers 4 7 --> ... <!-- end -->       if the course has one of those labs
    <!-- whole project --> ... <!-- end -->     from every student's tree

A mark in a row of a table takes that row, and has no end.
"""

import re
from pathlib import Path
from typing import Collection

from trap14.errors import Failure

NOT_FOR_STUDENTS = ("teaching.md", "performance.md", "web.md", "editor.md")
MARK = r"<!-- (?:answers(?P<labs>(?: \d+)+)|whole project) -->"
ROW = re.compile(rf"^\|[^\n]*?{MARK}(?![^\n]*<!-- end -->)[^\n]*\n", re.MULTILINE)
SPAN = re.compile(rf"{MARK}(?P<text>(?:(?!<!--).)*)<!-- end -->(?P<line>\n?)", re.DOTALL)
LINK = re.compile(r"\[(?P<text>[^\[\]]*)\]\((?P<file>[^():#\s]*)(?:#(?P<anchor>[^()\s]*))?\)")
LEFT_OUT = "*A part is left out here, since it would answer a lab.*\n"


def rewrite(tree: Path, labs: Collection[int]) -> None:
    """Call it on a finished tree, whose files decide which links still lead somewhere."""
    for page in tree.glob("docs/*.md"):
        if page.name in NOT_FOR_STUDENTS:
            page.unlink()
        else:
            page.write_text(without_answers(page.read_text("utf-8"), labs, page.name), "utf-8")
    pages = [*tree.glob("*.md"), *tree.glob("docs/*.md")]
    for page in pages:
        page.write_text(_without_dead_links(page), "utf-8")
    for picture in tree.glob("docs/images/*"):  # one may show source
        if not any(picture.name in page.read_text("utf-8") for page in pages):
            picture.unlink()


def without_answers(text: str, labs: Collection[int], name: str) -> str:
    def goes(mark: "re.Match[str]") -> bool:
        return not mark["labs"] or any(int(lab) in labs for lab in mark["labs"].split())

    def span(found: "re.Match[str]") -> str:
        if not found["text"].startswith("\n"):  # within a paragraph
            return found["text"] * (not goes(found)) + found["line"]
        return LEFT_OUT * bool(found["labs"]) if goes(found) else found["text"][1:]

    text = ROW.sub(lambda row: "" if goes(row) else re.sub(MARK, "", row[0]), text)
    text = SPAN.sub(span, text)
    if stray := re.search(r"<!--.*", text):  # a mistyped mark would let an answer through
        raise Failure(f"docs/{name} has a mark that is unknown, nested or not closed: {stray[0]}")
    return re.sub(r"\n{3,}", "\n\n", text).strip("\n") + "\n"


def _without_dead_links(page: Path) -> str:
    def link(found: "re.Match[str]") -> str:
        target = page.parent / found["file"] if found["file"] else page
        is_alive = target.exists() and (not found["anchor"] or found["anchor"] in _anchors(target))
        return found[0] if is_alive else found["text"]

    # Every other piece is code, where table[i](x) is no link.
    pieces = re.split(r"(?ms)(^```.*?^```|^ {4}[^\n]*)", page.read_text("utf-8"))
    return "".join(piece if place % 2 else LINK.sub(link, piece)
                   for place, piece in enumerate(pieces))


def _anchors(page: Path) -> set[str]:
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-")
            for heading in re.findall(r"^#+ (.*)", page.read_text("utf-8"), re.MULTILINE)}
