"""TLBs: the sets and tags of some addresses, and the access time that a hit ratio gives."""

from decimal import Decimal
from typing import Optional

from trap14.events import Fields
from trap14.quiz import rules
from trap14.quiz.dice import Dice
from trap14.quiz.problem import Answer, Kind, Problem, Question, Settings, listed, number
from trap14.quiz.translator import Translation, of_kind, physical_address, told
from trap14.typeset.blocks import Block, Heading, Items, Paragraph, Table

PAGES, ADDRESSES, WAYS = 8, 5, 2
VICTIMS = {"lru": "the entry that was used least recently. Both a hit and a load count as a use",
           "fifo": "the entry that was loaded earliest, even if it has been used since"}


def _look_up_question(access: Fields) -> Question:
    steps = access["steps"]
    split = told(steps, "split", "tlb-set")
    return Question(f"The process reads from {access['address']:#x}.", [
        number("set", access["tlb_set"], split),
        Answer("tag", hex(access["tlb_tag"]), "hex", why=split),
        Answer("hit or miss", "hit" if access["tlb_hit"] else "miss", "word", words=["hit", "miss"],
               why=told(steps, "tlb-set", "tlb-look-up")),
        physical_address("physical address", access, "hex", "split", "tlb-look-up", "entry")])


def _hits(solved: Translation) -> list[bool]:
    return [access["tlb_hit"] for access in solved["translations"]]


def tlb_sets(dice: Dice, settings: Settings) -> Optional[Problem]:
    policy, sets = dice.choice(settings.policies), dice.choice([2, 4, 4, 8])
    address_bits, page_size = dice.choice([(13, 32), (14, 64), (15, 128), (16, 256), (16, 128)])
    frames = dict(zip(dice.sample(range(1, 256), PAGES), dice.sample(range(1, 64), PAGES)))
    machine: dict[str, object] = {"address_bits": address_bits, "pagesize": page_size,
                                  "tlb": sets * WAYS, "tlb_ways": WAYS}
    by_set: dict[int, list[Fields]] = {}
    for access in Translation((), **machine, refs=listed(
            (hex(page * page_size) for page in frames), ","))["translations"]:
        by_set.setdefault(access["tlb_set"], []).append(access)
    rivals = [access["page"] for access in max(by_set.values(), key=len)][:WAYS + 1]
    if len(rivals) <= WAYS:
        return None
    loaded = [access for _, own in sorted(by_set.items())
              for access in own[:WAYS if own[0]["page"] in rivals else dice.between(1, WAYS)]]

    # All but one of the addresses compete for one set.
    pages = dice.sample(rivals, 2)
    while len(pages) < ADDRESSES - 1:
        pages.append(dice.choice([page for page in rivals if page != pages[-1]]))
    pages.insert(dice.below(ADDRESSES), dice.choice([one for one in frames if one not in rivals]))
    addresses = [hex(page * page_size + dice.below(page_size)) for page in pages]

    def pairs(some: list[int]) -> str:
        return listed((f"{page:#x}:{frames[page]:#x}" for page in some), ",")

    solved, other = (
        Translation((), **machine, tlb_policy=name, map=pairs(sorted(frames)),
                    tlb_preload=pairs([access["page"] for access in loaded]),
                    refs=listed(addresses, ","))
        for name in (policy, "lru" if policy == "fifo" else "fifo"))
    if _hits(solved) == _hits(other):
        return None

    shape = solved["geometry_steps"]
    return Problem(
        [Paragraph(f"A machine has virtual addresses of {address_bits} bits, and pages of "
                   f"{page_size} bytes. Its TLB has {sets * WAYS} entries, and is {WAYS}-way set "
                   f"associative with {rules.title(policy)} replacement. At the start, the TLB "
                   "holds these valid entries, and its other entries are empty:"),
         Table([["Set", "Tag", "Frame"],
                *([str(access["tlb_set"]), hex(access["tlb_tag"]), hex(frames[access["page"]])]
                  for access in loaded)]),
         Paragraph("The page table of the running process has these valid entries:"),
         Table([["Page", *map(hex, sorted(frames))],
                ["Frame", *(hex(frames[page]) for page in sorted(frames))]])],
        ["The lowest bits of the virtual page number are the set index, and its other bits are "
         "the tag.",
         "The reads happen in the order of the questions, and each read may change the TLB.",
         "After a miss, the page's entry is loaded into its set. If the set is full, the new "
         f"entry replaces {VICTIMS[policy]}.",
         "If a set starts with two entries, the one that is listed first was loaded earlier, and "
         "was also used less recently.",
         "Give tags and physical addresses in hexadecimal."],
        [Question("How many bits do the set index and the tag have?",
                  [number(label, solved[member], told(shape, "offset", "page", "tlb-shape"))
                   for label, member in (("set index", "tlb_set_bits"), ("tag", "tlb_tag_bits"))]),
         Question("What is the TLB's reach: how many bytes can it map when it is full?",
                  [Answer("", str(solved["tlb_reach"]), unit="bytes",
                          why=told(shape, "tlb-reach"))]),
         *map(_look_up_question, solved["translations"])],
        [Items([step["text"] for step in shape]),
         *solved.each_address(addresses), *solved.command()])


