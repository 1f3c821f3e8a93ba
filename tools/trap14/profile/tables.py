"""A profile as tables and sentences, which the terminal and the --html report both show."""

from typing import NamedTuple, Optional, Sequence

from trap14.events import Fields
from trap14.profile.totals import Sources
from trap14.typeset.blocks import one_line
from trap14.typeset.plain import wrapped

TITLES = {"faults": "faults", "first_touches": "first", "refaults": "again", "copies": "copies",
          "writebacks": "write-backs"}
SHORT_FILE = 40  # lines; of a longer file, a terminal shows only the parts that had faults
CONTEXT = 3  # lines before and after
MOST_ROWS = 10
LEAST_SHARE = 0.005  # of the faults; smaller rows of a list are added together
LONGEST_NAME = 24
UNPLACED = "(outside your code, as at start-up and exit)"
UNKNOWN = "(no line is known)"


class Row(NamedTuple):
    cells: list[str]  # the last is text, and the others are aligned as numbers
    share: float = 0  # of all the faults


class Table(NamedTuple):
    title: str
    heading: list[str]
    rows: list[Row]


class Tables:
    def __init__(self, profile: Fields, sources: Sources, whole: bool) -> None:
        """Unless `whole` is true, long files and long lists are cut short."""
        self._profile, self._sources, self._whole = profile, sources, whole
        has_copies = any(row["copies"] for row in profile["lines"])
        self._counts = [key for key in TITLES if has_copies or key != "copies"]
        self._titles = [TITLES[key] for key in self._counts]
        self._placed = [row for row in profile["lines"] if row["line"]]
        self._no_line = UNPLACED if self._placed else UNKNOWN

    def all(self) -> list[Table]:
        files = dict.fromkeys(row["file"] for row in self._placed)
        functions = [self._list("function", self._profile["functions"])] if self._placed else []
        return [*map(self._source, files), *functions,
                self._list("object", self._profile["objects"]), *self._differences()]

    def key(self) -> str:
        copies = '"copies" counts copies on write. ' if "copies" in self._counts else ""
        return ('"first" counts the first touch of a page, and "again" a page that had been '
                f'evicted and came back. {copies}A write-back is counted on the line that '
                "loaded the page.")

    def summary(self) -> str:
        profile = self._profile
        text = f"{_outcome(profile)}."
        if "before" in profile:
            text = f"Before: {_outcome(profile['before'])}. Now: {text}"
        if self._placed:
            worst = self._placed[0]
            text += f" {worst['file']}:{worst['line']} has the most faults, {worst['faults']:,}."
            if worst["refaults"]:
                text += f" Of those, {worst['refaults']:,} brought back a page that was evicted."
        if profile["evictions"] + profile.get("releases", 0) == 0:
            text += (" No page was evicted, because they all fitted. To see what happens when "
                     "memory is short, give fewer frames, as in: policy=clock frames=32")
        return one_line(text)

    def _row(self, counts: Optional[Fields], *rest: str) -> Row:
        if not counts:
            return Row([*[""] * len(self._counts), *rest])
        return Row([*(f"{counts[key]:,}" for key in self._counts), *rest],
                   counts["faults"] / max(self._profile["faults"], 1))

    def _source(self, file: str) -> Table:
        counted = {row["line"]: row for row in self._placed if row["file"] == file}
        text = dict(enumerate(self._sources.get(file, ()), 1))
        shown = {number for number in text if self._whole or len(text) <= SHORT_FILE}
        shown |= {near for number in counted
                  for near in range(number - CONTEXT, number + CONTEXT + 1) if near in text}
        numbers, rows = sorted({*shown, *counted}), []
        for previous, number in zip([numbers[0] - 1, *numbers], numbers):
            if text and number > previous + 1:
                rows.append(self._row(None, "", "", "..."))
            row = counted.get(number)
            rows.append(self._row(row, _main_object(row) if row else "", str(number),
                                  text.get(number, "")))
        return Table(f"Lines of {one_line(file)}",
                     [*self._titles, "top object", "line", one_line(file)], rows)

    def _list(self, noun: str, rows: Sequence[Fields]) -> Table:
        most = sum(row["faults"] >= LEAST_SHARE * self._profile["faults"] for row in rows)
        most = max(most if self._whole else min(most, MOST_ROWS), 1)
        most += len(rows) == most + 1
        shown = [self._row(row, self._describe(row)) for row in rows[:most]]
        if rows[most:]:
            rest = {key: sum(row[key] for row in rows[most:]) for key in self._counts}
            shown.append(self._row(rest, f"({len(rows) - most} other {noun}s)"))
        return Table(f"{noun.capitalize()}s", [*self._titles, noun], shown)

    def _differences(self) -> list[Table]:
        tables = []
        for noun in ("line", "function", "object") if "before" in self._profile else ():
            pairs = [pair for pair in self._profile["before"][f"{noun}s"]
                     if pair["after"] != pair["before"]]
            rows = [Row([f"{pair['before']:,}", f"{pair['after']:,}",
                         f"{pair['after'] - pair['before']:+,}", self._describe(pair)])
                    for pair in (pairs if self._whole else pairs[:MOST_ROWS])]
            tables.append(Table(f"{noun.capitalize()}s whose faults have changed",
                                ["before", "now", "change", noun],
                                rows or [Row(["", "", "", "(no change)"])]))
        return tables

    def _describe(self, row: Fields) -> str:
        name = row.get("name") or (f"{row['file']}:{row['line']}" if row.get("line") else "")
        if row.get("kind") == "block":
            name = f"allocated at {name}"
        elif row.get("kind") == "file":
            name = f"the file {name}"
        elif row.get("kind") == "region":
            name = f"({name})"
        return f"{one_line(name)}  {one_line(row.get('text', ''))}".rstrip() or self._no_line


def _outcome(result: Fields) -> str:
    return (f"{result['faults']:,} faults and {result['writebacks']:,} write-backs, under "
            f"{result['policy']} with {result['frames']:,} frames")


def _main_object(line: Fields) -> str:
    main = line["objects"][0]
    name = f"({main['name']})" if main["kind"] == "region" else one_line(main["name"])
    if main["kind"] == "block":
        file, _, number = name.rpartition(":")
        name = "block of " + (f"line {number}" if file == one_line(line["file"]) else name)
    name = name if len(name) <= LONGEST_NAME else "..." + name[3 - LONGEST_NAME:]
    percent = 100 * main["faults"] // max(line["faults"], 1)
    return name if percent >= 90 else f"{name} {percent}%"


def as_text(profile: Fields, sources: Sources) -> str:
    tables, parts = Tables(profile, sources, whole=False), []
    for table in tables.all():
        rows = [table.heading, *(row.cells for row in table.rows)]
        *widths, _ = (max(map(len, column)) for column in zip(*rows))
        parts.append("\n".join("  ".join([*map(str.rjust, row, widths), row[-1]]).rstrip()
                               for row in rows))
    return "\n\n".join([*parts, wrapped(tables.key()), wrapped(tables.summary())])


def for_report(profile: Fields, sources: Sources) -> Fields:
    """As Profile, in tools/web/report/profile.ts."""
    tables = Tables(profile, sources, whole=True)
    drawn = [{**table._asdict(), "rows": [row._asdict() for row in table.rows]}
             for table in tables.all()]
    return {"profile": {"summary": tables.summary(), "key": tables.key(), "tables": drawn}}
