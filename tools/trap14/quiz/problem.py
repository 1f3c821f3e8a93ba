"""What a problem is, and what a kind of problem is given to make one."""

from typing import Callable, Iterable, NamedTuple, Optional, Sequence

from trap14.quiz.dice import Dice
from trap14.typeset.blocks import Block


class Step(NamedTuple):
    value: str
    why: str  # a sentence, for a student who has another value here


class Answer(NamedTuple):
    """One blank. The forms, the marking, Moodle and Canvas all work from this alone."""

    label: str  # empty if its question has only one blank
    text: str
    form: str = "number"  # or decimal (to the places that the text has), hex, bits, list or word
    unit: str = ""  # ns or bytes: a student may add it, or use a larger one
    words: Sequence[str] = ()  # that may stand in place of a number, such as "fault" or "inf"
    why: str = ""  # a sentence, for a student whose first wrong answer is this one
    steps: Sequence[Step] = ()  # the items of a list, or the steps that a count is made from
    steps_title: str = "steps"


class Question(NamedTuple):
    text: str
    answers: Sequence[Answer]


class Problem(NamedTuple):
    statement: Sequence[Block]
    conventions: Sequence[str]
    questions: Sequence[Question]
    working: Sequence[Block]

    @property
    def answers(self) -> list[Answer]:
        return [answer for question in self.questions for answer in question.answers]


class Settings(NamedTuple):
    policies: Sequence[str] = ()
    frames: int = 0  # 0: the dice decide, or the frames do
    pages: int = 0
    length: int = 0
    loadref: int = 1
    ties: str = "load"


class Kind(NamedTuple):
    summary: str
    make: Callable[[Dice, Settings], Optional[Problem]]  # None: that one is not worth asking
    usual: Settings
    reads: str  # the settings that the user may change
    policies: Sequence[str] = ()  # those that it can be asked about
    least_frames: int = 2


def number(label: str, value: int, why: str = "") -> Answer:
    return Answer(label, str(value), why=why)


def listed(items: Iterable[object], separator: str = ", ") -> str:
    return separator.join(map(str, items))


def in_words(items: Sequence[object]) -> str:
    return f"{listed(items[:-1])} and {items[-1]}" if len(items) > 1 else str(items[0])


def differ(results: Sequence[object]) -> bool:
    """Whether they are all different, or at least three are."""
    return len(set(results)) >= min(len(results), 3)
