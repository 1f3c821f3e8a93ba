"""Sorts a course site's download into submissions, by the names that the site gives to files."""

import contextlib
import io
import os
import re
import shutil
import zipfile
from collections import Counter
from dataclasses import dataclass, field
from datetime import datetime, timezone
from pathlib import Path
from typing import Iterator, NamedTuple, Optional, Sequence

from trap14 import console, external, spreadsheet
from trap14.course import archives, canvas_files, roster
from trap14.course.archives import Member, Pile
from trap14.course.roster import CANVAS, CLASSROOM, MOODLE, Student
from trap14.errors import Failure

# The number is a participant's or a group's, and the default group has none. A file manager adds
# "copy" to the name of a folder that is unpacked a second time.
MOODLE_NAME = re.compile(r"(?P<name>[^/]*?)(?:_(?P<id>\d+))?_assignsubmission_[a-z]+_?"
                         r"(?: \(?(?P<copy>\d{1,3})\)?(?=/))?/?(?P<file>.*)", re.DOTALL)
# The folders that `gh teacher download` and `gh classroom clone` make.
CLASSROOM_FOLDER = re.compile(r"(?P<prefix>.+?)(?:_submissions_[\dT_]+|-submissions)(?: ?\(\d+\))?")
SCORES = "scores.csv"  # Classroom 50 writes it beside the repositories
LITTER = re.compile(r"$|\.[^.]|__MACOSX/|(Thumbs\.db|desktop\.ini)$")  # of file managers


@dataclass(eq=False)
class Work:
    """One submission. Its name and id are those in the download, and may be a team's."""

    label: str
    name: str
    id: str = ""
    site: str = ""
    is_anonymous: bool = False
    possible_ids: Sequence[str] = ()  # if the name of the file can be read in several ways
    signed_by: Optional[Student] = None  # whom the contents name, as an answer form does
    late: Optional[bool] = None
    handed_in: Optional[datetime] = None
    loose: list[Member] = field(default_factory=list)
    uploads: list[Pile] = field(default_factory=list)

    @property
    def piles(self) -> list[Pile]:
        return [Pile("", self.loose), *self.uploads]


class Download(NamedTuple):
    works: list[Work]
    scored: Sequence[Student]  # those in Classroom 50's scores.csv


@contextlib.contextmanager
def opened(path: Path, ours: Sequence[Path], students: Sequence[Student]) -> Iterator[Download]:
    """Our own files may lie in the folder, and are nobody's work."""
    if path.is_dir():
        yield _sorted(path, [member for entry in sorted(path.iterdir())
                             if entry.resolve() not in ours or entry.name == SCORES
                             for member in _members_of(entry)], ours, students)
        return
    with path.open("rb") as file:
        try:
            members = list(archives.in_archive(file, compressed=True))
        except archives.DAMAGE as error:
            raise Failure(f"{path} cannot be read as a folder or an archive: {error}") from None
        yield _sorted(path, members, ours, students)


def _members_of(entry: Path) -> list[Member]:
    if not entry.is_dir():
        return [archives.of_file(entry, entry.name) if entry.is_file() else Member(entry.name)]
    inside = (member._replace(name=f"{entry.name}/{member.name}")
              for member in archives.in_folder(entry))
    folders = (Member(f"{entry.name}/{path.name}/") for path in entry.glob("*") if path.is_dir())
    return [Member(entry.name + "/"), *folders, *inside]


def _sorted(path: Path, members: Sequence[Member], ours: Sequence[Path],
            students: Sequence[Student]) -> Download:
    members = [member for member in members if not LITTER.match(member.name)]
    wrapper = _wrapper(members, path.is_file())
    folder = path / wrapper if wrapper else Path(os.path.abspath(path))
    members = [member._replace(name=name) for member in members
               if not LITTER.match(name := member.name.removeprefix(wrapper))]
    scored = [student for member in members if member.name == SCORES for student in _scored(member)]
    if scored or (folder / SCORES).resolve() in ours:
        members = [member for member in members if member.name != SCORES]

    on_canvas = canvas_files.settle([member.name for member in members
                                     if not MOODLE_NAME.match(member.name)], students)
    if 3 * len(on_canvas) < len({member.name.partition("/")[0] for member in members}):
        on_canvas = {}  # in a plain folder, a name such as lab_1_2_ada.zip is not Canvas's
    found: dict[tuple[str, str], Work] = {}
    for member in members:
        if named := MOODLE_NAME.fullmatch(member.name):
            _add_from_moodle(member, named, found)
        elif member.name in on_canvas:
            _add_from_canvas(member, on_canvas[member.name], found)
        else:
            _add_by_folder(member, folder, found)
    works = _without_whole_classes(sorted(found.values(), key=lambda work: work.label), path)
    _name_repositories([work for work in works if not work.site], folder,
                       [*scored, *(student for student in students
                                   if scored or student.site == CLASSROOM)])
    return Download(works, scored)


def _scored(member: Member) -> Sequence[Student]:
    """Nobody, if the file is not Classroom 50's."""
    with contextlib.suppress(Failure, *archives.DAMAGE):
        text = spreadsheet.decode(SCORES, member.read(spreadsheet.MOST_BYTES))
        if re.match(r"\W*username\b.*\bscore\b", text, re.IGNORECASE):
            return [student._replace(site=CLASSROOM)
                    for student in roster.parse(SCORES, text).students]
    return []


