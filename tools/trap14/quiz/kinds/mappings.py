"""Regions, mapped files, fork and a pager in user space.

The simulator knows only pages, so each problem is put to it as a reference string, and the worked
answer says how.
"""

from typing import Optional, Sequence

from trap14.quiz import rules
from trap14.quiz.dice import Dice
from trap14.quiz.problem import (Answer, Kind, Problem, Question, Settings, Step, differ, listed,
                                 number)
from trap14.quiz.solver import Solution
from trap14.typeset.blocks import Display, Paragraph, Table

PAGE = 4096
REGIONS = ("code", "data", "stack")
POLICIES = ("fifo", "clock", "lru")


def _address(dice: Dice, page: int) -> str:
    return hex(page * PAGE + 4 * dice.below(PAGE // 4))


def _marks(dice: Dice, count: int, chance: int) -> list[str]:
    return ["w" * dice.percent(chance) for _ in range(count)]


def _refs(*columns: Sequence[object]) -> str:
    return listed((listed(parts, "") for parts in zip(*columns)), ",")


def regions(dice: Dice, settings: Settings) -> Optional[Problem]:
    policy, starts = dice.choice(settings.policies), sorted(dice.sample(range(16, 240, 8), 3))
    # The simulator counts by process, so each region goes to it as one.
    places = [divmod(page, 2) for page in dice.string(dice.between(11, 14), 6)]
    marks = ["w" * (region > 0 and dice.percent(50)) for region, _ in places]
    solved = Solution(**rules.options(policy, settings), frames=3, refs=_refs(
        [f"{region + 1}:{page}" for region, page in places], marks))
    faults = [process["faults"] for process in solved.events("process")]
    if len(faults) < len(REGIONS) or len(set(faults)) == 1 or not solved["writebacks"]:
        return None

    accesses = [_address(dice, starts[region] + page) + mark
                for (region, page), mark in zip(places, marks)]
    fatal, why = dice.choice([
        (_address(dice, starts[0] + dice.below(2)) + "w", "writes to the code, which is read-only"),
        (_address(dice, dice.choice(starts) + 2), "lies past the end of a region"),
        (_address(dice, dice.choice(starts[:2]) - 1), "lies below the start of a region")])
    never_made = dice.sample(accesses, dice.between(1, 3))
    return Problem(
        [Paragraph(f"Pages have {PAGE} bytes, and the policy is {rules.title(policy)}. A process "
                   "has 3 frames, and these regions:"),
         Table([["Region", "First byte", "Last byte", "Writable"],
                *([name, hex(start * PAGE), hex((start + 2) * PAGE - 1),
                   "no" if name == "code" else "yes"] for name, start in zip(REGIONS, starts))]),
         Paragraph("It tries these accesses, in order:"),
         Display(listed([*accesses, fatal, *never_made]))],
        ["An access that no region allows ends the process, and brings no page in. No region "
         "grows.", rules.EMPTY, rules.WRITES, *rules.conventions([policy], settings)],
        [Question("Which access ends the process, counting from 1?",
                  [number("", len(places) + 1, f"{fatal} {why}.")]),
         Question("How many faults has each region had before that?",
                  [number(name, count, solved.faults_told())
                   for name, count in zip(REGIONS, faults)]),
         Question("How many write-backs have there been?", [number("", solved["writebacks"])])],
        [Paragraph(f"{fatal} {why}. In the table, 1:0 is the first page of the code, 2:0 of the "
                   "data and 3:0 of the stack."), *solved.working(rules.title(policy), 2)])


def mapped_file(dice: Dice, settings: Settings) -> Optional[Problem]:
    policy, pages = dice.choice(settings.policies), dice.string(12, 5)
    starts = dice.sample(range(16, 240, 8), 2)
    owners, marks = [dice.below(2) for _ in pages], _marks(dice, len(pages), 40)
    shared, apart = (Solution(**rules.options(policy, settings), frames=3, refs=refs) for refs in (
        _refs(pages, marks), _refs([f"{owner + 1}:" for owner in owners], pages, marks)))
    dirty = sorted(frame["page"] for frame in shared["memory"] if frame["m"])
    if shared["faults"] == apart["faults"] or not shared["writebacks"] or not 0 < len(dirty) < 3:
        return None
    return Problem(
        [Paragraph(f"Processes A and B map all of one file, shared: A at {starts[0] * PAGE:#x}, "
                   f"and B at {starts[1] * PAGE:#x}. Pages have {PAGE} bytes, the file's pages "
                   f"have 3 frames, and the policy is {rules.title(policy)}. They make these "
                   "accesses, each written as process:address."),
         Display(listed(f"{'AB'[owner]}:{_address(dice, starts[owner] + page)}{mark}"
                        for owner, page, mark in zip(owners, pages, marks)))],
        ["The file's pages are numbered from 0. Each has at most one frame, which both processes "
         "use, and an access by either is a reference to it.", rules.EMPTY, rules.WRITES,
         *rules.conventions([policy], settings)],
        [Question("How many pages cross the disk?", [shared.count("read", "faults"),
                                                     shared.count("written", "writebacks")]),
         Question("Then A calls msync() on the whole file. Which of its pages are written, in "
                  "rising order?", [Answer("", listed(dirty), "list")]),
         Question("How many pages would have been read into the same frames, had each process "
                  "mapped a file of its own?", [number("", apart["faults"], apart.faults_told())])],
        [Paragraph("An address less its mapping's start is an offset in the file. msync() writes "
                   "the pages that end with M = 1."),
         *shared.working("One file", 2), *apart.working("A file each", 0)])


def fork(dice: Dice, settings: Settings) -> Optional[Problem]:
    count = dice.between(6, 9)
    accesses = [(dice.choice("PC"), dice.below(count), "w" * dice.percent(65))
                for _ in range(settings.length)]
    writes = [(owner, page) for owner, page, mark in accesses if mark]
    if len(writes) < 6:
        return None
    # With room for all, the simulator's faults are first uses: of a page, or by each process.
    copied = Solution(policy="fifo", frames=count, refs=listed((page for _, page in writes), ","))
    trapped = Solution(policy="fifo", frames=2 * count, refs=listed(
        (f"{'PC'.index(owner) + 1}:{page}" for owner, page in writes), ","))
    faults = [process["faults"] for process in trapped.events("process")]
    if len(faults) < 2 or not differ([copied["faults"], trapped["faults"], len(writes)]):
        return None
    copies = [step["page"] for step in copied.references() if step["kind"] == "fault"]
    return Problem(
        [Paragraph(f"A process P has {count} writable pages, numbered from 0 and all in memory, "
                   "when it forks a child C. They then make these references, each written as "
                   "process:page."),
         Display(listed(f"{owner}:{page}{mark}" for owner, page, mark in accesses))],
        ["A w marks a write. Memory is ample, and page tables are not counted.",
         "Fork makes every page read-only in both. A write to a read-only page is a fault, after "
         "which the page is writable for the writer alone. The fault copies the page only if the "
         "other process still uses its frame."],
        [Question("How many faults does each process have?",
                  [number(name, total) for name, total in zip("PC", faults)]),
         Question("Which pages are copied, in order?", [Answer("", listed(copies), "list", steps=[
             Step(page, f"The next write to a page that is still shared is to page {page}.")
             for page in copies])]),
         Question("How many frames do the two hold in the end?",
                  [number("", count + copied["faults"])])],
        [Paragraph("Reads never fault. The first write to a page, by either, copies it. With the "
                   "writes alone and room for all, those are the faults of this run:"),
         copied.command(),
         Paragraph("Each process faults at its own first write to a page, copied or not. Here P is "
                   "process 1:"), trapped.command()])


def array(dice: Dice, settings: Settings) -> Optional[Problem]:
    size, frames = dice.choice([4, 8, 16, 32]), dice.between(3, 4)
    pages = dice.string(3 * frames + 3, frames + 3)
    indices = [(page * PAGE + dice.below(PAGE)) // size for page in pages]
    marks = _marks(dice, len(pages), 35)
    titled = [(rules.title(policy), Solution(**rules.options(policy, settings), frames=frames,
                                             refs=_refs(pages, marks)))
              for policy in settings.policies]
    if not differ([one["faults"] for _, one in titled]):
        return None
    return Problem(
        [Paragraph(f"A program's own fault handler pages an array through {frames} frames. Pages "
                   f"have {PAGE} bytes, an element has {size} bytes, and element 0 begins page 0. "
                   "The program uses the elements with these indices:"),
         Display(listed(f"{index}{mark}" for index, mark in zip(indices, marks)))],
        ["Memory starts empty, and the lowest free frame is used first.", rules.WRITES,
         *rules.conventions(settings.policies, settings)],
        [Question(text, [one.count(title, field) for title, one in titled]) for field, text in [
            ("faults", "How many times does the handler bring a page in?"),
            ("writebacks", "How many write-backs are there?")]],
        [Paragraph(f"A page holds {PAGE // size} elements."),
         *(block for title, one in titled for block in one.working(title, 2))])


KINDS = {
    "regions": Kind("the faults in each region, and the access that none allows", regions,
                    Settings(["fifo"]), "policy", POLICIES),
    "mapped-file": Kind("reads and writes of a file that two processes map", mapped_file,
                        Settings(["fifo", "lru"]), "policy", POLICIES),
    "fork": Kind("faults and copies after a fork with copy-on-write", fork, Settings(length=14),
                 "length"),
    "array": Kind("an array that a program pages for itself", array, Settings(["fifo", "clock"]),
                  "policy", POLICIES),
}
