"""trap14 options: the one table of options, as the kernel and the simulator have it."""

import textwrap
from typing import Any

from trap14 import console, simulator
from trap14.flags import Parser

GROUPS = {
    (True, True): "For run, sim and compare:",
    (True, False): "For the kernel only (run, and compare --kernel):",
    (False, True): "For the simulator only (sim and compare):",
}


def main(arguments: list[str]) -> int:
    parser = Parser("options", "[--json]", "Lists the key=value options.")
    parser.add_argument("--json", action="store_true", help="print them as one JSON object")
    as_json = parser.parse_args(arguments).json
    rows = simulator.options()
    if as_json:
        console.print_json({"options": rows})
        return 0
    for users, heading in GROUPS.items():
        print(heading)
        print(*(describe(row) for row in rows if (row["kernel"], row["simulator"]) == users),
              sep="\n", end="\n\n")
    print("Keys and policy names ignore letter case, and _ is the same as -.")
    print("trap14 translate --help lists the options of translate.")
    return 0


def describe(row: dict[str, Any]) -> str:
    says_default = "default" in row["help"] or row["default"] in (None, "")
    text = row["help"] if says_default else f"{row['help']} (default: {row['default']})"
    return textwrap.fill(text, 100, initial_indent=f"  {row['name']}={row['values']} ".ljust(30),
                         subsequent_indent=" " * 30)
