"""Marks the forms that a class has handed in."""

import argparse
import re
from collections import defaultdict
from pathlib import Path, PurePosixPath
from typing import NamedTuple, Optional, Sequence

from trap14.course import archives, gradebook, owners
from trap14.course.download import Download, Work
from trap14.course.gradebook import Assignment, Mark
from trap14.course.marking import FEEDBACK, Marking
from trap14.course.owners import Row
from trap14.course.roster import MOODLE, Student
from trap14.errors import Failure
from trap14.quiz import form, verdicts
from trap14.quiz.decisions import Decisions
from trap14.quiz.form import Form
from trap14.quiz.key_file import Key, SheetKey

UNREAD = "unread.csv"
MOST_FILES = 200  # of one submission, that are searched for a form


class Filled(NamedTuple):
    """A form in a submission."""

    form: Form
    sheet: SheetKey
    name: str
    rank: tuple[float, ...]  # higher for a later one


class Contents(NamedTuple):
    forms: list[Filled]
    faults: list[str]  # of the files that gave no form


class Choice(NamedTuple):
    filled: Optional[Filled]
    notes: Sequence[str] = ()  # with no form, they say why


def mark_all(key: Key, key_path: Path, source: Path, table: Path,
             flags: argparse.Namespace) -> None:
    most = flags.points or key.sheets[0].points
    assignment = Assignment(key.title, rf"(?<!\w){re.escape(key.title)}(?!\w)", most, most)
    marking = Marking(assignment, source, table, flags, [key_path], [UNREAD])
    decisions = Decisions(marking.beside(UNREAD))
    class_list = [sheet.student for sheet in key.sheets if sheet.student]
    by_code = {sheet.code: sheet for sheet in key.sheets}
    with marking.opened(class_list) as download:
        students = marking.roster.students or _as_roster(class_list, download)
        for work in download.works:
            if not work.site:
                work.signed_by = _signer(_contents(work, by_code).forms, students)
        rows = owners.assign(download, students)
        contents = {work: _contents(work, by_code)
                    for work in dict.fromkeys(row.work for row in rows) if work}

    chooser = _Chooser(rows, contents, class_list)
    choices = [chooser.choose(row) for row in rows]
    missing = chooser.students_without_a_row(choices) if not students or all(
        work.is_anonymous for work in download.works) else []
    rows, choices = [*rows, *missing], [*choices, *[Choice(None)] * len(missing)]
    judged = [decisions.apply(row, filled.sheet.code, verdicts.judge(filled.sheet, filled.form))
              if filled else [] for row, (filled, _) in zip(rows, choices)]
    marks = []
    for row, choice, found, folder in zip(rows, choices, judged, marking.feedback_folders(rows)):
        marks.append(_mark(row, choice, found, key.sheets[0], most, folder)._replace(
            late=marking.is_late(row)))
        marking.show(marks[-1])
    marking.write(marks)
    decisions.save()
    if decisions.waiting:
        print(f"Answers that could not be read: {decisions.waiting}. Fill in the column 'points' "
              f"of {decisions.path}, and run this command again. Until then, those students stay "
              "out of the import.")


def _as_roster(class_list: Sequence[Student], download: Download) -> Sequence[Student]:
    """The quiz's own class list will do, unless the site knows its students by other ids. Moodle's
    numbers are new for each assignment, so an earlier worksheet cannot be used for an import."""
    sites = {work.site for work in download.works} - {""}
    if download.scored or MOODLE in sites or sites - {student.site for student in class_list}:
        return []
    return [student._replace(site="") if student.site == MOODLE else student
            for student in class_list]


def _contents(work: Work, by_code: dict[str, SheetKey]) -> Contents:
    found, allowance = Contents([], []), archives.Allowance()
    files = [(pile, member) for top in work.piles
             for pile in archives.with_inner_piles(top, allowance, found.faults)
             for member in pile.members if not member.is_archive]
    files.sort(key=lambda file: (file[1].name.count("/"), not file[1].name.endswith(".txt")))
    for pile, member in files[:MOST_FILES]:
        name = PurePosixPath(member.name).name
        try:
            read = form.read(name, member.read(form.MOST_BYTES))
        except Failure as failure:
            found.faults.append(str(failure).replace("CSV or ", ""))
        except archives.DAMAGE as error:
            found.faults.append(f"{name} cannot be read: {error}")
        else:
            if read and read.code in by_code:
                found.forms.append(Filled(read, by_code[read.code], name, (
                    pile.upload, -pile.nesting, member.time, archives.copy_number(name))))
            elif read:
                found.faults.append(f"{name} is for sheet {read.code}, which is not in this quiz"
                                    if read.code else f"{name} has lost its line 'Sheet:'")
    return found


def _signer(forms: Sequence[Filled], students: Sequence[Student]) -> Optional[Student]:
    signers = {filled.sheet.code: filled.sheet.student for filled in forms}
    found = [student for signer in signers.values() if signer
             for student in owners.same_person(signer, students)]
    return found[0] if len(found) == len(signers) == 1 else None


