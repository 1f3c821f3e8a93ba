"""Writes a class's marks as CSV files: in full, and as Canvas and Moodle import them."""

import re
from pathlib import Path
from typing import Iterable, Mapping, NamedTuple, Optional, Sequence

from trap14 import cleanup, console, outputs, spreadsheet
from trap14.course.class_list import bare
from trap14.course.owners import Row
from trap14.course.roster import CANVAS, MOODLE, Roster
from trap14.errors import Failure

SITES = (CANVAS, MOODLE)


class Assignment(NamedTuple):
    title: str
    pattern: str  # a regular expression for the titles that a gradebook may have for it
    max_score: float
    points: float  # with those that the instructor gives by hand


class Column(NamedTuple):
    """Where the scores go in Canvas's gradebook."""

    heading: str
    points: str
    warning: str = ""


class Mark(NamedTuple):
    row: Row
    score: Optional[float]
    parts: Mapping[str, str]  # the columns after max_score
    problems: Sequence[str]
    feedback: Path
    late: Optional[bool]
    more: Mapping[str, str] = {}  # the columns after feedback
    is_final: bool = True

    @property
    def is_imported(self) -> bool:
        return (self.row.student.site in SITES and not self.row.reason and self.is_final
                and self.score is not None)


def number(score: Optional[float]) -> str:
    return "" if score is None else f"{score:g}"


def find_column(assignment: Assignment, roster: Roster, wanted: Optional[str]) -> Column:
    """Canvas makes a new assignment from a heading that it does not know."""
    titles = {heading: heading.rpartition(" (")[0] for heading in roster.points
              if heading.endswith(")")}
    title = wanted or assignment.title
    found = [heading for heading in titles if bare(title) in (bare(heading), bare(titles[heading]))]
    found = found or [heading for heading in titles if re.search(
        rf"(?<!\w){re.escape(wanted)}(?!\w)" if wanted else assignment.pattern, titles[heading],
        re.IGNORECASE)]
    if len(found) == 1:
        return Column(found[0], roster.points[found[0]])
    choices = f"The choices are: {'; '.join(found or titles)}"
    if wanted and titles:
        raise Failure(f"--column '{wanted}' fits {len(found) or 'no'} assignments in the "
                      f"gradebook. {choices}")
    return Column(title, number(assignment.points), "" if wanted else (
        f"the import's column is headed '{title}', and Canvas makes a new assignment unless one "
        "has that title. To name yours, give --column" + f". {choices}" * bool(titles)))


def write(marks: Sequence[Mark], assignment: Assignment, roster: Roster, column: Column,
          table: Path, imports: Mapping[str, str]) -> None:
    save(spreadsheet.as_csv(_in_full(marks, assignment)), str(table))
    print(f"Rows: {len(marks)}. They are in {table}, and the feedback is in "
          f"{marks[0].feedback.parent}.")
    for site in SITES:
        chosen = [mark for mark in marks if mark.is_imported and mark.row.student.site == site]
        if chosen or Path(imports[site]).exists():  # an earlier run's scores must not stay there
            rows = _for_canvas(chosen, column) if site == CANVAS else _for_moodle(chosen)
            save(spreadsheet.as_csv(rows), imports[site])
            print(f"{imports[site]} has {len(chosen)} of them, for {site.title()} to import.")
        if chosen and site == CANVAS:
            _check_points(column.points, assignment, site)
            if column.warning:
                console.notice(column.warning)
        elif chosen:
            _check_points(roster.points.get("Grade", ""), assignment, site)
            print("Moodle skips a student whose grade has changed since the worksheet was "
                  "downloaded. To replace such grades, tick \"Allow updating records\" there.")
    if left_out := sum(mark.row.student.site in SITES and not mark.is_imported for mark in marks):
        print(f"Rows left out of the import: {left_out}. The column 'problems' gives the reasons.")


def _check_points(points: str, assignment: Assignment, site: str) -> None:
    if re.fullmatch(r"\d+([.,]\d+)?", points) and (
            float(points.replace(",", ".")) not in (assignment.points, assignment.max_score)):
        console.notice(f"the assignment has {points} points in {site.title()}, but these scores "
                       f"are out of {number(assignment.max_score)}")


def _in_full(marks: Sequence[Mark], assignment: Assignment) -> Iterable[Sequence[str]]:
    yield ["submission", "score", "max_score", *marks[0].parts, "problems", "student", "id", "late",
           "feedback", *marks[0].more, "team", "imported"]
    for mark in marks:
        row = mark.row
        yield [row.label, number(mark.score), number(assignment.max_score), *mark.parts.values(),
               "; ".join(filter(None, [row.reason, *mark.problems])), row.student.name,
               row.student.id, _yes_or_no(mark.late), str(mark.feedback), *mark.more.values(),
               row.team, _yes_or_no(mark.is_imported)]


def _yes_or_no(fact: Optional[bool]) -> str:
    return {True: "yes", False: "no", None: ""}[fact]


def _for_canvas(marks: Sequence[Mark], column: Column) -> list[list[str]]:
    """Canvas sets the assignment's points from the second row, so that repeats its own."""
    return [["Student", "ID", "SIS User ID", "SIS Login ID", "Section", column.heading],
            ["Points Possible", "", "", "", "", column.points],
            *([mark.row.student.name, mark.row.student.id, "", "", "", number(mark.score)]
              for mark in marks)]


def _for_moodle(marks: Sequence[Mark]) -> list[list[str]]:
    """Moodle skips a row whose time is earlier than that of the grade which it has."""
    return [["Identifier", "Full name", "Grade", "Last modified (grade)"],
            *([f"Participant {mark.row.student.id}", mark.row.student.name, number(mark.score),
               mark.row.student.graded_at] for mark in marks)]


def save(text: str, target: str) -> None:
    with cleanup.scratch_folder() as scratch:
        (scratch / "grades").write_text(text, "utf-8", "replace")
        outputs.deliver(scratch / "grades", target)
