"""The list of answers that could not be read. The instructor fills in its column of points, and
the next marking takes them from there."""

import hashlib
import json
import os
import re
from typing import Sequence

from trap14 import spreadsheet
from trap14.course import gradebook
from trap14.course.class_list import bare
from trap14.course.owners import Row
from trap14.errors import Failure
from trap14.quiz.verdicts import DECIDED, MOST_QUOTED, Verdict, unread

VERSION = 1  # each reference begins with it
HEADER = ["points", "max_points", "written", "answer", "reason", "question", "student",
          "submission", "reference"]


class Decisions:
    def __init__(self, path: str) -> None:
        self.path = path
        self.waiting = 0
        self._points = _read(path) if os.path.exists(path) else {}
        self._rows: dict[str, list[str]] = {}

    def apply(self, row: Row, code: str, verdicts: Sequence[Verdict]) -> list[Verdict]:
        decided = {}
        for verdict in unread(verdicts):
            blank = verdict.blank
            # A spreadsheet may change the other cells. A new answer gets a new reference.
            reference = f"v{VERSION}-" + hashlib.sha256(json.dumps(
                [row.label, code, blank.key, verdict.written]).encode()).hexdigest()[:12]
            points = self._points.get(reference)
            if points is not None:
                if points > blank.points:
                    raise Failure(f"{self.path} gives {points:g} points for {blank.label} of "
                                  f"{row.label}, which has only {blank.points}")
                decided[blank.key] = verdict._replace(outcome=DECIDED, points=points)
            self.waiting += points is None and reference not in self._rows
            self._rows.setdefault(reference, [
                gradebook.number(points), str(blank.points), verdict.written[:MOST_QUOTED],
                blank.answer.text, verdict.reason, blank.label, row.student.name, row.label,
                reference])
        return [decided.get(verdict.blank.key, verdict) for verdict in verdicts]

    def save(self) -> None:
        """Points that were given for a submission that is not in this download are kept."""
        kept = [[gradebook.number(points), *[""] * (len(HEADER) - 2), reference]
                for reference, points in self._points.items() if reference not in self._rows]
        if self._rows or os.path.exists(self.path):
            gradebook.save("\ufeff" + spreadsheet.as_csv([HEADER, *self._rows.values(), *kept]),
                           self.path)


def _read(path: str) -> dict[str, float]:
    text = spreadsheet.read_text(path)
    for separator in spreadsheet.SEPARATORS:
        rows = spreadsheet.split(text, separator)
        for place, (_, header) in enumerate(rows):
            headings = list(map(bare, header))
            if {"points", "reference"} <= set(headings):
                lines = [(line, dict(zip(headings, row))) for line, row in rows[place + 1:]
                         if row != header]
                return dict(_decision(f"{path}, line {line}", cells) for line, cells in lines
                            if cells.get("points", "").strip())
    raise Failure(f"{path} has lost its columns 'points' and 'reference'. Restore or remove it")


def _decision(where: str, cells: dict[str, str]) -> tuple[str, float]:
    points, reference = cells["points"].strip(), cells.get("reference", "").strip().lower()
    if not re.fullmatch(r"[0-9]*[.,]?[0-9]+", points):
        raise Failure(f"{where}: '{points}' is not a number of points")
    if not re.fullmatch(rf"v{VERSION}-[0-9a-f]{{12}}", reference):
        raise Failure(f"{where}: the reference has been changed, or is from a newer trap14")
    return reference, float(points.replace(",", "."))
