"""trap14 quiz mark: marks filled answer forms."""

import argparse
import os
from pathlib import Path

from trap14 import console
from trap14.course import marking
from trap14.errors import Failure
from trap14.flags import Parser, whole_number
from trap14.quiz import form, homework, key_file, sheets, verdicts
from trap14.quiz.form import Form
from trap14.quiz.key_file import SheetKey

DESCRIPTION = """\
  trap14 quiz mark FORM               mark your own practice, from quiz --form
  trap14 quiz mark QUIZ FORM          mark one student's form
  trap14 quiz mark QUIZ DOWNLOAD CSV  mark a class: a folder of forms, or the download
                                      of Canvas, Moodle or Classroom 50 as it comes

QUIZ is the folder that `trap14 quiz --out` wrote."""


def main(arguments: list[str]) -> int:
    parser = Parser("quiz mark", "[QUIZ] (FORM | DOWNLOAD CSV) [FLAG...]", DESCRIPTION)
    parser.add_argument("paths", nargs="*", help=argparse.SUPPRESS)
    parser.add_argument("--json", action="store_true", help="one form: print one JSON object")
    parser.add_argument("--points", metavar="N", type=whole_number(1, 100_000),
                        help="a class: scale the scores to this (default: 1 for each answer)")
    marking.add_flags(parser)
    flags = parser.parse_intermixed_args(arguments)
    paths = [Path(path) for path in flags.paths]
    if not 1 <= len(paths) <= 3:
        parser.error("give a form, or a quiz's folder, a download and a CSV file to write")
    if len(paths) == 3:
        if flags.json:
            parser.error("--json is for one form. The marks of a class go into the CSV file")
        if not os.path.exists(paths[1]):
            raise Failure(f"there is no folder or archive '{paths[1]}'")
        homework.mark_all(key_file.read(paths[0]), paths[0], paths[1], paths[2], flags)
        return 0
    if paths[-1].is_dir() or paths[-1].suffix == ".zip":
        parser.error("to mark a class, give the quiz's folder, the download and a new CSV file")
    if flags.roster or flags.teams or flags.column or flags.due or flags.points or flags.encoding:
        parser.error("for one form, the only flag is --json")

    filled = _read(paths[-1])
    sheet = _from_the_key(paths[0], filled) if len(paths) == 2 else _made_again(paths[0], filled)
    judged, notes = verdicts.judge(sheet, filled), verdicts.remarks(sheet, filled)
    if flags.json:
        console.print_json({
            "score": verdicts.score(judged), "max_score": sheet.points, "notes": notes, "answers": [
                {"question": f"Q{verdict.blank.key}", "written": verdict.written,
                 "answer": verdict.blank.answer.text, "outcome": verdict.outcome}
                for verdict in judged if verdict.blank.points]})
    else:
        console.write(console.STDOUT, verdicts.feedback(sheet, judged, notes).encode())
    return 0


def _read(path: Path) -> Form:
    with path.open("rb") as file:
        filled = form.read(str(path), file.read(form.MOST_BYTES + 1))
    if not filled or not filled.code:
        raise Failure(f"{path} is not an answer form, or it has lost its line 'Sheet:'")
    return filled


def _from_the_key(quiz: Path, filled: Form) -> SheetKey:
    for sheet in key_file.read(quiz).sheets:
        if sheet.code == filled.code:
            return sheet
    raise Failure(f"the form is for sheet {filled.code}, which is not in {quiz}")


def _made_again(path: Path, filled: Form) -> SheetKey:
    if not filled.practice:
        raise Failure(f"{path} is not a practice form, so only the instructor can mark it: "
                      "trap14 quiz mark QUIZ FORM")
    try:
        recipe, student = sheets.from_words(filled.practice)
        if recipe.code(student) == filled.code:
            return key_file.of_sheet(recipe.make([student])[0])
    except ValueError:
        pass
    raise Failure(f"{path}: the line 'Practice:' or 'Sheet:' has been changed")
