"""trap14 compare: policies against frame counts, or TLB sizes against page sizes."""

import argparse
import os
from pathlib import Path

from trap14 import cleanup, console, outputs, words
from trap14.comparison import measure, page_sizes, plan, quick, size_tables, tables
from trap14.errors import Failure
from trap14.flags import Parser, whole_number
from trap14.overview import policy_names

USAGE = "[FLAG...] policy=A,B frames=3,4,8-16 (refs=... | trace=... | -- PROGRAM [ARG...])"

DESCRIPTION = """\
Runs each policy with each frame count, and sets its faults against OPT's. The
simulator does the work unless --kernel is given; a program is recorded once, and
its recording is simulated. Belady's anomaly is pointed out where it occurs.
A long run of your own program gets quick, approximate counts, unless exact=on.

  policy=fifo,lru   or policy=all (default: fifo,clock,lru)
  frames=3,4,8-16   8-64:8 goes in steps of 8, and 8-512x2 doubles
                    (default: the whole curves of lru and opt, and for the other
                    policies a spread that includes the curve's knees)
  tau=10-1000x10    is swept in the same way, for the policies that read it
  tlb=8-128x2       a list of TLB sizes, or of page sizes, gives a table of TLB
  pagesize=4K,4M    misses (without frames=, memory then holds every page)"""

EPILOG = """\
examples:
  trap14 compare policy=fifo,lru frames=1-5 refs=1,2,3,4,1,2,5,1,2,3,4,5
  trap14 compare --csv policy=all frames=16-256x2 trace=gcc.trace.gz
  trap14 compare policy=ws-window,pff tau=100-10000x10 trace=gcc.trace.gz
  trap14 compare tlb=16,64 pagesize=4K,64K,4M -- matrix columns

policies:
{policies}"""


def _read_flags(arguments: list[str]) -> argparse.Namespace:
    parser = Parser("compare", USAGE, DESCRIPTION, lambda: EPILOG.format(policies=policy_names()))
    parser.add_argument("--kernel", action="store_true", help="boot the kernel for every result")
    parser.add_argument("--csv", action="store_true", help="print the results as CSV")
    parser.add_result_flags()
    parser.add_argument("--jobs", metavar="N", type=whole_number(1, 64),
                        default=min(os.cpu_count() or 1, 8),
                        help="runs at once (one for each processor, up to 8)")
    machine_flags = parser.add_machine_flags()
    flags = parser.read(arguments)
    flags.has_program = bool(flags.program or words.only(flags.words, "run"))
    if flags.csv and flags.json:
        raise Failure("give only one of --csv and --json")
    for action in [] if flags.kernel or flags.has_program else machine_flags:
        if getattr(flags, action.dest) != action.default:
            raise Failure(f"{action.option_strings[0]} needs a machine: add --kernel")
    if flags.swap_image:  # there is only the one disk
        flags.jobs = 1
    outputs.check({"--html": flags.html}, outputs.inputs_of(flags))
    return flags


def main(arguments: list[str]) -> int:
    flags = _read_flags(arguments)
    wanted = plan.read(flags.words if flags.json else words.without(flags.words, "table"))
    title = outputs.workload_title(flags.words, flags.program)
    with cleanup.scratch_folder() as scratch:
        try:
            results, description = page_sizes.measure_each(wanted, flags, scratch)
        except Failure as failure:  # it may name our copy of a piped trace
            raise Failure(str(failure).replace(f"{scratch}/", ""), failure.status) from None
        if flags.html:
            _write_report(wanted, results, title, scratch / "report.html")
            outputs.deliver(scratch / "report.html", flags.html)
    _print(wanted, results, title, description, flags)
    return 0


def _write_report(wanted: plan.Plan, results: measure.Results, title: str, target: Path) -> None:
    from trap14.report import write_comparison_report, write_sizes_report

    if wanted.compares_sizes:
        write_sizes_report(size_tables.for_report(wanted, results.rows), title, target)
        return
    rows = [*(row for row in results.rows if row["policy"] != plan.OPT), *results.floor]
    knees = {(knee["policy"], knee["frames"][1]) for knee in results.knees}
    rows = [{**row, "knee": True} if (row["policy"], row["frames"]) in knees else row
            for row in rows]
    if results.is_approximate:  # the title is also the caption of each chart
        title += " (approximate counts)"
    write_comparison_report(rows, title, target)


def _print(wanted: plan.Plan, results: measure.Results, title: str, description: str,
           flags: argparse.Namespace) -> None:
    if description:
        console.say(description, console.STDERR if flags.csv or flags.json else console.STDOUT)
    if results.is_approximate:
        console.notice(quick.APPROXIMATE)
    if flags.json:
        console.print_json({"workload": title, "approximate": results.is_approximate,
                            "results": results.rows, "anomalies": results.anomalies,
                            "knees": results.knees})
    elif flags.csv:
        console.say(tables.as_csv(results.rows, title), console.STDOUT)
        for anomaly in results.anomalies:
            console.say(tables.anomaly_note(anomaly))
        for knee in results.knees:
            console.say(tables.knee_note(knee))
    elif wanted.compares_sizes:
        console.say(size_tables.as_text(wanted, results), console.STDOUT)
    else:
        console.say(tables.as_text(wanted, results, bool(flags.html)), console.STDOUT)
