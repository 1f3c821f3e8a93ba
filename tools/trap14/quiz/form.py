"""The answer form: a text file that holds a student's problems, and a line for each answer.

    trap14 answer form, version 1
    Sheet: 3fa9c1d2
    # A line like this one is a comment.
    Q1a.2 LRU: 6
"""

import re
import unicodedata
from html.parser import HTMLParser
from typing import NamedTuple, Optional, Sequence
from urllib.parse import quote, unquote

from trap14 import spreadsheet
from trap14.errors import Failure
from trap14.quiz import answers
from trap14.quiz.problem import Answer, Problem, listed
from trap14.quiz.sheets import Sheet
from trap14.typeset import plain
from trap14.typeset.blocks import Block, Items, Paragraph, letter

VERSION = 1
MOST_BYTES = 4 << 20
INSTRUCTIONS = ("Write each answer after the colon on its line, and save this file as plain text. "
                "Do not change the text before a colon. Put a # before any note of your own. An "
                "optional line earns no points, but it lets the feedback show your first wrong "
                "step.")

# Editors add bullets and bold type, and a spreadsheet adds quotation marks.
START = r"""[\s>*_`"'|•-]*"""
TITLE = re.compile(r"trap14\W+answer\W+form\W+version\W+(\d{1,9})", re.IGNORECASE)
FIELD = re.compile(START + r"(sheet|student|practice)[*_\s]*[:：](.*)", re.IGNORECASE)
KEY = re.compile(START + r"q ?(\d+[a-z](?:\.\d+)?w?)\b(.*)", re.IGNORECASE)
COMMENT = re.compile(START + r"\\?#")


class Blank(NamedTuple):
    key: str  # such as 1a.2, or 1a.2w for the optional steps that lead to it
    question: str
    answer: Answer
    points: int = 1

    @property
    def label(self) -> str:
        return f"Q{self.key} {self.answer.label}".rstrip()


class Form(NamedTuple):
    """What a filled form says."""

    code: str
    practice: Sequence[str]  # the arguments that make the problems again, on a practice form
    written: dict[str, list[str]]  # for each key, the rest of each line that has it
    ignored: Sequence[str]  # other lines that are not comments


def blanks(number: int, problem: Problem) -> list[Blank]:
    """A count can be traced to its first wrong step only if the student also lists the steps."""
    asked = [answer.steps for question in problem.questions for answer in question.answers
             if answer.form == "list"]
    found = []
    for place, question in enumerate(problem.questions):
        for part, answer in enumerate(question.answers, 1):
            key = f"{number}{letter(place)}" + f".{part}" * (len(question.answers) > 1)
            found.append(Blank(key, question.text, answer))
            if answer.steps and answer.steps not in asked:
                asked.append(answer.steps)
                found.append(Blank(f"{key}w", question.text, Answer(
                    f"{answer.steps_title} (optional)", listed(step.value for step in answer.steps),
                    "list", steps=answer.steps), 0))
    return found


def write(sheet: Sheet, title: str, practice: Sequence[str] = ()) -> str:
    lines = [f"trap14 answer form, version {VERSION}", f"Sheet: {sheet.code}"]
    lines += [f"Student: {sheet.student}"] * bool(sheet.student)
    quoted = [quote(word, "=,", errors="surrogateescape") for word in practice]
    lines += [f"Practice: {' '.join(quoted)}"] * bool(practice)
    lines += ["", _comment([Paragraph(title), Paragraph(INSTRUCTIONS)])]
    for number, (_, problem) in enumerate(sheet.problems, 1):
        lines += ["", _comment([Paragraph(f"===== Problem {number} ====="), *problem.statement,
                                Paragraph("Conventions:"), Items(problem.conventions)])]
        asked = ""
        for blank in blanks(number, problem):
            part = re.sub(r"\d+(.).*", r"\1", blank.key)
            if part != asked:
                asked = part
                lines += ["", _comment([Paragraph(f"({part}) {blank.question}")])]
            lines.append(f"{blank.label}: ")
    return "\n".join(lines) + "\n"


