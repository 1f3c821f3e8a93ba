"""Adds up the kernel's tallies for each line, each function and each object."""

import re
from pathlib import Path
from typing import Callable, Iterable, Mapping, Sequence

from trap14.events import Fields

COUNTS = ("faults", "first_touches", "refaults", "copies", "writebacks")
Sources = Mapping[str, Sequence[str]]  # the lines of each file, by its short name


def read_sources(names: Mapping[str, str]) -> Sources:
    """A file that cannot be read is left out. Lines end where the compiler says that they do."""
    sources = {}
    for path, name in names.items():
        try:
            text = Path(path).read_bytes().decode("utf-8-sig", "replace")
        except OSError:
            continue
        sources[name] = [re.sub(r"[\x00-\x1f\x7f-\x9f]", " ", line.expandtabs(4)).rstrip()
                         for line in re.split(r"\r\n?|\n", text.rstrip())]
    return sources


def add_up(tallies: Sequence[Fields], sources: Sources) -> Fields:
    """The members `lines`, `functions` and `objects` of a profile. The most faults come first."""
    def text_of(file: str, number: int) -> Fields:
        lines = sources.get(file, ())
        return {"text": lines[number - 1].strip()} if 0 < number <= len(lines) else {}

    def line_of(tally: Fields) -> Fields:
        return {"file": tally.get("source_file", ""), "line": tally.get("line", 0)}

    def object_of(tally: Fields) -> Fields:
        kind = tally["kind"]
        if kind == "block":
            file, number = tally["block_file"], tally["block_line"]
            return {"name": f"{file}:{number}", "kind": kind, **text_of(file, number)}
        if kind in ("global", "file"):
            return {"name": tally.get("name", kind), "kind": kind}
        return {"name": "shared memory" if kind == "shared" else kind, "kind": "region"}

    lines = [{**row, "function": group[0]["function"], **text_of(row["file"], row["line"]),
              "objects": [row for row, _ in _grouped(group, object_of)]}
             for row, group in _grouped(tallies, line_of)]
    functions = _grouped(tallies, lambda tally: {"name": tally["function"]})
    return {"lines": lines, "functions": [row for row, _ in functions],
            "objects": [row for row, _ in _grouped(tallies, object_of)]}


def _grouped(tallies: Iterable[Fields],
             describe: Callable[[Fields], Fields]) -> list[tuple[Fields, list[Fields]]]:
    """One row of totals for each description, and the tallies that went into it."""
    groups: dict[tuple[object, ...], list[Fields]] = {}
    for tally in tallies:
        groups.setdefault(tuple(describe(tally).values()), []).append(tally)
    rows = [({**describe(group[0]), **{key: sum(tally[key] for tally in group) for key in COUNTS}},
             group) for group in groups.values()]
    return sorted(rows, key=lambda row: -int(row[0]["faults"]))
