"""The same binaries on trap14 and on Linux, with 8 MiB and with no limit."""

import json
from pathlib import Path
from statistics import geometric_mean
from typing import Mapping, NamedTuple, Optional, Sequence

from bench import disk, figures, initramfs, on_linux, on_trap14
from bench.figures import DiskCost, Series
from bench.report import Report, progress
from bench.runs import Runs
from bench.settings import Settings
from bench.workloads import LIMIT, LIMIT_MIB, Run, Workload
from trap14.errors import Failure

USUAL = ("scan", "hotcold", "uniform", "qsort", "sqlite", "lua", "mix")
OURS, OURS_UNLIMITED = "trap14", "trap14, no limit"


def _on_linux(reclaimer: Optional[str]) -> str:
    return f"Linux, {reclaimer or 'no limit'}"


class Row(NamedTuple):
    name: str
    ours: Series
    reclaimers: Mapping[str, Series]

    @property
    def quickest(self) -> Series:
        return self.reclaimers[figures.best_of(self.reclaimers).quickest]

    @property
    def thriftiest(self) -> Series:
        return self.reclaimers[figures.best_of(self.reclaimers).thriftiest]

    @property
    def time_ratio(self) -> float:
        return self.ours.seconds / self.quickest.seconds

    @property
    def overhead_ratio(self) -> float:
        return figures.overhead_ratio(self.ours.overhead, self.quickest.overhead)

    @property
    def pages_ratio(self) -> float:
        return figures.count_ratio(self.ours.pages, self.thriftiest.pages)


def measure(settings: Settings) -> Report:
    report = Report("trap14 alone" if settings.trap14_only else "Beside Linux")
    workloads, runs = settings.chosen(USUAL), Runs()
    debian = None if settings.trap14_only or settings.linux_from else initramfs.fetch()
    if debian:
        report.samples["release"] = debian.release
        report.say(f"Linux is Debian's {debian.release}.")
    if settings.linux_from:
        report.samples["release"] = _recall(settings.linux_from, workloads, runs)
        report.say(f"Linux's runs are earlier ones, from {settings.linux_from}.")
    costs = []
    for repeat in range(settings.repeats):  # in turns, so that a slow spell meets both systems
        progress(f"Round {repeat + 1} of {settings.repeats}")
        if debian:
            _linux_round(debian, settings, workloads, runs, report)
        costs.append(disk.measure())
        for workload in workloads:
            runs.add(workload, OURS_UNLIMITED, on_trap14.run(settings, workload))
            runs.add(workload, OURS, on_trap14.run(settings, workload, [LIMIT]))
    report.samples.update(runs=runs.as_json(), disk=[cost._asdict() for cost in costs])

    rows = [_row(workload, runs, not settings.trap14_only) for workload in workloads]
    if not settings.trap14_only:
        compare(report, rows)
    _show_each_system(report, rows, min(costs, key=lambda cost: cost.of(1, 1)))
    _check_clocks(report, rows)
    return report


def _linux_round(debian: initramfs.Debian, settings: Settings, workloads: Sequence[Workload],
                 runs: Runs, report: Report) -> None:
    def keep(job: on_linux.Job, run: Optional[Run]) -> None:
        conditions = _on_linux(job.reclaimer)
        progress(f"  {job.workload.name} on {conditions}: {run.summary if run else 'killed'}")
        if run:
            runs.add(job.workload, conditions, run)
        else:
            report.say(f"{conditions}, killed one run of {job.workload.name}, which is left out.")

    jobs = [on_linux.Job(workload, reclaimer)
            for workload in workloads for reclaimer in (None, *on_linux.RECLAIMERS)]
    on_linux.run(debian, jobs, settings.linux_setup, keep)


