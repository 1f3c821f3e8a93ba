"""The mutants of a lab's answer, and what the grader makes of each."""

import re
from collections import Counter
from pathlib import Path
from typing import Callable, Iterable, NamedTuple, Sequence

from mutants import narrowing, unchecked
from mutants.changes import Change, changes
from trap14 import cleanup, external
from trap14.lab import grade, hollow, manifest
from trap14.lab.build import link
from trap14.lab.kit import Kit, write_files
from trap14.lab.manifest import Lab
from trap14.lab.submission import Submission

FATES = NOT_C, SAME_CODE, LOSES, SURVIVES = (
    "do not compile", "compile to the answer's code", "lose points", "survive")
KINDS: dict[str, Callable[[str, int, int], Iterable[Change]]] = {
    "slip": changes, "narrow": narrowing.in_function, "unchecked": unchecked.in_function}
SEED = 1
LONGEST_TOLD = 100  # letters, of two statements that change places


class Mutant(NamedTuple):
    file: str
    source: str
    name: str  # such as "evict.c, evict: `a < b` to `a <= b`"


def answer_of(lab: Lab) -> dict[str, str]:
    if lab.own_folder:
        return {path.name: path.read_text() for path in sorted(lab.folder.glob("answer/*.[ch]"))}
    return {name: (manifest.tree() / (lab.answer if name == lab.new_file else name)).read_text()
            for name in lab.files}


def mutants_of(lab: Lab, kinds: Sequence[str] = tuple(KINDS)) -> list[Mutant]:
    found: dict[str, Mutant] = {}
    for file, source in answer_of(lab).items():
        places = [(function, change) for kind in kinds
                  for function in _written_by_student(lab, file, source)
                  for change in KINDS[kind](source, *hollow.body_of(source, function).span(1))]
        if "narrow" in kinds:
            places += [("its variables", change) for change in narrowing.outside_functions(source)]
        for place, change in places:
            mutated = change.made_to(source)
            first = source.rindex("\n", 0, change.start) + 1
            after = len(source) - source.index("\n", change.end)
            name = (f"{Path(file).name}, {place}: "
                    + _told(source[first:-after], mutated[first:-after]))
            found.setdefault(mutated, Mutant(file, mutated, name))
    return list(found.values())


def _written_by_student(lab: Lab, file: str, source: str) -> list[str]:
    helpers = lab.drop.get(file, [])
    if lab.own_folder or file == lab.new_file or hollow.EVERY_HELPER in helpers:
        return re.findall(r"^\w[^;{}()=\n]*\b(\w+)\([^;{}]*\)\n\{$", source, re.MULTILINE)
    return [*lab.functions[file], *helpers]


def _told(before: str, after: str) -> str:
    """Lines of source, without their comments."""
    before, after = (" ".join(re.sub(r"(?s)/\*.*?\*/", "", text).split())
                     for text in (before, after))
    if len(before) > LONGEST_TOLD and sorted(before) == sorted(after):
        return f"`{before[:LONGEST_TOLD // 2]}...` and `{after[:LONGEST_TOLD // 2]}...` swapped"
    return f"`{before}` to `{after}`"


class Trial:
    def __init__(self, lab: Lab, kit: Kit) -> None:
        self._lab, self._kit = lab, kit
        self._answer = answer_of(lab)
        self._objects = {file: self._object(file, source) for file, source in self._answer.items()}
        self._catches: Counter[tuple[str, ...]] = Counter()

    def fate(self, mutant: Mutant) -> str:
        code = self._object(mutant.file, mutant.source)
        if not code or code == self._objects[mutant.file]:
            return SAME_CODE if code else NOT_C
        work = Submission({file: source.encode() for file, source in self._answer.items()}, [], [])
        with cleanup.scratch_folder() as scratch:
            objects = {f"{file}.o": code if file == mutant.file else unchanged
                       for file, unchanged in self._objects.items()}
            write_files(objects, scratch)
            made = link(self._lab, [scratch / name for name in objects], self._kit, scratch, [])
            if not made:
                return NOT_C
            judge = grade.judge_of(self._lab, work, made, self._kit, SEED)
            return LOSES if self._loses_points(judge, mutant.name.partition(":")[0]) else SURVIVES

    def _loses_points(self, judge: grade.Judge, function: str) -> bool:
        """One failure settles it, so what has caught this function's mutants goes first."""
        cases = [(check, case) for check in self._lab.checks for case in judge.cases(check)]
        cases.sort(key=lambda each: (-self._catches[(function, *each[1])],
                                     not each[1][0].startswith("rules=")))
        for check, case in cases:
            if judge.attempt(check, case):
                self._catches[(function, *case)] += 1
                return True
        return any(judge.score(check).points < check.points
                   for check in self._lab.checks if check.contest)

    def _object(self, file: str, source: str) -> bytes:
        """Empty if it does not compile. It has no line numbers, so equal code gives equal bytes."""
        flags = self._kit.program_flags if self._lab.program else self._kit.compile_flags
        with cleanup.scratch_folder() as scratch:
            (scratch / "source").write_text(source)
            with (scratch / "source").open() as text:
                done = external.capture(
                    [*self._kit.compiler, *flags, "-iquote", str(Path(file).parent), "-g0", "-w",
                     "-c", "-o", str(scratch / "object"), "-xc", "-"],
                    cwd=self._kit.folder, stdin=text)
            return b"" if done.returncode else (scratch / "object").read_bytes()
