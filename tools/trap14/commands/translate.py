"""trap14 translate with flags. Without any, cli.py hands the process straight to the simulator."""

import json

from trap14 import console, simulator
from trap14.commands.options import describe
from trap14.errors import Failure
from trap14.flags import Parser, seconds

DESCRIPTION = """\
Solves a problem about page tables, TLBs or segments, and prints the working.
It never evicts a page: use trap14 sim for page replacement."""

EPILOG = """\
examples:
  trap14 translate pagesize=1K map=0:4,1:7,3:2 refs=1052,2221
  trap14 translate address-bits=39 entry-bytes=8 mapped=0..0x7fffffff
  trap14 translate levels=1 tlb-ns=10 memory-ns=80 tlb-hit=0.6
  trap14 translate segments=219:600,2300:14 refs=0:430,1:10

key=value options:
{options}

docs/translation.md has an example of each kind of problem."""

# The table of options describes these as a replay uses them.
OWN_HELP = {
    "refs": "the addresses to translate, as in 1052,2221 or 0x41c,0x8ad",
    "trace": "a file with the addresses",
    "repeat": "translate the addresses this many times",
    "pagesize": "the size of a page, which is a power of two (default: 4K)",
    "address-bits": "the width of a virtual address (default: 32)",
    "format": "hex or binary: the base of numbers that have no mark (default: decimal)",
    "levels": "the number of levels of tables (default: enough for each table to fit in a page)",
}


def _epilog() -> str:
    rows = json.loads(simulator.call(["--translate-options"], brief=True))
    return EPILOG.format(options="\n".join(
        describe({**row, "help": OWN_HELP.get(row["name"], row["help"])}) for row in rows))


def main(arguments: list[str]) -> int:
    parser = Parser("translate", "[FLAG...] key=value...", DESCRIPTION, _epilog)
    output = parser.add_mutually_exclusive_group()
    output.add_argument("--json", action="store_true",
                        help="print the answers and each step as one JSON object")
    output.add_argument("--table", choices=("markdown", "latex", "csv"), type=str.lower,
                        help="print the table of answers alone, in this format")
    parser.add_argument("--timeout", metavar="SECONDS", type=seconds,
                        help="give up after this time, with status 124")
    flags = parser.read(arguments)
    if flags.program:
        raise Failure("translate runs no programs: give it addresses with refs= or trace=")
    if not flags.json and not flags.table:
        simulator.call(["--translate", *flags.words], timeout=flags.timeout, stdout=console.STDOUT)
        return 0

    result = json.loads(simulator.call(["--translate-json", *flags.words], timeout=flags.timeout))
    rows = result.pop("table")
    if flags.json:
        console.print_json({**result, "exit": 0})
    else:
        from trap14 import frame_table

        written = frame_table.written({"rows": rows, "notes": []}, flags.table)
        console.write(console.STDOUT, written.encode())
    return 0
