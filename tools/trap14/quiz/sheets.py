"""Makes each student's problems."""

import os
from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple, Optional, Sequence

from trap14 import console
from trap14.course.class_list import Student
from trap14.errors import Failure
from trap14.quiz.dice import Dice
from trap14.quiz.kinds import KINDS
from trap14.quiz.problem import Problem, Settings
from trap14.quiz.settings import read as read_settings

MOST_TRIES = 500


class Sheet(NamedTuple):
    student: Optional[Student]
    problems: list[tuple[str, Problem]]  # each with its kind
    code: str = ""  # names it on its answer form


class Recipe(NamedTuple):
    """All that a quiz's problems depend on, besides the student."""

    seed: str
    count_each: int
    words: Sequence[str]  # the kinds by name, and their options

    def code(self, student: Optional[Student]) -> str:
        """It shows neither the seed nor the answers."""
        dice = Dice("sheet", self.seed, student.identity if student else "", str(self.count_each),
                    *self.words)
        return f"{dice.below(1 << 32):08x}"

    def make(self, students: Sequence[Optional[Student]]) -> list[Sheet]:
        made = make(read_settings(self.words), self.count_each, self.seed, students)
        return [sheet._replace(code=self.code(sheet.student)) for sheet in made]

    def as_words(self, student: Optional[Student]) -> list[str]:
        return [f"seed={self.seed}", f"count={self.count_each}",
                f"student={student.identity if student else ''}", *self.words]


def from_words(words: Sequence[str]) -> tuple[Recipe, Student]:
    """Undoes Recipe.as_words. It raises ValueError if the words are damaged."""
    seed, count, student = (word.partition("=")[2] for word in words[:3])
    return Recipe(seed, int(count), words[3:]), Student(student)


def make_problem(kind: str, settings: Settings, *seed: str) -> Problem:
    """The first that the seed gives which is worth asking."""
    dice = Dice(kind, *seed)
    for _ in range(MOST_TRIES):
        problem = KINDS[kind].make(dice, settings)
        if problem:
            return problem
    raise Failure(f"none of {MOST_TRIES} problems of the kind {kind} was worth asking: the "
                  "policies, or the sizes of memory, did not differ as it needs. Try a greater "
                  "length= or pages=, or other policies")


def make(kinds: Sequence[tuple[str, Settings]], count: int, seed: str,
         students: Sequence[Optional[Student]]) -> list[Sheet]:
    """A problem depends on the seed, its student and its number within its kind, and on nothing
    else: adding a student or a kind changes no other."""
    wanted = [pair for pair in kinds for _ in range(count)]
    numbers = [[kind for kind, _ in wanted[:place + 1]].count(kind)
               for place, (kind, _) in enumerate(wanted)]
    status_line = console.StatusLine()
    pool = ThreadPoolExecutor(min(os.cpu_count() or 1, 4))
    try:
        started = [[pool.submit(make_problem, kind, settings, seed,
                                student.identity if student else "", str(number))
                    for (kind, settings), number in zip(wanted, numbers)] for student in students]
        sheets = []
        for student, problems in zip(students, started):
            sheets.append(Sheet(student, [(kind, problem.result())
                                          for (kind, _), problem in zip(wanted, problems)]))
            status_line.show(f"{len(sheets)} of {len(students)} sheets")
        return sheets
    finally:
        pool.shutdown(cancel_futures=True)
        status_line.clear()
