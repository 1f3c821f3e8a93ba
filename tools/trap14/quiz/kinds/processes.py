"""Two processes, and the ways to share the frames between them."""

from typing import Optional

from trap14.quiz import rules
from trap14.quiz.dice import Dice
from trap14.quiz.problem import Kind, Problem, Question, Settings, differ, listed, number
from trap14.quiz.solver import Solution
from trap14.typeset.blocks import Display, Paragraph

FRAMES = 6
ALLOCATIONS: dict[str, dict[str, str]] = {
    "global replacement": {}, "equal allocation": {"split": "equal"},
    "proportional allocation": {"split": "proportional"}}
CONVENTIONS = [
    "Each process has its own pages: 1:0 and 2:0 are different pages.",
    "Under global replacement any page may be the victim. Under the other two, each process has a "
    "fixed share of the frames, and replaces only its own pages.",
    "Equal allocation gives each process half of the frames. Proportional allocation shares them "
    "in proportion to the number of different pages that each refers to, rounded down."]


def allocation(dice: Dice, settings: Settings) -> Optional[Problem]:
    policy = dice.choice(settings.policies)
    sizes = dice.sample([3, 6], 2)  # so that the shares are whole
    left = {process: dice.string(settings.length * (size + 3) // 15, size)
            for process, size in enumerate(sizes, 1)}
    if [len(set(pages)) for pages in left.values()] != sizes:
        return None
    string = []
    while any(left.values()):
        process = dice.choice([process for process, pages in left.items() for _ in pages])
        turn = dice.between(1, 3)
        string += [f"{process}:{page}" for page in left[process][:turn]]
        del left[process][:turn]

    solved, faults = {}, {}
    for name, options in ALLOCATIONS.items():
        solved[name] = Solution(policy=policy, frames=FRAMES, **options, refs=listed(string, ","))
        faults[name] = tuple(process["faults"] for process in solved[name].events("process"))
        if not differ(list(faults.values())):
            return None
    return Problem(
        [Paragraph(f"Two processes share {FRAMES} frames, and the policy is {rules.title(policy)}. "
                   "They make these references, each written as process:page."),
         Display(listed(string))],
        [rules.EMPTY, *rules.conventions([policy], settings), *CONVENTIONS],
        [Question(f"How many page faults does each process have under {name}?",
                  [number(f"process {process}", count, solved[name].faults_told())
                   for process, count in enumerate(counts, 1)])
         for name, counts in faults.items()],
        [block for name, one in solved.items() for block in one.working(name.capitalize(), 0)])


KINDS = {
    "processes": Kind("two processes under global, equal and proportional allocation", allocation,
                      Settings(["lru", "fifo"], length=20), "policy length", ("lru", "fifo")),
}
