"""Page tables of several levels: a walk through them, and their size."""

from typing import Optional

from trap14.events import Fields
from trap14.quiz.dice import Dice
from trap14.quiz.problem import Answer, Kind, Problem, Question, Settings, Step, listed, number
from trap14.quiz.translator import Translation, of_kind, physical_address, told
from trap14.typeset.blocks import Items, Paragraph, Table

VALID = 0x80  # in an entry of one byte. The bits below it hold a frame's number
ADDRESSES_TRIED = 40
KIB = 1024


def _tables(dice: Dice, levels: int, entries: int) -> tuple[int, dict[int, list[int]]]:
    """The frame of the top table, and the bytes in each table's frame."""
    unused = dice.sample(range(1, VALID), 64)
    root = unused.pop()
    tables, frames = {}, [root]
    for level in range(1, levels + 1):
        below = []
        for frame in frames:
            # An entry that is not valid still has bits that look like a frame's number.
            tables[frame] = [dice.below(VALID) for _ in range(entries)]
            valid = entries * 5 // 8 if level == levels else 5 - levels
            for index in dice.sample(range(entries), valid):
                below.append(unused.pop())
                tables[frame][index] = VALID | below[-1]
        frames = below
    return root, dict(sorted(tables.items()))


def _walk_question(address: str, access: Fields) -> Question:
    steps = access["steps"]
    split = told(steps, "bits") + ". " + told(steps, "split")
    entries = [Step(f"{step['contents']:#04x}", step["text"]) for step in of_kind(steps, "entry")]
    return Question(f"Translate the virtual address {address}.", [
        *(Answer(f"level {level} index", hex(index), "hex", why=split)
          for level, index in enumerate(access["indexes"], 1)),
        Answer("offset", hex(access["offset"]), "hex", why=split),
        physical_address("physical address", access, "hex", "entry")._replace(
            steps=entries, steps_title="contents of each entry that you read, in order")])


def walk(dice: Dice, _: Settings) -> Optional[Problem]:
    levels, page_size, address_bits = dice.choice([(2, 8, 9), (2, 16, 12), (3, 8, 12)])
    root, tables = _tables(dice, levels, page_size)
    rows = [[f"{frame:#04x}", *(f"{byte:02x}" for byte in table)]
            for frame, table in tables.items()]

    def solve(addresses: list[int]) -> Translation:
        return Translation([f"page {frame}: {' '.join(table)}" for frame, *table in rows],
                           dump="-", entry_format="valid-top", root=hex(root),
                           address_bits=address_bits, pagesize=page_size, entry_bytes=1,
                           refs=listed(map(hex, addresses), ","))

    tried = solve([dice.below(1 << address_bits) for _ in range(ADDRESSES_TRIED * levels)])
    # One address under each top-level entry, and the faults that come after the first level.
    mapped = {access["indexes"][0]: access["address"] for access in tried["translations"]
              if not access["fault"]}
    faults = [access["address"] for access in tried["translations"]
              if access["fault"] and len(of_kind(access["steps"], "entry")) > 1]
    if len(mapped) < 2 or not faults:
        return None
    addresses = dice.sample([*dice.sample(mapped.values(), 2), dice.choice(faults)], 3)
    solved, names = solve(addresses), [f"{address:#05x}" for address in addresses]
    return Problem(
        [Paragraph(f"A small machine has virtual addresses of {address_bits} bits, pages of "
                   f"{page_size} bytes, and a page table with {levels} levels. A page-table entry "
                   "has 1 byte, and each table fills one page. The top-level table is in frame "
                   f"{root:#04x}."),
         Paragraph("Each row below shows the bytes of one frame of physical memory, from byte 0 "
                   "on the left. All numbers in the table are hexadecimal."),
         Table([["Frame", *(f"+{place:x}" for place in range(page_size))], *rows])],
        ["Level 1 is the top level. Its index is in the highest bits of the virtual address.",
         "The highest bit of an entry is the valid bit, and the other 7 bits are a frame number. "
         "At the last level, that frame holds the page. At any other level, it holds the next "
         "table.",
         "An entry whose valid bit is 0 ends the walk with a page fault. Then write \"fault\" for "
         "the physical address, but still give every index and the offset.",
         "Give all numbers in hexadecimal."],
        list(map(_walk_question, names, solved["translations"])),
        [Items(solved.geometry("offset", "page", "entries", "levels")),
         *solved.each_address(names), *solved.command()])


