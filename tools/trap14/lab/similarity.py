"""Finds work that is very similar to the project's own, or to another student's.

It gives the instructor evidence, and changes no score.
"""

import functools
import re
from collections import Counter, defaultdict
from pathlib import Path
from typing import Iterable, Mapping, NamedTuple, Sequence

from trap14.lab import manifest, passages
from trap14.lab.hollow import hollow
from trap14.lab.manifest import Lab
from trap14.lab.passages import CODE, COMMENTS, PROSE, Given, Language, Passage, Work

LOOK, TOO_SHORT = "look", "too short to tell"
NEAREST = 3  # of the project's files, and of the other students, that a work is compared with

Files = Mapping[str, str]


class Bar(NamedTuple):
    """What counts as evidence, in tokens. The tests hold it against answers written apart."""

    least: int
    least_for_a_pair: int  # a class has many pairs, so chance has many tries
    share: float = 0  # of the smaller work...
    long_part: int = 0  # ...unless one passage, or that share of one file, has this length


BARS = {CODE: Bar(150, 150, 0.8, 250), COMMENTS: Bar(10, 30), PROSE: Bar(40, 60, 0.4, 40)}


class Entry(NamedTuple):
    """What one student, or one team, handed in."""

    name: str
    code: Files
    writing: Files
    sheet: str = ""  # their own questions, which they may quote


class Match(NamedTuple):
    verdict: str
    work: Work
    other: Work
    other_name: str
    is_project: bool
    passages: list[Passage]
    length: int
    also: int  # how many more in the class have most of it

    def __str__(self) -> str:
        smaller = min(self.work.size, self.other.size)
        also = f", most of them also in {self.also} more of the class" * bool(self.also)
        return (f"{self.other_name}: {self.length} of {smaller} {self.work.language.unit} are "
                f"alike{also}")


def verdict(matches: Sequence[Match]) -> str:
    return min((match.verdict for match in matches), default="")


def review(lab: Lab, entries: Sequence[Entry]) -> list[list[Match]]:
    """For each entry, what it resembles."""
    tree = manifest.tree()
    starters = starters_of(lab)
    told = _read(path for path in [*lab.folder.rglob("*.md"), *tree.glob("labs/*.md"),
                                   *tree.glob("docs/*.md")]
                 if _is_given(path) and _name(path) not in lab.secrets)
    # Whoever begins a file may begin with the manual's example.
    examples = re.findall(r"(?ms)^```c\n(.*?)^```", "\n".join(told.values())) * bool(lab.new_file)
    answer = answer_of(lab)
    others = {name: text for name, text in _read(sorted(tree.glob("mm/**/*.c"))).items()
              if name not in answer}
    sources = {"the project's answer": answer,
               **{f"the project's {name}": {name: text} for name, text in others.items()}}
    notes = _read(path for path in lab.folder.rglob("*.md") if not _is_given(path))
    headers = _read(path for part in ("mm", "lib", "kernel", "user")
                    for path in (tree / part).rglob("*.h"))
    code, writing = [entry.code for entry in entries], [entry.writing for entry in entries]

    def given(language: Language, texts: Iterable[str], read_as: Language) -> Given:
        return Given(language, (list(read_as.tokens(text)) for text in texts))

    commentary = given(COMMENTS, [*starters, *headers.values(), *others.values()], COMMENTS)
    commentary.prints |= given(COMMENTS, told.values(), passages.ALL_WORDS).prints
    questions = [*told.values(), *(entry.sheet for entry in entries)]
    found: list[list[Match]] = [[] for _ in entries]
    for common, ours, theirs in [
        (given(CODE, [*starters, *examples], CODE), sources, code),
        (commentary, {"the project's answer": answer}, code),
        (given(PROSE, questions, passages.ALL_WORDS), {"the instructor's notes": notes}, writing),
    ]:
        field = _Field({name: Work(files, common) for name, files in ours.items()},
                       [Work(files, common) for files in theirs], [entry.name for entry in entries])
        for place, matches in enumerate(found):
            matches += field.matches(place)
    return [sorted(matches, key=lambda match: match.verdict) for matches in found]


def _name(path: Path) -> str:
    return str(path.relative_to(manifest.tree()))


def _read(paths: Iterable[Path]) -> dict[str, str]:
    return {_name(path): path.read_text("utf-8") for path in paths if path.is_file()}


