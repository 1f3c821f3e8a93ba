"""Memory starts full, as a table gives it."""

from typing import Optional

from trap14.quiz import rules
from trap14.quiz.dice import Dice
from trap14.quiz.problem import Answer, Kind, Problem, Question, Settings, differ, listed
from trap14.quiz.solver import Solution
from trap14.typeset.blocks import Display, Items, Paragraph, Table

HANDS = ("clock", "clock-rm", "nth-chance")


def _preload(pages: list[int], modified: list[int]) -> str:
    return listed((f"{page}{'w' * bit}" for page, bit in zip(pages, modified)), ",")


def _table(**columns: list[int]) -> Table:
    rows = [[str(frame), *map(str, row)] for frame, row in enumerate(zip(*columns.values()))]
    return Table([["Frame", *(name.replace("_", " ") for name in columns)], *rows])


def state(dice: Dice, settings: Settings) -> Optional[Problem]:
    frames, policies = settings.frames, settings.policies
    wanted, *pages = dice.sample(range(max(10, frames + 1)), frames + 1)
    # The least pair of bits occurs once, or NRU would have to draw lots.
    least, *others = [(0, 0), (0, 1), (1, 0), (1, 1)][dice.below(2):]
    pairs = dice.sample([least, *(dice.choice(others) for _ in pages[1:])], frames)
    referenced, modified = [pair[0] for pair in pairs], [pair[1] for pair in pairs]
    # A page whose R is set was used after the last tick, and so after any other.
    loaded = dice.sample(range(20, 200), frames)
    used = [time + 50 * bit for time, bit in zip(dice.sample(range(200, 250), frames), referenced)]
    hand = dice.below(frames)
    if "second-chance" in policies and not referenced[loaded.index(min(loaded))]:
        return None  # no page would get its second chance

    solved = [Solution(policy=policy, frames=frames, preload=_preload(pages, modified),
                       preload_r=listed(referenced, ","), preload_loaded=listed(loaded, ","),
                       preload_used=listed(used, ","),
                       **({"hand": hand} if policy.startswith("clock") else {}), refs=wanted)
              for policy in policies]
    if not differ([one["victims"][0] for one in solved]):
        return None
    titled = list(zip(map(rules.title, policies), solved))
    return Problem(
        [Paragraph(f"A process's {frames} frames hold these pages when it refers to page "
                   f"{wanted}."),
         _table(Page=pages, Loaded=loaded, Last_used=used, R=referenced, M=modified)],
        ["Each policy starts from the table as it stands.",
         *(text for text in rules.conventions(policies, settings, hand)
           if text not in rules.R_BITS)],
        [Question("Which page is evicted?",
                  [Answer(title, one["victims"][0], why=one.evictions()[0].why)
                   for title, one in titled])],
        [Items([f"{title} evicts page {one['victims'][0]}: {one.references()[0]['reason']}."
                for title, one in titled]), *(one.command() for one in solved)])


def hand_turns(dice: Dice, settings: Settings) -> Optional[Problem]:
    frames, policy = settings.frames, dice.choice(settings.policies)
    page_count = settings.pages or frames + 3
    pages, hand = dice.sample(range(page_count), frames), dice.below(frames)
    referenced = [int(dice.percent(60)) for _ in pages]
    modified = [int(dice.percent(40)) for _ in pages]
    string = [f"{page}{'w' * dice.percent(30)}"
              for page in dice.string(settings.length, page_count)]

    other = "clock-rm" if policy == "clock" else "clock"
    solved, rival = (
        Solution(**rules.options(name, settings), frames=frames, preload=_preload(pages, modified),
                 preload_r=listed(referenced, ","), hand=hand, show="bits",
                 refs=listed(string, ","))
        for name in (policy, other))
    if len(solved["victims"]) < 2 or solved["victims"] == rival["victims"]:
        return None
    return Problem(
        [Paragraph(f"A process's {frames} frames hold these pages, and the policy is "
                   f"{rules.title(policy)}."), _table(Page=pages, R=referenced, M=modified),
         Paragraph("It then refers to these pages:"), Display(listed(string))],
        [*rules.conventions([policy], settings, hand), rules.WRITES],
        [Question("Which pages are evicted, in order?", [solved.victims("")]),
         Question("How many write-backs are there?", [solved.count("", "writebacks")])],
        solved.working(rules.title(policy)))


KINDS = {
    "state": Kind("the victim, from a table of load times, last uses, R and M", state,
                  Settings(["nru", "fifo", "lru", "second-chance"], frames=4), "policy frames",
                  ("nru", "fifo", "lifo", "lru", "mru", "second-chance", "clock", "clock-rm"),
                  least_frames=3),
    "hand": Kind("a clock's victims, from given R and M bits and a given hand", hand_turns,
                 Settings(["clock", "clock-rm"], frames=4, length=8),
                 "policy frames pages length loadref", HANDS),
    "nth-chance": Kind("the same, for Nth chance", hand_turns,
                       Settings(["nth-chance"], frames=4, length=10),
                       "frames pages length loadref", HANDS),
}
