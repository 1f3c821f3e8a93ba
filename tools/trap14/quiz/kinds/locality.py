"""Measures of a string's locality: LRU's distances, and the working set."""

from typing import Optional

from trap14.quiz.dice import Dice
from trap14.quiz.problem import (Answer, Kind, Problem, Question, Settings, Step, differ, listed,
                                 number)
from trap14.quiz.solver import Solution
from trap14.typeset.blocks import Display, Paragraph

SIZES = (2, 3, 4)


def distance(dice: Dice, settings: Settings) -> Optional[Problem]:
    string = dice.string(settings.length, settings.pages)
    solved = [Solution(policy="lru", frames=frames, show="distance", refs=listed(string, ","))
              for frames in SIZES]
    if not differ([one["faults"] for one in solved]):
        return None
    distances = [depth or "inf" for depth in solved[0]["distances"]]
    steps = [Step(str(depth), f"It is the first reference to page {page}." if depth == "inf" else
                  f"Just before it, page {page} is in place {depth} of the stack.")
             for page, depth in zip(string, distances)]
    return Problem(
        [Paragraph("A process refers to these pages:"), Display(listed(string))],
        ["A reference's distance is its page's place in LRU's stack just before it. The top, which "
         "is the page used last, is 1. Write inf for a page's first reference.",
         "Memory starts empty, and a fault that fills a free frame counts like any other."],
        [Question("What is the distance string?",
                  [Answer("", listed(distances), "list", words=["inf"], steps=steps)]),
         Question("How many page faults does LRU have?",
                  [number(f"{one['frames']} frames", one["faults"], "Count the distances that are "
                          f"inf or greater than {one['frames']}.") for one in solved])],
        [Paragraph("A reference faults if its distance is greater than the number of frames, so "
                   "the one string gives the faults for every size of memory."),
         *solved[1].working(f"LRU with {SIZES[1]} frames", 0)])


def working_set(dice: Dice, settings: Settings) -> Optional[Problem]:
    string, tau = dice.string(settings.length, settings.pages), dice.between(3, 5)
    times = sorted(dice.sample(range(tau + 1, len(string) + 1), 2))
    solved, wider = (Solution(policy="ws-window", tau=window, tick=1, show="working-set",
                              refs=listed(string, ",")) for window in (tau, tau + 1))
    sets, too_large = ([sorted(map(int, one["working_sets"][time - 1])) for time in times]
                       for one in (solved, wider))
    # The usual mistake, a window that is one too long, is to show.
    if len(sets[0]) == len(sets[1]) or sets == too_large or solved["faults"] == wider["faults"]:
        return None
    return Problem(
        [Paragraph(f"A process refers to these pages, the first at time 1. The window is {tau} "
                   "references."), Display(listed(string))],
        [f"The working set at time t is the pages of the {tau} references that end with the one at "
         "time t itself.",
         "Memory starts empty, and after each reference it holds exactly the working set. A page's "
         "first reference is a fault like any other."],
        [Question("What is the working set, in rising order of page?",
                  [Answer(f"at time {time}", listed(pages), "list",
                          why=f"The window then holds {listed(string[time - tau:time])}.")
                   for time, pages in zip(times, sets)]),
         Question("How many page faults are there?",
                  [number("", solved["faults"], solved.faults_told())])],
        solved.working("The working set at each step", 0))


KINDS = {
    "distance": Kind("LRU's distance string, and the faults that follow from it", distance,
                     Settings(pages=6, length=14), "pages length"),
    "working-set": Kind("the working set at given times, and its faults", working_set,
                        Settings(pages=6, length=14), "pages length"),
}