def _recall(path: str, workloads: Sequence[Workload], runs: Runs) -> str:
    """Adds Linux's runs from a --json file, and returns its release."""
    try:
        saved = json.loads(Path(path).read_text())
        if saved["version"] != 1:
            raise Failure(f"{path} has version {saved['version']}, and only 1 can be read")
        samples = saved["linux"]["samples"]
        for workload in workloads:
            for conditions in map(_on_linux, (None, *on_linux.RECLAIMERS)):
                for fields in samples["runs"][workload.name].get(conditions, []):
                    runs.add(workload, conditions, Run(**fields))
        return str(samples["release"])
    except (ValueError, KeyError, TypeError):
        raise Failure(f"{path} is not a --json file with Linux's runs of "
                      + ", ".join(workload.name for workload in workloads)) from None


def _row(workload: Workload, runs: Runs, needs_linux: bool) -> Row:
    tried = {name: runs.series(workload, _on_linux(name), _on_linux(None))
             for name in on_linux.RECLAIMERS}
    finished = {name: series for name, series in tried.items() if all(series)}
    if needs_linux and not finished:
        raise Failure(f"Linux finished no run of {workload.name}", 1)
    return Row(workload.name, runs.series(workload, OURS, OURS_UNLIMITED), finished)


def compare(report: Report, rows: Sequence[Row]) -> None:
    time = geometric_mean(row.time_ratio for row in rows)
    overhead = geometric_mean(row.overhead_ratio for row in rows)
    pages = geometric_mean(row.pages_ratio for row in rows)
    report.table(
        ("Workload", "Time, s", "Linux", "Ratio", "Overhead, s", "Linux", "Ratio",
         "Pages moved", "Linux", "Ratio"),
        [*((row.name,
            f"{row.ours.seconds:.2f}", f"{row.quickest.seconds:.2f}", f"{row.time_ratio:.2f}",
            str(row.ours.overhead), f"{row.quickest.overhead.seconds:.2f}",
            f"{row.overhead_ratio:.2f}",
            f"{row.ours.pages:,.0f}", f"{row.thriftiest.pages:,.0f}", f"{row.pages_ratio:.2f}")
           for row in rows),
         ("Geometric mean", "", "", f"{time:.2f}", "", "", f"{overhead:.2f}", "", "",
          f"{pages:.2f}")])
    slowest = max(rows, key=lambda row: row.time_ratio)
    report.at_most("Overhead at most 0.18 of Linux's", overhead, 0.18)
    report.target("No workload slower than on Linux", f"{slowest.time_ratio:.2f} ({slowest.name})",
                  slowest.time_ratio <= 1)
    report.at_most("No more pages moved than by Linux", pages, 1)
    busiest = max(rows, key=lambda row: row.pages_ratio)
    report.target("No workload moves over 1.1 times Linux's pages",
                  f"{busiest.pages_ratio:.2f} ({busiest.name})", busiest.pages_ratio <= 1.1)


def _show_each_system(report: Report, rows: Sequence[Row], cost: DiskCost) -> None:
    report.say(f"The bare disk costs {cost.per_command * 1e6:.1f} µs a command and "
               f"{cost.per_page * 1e6:.2f} µs a page. The lower bound is each row's own commands "
               "and pages at those prices.")
    report.table(
        ("Workload", "System", "No limit, s", f"{LIMIT_MIB} MiB, s", "Overhead, s", "Noise, s",
         "Lower bound, s", "Pages moved", "Commands"),
        [(row.name, system, f"{series.unlimited_seconds:.2f}", f"{series.seconds:.2f}",
          f"{series.overhead.seconds:.2f}", f"{series.overhead.noise:.2f}",
          f"{cost.of(series.commands, series.pages):.2f}", f"{series.pages:,.0f}",
          f"{series.commands:,.0f}")
         for row in rows for system, series in {OURS: row.ours, **row.reclaimers}.items()])


def _check_clocks(report: Report, rows: Sequence[Row]) -> None:
    systems = {"trap14": [row.ours for row in rows],
               "Linux": [row.quickest for row in rows if row.reclaimers]}
    for system, series in systems.items():
        if series:
            clocks = figures.clocks(series)
            report.target(f"{system}'s clock and the host's agree on the total overhead",
                          f"{clocks.guest:.2f} s, {clocks.host:.2f} s", clocks.agree)
