"""The counters of aging and NFU, which move at the clock's ticks."""

from typing import Optional

from trap14.quiz import rules
from trap14.quiz.dice import Dice
from trap14.quiz.problem import Answer, Kind, Problem, Question, Settings, differ, listed
from trap14.quiz.solver import Solution
from trap14.typeset.blocks import Display, Heading, Paragraph, Table

BITS = 8


def _after_each_tick(solved: Solution) -> list[list[str]]:
    """The counters' rows of the frame table, without the column of the start."""
    return [row[2:] for row in solved.events("table")[0]["rows"] if row[0].startswith("counter")]


def aging(dice: Dice, settings: Settings) -> Optional[Problem]:
    pages = settings.frames
    vectors = [listed((dice.below(2) for _ in range(pages)), "") for _ in range(settings.length)]
    if not all("1" in vector for vector in vectors):
        return None
    given = {"frames": pages, "rbits": listed(vectors, ",")}
    aged = Solution(policy="aging", **given)
    counters = [frame["state"] for frame in aged["memory"]]
    faulted, summed = (Solution(policy=policy, **given, refs=pages) for policy in ("aging", "nfu"))
    if len(set(counters)) < pages or faulted["victims"] == summed["victims"]:
        return None
    return Problem(
        [Paragraph(f"Pages 0 to {pages - 1} fill a process's {pages} frames. At {len(vectors)} "
                   "ticks of the clock in a row, their R bits are these, with page 0 on the left:"),
         Display(listed(vectors))],
        [f"Aging gives each page a counter of {BITS} bits, which starts at 0. A tick shifts it "
         "right, puts R in its top bit, and clears R. The page with the lowest counter is "
         "evicted."],
        [Question(f"What are the counters after the last tick, each as {BITS} binary digits?",
                  [Answer(f"page {page}", bits, "bits",
                          why=f"After each tick in turn, the counter is {listed(history)}.")
                   for page, (bits, history) in enumerate(zip(counters, _after_each_tick(aged)))]),
         Question(f"The next reference is to page {pages}. Which page is evicted?",
                  [Answer("", faulted["victims"][0], why=faulted.evictions()[0].why)])],
        [Heading(3, "The counters after each tick"),
         Table([["R bits", *vectors],
                *([f"page {page}", *row] for page, row in enumerate(_after_each_tick(aged)))]),
         Paragraph(f"Page {faulted['victims'][0]} has the lowest counter. NFU, which only adds the "
                   f"R bits up, would evict page {summed['victims'][0]}."), faulted.command()])


def marked(dice: Dice, settings: Settings) -> Optional[Problem]:
    frames, policies = settings.frames, settings.policies
    pages, groups = dice.string(settings.length or 5 * frames, settings.pages or frames + 2), []
    while pages:
        size = dice.between(2, 3)
        groups.append(pages[:size])
        del pages[:size]
    solved = {policy: Solution(**rules.options(policy, settings), frames=frames, tick="marked",
                               refs="|".join(listed(group, ",") for group in groups))
              for policy in ("nfu", "aging")}
    if not differ([one["faults"] for one in solved.values()]):
        return None
    titled = [(rules.title(policy), solved[policy]) for policy in policies]
    return Problem(
        [Paragraph(f"A process with {frames} frames refers to these pages. Each bar is a tick of "
                   "the clock, and there are no others."),
         Display(" | ".join(map(listed, groups)))],
        [rules.EMPTY, *rules.conventions(policies, settings)],
        [Question("How many page faults are there?",
                  [one.count(title, "faults") for title, one in titled]),
         Question("Which pages are evicted, in order?",
                  [one.victims(title) for title, one in titled])],
        [block for title, one in titled for block in one.working(title, 2)])


KINDS = {
    "aging": Kind("aging's counters, from the R bits at each tick", aging,
                  Settings(frames=4, length=6), "frames"),
    "ticks": Kind("NFU and aging on a string with its ticks marked", marked,
                  Settings(["nfu", "aging"], frames=3), "policy frames pages length loadref",
                  ("nfu", "aging")),
}
