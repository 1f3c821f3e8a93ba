"""A reference string and an empty memory: count the faults."""

from functools import partial
from typing import Optional, Sequence

from trap14.quiz import rules
from trap14.quiz.dice import Dice
from trap14.quiz.problem import Kind, Problem, Question, Settings, differ, listed
from trap14.quiz.solver import Solution
from trap14.typeset.blocks import Block, Display, Paragraph

REASONS = 2  # the later victims go for the same reason
AFTER_FILLING = ("Memory starts empty, and the lowest free frame is used first. The faults that "
                 "fill the free frames are not counted.")
QUESTIONS = {"faults": "How many page faults are there?",
             "warm_faults": "How many page faults are there once the frames have been filled?",
             "writebacks": "How many write-backs are there?"}


def _statement(frames: str, string: Sequence[object]) -> list[Block]:
    return [Paragraph(f"A process with {frames} frames refers to these pages:"),
            Display(listed(string))]


def count(fields: Sequence[str], dice: Dice, settings: Settings) -> Optional[Problem]:
    frames = settings.frames or min(dice.between(3, 4), (settings.pages or 5) - 1)
    writes = "writebacks" in fields or "clock-rm" in settings.policies
    string = [f"{page}{'w' * (writes and dice.percent(35))}"
              for page in dice.string(settings.length or 4 * frames + 2,
                                      settings.pages or frames + 3)]
    cold = {"cold": "frames"} if "warm_faults" in fields else {}

    # A lone policy is set against another, so that the wrong rule does not get the right answer.
    policies = settings.policies
    rival = [] if len(policies) > 1 else ["lru" if policies[0] == "fifo" else "fifo"]
    solved: list[Solution] = []
    for policy in [*policies, *rival]:
        solved.append(Solution(**rules.options(policy, settings), frames=frames, **cold,
                               refs=listed(string, ",")))
        if len(policies) <= 3 and not differ([one[fields[-1]] for one in solved]):
            return None
    if not differ([one[fields[-1]] for one in solved]):
        return None
    titled = list(zip(map(rules.title, policies), solved))
    return Problem(
        _statement(str(frames), string),
        [AFTER_FILLING if cold else rules.EMPTY, *[rules.WRITES] * writes,
         *rules.conventions(policies, settings)],
        [Question(QUESTIONS[field], [one.count(title, field) for title, one in titled])
         for field in fields],
        [block for title, one in titled for block in one.working(title, REASONS)])


def belady(dice: Dice, settings: Settings) -> Optional[Problem]:
    """Hardly one random string in a thousand shows the anomaly. So this starts from Belady's own
    (1 2 3 4 1 2 5 1 2 3 4 5, for 3 frames), and adds references and renames pages at random."""
    frames, policy = settings.frames, dice.choice(settings.policies)
    string = [*range(frames + 1), *range(frames - 1), frames + 1, *range(frames + 2)]
    length = settings.length or len(string) + dice.between(3, 6)
    if length < len(string):
        return None
    most_random = len(string) + 6  # more would seldom leave the anomaly, so the rest are repeats
    while len(string) < length:
        place, page = dice.below(len(string) + 1), dice.below(frames + 3)
        if len(string) >= most_random:
            page = string[max(place - 2, 0)]
        if page not in string[max(place - 1, 0):place + 1]:
            string.insert(place, page)
    names = dice.sample(range(max(10, frames + 3)), frames + 3)
    string = [names[page] for page in string]

    options = rules.options(policy, settings)
    fewer, more = (Solution(**options, frames=size, refs=listed(string, ","))
                   for size in (frames, frames + 1))
    if more["faults"] <= fewer["faults"]:
        return None
    titled = [(f"{rules.title(policy)} with {one['frames']} frames", one) for one in (fewer, more)]
    return Problem(
        _statement(f"either {frames} or {frames + 1}", string),
        [rules.EMPTY, *rules.conventions([policy], settings)],
        [Question(QUESTIONS["faults"], [one.count(title, "faults") for title, one in titled])],
        [Paragraph("More frames give more faults: this is Belady's anomaly. It can happen because "
                   "the larger memory does not always hold every page that the smaller one holds, "
                   "as it would under LRU or OPT."),
         *(block for title, one in titled for block in one.working(title, 0))])


def _counting(summary: str, policies: str, *fields: str) -> Kind:
    return Kind(summary, partial(count, fields), Settings(policies.split()),
                "policy frames pages length loadref ties", rules.PLAIN)


KINDS = {
    "faults": _counting("the faults of a string", "fifo lru opt", "faults"),
    "frequency": _counting("the same, for LFU, MFU and LIFO", "lfu mfu lifo", "faults"),
    "gclock": _counting("the same, for Clock and GCLOCK", "clock gclock", "faults"),
    "warm": _counting("faults without the cold ones, as Stallings counts", "opt lru fifo clock",
                      "warm_faults"),
    "write-backs": _counting("faults and write-backs of a string with writes", "lru clock-rm",
                             "faults", "writebacks"),
    "belady": Kind("a string that shows Belady's anomaly", belady, Settings(["fifo"], frames=3),
                   "policy frames length", ("fifo", "clock", "second-chance"), least_frames=3),
}
