"""The report: one HTML page that holds its data, its scripts and the charting library."""

from pathlib import Path
from typing import Optional

from trap14.events import Fields
from trap14.report import event_log, page


def write_run_report(events: Path, title: str, target: Path, more: Optional[Fields] = None) -> None:
    page.write(target, title, {**event_log.read(events), **(more or {})})


def write_comparison_report(rows: list[Fields], title: str, target: Path) -> None:
    """The rows are results, OPT's among them. Each has a "tau" where that was swept."""
    page.write(target, title, {"rows": rows})


def write_sizes_report(sizes: Fields, title: str, target: Path) -> None:
    """The members of `sizes` are those of Sizes, in tools/web/report/sizes.ts."""
    page.write(target, title, {"sizes": sizes})
