"""Sets a profile beside an earlier one, which `trap14 profile --json` saved."""

import json
from collections import Counter
from pathlib import Path
from typing import Any, Callable, Sequence

from trap14 import console
from trap14.errors import Failure
from trap14.events import Fields

LARGEST_FILE = 1 << 28
ROW_TYPES: dict[str, dict[str, type]] = {
    "lines": {"file": str, "line": int, "function": str, "faults": int},
    "functions": {"name": str, "faults": int},
    "objects": {"name": str, "kind": str, "faults": int}}
RESULT_TYPES: dict[str, type] = {"policy": str, "frames": int, "faults": int, "writebacks": int}

Key = tuple[object, ...]


def load(path: str) -> Fields:
    advice = "Save one with: trap14 profile --json ... > before.json"
    try:
        with Path(path).open("rb") as file:
            saved = json.loads(file.read(LARGEST_FILE))
    except OSError as error:
        raise Failure(f"--before cannot read '{path}': {error.strerror}") from None
    except (ValueError, RecursionError):
        raise Failure(f"--before: {path} is not a saved profile, as it is not one JSON object. "
                      f"{advice}") from None
    if _has(saved, {"version": int}) and saved["version"] > console.FORMAT_VERSION:
        raise Failure(f"--before: {path} is of version {saved['version']}, and this trap14 reads "
                      f"only version {console.FORMAT_VERSION}: use a newer trap14")
    if not _has(saved, {"version": int, **RESULT_TYPES, **dict.fromkeys(ROW_TYPES, list)}):
        raise Failure(f"--before: {path} is not the profile of a finished run. {advice}")
    for member, types in ROW_TYPES.items():
        rows = saved[member]
        if not all(_has(row, types) and isinstance(row.get("text", ""), str) for row in rows) \
                or sum(row["faults"] for row in rows) != saved["faults"]:
            raise Failure(f'--before: {path} is damaged: its "{member}" do not add up to its '
                          f"{saved['faults']:,} faults")
    return dict(saved)


def _has(row: Any, types: dict[str, type]) -> bool:
    return isinstance(row, dict) and all(type(row.get(key)) is kind for key, kind in types.items())


def between(before: Fields, after: Fields) -> Fields:
    """The earlier totals, and three lists of pairs with the largest change first. An edit moves
    lines, so they are matched by their text. So are the lines that name heap blocks."""
    def line_key(row: Fields) -> Key:
        return row["function"], row.get("text", row["line"])

    def object_key(row: Fields) -> Key:
        return row.get("kind"), row.get("text", row["name"])

    return {**{key: before[key] for key in RESULT_TYPES},
            "lines": _pairs(before["lines"], after["lines"], line_key),
            "functions": _pairs(before["functions"], after["functions"], object_key),
            "objects": _pairs(before["objects"], after["objects"], object_key)}


def _pairs(before: Sequence[Fields], after: Sequence[Fields],
           key_of: Callable[[Fields], Key]) -> list[Fields]:
    old, new = _by_key(before, key_of), _by_key(after, key_of)
    kept = ("file", "line", "function", "name", "kind", "text")
    pairs = [{**{member: row[member] for member in kept if member in row},
              "before": old[key]["faults"] if key in old else 0,
              "after": new[key]["faults"] if key in new else 0}
             for key, row in {**old, **new}.items()]
    return sorted(pairs, key=lambda pair: (-abs(pair["after"] - pair["before"]), -pair["after"]))


def _by_key(rows: Sequence[Fields], key_of: Callable[[Fields], Key]) -> dict[Key, Fields]:
    """Lines that have the same text are told apart by their order in the source."""
    seen: Counter[Key] = Counter()
    found = {}
    for row in sorted(rows, key=_source_order):
        seen[key_of(row)] += 1
        found[(*key_of(row), seen[key_of(row)])] = row
    return found


def _source_order(row: Fields) -> tuple[int, str]:
    place = str(row.get("name", f"{row.get('file')}:{row.get('line')}"))
    return len(place), place