def _regions(dice: Dice, address_bits: int) -> dict[str, tuple[int, int]]:
    """The first and the last address of each. Their sizes are multiples of the largest page."""
    unit, top = 64 * KIB, 1 << address_bits
    code, heap = dice.choice([0, 0x400000]), dice.between(1, 7) << 28
    return {"Code": (code, code + dice.between(1, 16) * unit - 1),
            "Heap": (heap, heap + dice.between(3, 100) * KIB * KIB - 1),
            "Stack": (top - dice.choice([1, 2, 4, 16, 128]) * unit, top - 1)}


def table_size(dice: Dice, _: Settings) -> Optional[Problem]:
    address_bits = dice.choice([32, 32, 34, 36, 38, 39, 40, 42, 43, 46, 47, 48])
    page_kib, entry_bytes = dice.choice([1, 2, 4, 4, 8, 16]), dice.choice([4, 8])
    physical_bits, regions = dice.between(31, 34), _regions(dice, address_bits)
    machine: dict[str, object] = {"address_bits": address_bits, "pagesize": f"{page_kib}K",
                                  "entry_bytes": entry_bytes, "physical_bits": physical_bits}
    solved = Translation((), **machine, mapped=listed(
        (f"{first:#x}..{last:#x}" for first, last in regions.values()), ","))
    steps, widths = solved["geometry_steps"], solved["index_bits"]
    counts = [Step(str(step["tables"]), step["text"]) for step in of_kind(steps, "level-size")]
    if len(widths) > 4 or int(counts[-1].value) <= len(regions):
        return None

    flat = Translation((), **machine, levels=1)
    return Problem(
        [Paragraph(f"A machine has virtual addresses of {address_bits} bits, physical addresses "
                   f"of {physical_bits} bits, and pages of {page_kib} KiB. A page-table entry has "
                   f"{entry_bytes} bytes. A process uses all the addresses in these three "
                   "regions, and no others:"),
         Table([["Region", "First address", "Last address"],
                *([name, hex(first), hex(last)] for name, (first, last) in regions.items())])],
        ["A single-level page table has an entry for every virtual page, used or not. An "
         "inverted page table has an entry of the same size for every frame that a physical "
         "address can name.",
         "In the multi-level page table, each table below the top level fills exactly one page. "
         "The top-level index has the bits that are left over. There are as few levels as will "
         "let the top-level table fit in one page.",
         "The top-level table has one entry for each value of its index. Do not round its size up "
         "to a whole page. Any other table exists only if the process uses an address that it "
         "covers.",
         "Give exact sizes in bytes. 1 KiB is 1024 bytes."],
        [Question("How many bits does each part of a virtual address have?",
                  [number("offset", solved["offset_bits"], told(steps, "offset")),
                   number("page number", sum(widths), told(steps, "page"))]),
         Question("How many bytes would each of these page tables take?",
                  [Answer("single-level", str(flat["table_bytes"]), unit="bytes",
                          why=told(steps, "flat-size")),
                   Answer("inverted", str(solved["inverted_bytes"]), unit="bytes",
                          why=told(steps, "frame", "inverted-size"))]),
         Question("The machine uses a multi-level page table. List the number of bits in each "
                  "level's index, top level first.",
                  [Answer("", listed(widths), "list", why=told(steps, "entries", "levels"))]),
         Question("List the number of tables that this process needs at each level, top level "
                  "first.",
                  [Answer("", listed(count.value for count in counts), "list", steps=counts)]),
         Question("How many bytes do those tables take in all?",
                  [Answer("", str(solved["table_bytes"]), unit="bytes",
                          why=told(steps, "level-size", "size"))])],
        [Items([step["text"] for step in steps]), *solved.command()])


KINDS = {
    "walk": Kind("a walk through a page table of two or three levels", walk, Settings(), ""),
    "table-size": Kind("the sizes of single-level, multi-level and inverted tables", table_size,
                       Settings(), ""),
}
