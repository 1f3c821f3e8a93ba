"""Adds to a class list what a course site's own list knows: its ids, teams, times and columns."""

import re
from collections import defaultdict
from datetime import datetime, timezone
from typing import Mapping, NamedTuple, Optional, Sequence

from trap14 import spreadsheet
from trap14.course import class_list
from trap14.course.class_list import bare, plain_id
from trap14.errors import Failure

CANVAS, MOODLE, CLASSROOM = "canvas", "moodle", "classroom"
ID_HEADINGS = (*class_list.HEADINGS["id"].split(), "canvasuserid", "loginid")
TEAM_HEADINGS = ("team", "teamname", "group", "groupname")


class Student(NamedTuple):
    name: str
    id: str = ""  # the site's own, if the list is a site's
    site: str = ""
    ids: Mapping[str, str] = {}  # every id in the student's row, by heading
    team: str = ""
    repository: str = ""
    late: Optional[bool] = None
    handed_in: Optional[datetime] = None
    graded_at: str = ""  # Moodle's "Last modified (grade)"

    @property
    def identity(self) -> str:
        return self.id or self.name


class Roster(NamedTuple):
    students: Sequence[Student] = ()
    listed: Sequence[class_list.Student] = ()  # the same students, as a quiz names them
    points: Mapping[str, str] = {}  # the most that each column of the gradebook can hold


def read(path: str, encoding: Optional[str] = None) -> Roster:
    return parse(path, spreadsheet.read_text(path, encoding))


def parse(path: str, text: str) -> Roster:
    lines, points = class_list.parse(path, text)
    students = [_student(line, f"{path}, line {line.number}") for line in lines]
    first_with_id: dict[str, Student] = {}
    for student in students:
        if student.id and (first := first_with_id.setdefault(student.id, student)) is not student:
            raise Failure(f"{path}: {first.name} and {student.name} have the same id, {student.id}")
    if students[0].site == CANVAS:  # an assignment's heading ends with its id
        points = {heading: points.get(heading, "") for heading in lines[0].cells
                  if re.search(r" \(\d+\)$", heading) and not re.search(
                      "(Current|Final|Override) (Score|Points|Grade)", heading)}
    elif students[0].site == MOODLE:
        points = {"Grade": _by_bare_heading(lines[0].cells)["maximumgrade"]}
    return Roster(students, [line.student for line in lines], points)


def _by_bare_heading(cells: Mapping[str, str]) -> "defaultdict[str, str]":
    return defaultdict(str, {bare(heading): cells[heading] for heading in reversed(list(cells))})


def _student(line: class_list.Line, where: str) -> Student:
    row = _by_bare_heading(line.cells)
    headings = set(row)
    student = Student(
        line.student.name or line.student.id, line.student.id,
        ids={heading: plain_id(row[heading], where) for heading in ID_HEADINGS if row[heading]},
        team=next((plain_id(row[heading], where) for heading in TEAM_HEADINGS if row[heading]), ""))
    has_two_names = list(line.cells)[:3] == ["LastName", "FirstName", "ID"] or (
        headings >= {"lastname", "firstname", "id", "sisloginid"})
    if has_two_names:
        student = student._replace(name=f"{row['lastname']}, {row['firstname']}".strip(", "))
    if has_two_names or headings >= {"student", "id"} or "canvasuserid" in headings:
        return student._replace(site=CANVAS, id=plain_id(row["canvasuserid"] or row["id"], where))
    if headings >= {"identifier", "status"} or row["identifier"].startswith("Participant"):
        return _on_moodle(student, row)
    if "githubusername" in headings:
        return student._replace(
            name=row["rosteridentifier"] or student.name, id=student.ids.get("githubusername", ""),
            site=CLASSROOM, repository=row["studentrepositoryname"].rpartition("/")[2],
            handed_in=_utc(row["submissiontimestamp"]))
    if "username" in headings and headings & {"githubid", "submissiontag", "maxscore"}:
        return _on_classroom50(student, row)
    return student


def _on_moodle(student: Student, row: Mapping[str, str]) -> Student:
    status = row["status"].casefold()
    return student._replace(
        name=row["fullname"] or row["identifier"], id=re.sub(r"\D", "", row["identifier"]),
        site=MOODLE, graded_at=row["lastmodifiedgrade"],
        late=bool(re.search(r"\blate\b", status)) if status.startswith("submitted") else None)


def _on_classroom50(student: Student, row: Mapping[str, str]) -> Student:
    """In scores.csv, every member of a team has the address of the team's repository."""
    address = re.match(r"https?://[^/]+/[^/]+/([^/]+)/", row["reviewurl"])
    return student._replace(
        id=student.ids.get("username", ""), site=CLASSROOM,
        repository=address[1] if address else "", handed_in=_utc(row["datetime"]),
        late={"true": True, "false": False}.get(row["late"].lower()))


def _utc(text: str) -> Optional[datetime]:
    try:
        time = datetime.fromisoformat(re.sub(r" ?(UTC|Z)$", "", text))
    except ValueError:
        return None
    return time if time.tzinfo else time.replace(tzinfo=timezone.utc)
