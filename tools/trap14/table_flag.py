"""--table, of run and sim: the frame table alone on standard output, in another format."""

import argparse
import json
from pathlib import Path
from typing import Sequence

from trap14 import console, words
from trap14.errors import Failure


def add(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--table", choices=("markdown", "latex", "csv"), type=str.lower,
                        help="print the frame table alone, in this format")


def options(flags: argparse.Namespace, given: Sequence[str]) -> list[str]:
    """Those given, and the ones that put the table in the event log if it is wanted."""
    if not flags.table:
        return list(given)
    if flags.json or words.plain_name(words.value(given, "table") or "") == "off":
        raise Failure("--table goes with neither --json nor table=off")
    return words.with_default([*words.without(given, "table"), "table=on"], "events=summary")


def for_comparison(given: Sequence[str]) -> list[str]:
    """A comparison prints no table and no narration, but table=on asks for a long run's lists."""
    is_on = words.plain_name(words.value(given, "table") or "") == "on"
    return [*words.without(given, "table", "narrate"), "table=on" if is_on else "table=off"]


def show(log: Path, form: str) -> None:
    from trap14 import frame_table  # most runs do without, and start the sooner

    with log.open("rb") as lines:
        found = next((line for line in lines if line.startswith(b'{"event":"table"')), None)
    if not found:
        raise Failure("--table: this run has no frame table")
    console.write(console.STDOUT, frame_table.written(json.loads(found), form).encode())
