"""Segmentation: a base and a length for each segment."""

from typing import Optional

from trap14.quiz.dice import Dice
from trap14.quiz.problem import Kind, Problem, Question, Settings, listed
from trap14.quiz.translator import Translation, physical_address
from trap14.typeset.blocks import Paragraph, Table

SEGMENTS = 5


def segments(dice: Dice, _: Settings) -> Optional[Problem]:
    placed, end = [], 0
    for length in dice.sample(range(20, 900, 10), SEGMENTS):
        base = end + dice.between(1, 600)
        placed.append((base, length))
        end = base + length
    table = dice.sample(placed, SEGMENTS)
    # The first offset is on one side or the other of its segment's end.
    first, *others = dice.sample(range(SEGMENTS), SEGMENTS)
    addresses = dice.sample(
        [(first, table[first][1] - dice.below(2)),
         *((segment, dice.below(table[segment][1] * 3 // 2)) for segment in others)], SEGMENTS)
    solved = Translation(segments=listed((f"{base}:{length}" for base, length in table), ","),
                         refs=listed((f"{segment}:{offset}" for segment, offset in addresses), ","))
    if solved["faults"] not in (1, 2):
        return None

    names = [f"({segment}, {offset})" for segment, offset in addresses]
    return Problem(
        [Paragraph("A machine uses segmentation without paging. A process has this segment table:"),
         Table([["Segment", "Base", "Length"],
                *([str(segment), *map(str, row)] for segment, row in enumerate(table))])],
        ["A logical address is written as (segment, offset). All numbers are decimal.",
         "Lengths are in bytes. The first byte of a segment has the offset 0, and is at the "
         "segment's base.",
         "An address outside its segment causes a segmentation fault. Write \"fault\" for it."],
        [Question("What is the physical address for each of these logical addresses?",
                  [physical_address(name, access, "number", "segment", "limit")
                   for name, access in zip(names, solved["translations"])])],
        [*solved.each_address(names), *solved.command()])


KINDS = {"segments": Kind("physical addresses from a segment table", segments, Settings(), "")}
