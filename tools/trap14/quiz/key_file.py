"""key.json: all that is needed to mark a quiz, so that a later trap14 marks it in the same way."""

import json
from pathlib import Path
from typing import Any, NamedTuple, Optional, Sequence

from trap14.course.roster import Student
from trap14.errors import Failure
from trap14.quiz import form
from trap14.quiz.form import Blank
from trap14.quiz.problem import Answer, Step
from trap14.quiz.sheets import Sheet
from trap14.typeset import plain

NAME, VERSION = "key.json", 1


class ProblemKey(NamedTuple):
    blanks: Sequence[Blank]
    working: str


class SheetKey(NamedTuple):
    code: str
    student: Optional[Student]  # None if the whole class has this sheet
    problems: Sequence[ProblemKey]

    @property
    def blanks(self) -> list[Blank]:
        return [blank for problem in self.problems for blank in problem.blanks]

    @property
    def points(self) -> int:
        return sum(blank.points for blank in self.blanks)


class Key(NamedTuple):
    title: str
    sheets: Sequence[SheetKey]


def of_sheet(sheet: Sheet, student: Optional[Student] = None) -> SheetKey:
    return SheetKey(sheet.code, student, [
        ProblemKey(form.blanks(number, problem), plain.fragment(problem.working))
        for number, (_, problem) in enumerate(sheet.problems, 1)])


def written(key: Key) -> str:
    def of_student(student: Student) -> dict[str, object]:
        return {"name": student.name, "id": student.id, "site": student.site,
                "ids": student.ids, "team": student.team}

    return json.dumps({"version": VERSION, "title": key.title, "sheets": [{
        "code": sheet.code, "student": sheet.student and of_student(sheet.student),
        "problems": [{"working": problem.working, "blanks": [
            {**blank._asdict(), "answer": blank.answer._asdict()} for blank in problem.blanks]}
            for problem in sheet.problems]} for sheet in key.sheets]}) + "\n"


def read(path: Path) -> Key:
    """The path is the file's, or that of the folder which holds it."""
    file = path / NAME if path.is_dir() else path
    if not file.exists():
        raise Failure(f"there is no {file}. Give the folder that `trap14 quiz --out` wrote. The "
                      "same command, with the same seed, writes it again")
    try:
        fields = json.loads(file.read_bytes())
        if fields["version"] > VERSION:
            raise Failure(f"{file} has version {fields['version']}, and needs a newer trap14")
        return Key(fields["title"], [
            SheetKey(sheet["code"], sheet["student"] and Student(**sheet["student"]), [
                ProblemKey(list(map(_blank, problem["blanks"])), problem["working"])
                for problem in sheet["problems"]]) for sheet in fields["sheets"]])
    except (ValueError, KeyError, TypeError):
        raise Failure(f"{file} is not the {NAME} that `trap14 quiz --out` writes") from None


def _blank(fields: dict[str, Any]) -> Blank:
    answer = Answer(**fields["answer"])
    steps = [Step(*step) for step in answer.steps]
    return Blank(fields["key"], fields["question"], answer._replace(steps=steps), fields["points"])
