"""What marking a class needs, whatever the assignment: the flags, and the files that go in and out.
"""

import argparse
import contextlib
import os
import re
from datetime import datetime
from pathlib import Path
from typing import Iterator, Optional, Sequence

from trap14 import console, outputs
from trap14.course import download, gradebook, owners, roster
from trap14.course.gradebook import Assignment, Mark
from trap14.course.owners import Row
from trap14.course.roster import Roster
from trap14.errors import Failure
from trap14.flags import Parser
from trap14.typeset.blocks import one_line

FEEDBACK = "feedback.txt"


def add_flags(parser: Parser) -> None:
    add = parser.add_argument_group("marking a class").add_argument
    add("--roster", metavar="CSV", help="the site's list of the class: Canvas's gradebook, "
        "Moodle's worksheet or Classroom 50's roster")
    add("--teams", metavar="CSV", help="a list with a column Team or Group, such as the export of "
        "a Canvas group set")
    add("--column", metavar="TITLE", type=one_line, help="the assignment in Canvas's gradebook")
    add("--due", metavar="TIME", type=_time, help="a repository that changed after this is late")
    add("--encoding", metavar="NAME", help="the code page of the lists, such as cp1250 or gbk")


def _time(text: str) -> datetime:
    try:
        return datetime.fromisoformat(text.replace("Z", "+00:00")).astimezone()
    except ValueError:
        raise argparse.ArgumentTypeError(f"'{text}' is not a time like 2030-03-01T23:59") from None


class Marking:
    """One marking of a class. It checks its inputs and its outputs before any work is done."""

    def __init__(self, assignment: Assignment, source: Path, table: Path, flags: argparse.Namespace,
                 inputs: Sequence[Path], reports: Sequence[str]) -> None:
        self._assignment, self._source, self._table = assignment, source, table
        self._due: Optional[datetime] = flags.due
        self._stem = Path("grades") if table.is_relative_to("/dev") else table.with_suffix("")
        self._imports = {site: self.beside(f"{site}.csv") for site in gradebook.SITES}
        targets = {"the table of marks": str(table),
                   **{f"{site.title()}'s import": path for site, path in self._imports.items()},
                   **{f"the report {name}": self.beside(name) for name in reports}}
        inputs = [*inputs, *(Path(path) for path in (flags.roster, flags.teams) if path)]
        outputs.check(targets, map(str, [source, *inputs]))
        self._ours = [*inputs, *map(Path, targets.values()), *(
            path for path in self._stem.parent.iterdir()
            if re.fullmatch(re.escape(self._stem.name) + r"-feedback(-\d+)?", path.name))]

        self.roster = roster.read(flags.roster, flags.encoding) if flags.roster else Roster()
        if flags.teams:
            members = roster.read(flags.teams, flags.encoding).students
            self.roster = self.roster._replace(
                students=owners.with_teams(self.roster.students, members, flags.teams))
        self._column = gradebook.find_column(assignment, self.roster, flags.column)

    def beside(self, name: str) -> str:
        """For grades.csv, the path grades-NAME."""
        return f"{self._stem}-{name}"

    @contextlib.contextmanager
    def opened(self, known: Sequence[roster.Student] = ()) -> Iterator[download.Download]:
        with download.opened(self._source, [path.resolve() for path in self._ours],
                             self.roster.students or known) as found:
            if not found.works:
                raise Failure(f"{self._source} holds no work to grade")
            yield found

    def feedback_folders(self, rows: Sequence[Row]) -> list[Path]:
        top = _new_folder(Path(self.beside("feedback")))
        return [_new_folder(top / safe_name(f"{row.label} {row.student.identity}" if row.team
                                            else row.label)) for row in rows]

    def is_late(self, row: Row) -> Optional[bool]:
        handed_in = row.student.handed_in or (row.work.handed_in if row.work else None)
        if self._due and handed_in:
            return handed_in > self._due
        return row.work.late if row.work and row.student.late is None else row.student.late

    def show(self, mark: Mark) -> None:
        reason = next(filter(None, [*mark.problems, mark.row.reason]), "").partition("\n")[0]
        member = f" ({mark.row.student.name})" * bool(mark.row.team)
        line = (f"{gradebook.number(mark.score) or '-':>5}/{self._assignment.max_score:g}  "
                f"{mark.row.label}{member}{' (late)' * bool(mark.late)}  {reason}")
        console.write(console.STDOUT, printable(line.replace("\n", "?").rstrip() + "\n").encode())

    def write(self, marks: Sequence[Mark]) -> None:
        gradebook.write(marks, self._assignment, self.roster, self._column, self._table,
                        self._imports)


def safe_name(name: str) -> str:
    """A name that any file system takes, whatever the locale can spell."""
    return os.fsdecode((re.sub(r"[^\w .,-]|^[.-]", "_", name[-60:]) or "_").encode())


def unused(path: Path, suffix: str = "") -> Path:
    """Nothing is overwritten, because the instructor may have marked an earlier copy."""
    stem, number = path.name.removesuffix(suffix), 1
    while os.path.lexists(path) or path.name.lower() == FEEDBACK:
        number += 1
        path = path.with_name(f"{stem}-{number}{suffix}")
    return path


def _new_folder(wanted: Path) -> Path:
    path = unused(wanted)
    path.mkdir()
    return path


def printable(text: str) -> str:
    """A student's text must not send commands to a terminal."""
    return "".join(letter if letter.isprintable() or letter == "\n" else "?" for letter in text)
