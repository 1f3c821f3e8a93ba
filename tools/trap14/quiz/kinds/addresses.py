"""Virtual addresses: where each lies in physical memory, and how long it takes to get there."""

from typing import NamedTuple, Optional

from trap14.quiz import rules
from trap14.quiz.dice import Dice
from trap14.quiz.problem import Answer, Kind, Problem, Question, Settings, listed, number
from trap14.quiz.solver import Solution
from trap14.typeset.blocks import Block, Display, Items, Paragraph, Table

FRAMES = 3


class Scene(NamedTuple):
    """A full memory and a few addresses."""

    page_size: int
    addresses: list[str]
    options: dict[str, object]
    statement: list[Block]


def _scene(dice: Dice, policy: str, length: int) -> Scene:
    page_size = dice.choice([256, 512, 1024, 2048, 4096])
    absent, *pages = dice.sample(range(1, 10), FRAMES + 1)
    frames = sorted(dice.sample(range(1, 10), FRAMES))
    loaded, used = dice.sample(range(10, 60), FRAMES), dice.sample(range(60, 100), FRAMES)
    string = [absent, *dice.sample(pages, 2)]
    string += [dice.choice([absent, *pages]) for _ in range(length - len(string))]
    addresses = [hex(page * page_size + dice.below(page_size))
                 for page in dice.sample(string, length)]
    return Scene(
        page_size, addresses,
        {"frames": FRAMES, "pagesize": page_size, "preload": listed(pages, ","),
         "preload_loaded": listed(loaded, ","), "preload_used": listed(used, ","),
         "frame_numbers": listed(frames, ",")},
        [Paragraph(f"Pages have {page_size} bytes, and the policy is {rules.title(policy)}. A "
                   f"process has these {FRAMES} frames, and can get no more."),
         Table([["Frame", "Page", "Loaded", "Last used"],
                *(list(map(str, row)) for row in zip(frames, pages, loaded, used))]),
         Paragraph("It then reads from these virtual addresses, in order:"),
         Display(listed(addresses))])


def translation(dice: Dice, settings: Settings) -> Optional[Problem]:
    policy = dice.choice(settings.policies)
    scene = _scene(dice, policy, 3)
    solved, rival = (Solution(policy=name, **scene.options, refs=listed(scene.addresses, ","))
                     for name in (policy, "lru" if policy == "fifo" else "fifo"))
    pages = [step["page"] for step in solved.references()]
    if solved["physical"] == rival["physical"] or solved["faults"] == 3:
        return None

    questions, sums = [], []
    for address, page_name, physical in zip(scene.addresses, pages, solved["physical"]):
        page, (frame, offset) = int(page_name, 0), divmod(physical, scene.page_size)
        sums.append(f"{address} = {page} x {scene.page_size:#x} + {offset:#x}. In frame {frame}, "
                    f"that is {frame} x {scene.page_size:#x} + {offset:#x} = {physical:#x}.")
        questions.append(Question(f"Translate {address}.", [
            answer._replace(why=sums[-1]) for answer in (
                number("page", page), Answer("offset", hex(offset), "hex"), number("frame", frame),
                Answer("physical address", hex(physical), "hex"))]))
    return Problem(
        scene.statement,
        [*rules.conventions([policy], settings), "A page that faults takes its victim's frame.",
         "Give offsets and addresses in hexadecimal."],
        questions, [Items(sums), *solved.working(rules.title(policy))])


def _timed(dice: Dice, settings: Settings, has_tlb: bool) -> Optional[Problem]:
    policy = dice.choice(settings.policies)
    scene = _scene(dice, policy, 5)
    levels, memory = dice.between(1, 3), 10 * dice.between(5, 20)
    fault, look_up = 1_000_000 * dice.between(2, 9), dice.choice([1, 2, 5, 10, 20])
    solved = Solution(policy=policy, **scene.options, levels=levels, memory_ns=memory,
                      fault_ns=fault, **({"tlb": 2, "tlb_ns": look_up} if has_tlb else {}),
                      refs=listed(scene.addresses, ","))
    times = solved["access_ns"]
    if len(set(times)) < (3 if has_tlb else 2):  # every case is to occur
        return None

    walk = (f"The page table has {levels} level{'s' * (levels > 1)}, and a walk through it takes "
            "one memory access for each, also when it finds the page absent.")
    if has_tlb:
        steps = [f"The TLB has 2 entries and starts empty. Every access begins with a look-up, of "
                 f"{look_up} ns. A miss is followed by a walk, which loads the page's entry if the "
                 "page is in memory. A full TLB drops its least recently used entry.",
                 "Serving a fault removes the victim's entry, if it has one, and then loads the "
                 "new page's. The access starts again, and hits in the TLB."]
        cases = [f"A hit in the TLB: {look_up} + {memory}",
                 f"A miss: {look_up} + {levels} x {memory} + {memory}",
                 f"A fault: {look_up} + {levels} x {memory} + {fault} + {look_up} + {memory}"]
    else:
        steps = ["There is no TLB, so every access begins with a walk. After a fault the access "
                 "starts again, with another walk."]
        cases = [f"A page in memory: {levels} x {memory} + {memory}",
                 f"A fault: {levels} x {memory} + {fault} + {levels} x {memory} + {memory}"]
    sums = {time: f"{case} = {time} ns." for case, time in zip(cases, sorted(set(times)))}
    return Problem(
        scene.statement,
        [*rules.conventions([policy], settings),
         f"A memory access takes {memory} ns, and serving a fault {fault // 1_000_000} ms.", walk,
         *steps, "The last step of an access is the memory access for the data itself."],
        [Question("How many nanoseconds does each access take?",
                  [Answer(address, str(time), unit="ns", why=sums[time])
                   for address, time in zip(scene.addresses, times)]),
         Question("What is their mean in nanoseconds, the effective access time, to one decimal "
                  "place?",
                  [Answer("", f"{solved['effective_ns']:.1f}", "decimal", "ns",
                          why=f"The {len(times)} times add up to {sum(times)} ns.")])],
        [Items(list(sums.values())), *solved.working(rules.title(policy))])


USUAL = Settings(["lru", "fifo"])
KINDS = {
    "addresses": Kind("the page, offset, frame and physical address of each reference", translation,
                      USUAL, "policy", USUAL.policies),
    "access-time": Kind("access times with the cost of a fault",
                        lambda dice, settings: _timed(dice, settings, has_tlb=False),
                        USUAL, "policy", USUAL.policies),
    "tlb": Kind("the same with a TLB", lambda dice, settings: _timed(dice, settings, has_tlb=True),
                USUAL, "policy", USUAL.policies),
}
