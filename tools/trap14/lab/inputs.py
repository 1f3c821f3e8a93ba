"""Seeded inputs for the grader: short strings for checking, and long traces for the contest."""

import random
import shlex
from typing import Callable, Iterator

from trap14.lab.manifest import Check

TRACE_LENGTH = 12_000


def cases_of(check: Check, seed: int) -> list[list[str]]:
    dice = random.Random(f"{check.name} {seed}")
    return [fill_in(case, dice) for case in check.cases]


def fill_in(case: str, dice: random.Random) -> list[str]:
    """Gives a manifest's case fresh values for its placeholders."""
    frames = dice.randint(3, 5)
    pages = range(frames + 3)
    refs: list[str] = []
    while len(refs) < 45:  # a few pages for a while, then a few others
        locality = dice.sample(pages, dice.randint(2, frames + 1))
        refs += [f"{dice.choice(locality)}{'w' if dice.random() < 0.3 else ''}"
                 for _ in range(dice.randint(4, 9))]
    refs += map(str, dice.sample(pages, len(pages)))  # so that there is always an eviction
    return shlex.split(case.format(frames=frames, refs=",".join(refs), tick=dice.randint(2, 5),
                                   tau=dice.randint(2, 6), seed=dice.randrange(1, 100_000)))


def _loop(frames: int, dice: random.Random) -> Iterator[int]:
    length = int(frames * dice.uniform(1.4, 1.6))
    while True:
        yield from range(length)


def _scans(frames: int, dice: random.Random) -> Iterator[int]:
    """A hot set that fits, broken into by long runs of pages that are never used again."""
    fresh = frames
    while True:
        yield from (dice.randrange(frames * 3 // 4) for _ in range(5 * frames))
        length = int(frames * dice.uniform(1.0, 1.5))
        yield from range(fresh, fresh + length)
        fresh += length


def _skew(frames: int, dice: random.Random) -> Iterator[int]:
    """The k-th most popular page is used in proportion to 1/k."""
    pages = range(8 * frames)
    yield from dice.choices(pages, [1 / (rank + 1) for rank in pages], k=TRACE_LENGTH)


def _phases(frames: int, dice: random.Random) -> Iterator[int]:
    """A working set that fits, and moves."""
    size, first = frames * 3 // 4, 0
    while True:
        yield from (first + dice.randrange(size) for _ in range(dice.randint(10, 14) * frames))
        first += size


KINDS: dict[str, Callable[[int, random.Random], Iterator[int]]] = {
    "loop": _loop, "scans": _scans, "skew": _skew, "phases": _phases}


def contest_trace(kind: str, seed: int) -> tuple[int, list[int]]:
    """The frames to run it with, and the pages. Their numbers are shuffled, and tell nothing."""
    dice = random.Random(f"{kind} {seed}")
    frames = dice.randint(64, 96)
    pages = [page for page, _ in zip(KINDS[kind](frames, dice), range(TRACE_LENGTH))]
    names = dice.sample(range(max(pages) + 1), max(pages) + 1)
    return frames, [names[page] for page in pages]


def contest_case(kind: str, seed: int) -> tuple[list[str], str]:
    """The options of the run that a student's policy is measured against, and its trace."""
    frames, pages = contest_trace(kind, seed)
    return ["policy=opt", f"frames={frames}"], "".join(f"{page}\n" for page in pages)
