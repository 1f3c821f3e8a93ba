"""trap14 lab grade-all: a row and a folder of feedback for every student in a download."""

import argparse
import re
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path, PurePosixPath
from typing import NamedTuple, Optional, Sequence

from trap14.course import archives, gradebook, owners
from trap14.course.download import Work
from trap14.course.gradebook import Assignment, Mark
from trap14.course.marking import FEEDBACK, Marking, safe_name, unused
from trap14.course.owners import Row
from trap14.lab import marks, own_numbers, project, similarity, similarity_page, submission
from trap14.lab.grade import Grade
from trap14.lab.manifest import Lab
from trap14.lab.submission import Submission

MOST_WRITING = 64 << 20  # of one student's answers and plots
MOST_COMPARED = 100_000  # letters of one student's written answers
REPORTS = ("similarity.html", "likeness.html")  # the second is the same page, under its old name


class Collected(NamedTuple):
    files: Submission
    entry: similarity.Entry


def grade_all(lab: Lab, source: Path, table: Path, flags: argparse.Namespace, jobs: int) -> None:
    secret = own_numbers.read_secret(flags.secret_file) if flags.secret_file else ""
    marking = Marking(_assignment(lab), source, table, flags,
                      list(filter(None, [flags.secret_file])), REPORTS)
    with marking.opened() as download:
        rows = owners.assign(download, marking.roster.students)
        sheets = _sheets(lab, secret, rows)
        folders = marking.feedback_folders(rows)
        # A team's work is graded once, and its members are not each other's copies.
        collected = {row.work: _collect(lab, row.work, folder, sheet, [
            other for teammate, other in zip(rows, sheets) if other and teammate.work is row.work])
            for row, folder, sheet in zip(rows, folders, sheets) if row.work}
    entries = [one.entry for one in collected.values()]
    matches = dict(zip(collected, similarity.review(lab, entries)))

    made, grade = [], project.grader_for(lab)
    with project.kit_for(lab) as clean:
        pool = ThreadPoolExecutor(jobs)
        try:
            grades = {work: pool.submit(grade, lab, one.files, clean, flags.seed, 1)
                      for work, one in collected.items()}
            for row, folder in zip(rows, folders):
                result = grades[row.work].result() if row.work else None
                (folder / FEEDBACK).write_text(
                    (marks.as_text(result) if result else row.reason) + "\n", "utf-8")
                made.append(_mark(lab, row, result, matches[row.work] if row.work else [], folder,
                                  flags.seed)._replace(late=marking.is_late(row)))
                marking.show(made[-1])
        finally:
            pool.shutdown(cancel_futures=True)

    marking.write(made)
    page = similarity_page.page(lab, [(work.label, found) for work, found in matches.items()])
    for name in REPORTS:
        gradebook.save(page, marking.beside(name))
    if flagged := sum(similarity.verdict(found) == similarity.LOOK for found in matches.values()):
        print(f"Submissions that are similar to the project's own work or to another student's: "
              f"{flagged}. {marking.beside(REPORTS[0])} shows the passages. Keep it to yourself.")


def _assignment(lab: Lab) -> Assignment:
    pattern = rf"\blab\W*0*{lab.number}(?!\w|\.\d)|^{re.escape(lab.title)}$"
    if lab.own_folder:
        pattern = (rf"\b(milestone|project)\W*{lab.milestone}\b" if lab.milestone else
                   r"^\D*\bproject\b\D*$")
    return Assignment(f"Lab {lab.label}", pattern,
                      sum(check.points for check in lab.checks if check.automatic),
                      sum(check.points for check in lab.checks))


def _sheets(lab: Lab, secret: str, rows: Sequence[Row]) -> list[Optional[own_numbers.Sheet]]:
    """Work that is nobody's has no sheet, because a sheet follows from a student's id."""
    students = [row.student for row in rows if row.is_identified]
    made = iter(own_numbers.make(lab, secret, students) if secret else [])
    return [next(made, None) if row.is_identified else None for row in rows]


def _mark(lab: Lab, row: Row, grade: Optional[Grade], matches: Sequence[similarity.Match],
          folder: Path, seed: int) -> Mark:
    nothing = 0 if row.has_score else None
    points = {score.check.name: score.points for score in grade.scores} if grade else {}
    parts = {check.name: gradebook.number(points.get(check.name, nothing))
             for check in lab.checks if check.automatic}
    verdict = similarity.verdict(matches)
    alike = "; ".join(str(match) for match in matches if match.verdict == verdict)
    return Mark(row, grade.points if grade else nothing, {**parts, "seed": str(seed)},
                grade.problems if grade else [], folder, None,
                {"likeness": verdict, "alike": alike, "similarity": verdict})


def _collect(lab: Lab, work: Work, folder: Path, sheet: Optional[own_numbers.Sheet],
             team_sheets: Sequence[own_numbers.Sheet]) -> Collected:
    """Reads the student's work, and copies what the instructor marks into the folder."""
    files, members = submission.gather(lab, work.piles)
    for name, source in files.sources.items():
        unused(folder / safe_name(PurePosixPath(name).name),
               PurePosixPath(name).suffix).write_bytes(source)
    if sheet:
        (folder / own_numbers.KEY).write_text(sheet.key, "utf-8")
    writing = _written_answers(_copy(members, folder, files.notes))
    files.notes.extend(own_numbers.remarks(team_sheets, " ".join(writing.values())))
    code = {name: source.decode(errors="replace") for name, source in files.sources.items()}
    return Collected(files, similarity.Entry(work.label, code, writing,
                                             "\n".join(one.questions for one in team_sheets)))


def _copy(members: Sequence[archives.Member], folder: Path, notes: list[str]) -> list[Path]:
    room, seen, copies = MOST_WRITING, set(), []
    for member in members:
        try:
            data = member.read(room) if member.size <= room else None
        except archives.DAMAGE as error:
            notes.append(f"{member.name} cannot be read: {error}")
            continue
        name = PurePosixPath(safe_name(PurePosixPath(member.name).name))
        if data is None or len(data) > room:
            notes.append(f"{member.name} was not copied, because the limit for one student's "
                         f"files is {MOST_WRITING >> 20} MiB")
        elif (name, data) not in seen:
            seen.add((name, data))
            room -= len(data)
            copies.append(unused(folder / name, name.suffix))
            copies[-1].write_bytes(data)
    return copies


def _written_answers(copies: Sequence[Path]) -> dict[str, str]:
    """Those in plain text. Other .txt files are mostly what a program printed."""
    found, room = {}, MOST_COMPARED
    for path in copies:
        if re.search(r"\.md$|(answer|design).*\.txt$", path.name, re.IGNORECASE):
            data = path.read_bytes()
            is_wide = data.startswith((b"\xff\xfe", b"\xfe\xff"))
            found[path.name] = data.decode("utf-16" if is_wide else "utf-8", "replace")[:room]
            room -= len(found[path.name])
    return found