def _is_given(path: Path) -> bool:
    return path.name != "notes.md" and "answer" not in Path(_name(path)).parts


def starters_of(lab: Lab) -> list[str]:
    """The lab's files as the handout gives them."""
    return [*(hollow((manifest.tree() / name).read_text(), functions, lab.drop.get(name, ()))
              for name, functions in lab.functions.items()),
            *_read(filter(_is_given, lab.folder.rglob("*.[chS]"))).values()]


def answer_of(lab: Lab) -> dict[str, str]:
    beside = [path for path in sorted(lab.folder.rglob("*.[chS]")) if not _is_given(path)]
    return _read([*(manifest.tree() / name for name in [*lab.functions, lab.answer]), *beside])


class _Field:
    """A class's works in one language, and the project's. An index finds each one's nearest, so
    that not every pair is compared."""

    def __init__(self, ours: Mapping[str, Work], works: Sequence[Work],
                 names: Sequence[str]) -> None:
        self._works, self._names = [*works, *ours.values()], [*names, *ours]
        self._students = len(works)
        self._class = (1 << len(works)) - 1
        self._holders: dict[int, int] = defaultdict(int)  # by fingerprint, a bit for each work
        for place, work in enumerate(self._works):
            bit = 1 << place
            for fingerprint in filter(None, work.prints):
                self._holders[fingerprint] |= bit
        self._crowd = max(10, len(works) // 4)  # what more than these wrote is the usual way
        self._shared = functools.lru_cache(None)(
            lambda here, there: passages.shared(self._works[here], self._works[there]))

    def matches(self, place: int) -> list[Match]:
        ours, theirs = Counter[int](), Counter[int]()
        prints = set(filter(None, self._works[place].prints))
        for holders, count in Counter(map(self._holders.__getitem__, prints)).items():
            if holders > self._class:
                ours.update(dict.fromkeys(_bits(holders & ~self._class), count))
            elif self._is_rare(holders):
                theirs.update(dict.fromkeys(_bits(holders & ~(1 << place)), count))
        found = [match for nearest in (ours, theirs) for other, _ in nearest.most_common(NEAREST)
                 for match in self._compare(place, other)]
        # Many of the project's policies share a few lines. The first is the one that matters.
        return [match for number, match in enumerate(found)
                if not (number and match.is_project and match.verdict == TOO_SHORT)]

    def _is_rare(self, holders: int) -> bool:
        """Two who both copied the project are each flagged for that, and not for each other."""
        return holders <= self._class and bin(holders).count("1") <= self._crowd

    def _compare(self, place: int, other_place: int) -> list[Match]:
        work, other = self._works[place], self._works[other_place]
        found = (self._shared(place, other_place) if place < other_place else
                 sorted(Passage(right, left) for left, right in self._shared(other_place, place)))
        bar, length = BARS[work.language], passages.length(found, work, other)
        is_project = other_place >= self._students
        least = bar.least if is_project else bar.least_for_a_pair
        is_most = length >= bar.share * min(work.size, other.size)
        is_enough = length >= least if is_most else (
            _longest_part(found, work, other, bar.share) >= bar.long_part)

        holders = {at: self._holders[work.prints[at]] for passage in found for at in passage.left}
        rare = len(work.covered(at for at in holders if self._is_rare(holders[at])))
        if not is_project and rare < max(min(least, length) / 2, length / 4):
            return []
        if not (is_enough or (found and is_most and work.language is CODE)):
            return []
        sharers = Counter[int]()
        for group, count in Counter(holders.values()).items():
            sharers.update(dict.fromkeys(_bits(group & self._class), count))
        also = sum(2 * count > len(holders) for student, count in sharers.items()
                   if student not in (place, other_place))
        return [Match(LOOK if is_enough else TOO_SHORT, work, other, self._names[other_place],
                      is_project, found, length, also)]


def _longest_part(found: Sequence[Passage], work: Work, other: Work, share: float) -> int:
    lengths = [passages.length([passage], work, other) for passage in found]
    for side, one in enumerate((work, other)):
        covered = one.covered(at for passage in found for at in passage[side])
        lengths += [count for name, count in Counter(map(one.file_at, covered)).items()
                    if count >= share * one.sizes[name]]
    return max(lengths, default=0)


def _bits(mask: int) -> list[int]:
    places = []
    while mask:
        places.append(mask.bit_length() - 1)
        mask ^= 1 << places[-1]
    return places