def _owner_in(name: str) -> Optional[tuple[str, str]]:
    """The name and the id in a name that Canvas or Moodle gave."""
    if named := MOODLE_NAME.match(name):
        return named["name"], named["id"]
    return next(((reading.name, reading.id) for reading in canvas_files.readings(name)), None)


def _wrapper(members: Sequence[Member], is_archive: bool) -> str:
    """The one folder that holds everyone, if there is one."""
    tops = {member.name.partition("/")[0] for member in members}
    if len(tops) != 1:
        return ""
    top = tops.pop()
    inside = [member.name[len(top) + 1:] for member in members if member.name.startswith(top + "/")]
    is_site = CLASSROOM_FOLDER.fullmatch(top) or (
        not MOODLE_NAME.match(top) and any(map(_owner_in, inside)))
    is_student = _owner_in(top) or any(
        name.startswith("mm/") or re.fullmatch(r"[^/]*\.c", name) for name in inside)
    return top + "/" if inside and (is_site or (is_archive and not is_student)) else ""


def _add_from_moodle(member: Member, named: "re.Match[str]",
                     found: dict[tuple[str, str], Work]) -> None:
    label = "_".join(filter(None, [named["name"], named["id"]]))
    work = found.setdefault((MOODLE, label), Work(label, named["name"], named["id"] or "", MOODLE))
    member = member._replace(name=named["file"])
    if not named["copy"]:
        work.loose.append(member)
        return
    copy = int(named["copy"])
    earlier = [member for pile in work.uploads if pile.upload == copy for member in pile.members]
    work.uploads = [*(pile for pile in work.uploads if pile.upload != copy),
                    Pile(f"copy {copy} of the folder", [*earlier, member], copy)]


def _add_from_canvas(member: Member, readings: Sequence[canvas_files.Reading],
                     found: dict[tuple[str, str], Work]) -> None:
    reading = readings[-1]
    label = f"{reading.name}_{reading.id}"
    if len(readings) > 1:
        new = Work(label, label, "", CANVAS, possible_ids=[other.id for other in readings])
    else:
        new = Work(label, label if reading.is_anonymous else reading.name, reading.id, CANVAS,
                   reading.is_anonymous)
    work = found.setdefault((CANVAS, label), new)
    work.late = bool(work.late or reading.is_late)
    work.uploads.append(Pile(reading.file, [member._replace(name=reading.file)], reading.upload))


def _add_by_folder(member: Member, folder: Path, found: dict[tuple[str, str], Work]) -> None:
    top, slash, rest = member.name.partition("/")
    key = ("", archives.stem(top))  # an archive may lie beside the folder that it was unpacked to
    if key not in found:
        found[key] = Work(top, top, handed_in=_last_commit(folder / top))
    is_inside = slash and top not in ("", "..")
    found[key].loose.append(member._replace(name=rest) if is_inside else member)


def _without_whole_classes(works: list[Work], path: Path) -> list[Work]:
    classes = list(filter(_is_a_class, works))
    if classes and len(classes) == len(works):
        raise Failure(f"the download is {classes[0].label}, inside {path}: give that alone, or the "
                      "whole class would be graded as one student")
    for work in classes:
        console.notice(f"{work.label} is left out, because it is the download of a whole class")
    return [work for work in works if work not in classes]


def _is_a_class(work: Work) -> bool:
    if work.site:
        return False
    names = []
    for member in work.loose:
        if member.is_archive and archives.stem(member.name) == archives.stem(work.label):
            with contextlib.suppress(*archives.DAMAGE), member.open() or io.BytesIO() as file:
                names += zipfile.ZipFile(file).namelist()
        else:
            names.append(member.name)
    # A student's own plots may have names like Canvas's, but not all of their files do.
    found = {_owner_in(name) for name in names if not LITTER.match(name)}
    return len(found) > 1 and None not in found


def _name_repositories(works: Sequence[Work], folder: Path, users: Sequence[Student]) -> None:
    """A repository is named PREFIX-USERNAME, and both parts may have hyphens."""
    named = CLASSROOM_FOLDER.fullmatch(archives.stem(folder.name))
    labels = [archives.stem(work.label).lower() for work in works]
    usernames = {user.id.lower() for user in users}
    counts = Counter(label[:hyphen.end()] for label in labels for hyphen in re.finditer("-", label)
                     if label[hyphen.end():] in usernames
                     or users and re.fullmatch(r"group-\d+", label[hyphen.end():]))
    prefixes = [prefix for prefix, count in counts.items() if count == max(counts.values())]
    if named and any(label.startswith(named["prefix"].lower() + "-") for label in labels):
        prefixes = [named["prefix"].lower() + "-"]
    for work, label in zip(works, labels):
        ids = [archives.stem(work.label)[len(prefix):] for prefix in prefixes
               if label.startswith(prefix)]
        if len(ids) == 1:
            work.site, work.name, work.id = CLASSROOM, ids[0], ids[0]
        elif ids:
            work.site, work.possible_ids = CLASSROOM, ids


def _last_commit(repository: Path) -> Optional[datetime]:
    """rev-list starts no program that the repository's settings name, so long as it cannot fetch.
    """
    if not (os.path.isdir(repository / ".git") and shutil.which("git")):
        return None
    seconds = external.capture(
        ["git", f"--git-dir={repository / '.git'}", "rev-list", "-1", "--timestamp", "HEAD", "--"],
        env={**os.environ, "GIT_ALLOW_PROTOCOL": "none"}).stdout.partition(b" ")[0]
    is_time = seconds.isdigit() and len(seconds) <= 10
    return datetime.fromtimestamp(int(seconds), timezone.utc) if is_time else None
