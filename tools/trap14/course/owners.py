"""Decides which students each submission belongs to. Nothing else does.

It never guesses. If the evidence fits nobody, or fits several people, the work gets a row of its
own that gives the reason, and that row stays out of the site's import.
"""

import dataclasses
import re
from collections import defaultdict
from typing import NamedTuple, Optional, Sequence

from trap14 import console
from trap14.course import archives, names
from trap14.course.archives import Pile
from trap14.course.download import Download, Work
from trap14.course.names import id_key
from trap14.course.roster import CANVAS, CLASSROOM, MOODLE, Student
from trap14.errors import Failure

ABSENT = "nothing was handed in"
ANONYMOUS = ("the work is anonymous, and Canvas imports no scores until the names are shown. Enter "
             "the score in SpeedGrader")
NO_WORKSHEET = ("Moodle names a team's folder just as it names a student's. For a file to upload, "
                "give the grading worksheet with --roster")
PERHAPS_A_TEAMMATE = ("no file has this student's id, but the download has work by groups. Canvas "
                      "gives a group's score to all its members. To see it here, give --teams")
PERHAPS_UNMATCHED = "no work was matched to this student, but some work was matched to nobody"


class Row(NamedTuple):
    """A student and their work. Either may be missing, and then the reason says so."""

    student: Student  # for work that is nobody's, what its name says
    work: Optional[Work]
    reason: str = ""  # why the row stays out of the import
    team: str = ""
    is_identified: bool = True  # whether student.id is a person's

    @property
    def label(self) -> str:
        if self.work:
            return self.work.label
        if self.student.site in (CANVAS, MOODLE):
            return f"{self.student.name}_{self.student.id}"
        return self.student.repository or self.student.identity

    @property
    def has_score(self) -> bool:
        """A student whose work may be in the download has no score, which is not a 0."""
        return bool(self.work) or self.reason == ABSENT


class Claim(NamedTuple):
    """What the roster says about one submission."""

    students: Sequence[Student] = ()
    team: str = ""
    reason: str = ""  # why there are no students
    doubt: str = ""  # why a student with no work may have had a part in this


def assign(download: Download, listed: Sequence[Student]) -> list[Row]:
    """One row for each student, and one for each submission that is nobody's."""
    students = _with_scores(listed, download.scored)
    submitted = _with_each_canvas_id_once(download.works)
    if students and all(work.is_anonymous for work in submitted):
        console.notice("the download is anonymous, so the roster is not used")
        students = []
    if not students:
        return list(map(_unlisted, submitted))

    claims = {work: CLAIMS[work.site](work, students) if not work.possible_ids
              else Claim(reason=_ambiguity(work), doubt=PERHAPS_UNMATCHED) for work in submitted}
    _drop_teams_of_one_name(claims)
    if not any(claim.students or claim.doubt and work.site for work, claim in claims.items()):
        raise Failure(f"nobody in the roster is in the download: the roster has ids such as "
                      f"'{students[0].identity}', and the download has '{submitted[0].label}'. "
                      "Give Canvas's gradebook, this assignment's Moodle worksheet in English, or "
                      "Classroom 50's roster")
    works_of: dict[int, list[Work]] = defaultdict(list)
    for work, claim in claims.items():
        for student in claim.students:
            works_of[id(student)].append(work)
    doubt = next((claim.doubt for claim in claims.values() if claim.doubt), "")
    merged: dict[tuple[Work, ...], Work] = {}
    rows = []
    for student in students:
        works = tuple(works_of[id(student)])
        teams = {claims[work].team for work in works}
        if len(teams) == 1:
            rows.append(_row(student, merged.setdefault(works, _merged(works)), teams.pop()))
        elif works:
            rows.append(Row(student, None, "the student has a part in several submissions: "
                            + ", ".join(work.label for work in works)))
        else:
            rows.append(Row(student, None, doubt or ABSENT))
    used = {work for works in merged for work in works}
    return rows + [_unmatched(work, claim.reason or "its students have other submissions too")
                   for work, claim in claims.items() if work not in used]


def same_person(student: Student, others: Sequence[Student]) -> list[Student]:
    """Those in another list who may be this student. The two lists may use different ids."""
    ids = _all_ids(student)
    by_name = [other for other in others if names.agree(student.name, other.name)]
    by_id = [other for other in by_name or others if not ids.isdisjoint(_all_ids(other))]
    return by_id or by_name