def _time(label: str, step: Fields) -> Answer:
    return Answer(label, str(step["ns"]), unit="ns", why=step["text"])


def _effective_time(solved: Translation) -> Answer:
    return Answer("", f"{Decimal(solved['effective_ns']):.1f}", "decimal", "ns",
                  why=told(solved["time_steps"], "effective-time"))


def _sums(title: str, solved: Translation) -> list[Block]:
    return [Heading(3, title), Items([step["text"] for step in solved["time_steps"]]),
            *solved.command()]


def hit_ratio(dice: Dice, _: Settings) -> Optional[Problem]:
    levels, memory = dice.between(1, 4), 10 * dice.between(5, 20)
    look_up, percent = dice.choice([1, 2, 5, 10, 20]), dice.between(80, 99)
    fault_ms, one_in = dice.between(2, 9), dice.choice([1, 2, 4, 5]) * 10**dice.between(5, 6)
    machine: dict[str, object] = {"levels": levels, "tlb_ns": look_up, "memory_ns": memory,
                                  "tlb_hit": f"{percent}%"}
    resident = Translation((), **machine)
    paged = Translation((), **machine, fault_rate=f"1/{one_in}", fault_ns=f"{fault_ms}ms")
    # Books differ by less than 0.01 ns at these rates. That must not change the rounded answer.
    if int(paged["effective_ns"] * 100) % 10 in (4, 5):
        return None

    hit, miss, fault = of_kind(paged["time_steps"], "time")
    return Problem(
        [Paragraph(f"A machine has a TLB, and a page table with {levels} level{'s' * (levels > 1)} "
                   f"in main memory. A TLB look-up takes {look_up} ns, and a memory access takes "
                   f"{memory} ns. The TLB hit ratio is {percent}%.")],
        ["Every access begins with a TLB look-up, and ends with one memory access for the data. "
         "No steps overlap, and there are no other caches.",
         "After a TLB miss, the walk through the page table takes one memory access for each "
         "level. The look-up is not repeated after the walk, unless there is a page fault.",
         "An access that faults misses in the TLB, and walks through every level. Then the fault "
         "is served, which also loads the TLB. The access starts again, and hits in the TLB.",
         "The hit ratio and the fault rate are both fractions of all accesses. An access that "
         "faults counts as one of the misses, so the hit ratio does not change.",
         "Give times in nanoseconds, and effective access times to one decimal place."],
        [Question("How long does an access to a page in memory take?",
                  [_time("TLB hit", hit), _time("TLB miss", miss)]),
         Question("What is the effective access time if there are no page faults?",
                  [_effective_time(resident)]),
         Question(f"Serving a page fault takes {fault_ms} ms. How long does an access that faults "
                  "take, from its start to its end?", [_time("", fault)]),
         Question(f"What is the effective access time if 1 access in {one_in:,} faults?",
                  [_effective_time(paged)])],
        [*_sums("Without page faults", resident), *_sums("With page faults", paged)])


KINDS = {
    "tlb-sets": Kind("sets, tags, hits and misses in a set-associative TLB", tlb_sets,
                     Settings(list(VICTIMS)), "policy", list(VICTIMS)),
    "hit-ratio": Kind("the effective access time, from a hit ratio and a fault rate", hit_ratio,
                      Settings(), ""),
}
