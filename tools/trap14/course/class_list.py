"""Reads a class list: a gradebook's export, a spreadsheet, or one name a line."""

import re
import unicodedata
from decimal import Decimal
from itertools import zip_longest
from typing import NamedTuple, Sequence

from trap14 import console, spreadsheet
from trap14.errors import Failure
from trap14.typeset.blocks import one_line

MOST_STUDENTS = 5000
MOST_TITLE_ROWS = 20
LONGEST_NAME = 200

# Headings without their case, accents, spaces and punctuation. The earlier is preferred.
HEADINGS = {
    "first": "firstname givenname forename first vorname prenom voornaam 名",
    "name": "fullname studentname name names student students nom nombre nome naam 姓名 氏名 이름 фио",
    "last": "lastname surname familyname last nachname nomdefamille apellido apellidos cognome "
            "achternaam 姓",
    "id": "studentid studentnumber studentno idnumber sisuserid matrikelnummer matricula rollno "
          "rollnumber 学号 学籍番号 학번 id userid identifier username sisloginid login netid "
          "emailaddress email mail githubusername",
}
POINTS_ROW = "Points Possible"
NOT_STUDENTS = (POINTS_ROW, "Student, Test", "Test Student")  # rows of Canvas's gradebook
SUMMARIES = ("total", "sum", "average", "mean", "median")  # a spreadsheet's last row
STAFF = ("teacher", "instructor", "hta", "ta")  # roles in Classroom 50's roster

Rows = list[tuple[int, list[str]]]
Columns = dict[str, list[int]]


class Student(NamedTuple):
    name: str
    id: str = ""

    @property
    def identity(self) -> str:
        """What the student's problems depend on."""
        return (self.id or self.name).casefold()

    def __str__(self) -> str:
        return f"{self.name} ({self.id})" if self.name and self.id else self.name or self.id


class Line(NamedTuple):
    number: int
    student: Student
    cells: dict[str, str] = {}  # by heading


class ClassList(NamedTuple):
    lines: list[Line]  # one for each student
    points: dict[str, str]  # Canvas's "Points Possible", by heading


def parse(path: str, text: str) -> ClassList:
    text = re.sub(r"\A\"?sep=.\"?", "", text)  # Excel's hint
    readings = [spreadsheet.split(text, separator) for separator in spreadsheet.SEPARATORS]
    # The header is the row, under the separator, in which the most headings are known.
    headers = [(_columns(row), rows, place) for rows in readings
               for place, (_, row) in enumerate(rows[:MOST_TITLE_ROWS])]
    if not headers:
        raise Failure(f"{path} has no students: it is empty")
    columns, rows, place = max(headers, key=lambda header: sum(map(len, header[0].values())))
    if any(columns.values()):
        found = _under_header(path, rows[place:], columns, text.count('"') % 2 == 1)
    else:
        found = _without_header(path, readings)
    students = _told_apart(path, list(filter(_is_student, found)))
    if not 0 < len(students) <= MOST_STUDENTS:
        raise Failure(f"{path} has {len(students) or 'no'} students: a class list has from 1 to "
                      f"{MOST_STUDENTS}, each on a line")
    if not any(columns.values()):
        console.notice(f"{path} has no header, so every line is a student, from "
                       f"'{students[0].student}' on. To choose columns, head them Name and ID")
    return ClassList(students, next(
        (line.cells for line in found if line.student.name == POINTS_ROW), {}))


def _is_student(line: Line) -> bool:
    is_staff = "github_id" in line.cells and line.cells.get("role", "").lower() in STAFF
    is_summary = not line.student.id and bare(line.student.name) in SUMMARIES
    if is_summary:
        console.notice(f"line {line.number} of the list, '{line.student.name}', is not taken for a "
                       "student")
    return not is_staff and not is_summary and line.student.name not in NOT_STUDENTS


