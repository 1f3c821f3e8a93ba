"""Lays out a comparison of TLB sizes or page sizes, for the terminal and for the report."""

from typing import Callable, Sequence

from trap14 import words
from trap14.comparison import tables
from trap14.comparison.lists import size_name
from trap14.comparison.measure import Results
from trap14.comparison.plan import Plan
from trap14.events import Fields

TIMES = ("tlb-ns", "memory-ns", "fault-ns", "levels")


def as_text(plan: Plan, results: Results) -> str:
    lines = [_heading(plan), tables.aligned(_table(plan, results.rows))]
    notes = [*map(tables.anomaly_note, results.anomalies), *_notes(plan)]
    return "\n".join([*lines, "", *notes] if notes else lines)


def for_report(plan: Plan, rows: Sequence[Fields]) -> Fields:
    """The chart goes across the TLB's sizes if there are several, and otherwise the page's."""
    by_tlb = len(plan.tlbs) > 1 or not plan.page_sizes
    across, up = "tlb" if by_tlb else "pagesize", "tlb_misses" if plan.tlbs else "faults"
    curves: dict[str, list[list[int]]] = {}
    for row in rows:
        parts = [by_tlb and plan.page_sizes and f"{size_name(row['pagesize'])} pages",
                 tables.policy_name(row), len(plan.frames) > 1 and f"frames={row['frames']}"]
        name = ", ".join(part for part in parts if isinstance(part, str))
        curves.setdefault(name, []).append([row[across], row[up]])
    return {"heading": _heading(plan), "notes": _notes(plan), "table": _table(plan, rows),
            "across": "TLB entries" if by_tlb else "page size",
            "up": "TLB misses" if plan.tlbs else "Faults",
            "ticks": [[size, str(size) if by_tlb else size_name(size)]
                      for size in (plan.tlbs if by_tlb else plan.page_sizes)],
            "curves": [{"name": name, "points": points} for name, points in curves.items()]}


def _heading(plan: Plan) -> str:
    return "Misses of a modelled TLB" if plan.tlbs else "Faults for each page size"


def _notes(plan: Plan) -> list[str]:
    notes = []
    if not plan.frames and not words.only(plan.options, "frame-numbers"):
        notes.append("Memory has a frame for every page. Give frames= for a smaller memory.")
    elif len(plan.page_sizes) > 1:
        notes.append("A frame is as large as a page, so the larger pages also have more memory.")
    if plan.tlbs and plan.page_sizes:
        notes.append("The reach is the number of entries times the page size.")
    return notes


def _table(plan: Plan, rows: Sequence[Fields]) -> list[list[str]]:
    has_tlb, has_size = bool(plan.tlbs), bool(plan.page_sizes)

    def decimal(key: str, digits: int) -> tuple[bool, Callable[[Fields], str]]:
        return (any(key in row for row in rows),
                lambda row: f"{row[key]:.{digits}f}" if key in row else "-")

    columns: dict[str, tuple[bool, Callable[[Fields], object]]] = {
        "policy": (True, tables.policy_name),
        "pagesize": (has_size, lambda row: size_name(row["pagesize"])),
        "frames": (True, lambda row: row["frames"]),
        "memory": (has_size, lambda row: size_name(row["frames"] * row["pagesize"])),
        "faults": (True, lambda row: row["faults"]),
        "opt": (bool(plan.frames), lambda row: row["opt_faults"]),
        "tlb": (has_tlb, lambda row: row["tlb"]),
        "reach": (has_tlb and has_size, lambda row: size_name(row["tlb"] * row["pagesize"])),
        "TLB misses": (has_tlb, lambda row: row["tlb_misses"]),
        "TLB hit ratio": decimal("tlb_hit_ratio", 4)}
    if words.only(plan.options, *TIMES):
        columns["effective ns"] = decimal("effective_ns", 2)
    shown = {name: cell for name, (is_shown, cell) in columns.items() if is_shown}
    in_order = sorted(rows, key=lambda row: (plan.policies.index(row["policy"]), row.get("tau", 0),
                                             row.get("pagesize", 0), row["frames"]))
    return [list(shown), *([str(cell(row)) for cell in shown.values()] for row in in_order)]