def with_teams(students: Sequence[Student], members: Sequence[Student], path: str) -> list[Student]:
    if not any(member.team for member in members):
        raise Failure(f"{path} names no teams: it needs a column headed Team or Group")
    teams = {}
    for member in filter(lambda member: member.team, members):
        found = same_person(member, students or members)
        if len(found) == 1:
            teams[id(found[0])] = member.team
        else:
            console.notice(f"{path}: {member.name} is left out of the team, because that fits "
                           f"{len(found) or 'no'} students of the roster")
    return [student._replace(team=teams.get(id(student), "")) for student in students or members]


def _all_ids(student: Student) -> set[str]:
    return {id_key(text) for text in (student.id, *student.ids.values()) if text}


def _with_id(text: str, students: Sequence[Student]) -> list[Student]:
    return ([student for student in students if text and student.id.casefold() == text.casefold()]
            or [student for student in students if text and id_key(student.id) == id_key(text)])


def _with_scores(listed: Sequence[Student], scored: Sequence[Student]) -> Sequence[Student]:
    """Classroom 50's scores.csv knows each student's repository and time. Its roster does not."""
    scores = {score.id.casefold(): score for score in scored}
    pairs = [(student, scores.get(_username(student), student)) for student in listed or scored]
    return [student._replace(repository=score.repository, late=score.late,
                             handed_in=score.handed_in) for student, score in pairs]


def _username(student: Student) -> str:
    if student.site in (CANVAS, MOODLE):  # a user name there is not one on GitHub
        return student.ids.get("githubusername", "").casefold()
    return (student.ids.get("githubusername") or student.ids.get("username")
            or student.id).casefold()


def _members(team: str, students: Sequence[Student]) -> Claim:
    return Claim([student for student in students if student.team == team], team)


def _ambiguity(work: Work) -> str:
    return f"its name does not show whether the id is {' or '.join(work.possible_ids)}"


def _on_canvas(work: Work, students: Sequence[Student]) -> Claim:
    """The id is always a student's. The name is that student's, or their group's."""
    if work.is_anonymous:
        return Claim(reason=ANONYMOUS, doubt=PERHAPS_UNMATCHED)
    found = [student for student in _with_id(work.id, students) if student.site in ("", CANVAS)]
    if len(found) != 1:
        return Claim(reason=f"the roster has no student with the Canvas id {work.id}")
    student, = found
    if names.agree(work.name, student.team):
        return _members(student.team, students)
    if names.agree(work.name, student.name) or student.name == student.id:
        return Claim(found)
    if student.site == CANVAS:
        return Claim(found, work.name, doubt=PERHAPS_A_TEAMMATE)
    return Claim(reason=f"in the class list, the id {work.id} is {student.name}'s. Give Canvas's "
                        "gradebook with --roster", doubt=PERHAPS_UNMATCHED)


def _on_moodle(work: Work, students: Sequence[Student]) -> Claim:
    """The number is a participant's or a group's, so the name must confirm it."""
    teams = sorted(team for team in {student.team for student in students}
                   if team and names.is_moodle_folder_of(team, work.name))
    if len(teams) > 1:
        return Claim(reason=f"its name fits several teams: {', '.join(teams)}",
                     doubt=PERHAPS_UNMATCHED)
    if teams:
        return _members(teams[0], students)
    found = [student for student in _with_id(work.id, students) if student.site in ("", MOODLE)]
    if len(found) == 1 and _is_moodle_name_of(found[0], work.name):
        return Claim(found)
    if found:
        return Claim(reason=f"no team has this name, and participant {work.id} is {found[0].name}. "
                            "Give this assignment's own worksheet", doubt=PERHAPS_UNMATCHED)
    return Claim(reason="the roster has no team of this name, and no participant with its number",
                 doubt=PERHAPS_UNMATCHED * any(names.agree(work.name, student.name)
                                               for student in students))


def _is_moodle_name_of(student: Student, name: str) -> bool:
    """Some versions of Moodle put a user name or a group's name before the student's."""
    is_hidden = name == "Participant" and student.site == MOODLE
    has_prefix = " " in student.name and any(
        names.agree(name[gap.end():], student.name) for gap in re.finditer("[ -]", name))
    return is_hidden or has_prefix or names.agree(name, student.name)


def _drop_teams_of_one_name(claims: dict[Work, Claim]) -> None:
    """Moodle's worksheet has a team's name but not its number, so it cannot tell these apart."""
    folders = defaultdict(list)
    for work, claim in claims.items():
        if work.site == MOODLE and claim.team:
            folders[claim.team].append(work)
    for team, works in folders.items():
        if len({work.id for work in works}) > 1:
            claims.update(dict.fromkeys(works, Claim(
                reason=f"several teams are called {team}", doubt=PERHAPS_UNMATCHED)))