def plain_id(text: str, where: str = "the id") -> str:
    """Undoes what a spreadsheet or pandas does to an id that is a number: 1001.0 is 1001."""
    if text.isdecimal():
        return unicodedata.normalize("NFKC", text)  # full-width digits
    if quoted := re.fullmatch(r"""="(\w+)"|'(\d+)""", text):
        return quoted[1] or quoted[2]
    if re.fullmatch(r"\d{1,3}([, ]\d{3})+(\.0+)?", text):
        text = re.sub("[, ]", "", text)
    if whole := re.fullmatch(r"(\d+)[.,]0{1,2}|(\d{4,})[.,]0+", text):
        return whole[1] or whole[2]
    if rounded := re.fullmatch(r"\d(?:[.,](\d+))?[Ee]\+(\d\d?)", text):
        if len(rounded[1] or "") < int(rounded[2]):
            raise Failure(f"{where}: a spreadsheet has rounded the id to {text}. Export the list "
                          "again, or format that column as text")
        return str(int(Decimal(text.replace(",", "."))))
    return text


def bare(heading: str) -> str:
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKD", heading).casefold()))


def _columns(row: Sequence[str]) -> Columns:
    cells = list(map(bare, row))
    return {role: [cells.index(heading) for heading in map(bare, headings.split())
                   if heading in cells] for role, headings in HEADINGS.items()}


def _cleaned(path: str, line: int, row: Sequence[str], may_be_open: bool = True) -> list[str]:
    if may_be_open and row[-1].count("\n") > 1:  # it has swallowed the rows below it
        raise Failure(f"{path}: a quotation mark is still open at line {line}")
    return list(map(one_line, row))


def _under_header(path: str, rows: Rows, columns: Columns, has_odd_quote: bool) -> list[Line]:
    (_, header), *body = rows
    students = []
    for line, row in body:
        # The last cell of a full row may be a comment of several lines, as in Moodle's worksheet.
        row = _cleaned(path, line, row, has_odd_quote or len(row) < len(header))
        is_header = _columns(row) == columns or len(row) == 1 and any(_columns(row).values())
        if is_header or row[0].startswith("#") and not any(row[1:]):
            continue
        if len(header) > 1 and any(row[len(header):]):
            raise Failure(f"{path}, line {line}: it has more cells than the header. Put quotation "
                          "marks around a name that holds the separator")
        first, name, last, number = (
            next((row[column] for column in columns[role] if column < len(row) and row[column]), "")
            for role in ("first", "name", "last", "id"))
        if not (first and last):  # "Name" may be all of it, or the half that has no column
            first, last = (part if part not in name else "" for part in (first, last))
        whole = " ".join(filter(None, (first, "" if first and last else name, last)))
        if whole or number:
            student = Student(whole, plain_id(number, f"{path}, line {line}"))
            students.append(Line(line, student, dict(zip_longest(
                map(one_line, header), row[:len(header)], fillvalue=""))))
        elif line != body[0][0]:  # Canvas has a row of remarks there
            console.notice(f"{path}, line {line} has no name and no id, and was left out")
    return students


def _without_header(path: str, readings: Sequence[Rows]) -> list[Line]:
    """A cell with a digit or an @ is an id. "Lovelace, Ada" stays one name."""
    rows = next((rows for rows in readings if all(len(row) > 1 for _, row in rows)), readings[0])
    students = []
    for line, row in rows:
        row = _cleaned(path, line, row)
        ids = [cell for cell in row if len(row) > 1 and re.fullmatch(r"\S*[\d@]\S*", cell)]
        name = ", ".join(cell for cell in row if cell and cell not in ids)
        if not row[0].startswith("# "):
            where = f"{path}, line {line}"
            number = max((plain_id(cell, where) for cell in ids), key=len, default="")
            students.append(Line(line, Student(plain_id(name, where), number)))
    return students


def _told_apart(path: str, found: Sequence[Line]) -> list[Line]:
    """A student who has several lines, as in Classroom 50's scores, keeps the first."""
    lines: dict[str, Line] = {}
    for line, student, cells in found:
        if len(str(student)) > LONGEST_NAME:
            raise Failure(f"{path}, line {line}: a name of more than {LONGEST_NAME} letters. Is "
                          "this a class list?")
        if student.id and (first := lines.get(student.identity)):
            if first.student == student:
                continue
            raise Failure(f"{path}: lines {first.number} and {line} have the same id, {student.id}")
        name, namesakes = student.name, 1
        while student.identity in lines:
            namesakes += 1
            student = Student(f"{name} ({namesakes})")
        if namesakes > 1:
            console.notice(f"{path}, line {line} repeats a name, and has no id: that student's "
                           f"sheet is headed '{student}'")
        lines[student.identity] = Line(line, student, cells)
    return list(lines.values())