def _comment(blocks: Sequence[Block]) -> str:
    return "\n".join(f"# {line}".rstrip() for line in plain.fragment(blocks).splitlines())


def read(name: str, data: bytes) -> Optional[Form]:
    """None if the file is text, but no form."""
    if len(data) > MOST_BYTES:
        raise Failure(f"{name} is too large to be an answer form")
    text = spreadsheet.decode(name, data, lenient=True)
    if name.lower().endswith((".html", ".htm")):  # pasted into a course site's text box
        text = _PageText(text).text
    for version in TITLE.findall(text):
        if int(version) > VERSION:
            raise Failure(f"{name} is a form of version {version}, and needs a newer trap14")
    form = _parse(name, text.splitlines())
    return form if form.code or form.written else None


def _parse(name: str, lines: Sequence[str]) -> Form:
    fields: dict[str, list[str]] = {"sheet": [], "student": [], "practice": []}
    written: dict[str, list[str]] = {}
    ignored = []
    last: list[str] = []  # an answer may go on, or begin, on the next line
    for line in lines:
        if field := FIELD.match(line):
            fields[field[1].lower()].append(field[2])
        elif key := KEY.match(line):
            last = written.setdefault(key[1].lower(), [])
            last.append(_without_note(key[2]))
        elif COMMENT.match(line) or TITLE.search(line):
            if re.search(r"\?\s*\d[\d\s.,;]*$", line):  # an answer beside the question itself
                ignored.append(line.strip())
            last = last if last and last[-1].endswith(":") and "===" not in line else []
        elif not any(map(str.isalnum, line)):
            last = last if last and last[-1].endswith(":") else []
        elif last and len(last[-1]) < 2 * answers.LONGEST:
            last[-1] += " " + _without_note(line)
        else:
            ignored.append(line.strip())
    codes = {code.lower() for text in fields["sheet"]
             for code in re.findall(r"\b[0-9A-Fa-f]{8}\b", text)}
    if len(codes) > 1:
        raise Failure(f"{name} holds the forms of several sheets")
    practice = [unquote(word, errors="surrogateescape")
                for text in fields["practice"][:1] for word in text.split()]
    return Form(min(codes, default=""), practice, written, ignored)


def _without_note(text: str) -> str:
    """If only a note follows the colon, it may be the answer, so it stays."""
    before = text.partition("#")[0].strip()
    return text.strip() if before.endswith(":") else before


def answer_to(blank: Blank, form: Form) -> str:
    """What the student wrote in the blank. It is empty if they wrote nothing."""
    if blank.key not in form.written:
        raise answers.Unreadable("its line is missing from the form")
    words = re.findall(r"\w+", blank.answer.label)
    label = r"\W*".join(map(re.escape, words)) + r"(?![^\W_])"
    texts = []
    for text in form.written[blank.key]:
        text = re.sub(rf"^\W*?{label}\)?", "", text, flags=re.IGNORECASE) if words else text
        text = re.sub(r"^[\s*_)]*[:：=]", "", text)
        is_empty = all(letter in "_*.\"'|,;" or unicodedata.category(letter)[0] in "CZ"
                       for letter in text)
        texts += [" ".join(text.split())] * (not is_empty)
    if len(set(texts)) > 1:
        raise answers.Unreadable("the form has several answers to it")
    if not texts and form.ignored:
        raise answers.Unreadable("the blank is empty, but the form has text outside its blanks")
    return texts[0] if texts else ""


class _PageText(HTMLParser):
    def __init__(self, page: str) -> None:
        super().__init__()
        self._parts: list[str] = []
        self.feed(page)
        self.close()
        self.text = "".join(self._parts)

    def handle_starttag(self, tag: str, attrs: object) -> None:
        self._parts.append({"sup": "^", "td": " ", "s": " (struck out) ", "del": " (struck out) "}
                           .get(tag, "\n" * (tag in ("br", "p", "div", "li", "tr", "pre", "h1"))))

    def handle_data(self, data: str) -> None:
        if self.lasttag not in ("style", "script", "title"):
            self._parts.append(data)