def _on_classroom(work: Work, students: Sequence[Student]) -> Claim:
    """A repository is its owner's, and is shared by those whom the site lists with it."""
    label = archives.stem(work.label).casefold()

    def is_owner(student: Student) -> bool:
        """In the retired Classroom, a team's name may be a stranger's user name."""
        is_elsewhere = student.repository and "githubusername" in student.ids
        return bool(work.id and not is_elsewhere and _username(student) == work.id.casefold())

    found = [student for student in students
             if student.repository.casefold() == label or is_owner(student)]
    found = found or [student for student in students if work.id and student.team
                      and re.sub(r"\W+", "-", student.team.casefold()) == work.id.casefold()]
    if len(found) == 1 and _username(found[0]) == work.id.casefold():
        return Claim(found)
    if found:
        return Claim(found, work.id or work.label)
    if re.fullmatch(r"group-\d+", work.id):
        return Claim(reason="no list says who is in this team. Give --teams",
                     doubt=PERHAPS_UNMATCHED)
    return Claim(reason=f"the roster has no student with the user name {work.id}")


def _in_a_folder(work: Work, students: Sequence[Student]) -> Claim:
    """The name of a file or folder may be any of a student's ids, their name, or their team's."""
    if (shared := _on_classroom(work, students)).students:
        return shared
    stem = re.sub(r"\.(txt|md)$", "", archives.stem(work.label), flags=re.IGNORECASE)
    keys = {id_key(stem), id_key(re.sub(r" ?\(\d+\)$", "", stem))}
    by_id = [student for student in students if not keys.isdisjoint(_all_ids(student))]
    by_name = [student for student in students if id_key(student.name) == id_key(stem)]
    teams = {student.team for student in students if id_key(student.team) == id_key(stem)} - {""}
    exact = [student for student in by_id if stem in (student.id, *student.ids.values())]
    signers = [student for student in students
               if work.signed_by and not teams and student.identity == work.signed_by.identity]
    found = exact or by_id or by_name or signers
    if len(found) + len(teams) > 1:
        return Claim(reason="its name fits several students or teams: " + ", ".join(
            [*(student.name for student in found), *sorted(teams)]), doubt=PERHAPS_UNMATCHED)
    if teams:
        return _members(teams.pop(), students)
    return Claim(found) if found else Claim(
        reason="its name is not the id of any student in the roster", doubt=PERHAPS_UNMATCHED)


CLAIMS = {CANVAS: _on_canvas, MOODLE: _on_moodle, CLASSROOM: _on_classroom, "": _in_a_folder}


def _merged(works: Sequence[Work]) -> Work:
    """The grader chooses between the versions of a file."""
    first, *others = works
    more = [Pile(pile.label or work.label, pile.members, pile.upload)
            for work in others for pile in work.piles if pile.members]
    own = [Pile(first.label, first.loose)] if others and first.loose else []
    return dataclasses.replace(
        first, loose=[] if own else first.loose, uploads=[*own, *first.uploads, *more],
        late=True if any(work.late for work in works) else first.late)


def _with_each_canvas_id_once(works: Sequence[Work]) -> list[Work]:
    """A student or a group may have been renamed between two downloads."""
    alike = defaultdict(list)
    for work in works:
        is_known = work.site == CANVAS and work.id and not work.is_anonymous
        alike[work.id if is_known else work].append(work)
    return [_merged(group) for group in alike.values()]


def _row(student: Student, work: Work, team: str) -> Row:
    if student.site or work.site not in (CANVAS, MOODLE):
        has_no_id = student.site in (CANVAS, MOODLE) and not student.id
        return Row(student, work, "the roster has no id for this student" * has_no_id, team)
    if id_key(student.id) == id_key(work.id) and not (team and work.site == MOODLE):
        return Row(student._replace(site=work.site), work, "", team)
    return Row(student, work, f"the class list is not {work.site.title()}'s own, so the student's "
               "id there is not known", team)


def _unmatched(work: Work, reason: str) -> Row:
    """A Moodle folder's number is left out, since it may be a group's."""
    return Row(Student(work.name, work.id * (work.site != MOODLE), work.site), work, reason,
               is_identified=False)


def _unlisted(work: Work) -> Row:
    """With no roster, only the name of the submission says whose it is."""
    if work.is_anonymous:
        return _unmatched(work, ANONYMOUS)
    if work.possible_ids:
        return _unmatched(work, _ambiguity(work) + ". Give --roster")
    may_be_a_team = work.site == MOODLE and work.name != "Participant"
    return Row(Student(work.name, work.id, work.site), work, NO_WORKSHEET * may_be_a_team)
