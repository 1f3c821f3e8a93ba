"""Reads the names of the files in a Canvas download: NAME_[LATE_]ID_UPLOAD_FILE.

A group's name may end in a number, and a file's name may begin with one. So a_1_2_3_b.c can be read
in two ways: as b.c from user 2 of the group a_1, or as 3_b.c from user 1.
"""

import re
from collections import defaultdict
from typing import Callable, NamedTuple, Sequence

from trap14.course import names
from trap14.course.roster import CANVAS, Student

REST = r"_(?:(?P<upload>\d{1,20})_|(?=(?:text|link)(?: ?\(\d+\))?\.html$))(?P<file>[^/]+)"
# Canvas removes every _NUMBER_ from a name, so a name can have one only at its end.
NAME = r"(?P<name>(?:(?!_\d+_)[^/])*?{})_(?P<late>(?i:late)_)?(?P<id>[1-9]\d*)"
NAMED = [re.compile(NAME.format(end) + REST) for end in ("", r"_\d+")]
ANONYMOUS = re.compile(r"(?P<late>(?i:late)_)?(?P<name>anon)_(?P<id>[0-9A-Za-z]{5})" + REST)
NEEDS_A_NUMBER = re.compile(r"(project|lab)?_?(team|group)")  # no group has just this name


class Reading(NamedTuple):
    name: str
    id: str
    is_late: bool
    upload: int  # unique in Canvas, and higher for a later upload; 0 for a text entry
    file: str
    is_anonymous: bool = False


Test = Callable[[Reading], bool]


def readings(file: str) -> list[Reading]:
    """Every way to read the name. There is none if it is not Canvas's."""
    found = [(pattern, pattern.fullmatch(file)) for pattern in (ANONYMOUS, *NAMED)]
    return [Reading(parts["name"], parts["id"], bool(parts["late"]), int(parts["upload"] or 0),
                    parts["file"], pattern is ANONYMOUS) for pattern, parts in found if parts]


def settle(files: Sequence[str], students: Sequence[Student]) -> dict[str, list[Reading]]:
    """For each of Canvas's files, the readings that the roster and the other files leave."""
    found = {file: possible for file in files if (possible := readings(file))}
    is_anonymous = all(possible[0].is_anonymous for possible in found.values())
    listed = {names.id_key(student.id): student for student in students}
    certain = [possible[0] for possible in found.values() if len(possible) == 1]
    known = {(reading.name, reading.id) for reading in certain}
    uploads = [reading.upload for reading in certain if reading.upload]
    files_of: dict[tuple[str, str, int], set[str]] = defaultdict(set)
    for first, *_ in found.values():
        files_of[first.name, first.id, first.upload].add(first.file.partition("_")[0])

    def has_the_listed_name(reading: Reading) -> bool:
        student = listed.get(names.id_key(reading.id))
        return bool(student and any(names.agree(reading.name, name)
                                    for name in (student.name, student.team)))

    def is_one_upload(reading: Reading) -> bool:
        return len(files_of[reading.name, reading.id, reading.upload]) <= 1

    proofs: list[Test] = [  # the strongest comes first
        has_the_listed_name,
        lambda reading: reading.is_anonymous == is_anonymous,
        is_one_upload,
        lambda reading: (reading.name, reading.id) in known,
        lambda reading: not NEEDS_A_NUMBER.fullmatch(reading.name)]
    signs: list[Test] = [  # these count only if they do not contradict each other
        lambda reading: listed.get(reading.id, Student("")).site == CANVAS,
        # Files that were uploaded in the same term have numbers of the same size.
        lambda reading: bool(uploads) and (
            not reading.upload or min(uploads) / 2 < reading.upload < max(uploads) * 2)]
    for file, possible in found.items():
        for proof in proofs:
            possible = list(filter(proof, possible)) or possible
        telling = [sign for sign in signs if any(map(sign, possible))]
        found[file] = [reading for reading in possible
                       if all(sign(reading) for sign in telling)] or possible
    return found