class _Chooser:
    """Picks the form to mark for each student. It must be their own, or a teammate's."""

    def __init__(self, rows: Sequence[Row], contents: dict[Work, Contents],
                 class_list: Sequence[Student]) -> None:
        self._rows, self._contents, self._class_list = rows, contents, class_list
        # For each row, the students of the quiz's class list who may be that person.
        self._own = {id(row): list(map(id, owners.same_person(row.student, class_list)))
                     if row.is_identified else [] for row in rows}
        self._users: dict[str, set[Work]] = defaultdict(set)
        for work, (forms, _) in contents.items():
            for filled in forms:
                self._users[filled.sheet.code].add(work)

    def choose(self, row: Row) -> Choice:
        if not row.work:
            return Choice(None)
        forms, faults = self._contents[row.work]
        if not forms:
            return Choice(None, ["no answer form was found", *faults[:3]])
        own = self._own[id(row)]
        members = [self._own[id(other)] for other in self._rows if other.work is row.work]
        team = [student for member in members for student in member]
        begun = list(filter(_is_begun, forms))
        if not begun and faults:  # the answers may be in the file that cannot be read
            return Choice(None, ["the answer form is empty", *faults[:3]])
        forms = begun or forms
        allowed = ([filled for filled in forms if id(filled.sheet.student) in own]
                   or [filled for filled in forms if not team or id(filled.sheet.student) in team])
        if not allowed:
            return Choice(None, [f"the form is that of another student, {_whose(forms[0])}"])
        choice = _latest(allowed)
        if not (choice.filled and choice.filled.sheet.student):
            return choice
        is_certain = [id(choice.filled.sheet.student)] in members
        if not is_certain and len(self._users[choice.filled.sheet.code]) > 1:
            return Choice(None, [f"several submissions have the form of {_whose(choice.filled)}"])
        is_unconfirmed = row.is_identified and not team
        return choice._replace(notes=[
            *choice.notes, *[f"the form is that of {_whose(choice.filled)}"] * is_unconfirmed])

    def students_without_a_row(self, choices: Sequence[Choice]) -> list[Row]:
        seen = {id(filled.sheet.student) for filled, _ in choices if filled}
        seen |= {own[0] for own in self._own.values() if len(own) == 1}
        is_sure = all(row.is_identified and self._own[id(row)] or filled and not row.is_identified
                      for row, (filled, _) in zip(self._rows, choices))
        return [Row(student._replace(site=""), None,
                    owners.ABSENT if is_sure else owners.PERHAPS_UNMATCHED)
                for student in self._class_list if id(student) not in seen]


def _whose(filled: Filled) -> str:
    return filled.sheet.student.name if filled.sheet.student else "the whole class"


def _answers(filled: Filled) -> list[str]:
    return [verdict.written for verdict in verdicts.judge(filled.sheet, filled.form)]


def _is_begun(filled: Filled) -> bool:
    return any(_answers(filled))


def _latest(forms: Sequence[Filled]) -> Choice:
    """A later upload or copy replaces a form. A file of another name may be another person's."""
    best, *others = sorted(forms, key=lambda filled: filled.rank, reverse=True)
    rivals = [other for other in others
              if other.sheet is not best.sheet or _answers(other) != _answers(best)]
    for rival in rivals:
        is_copy = archives.COPY_MARK.sub("", rival.name) == archives.COPY_MARK.sub("", best.name)
        if rival.sheet is not best.sheet or rival.rank == best.rank or not (
                is_copy or rival.rank[0] < best.rank[0]):
            return Choice(None, [f"{best.name} and {rival.name} are forms with different answers"])
    return Choice(best, [f"the form was submitted more than once, and {best.name} is the latest"]
                  * bool(rivals))


def _mark(row: Row, choice: Choice, judged: Sequence[verdicts.Verdict], any_sheet: SheetKey,
          most: float, folder: Path) -> Mark:
    if not choice.filled:
        score = 0 if row.has_score and not row.work else None
        (folder / FEEDBACK).write_text("\n".join(choice.notes or [row.reason]) + "\n", "utf-8",
                                       "replace")
        parts = {f"problem {number}": gradebook.number(score)
                 for number, _ in enumerate(any_sheet.problems, 1)}
        return Mark(row, score, {**parts, "sheet": ""}, choice.notes, folder, None, {"unread": ""})
    sheet = choice.filled.sheet
    notes = [*choice.notes, *verdicts.remarks(sheet, choice.filled.form)]
    (folder / FEEDBACK).write_text(verdicts.feedback(sheet, judged, notes), "utf-8")
    parts = {f"problem {number}": gradebook.number(verdicts.score(verdicts.of_problem(one, judged)))
             for number, one in enumerate(sheet.problems, 1)}
    unread = [f"Q{verdict.blank.key}" for verdict in verdicts.unread(judged)]
    return Mark(row, round(verdicts.score(judged) * most / sheet.points, 2),
                {**parts, "sheet": sheet.code},
                [*[f"could not read the answer to {', '.join(unread)}"] * bool(unread), *notes],
                folder, None, {"unread": str(len(unread))}, is_final=not unread)
