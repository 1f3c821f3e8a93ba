"""Reads the summary out of an event log, and checks its shape. docs/events.md gives the format."""

import json
import re
from pathlib import Path
from typing import Any, Callable, NoReturn

from trap14.errors import Failure
from trap14.events import Fields

VERSION = 1
MOST_FRAMES = 256  # in a step
LONGEST_LINE = 1 << 24

Check = Callable[[Any], bool]


def _count(value: Any) -> bool:
    return type(value) is int and 0 <= value < 1 << 64


def _text(value: Any) -> bool:
    return isinstance(value, str)


def _positive(value: Any) -> bool:
    return _count(value) and value > 0


def _shades(value: Any) -> bool:
    return _text(value) and re.fullmatch("[0-9a-g]*", value) is not None


def _flag(value: Any) -> bool:
    return isinstance(value, bool)


def _frame(value: Any) -> bool:
    return _count(value) and value < MOST_FRAMES


def _one_of(*words: str) -> Check:
    return lambda value: value in words


def _optional(check: Check) -> Check:
    return lambda value: value is None or check(value)


def _list_of(check: Check) -> Check:
    return lambda value: isinstance(value, list) and all(map(check, value))


def _row(*checks: Check) -> Check:
    return lambda value: (isinstance(value, list) and len(value) == len(checks)
                          and all(check(item) for check, item in zip(checks, value)))


def _change(value: Any) -> bool:
    return _row(_frame)(value) or _row(_frame, _text, _count, _count, _text)(value)


def _level(value: Any) -> bool:
    return _list_of(_count)(value) and len(value) >= 3


TOUCHES: dict[str, Check] = {"total": _count, "points": _list_of(_row(_count, _text))}
ACCESS: dict[str, Check] = {"page": _text, "frame": _frame, "victim": _optional(_text)}
NO_LOAD = {**ACCESS, "frame": _optional(_frame), "load": _one_of("unneeded", "failed")}
SHAPES: dict[str, dict[str, Check]] = {
    "start": {"policy": _text, "summary": _text, "frames": _count,
              "frame_names": _optional(_list_of(_text)),
              "workload": _one_of("replay", "program"), "unit": _one_of("references", "ms"),
              "options": lambda value: isinstance(value, dict)},
    "step": {"time": _count, "kind": _one_of("hit", "fault", "tick"), "changes": _list_of(_change),
             "hand": _optional(_count), "writebacks": _optional(_count),
             "reason": _optional(_text), "victim_frame": _optional(_frame),
             "source_file": _optional(_text), "line": _optional(_count)},
    "preload": {"changes": _list_of(_change), "hand": _optional(_count)},
    "region": {"time": _count, "pid": _count, "program": _text, "kind": _text, "first": _text,
               "last": _text, "file": _optional(_text)},
    "tally": {"kind": _text, "name": _optional(_text), "program": _optional(_text),
              "block_file": _optional(_text), "block_line": _optional(_count),
              "pages": _optional(_row(_count, _count))},
    "hits": TOUCHES,
    "faults": TOUCHES,
    "density": {"column_time": _positive, "row_pages": _positive,
                "rows": _list_of(_row(_text, _shades, _shades))},
    "close_up": {"points": _list_of(_row(_count, _text, _count))},
    "levels": {"points": _list_of(_level), "shared": _optional(_list_of(_count))},
    "end": {"time": _count, "all_steps": _flag},
    "process": {},
    "result": {},
}
REPEATED = ("step", "region", "tally", "process")
OPTIONAL = ("preload", "density", "close_up")


class BrokenLine(Exception):
    pass


def read(path: Path) -> Fields:
    """Each kind of event in SHAPES under its name: a list for the repeated kinds."""
    summary: Fields = {kind: [] for kind in REPEATED}
    number = 0
    with path.open("rb") as file:
        for number, line in enumerate(iter(lambda: file.readline(LONGEST_LINE), b""), 1):
            try:
                if line.strip():
                    _keep(_parse(line), summary)
            except BrokenLine as problem:
                raise Failure(f"{path}:{number}: {problem}") from None
    if "start" not in summary:
        raise Failure(f"{path} is empty: it is not an event log")
    missing = [kind for kind in SHAPES if kind not in summary and kind not in OPTIONAL]
    if missing:
        raise Failure(f"{path}:{number}: the log ends with no \"{missing[0]}\" event: "
                      "the file was cut short, or the run did not finish")
    return summary


def _refuse_constant(name: str) -> NoReturn:
    raise ValueError(name)


def _finite(digits: str) -> float:
    return float(digits) if abs(float(digits)) < float("inf") else _refuse_constant(digits)


DECODER = json.JSONDecoder(parse_constant=_refuse_constant, parse_float=_finite)


def _parse(line: bytes) -> Fields:
    try:
        event = DECODER.decode(line.decode().lstrip("\ufeff"))
    except UnicodeDecodeError:
        raise BrokenLine("this is not JSON in UTF-8; save the file in that encoding") from None
    except (ValueError, RecursionError):
        raise BrokenLine("this is not JSON; trap14 run --events FILE saves an event log") from None
    if not isinstance(event, dict) or not _text(event.get("event")):
        raise BrokenLine('this is not an object with an "event" field')
    return event


def _keep(event: Fields, summary: Fields) -> None:
    kind = event.pop("event")
    if "start" not in summary:
        _check_first(kind, event)
    if kind not in SHAPES:
        return
    is_access = kind == "step" and event.get("kind") != "tick"
    access = NO_LOAD if "load" in event else ACCESS
    for key, check in {**SHAPES[kind], **(access if is_access else {})}.items():
        if not check(event.get(key)):
            raise BrokenLine(f'the "{kind}" event has no valid "{key}"')
    if kind in REPEATED:
        summary[kind].append(event)
    elif kind in summary:
        raise BrokenLine(f'a second "{kind}" event: a log holds one run')
    else:
        summary[kind] = event


def _check_first(kind: str, event: Fields) -> None:
    version = event.get("version")
    if kind != "start" or not _count(version) or not version:
        raise BrokenLine('an event log begins with a "start" event that has a "version"')
    if version > VERSION:
        raise BrokenLine(f"this log is of version {version}, and this trap14 reads only "
                         f"version {VERSION}: use a newer trap14")
