"""A sheet of questions for each student, whose numbers follow from their id and a secret."""

import hashlib
import json
import os
import re
from pathlib import Path
from typing import NamedTuple, Sequence

from trap14 import spreadsheet
from trap14.course import archives, class_list
from trap14.course.roster import Student
from trap14.errors import Failure
from trap14.lab import handout, manifest
from trap14.lab.manifest import Lab
from trap14.quiz import documents, settings, sheets
from trap14.typeset import markdown
from trap14.typeset.blocks import Block, Heading, Paragraph, one_line

TABLE = "labs/own-numbers.json"
SHEET, KEY = "sheet.md", "sheet-key.md"
SHORTEST_SECRET = 16  # a student can test guesses against their own sheet


class Sheet(NamedTuple):
    """Its code follows from the numbers alone, so it shows whether a key is the sheet's."""

    code: str
    questions: str
    key: str
    rows: list[list[str]]


def write_secret(path: Path) -> None:
    if os.path.lexists(path):
        raise Failure(f"{path} exists already, and another secret would give other numbers")
    with open(os.open(path, os.O_WRONLY | os.O_CREAT | os.O_EXCL, 0o600), "w") as file:
        file.write(os.urandom(16).hex() + "\n")


def read_secret(path: Path) -> str:
    if not os.path.exists(path):
        raise Failure(f"there is no file '{path}'. For a new secret: trap14 lab secret FILE")
    if any(path.resolve().is_relative_to(manifest.tree() / part) for part in handout.PARTS):
        raise Failure(f"move {path}, because its folder is copied into every student's tree")
    secret = one_line(spreadsheet.read_text(str(path)))
    if len(secret) < SHORTEST_SECRET:
        raise Failure(f"the secret in {path} could be guessed: it needs {SHORTEST_SECRET} letters "
                      "or more. For a new one: trap14 lab secret FILE")
    return secret


def make(lab: Lab, secret: str, students: Sequence[Student]) -> list[Sheet]:
    if not (manifest.tree() / TABLE).exists():
        raise Failure("this is a student's tree. To write the sheets, use the whole project")
    asked = json.loads((manifest.tree() / TABLE).read_text())["labs"].get(str(lab.number))
    if not asked:
        raise Failure(f"lab {lab.number} has no questions in {TABLE}")
    kinds = [kind for words in asked for kind in settings.read(words.split())]
    made = sheets.make(kinds, 1, f"{secret} lab {lab.number}", list(map(_as_listed, students)))
    return [_worded(lab, sheet) for sheet in made]


def _as_listed(student: Student) -> class_list.Student:
    """With no roster, a student's name is that of their folder or archive."""
    identity = student.id or archives.stem(student.name)
    return class_list.Student(one_line(student.name) * (student.name != identity),
                              one_line(identity))


def _worded(lab: Lab, sheet: sheets.Sheet) -> Sheet:
    title, *problems = documents.questions(sheet, f"Lab {lab.number}")
    numbers = [block for _, problem in sheet.problems for block in problem.statement]
    code = hashlib.sha256(markdown.fragment(numbers).encode()).hexdigest()[:6]
    asked: list[Block] = [
        Paragraph(f"These numbers are yours alone. Put your answers and your working in "
                  f"{handout.ANSWERS}, under this heading: Sheet {code}"), *problems]
    return Sheet(code, markdown.document([title, *asked]),
                 markdown.document([Heading(1, f"Sheet {code}"), *problems, *documents.key(sheet)]),
                 [[*row[:2], code, *row[2:]] for row in documents.key_rows([sheet])[1:]])


def write_for_class(lab: Lab, secret: str, students: Sequence[Student], folder: Path) -> None:
    if os.path.lexists(folder) and (not folder.is_dir() or any(folder.iterdir())):
        raise Failure(f"{folder} already exists and is not an empty folder")
    made = make(lab, secret, students)
    (folder / "students").mkdir(parents=True)
    for number, (student, sheet) in enumerate(zip(students, made), 1):
        words = dict.fromkeys(re.findall(r"[^\W_]+", f"{student.identity} {student.name}"))
        name = f"{number:03}-{'-'.join(words)[:50]}.md"
        (folder / "students" / os.fsdecode(name.encode())).write_text(sheet.questions, "utf-8")
    (folder / "key.md").write_text("\n".join(sheet.key for sheet in made), "utf-8")
    (folder / "key.csv").write_text(spreadsheet.as_csv([
        ["student", "id", "sheet", "problem", "kind", "question", "part", "answer"],
        *(row for sheet in made for row in sheet.rows)]), "utf-8-sig")


def add_to_tree(sheet: Sheet, tree: Path) -> None:
    (tree / SHEET).write_text(sheet.questions, "utf-8")
    with (tree / handout.ANSWERS).open("a") as answers:
        answers.write(place_for_answers(sheet))


def place_for_answers(sheet: Sheet) -> str:
    return f"## Sheet {sheet.code}\n\nThe questions are in {SHEET}.\n"


def remarks(expected: Sequence[Sheet], writing: str) -> list[str]:
    """A key for other numbers than the student had would fail right answers."""
    named = re.findall(r"\bsheet\W+([0-9a-f]{6})\b", writing.lower())
    if not named or not expected or any(sheet.code in named for sheet in expected):
        return []
    return [f"the answers are for sheet {named[0]}, but the key is for sheet {expected[0].code}. "
            "Either the secret or the id has changed, or the sheet is another student's"]
