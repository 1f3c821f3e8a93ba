"""trap14 experiment: prepared measurements for lectures."""

from typing import Iterator, Sequence

from trap14 import console
from trap14.events import Fields
from trap14.experiments import daemon, thrashing, tlb
from trap14.flags import Parser, whole_number

DESCRIPTION = """\
thrashing  draws CPU utilisation against the number of processes, with load
           control off and on
daemon     shows what the pageout daemon and prepaging save
tlb        draws TLB misses against the pages touched, and shows the cost of
           flushing the TLB at each switch, and what larger pages would save

They run under timer=steady, so their figures repeat."""

EXPERIMENTS = {"thrashing": thrashing.parts, "daemon": daemon.parts, "tlb": tlb.parts}
ROUNDS = 20


def main(arguments: list[str]) -> int:
    parser = Parser("experiment", "|".join(EXPERIMENTS) + " [FLAG...]", DESCRIPTION)
    parser.add_argument("--json", action="store_true", help="print the rows as one JSON object")
    parser.add_argument("--rounds", type=whole_number(2, 100000), default=ROUNDS, metavar="N",
                        help=f"how often each process visits each of its pages ({ROUNDS})")
    parser.add_argument("--disk", choices=("hdd", "ssd"), type=str.lower, default="hdd",
                        help="the swap disk's speed (hdd)")
    parser.add_machine_flags()
    flags = parser.read(arguments)
    if len(flags.words) != 1 or flags.words[0] not in EXPERIMENTS or flags.program:
        parser.error("name one experiment: thrashing, daemon or tlb")
    flags.timeout = None

    parts = EXPERIMENTS[flags.words[0]](flags)
    if flags.json:
        console.print_json({"experiment": flags.words[0], "rows": [
            {"part": part.name, **row} if len(parts) > 1 else row
            for part in parts for row in part.rows]})
        return 0
    for part in parts:
        print(part.title if part is parts[0] else f"\n{part.title}", end="\n\n", flush=True)
        rows = _print_as_they_come(part.rows)
        if part.chart:
            print("", *part.chart(rows), sep="\n")
    return 0


def _print_as_they_come(rows: Iterator[Fields]) -> list[Fields]:
    printed: list[Fields] = []
    widths: Sequence[int] = []
    for row in rows:
        if not widths:
            widths = [max(len(key), len(str(value)), 7) for key, value in row.items()]
            print("  ".join(key.rjust(width) for key, width in zip(row, widths)))
        print("  ".join(str(value).rjust(width) for value, width in zip(row.values(), widths)),
              flush=True)
        printed.append(row)
    return printed
