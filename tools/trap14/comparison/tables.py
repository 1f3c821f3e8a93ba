"""Writes a comparison as text or as CSV."""

import csv
import io
from typing import Sequence

from trap14.comparison.lists import size_name
from trap14.comparison.measure import Results
from trap14.comparison.plan import OPT, Plan
from trap14.events import Fields
from trap14.spreadsheet import text_cell

MOST_COLUMNS = 6
LEADING_CSV_COLUMNS = ("policy", "frames", "tau", "pagesize", "tlb", "faults", "opt_faults",
                       "ratio_to_opt")
WHOLE_CURVE = "--html FILE draws the whole curves of lru and opt; --csv and --json list them."


def as_text(plan: Plan, results: Results, drawn: bool) -> str:
    """A whole curve is too long to print: the table has the frame counts that all policies have."""
    shown = set(results.shown)
    fixed = [row for row in results.rows
             if row["policy"] not in plan.variable and row["frames"] in shown]
    floor = [row for row in results.floor if row["frames"] in shown]
    variable = [row for row in results.rows if row["policy"] in plan.variable]
    parts = [_fixed_tables(fixed, floor, results) if fixed else "",
             _warm_table(fixed + variable) if "warm_faults" in results.rows[0] else "",
             _variable_table(variable) if variable else "",
             "\n".join(map(anomaly_note, results.anomalies)),
             "\n".join(map(knee_note, results.knees)),
             WHOLE_CURVE if len(floor) < len(results.floor) and not drawn else ""]
    return "\n\n".join(filter(None, parts))


def anomaly_note(anomaly: Fields) -> str:
    (fewer, more), (before, after) = anomaly["frames"], anomaly["faults"]
    size = f" of {size_name(anomaly['pagesize'])}" if "pagesize" in anomaly else ""
    return (f"Belady's anomaly: {policy_name(anomaly)} has {before} faults with {fewer} frames"
            f"{size}, but {after} with {more}.")


def knee_note(knee: Fields) -> str:
    (fewer, more), (before, after) = knee["frames"], knee["faults"]
    return (f"A knee at {more} frames: {knee['policy']} has {after} faults there, "
            f"and {before} with {fewer}.")


def policy_name(row: Fields) -> str:
    return f"{row['policy']} tau={row['tau']}" if "tau" in row else str(row["policy"])


def _fixed_tables(rows: Sequence[Fields], opt: Sequence[Fields], results: Results) -> str:
    marked = {(policy_name(anomaly), anomaly["frames"][1]) for anomaly in results.anomalies}
    columns: dict[str, list[str]] = {}
    for row in rows:
        if row["policy"] != OPT:
            mark = "*" if (policy_name(row), row["frames"]) in marked else ""
            cell = f"{mark}{row['faults']} ({row['ratio_to_opt']:.2f})"
            columns.setdefault(policy_name(row), []).append(cell)
    floor = [["frames", *(str(row["frames"]) for row in opt)],
             [OPT, *(str(row["faults"]) for row in opt)]]
    others = [[name, *cells] for name, cells in columns.items()]
    tables = [aligned(list(zip(*floor, *others[first:first + MOST_COLUMNS])))
              for first in range(0, len(others) or 1, MOST_COLUMNS)]
    heading = "Approximate faults" if results.is_approximate else "Faults"
    return f"{heading} (and their ratio to OPT's)\n" + "\n\n".join(tables)


def _warm_table(rows: Sequence[Fields]) -> str:
    lines = [["policy", "frames", "cold", "warm"]]
    lines += [[policy_name(row),
               *(str(row[key]) for key in ("frames", "cold_faults", "warm_faults"))]
              for row in rows]
    return "The cold faults, and the faults without them\n" + aligned(lines)


def _variable_table(rows: Sequence[Fields]) -> str:
    lines = [["policy", "tau", "frames", "mean resident", "faults", "OPT at that size", "ratio"]]
    for row in rows:
        least = row["opt_faults_at_mean"]
        lines.append([row["policy"], str(row.get("tau", "-")), str(row["frames"]),
                      f"{row.get('mean_resident', 0):.2f}", str(row["faults"]), str(least),
                      f"{row['faults'] / max(least, 1):.2f}"])
    return ("Faults against the mean resident set (OPT has that many frames, rounded up, all the "
            "time)\n" + aligned(lines))


def aligned(lines: Sequence[Sequence[str]]) -> str:
    widths = [max(map(len, column)) for column in zip(*lines)]
    return "\n".join("  ".join(map(str.rjust, line, widths)) for line in lines)


def as_csv(rows: Sequence[Fields], workload: str) -> str:
    rows = [{key: value for key, value in row.items() if not isinstance(value, list)}
            for row in rows]
    present = dict.fromkeys(key for row in rows for key in row)
    columns = dict.fromkeys([*(key for key in LEADING_CSV_COLUMNS if key in present), *present])
    text = io.StringIO()
    writer = csv.DictWriter(text, [*columns, "workload"], lineterminator="\n")
    writer.writeheader()
    writer.writerows({**row, "workload": text_cell(workload)} for row in rows)
    return text.getvalue().removesuffix("\n")
