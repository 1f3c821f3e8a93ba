"""What each of the kernel's optimisations is worth: the same runs with one switched off."""

from statistics import geometric_mean, median
from typing import Mapping, Sequence

from bench import figures, on_trap14
from bench.report import Report
from bench.runs import Runs
from bench.settings import Settings
from bench.workloads import LIMIT, WORKLOADS, Workload

# In qsort and SQLite the computing would drown these differences, and take most of the time.
USUAL = ("scan", "hotcold", "uniform", "lua", "sparse")
UNLIMITED, BASE = "no limit", "Nothing"

# daemon= and policy= change other defaults, which these rows put back.
SWITCHED_OFF = {
    BASE: "",
    "The pageout daemon": "daemon=off skip-zero=on grow-tlb=on",
    "Read-ahead": "readahead=0",
    "Several pages a command": "cluster=1",
    "Skipping zero pages": "skip-zero=off",
    "The default policy": "policy=clock daemon=on readahead=64",
    "All of these": "policy=clock cluster=1",
}
TRANSFERS = {BASE: "", "DMA": "ata=pio"}
SHORT_SCAN = Workload("short scan", ["./scan 10 2"])


def measure(settings: Settings) -> Report:
    report, runs = Report("What each optimisation is worth"), Runs()
    report.say("Each cell has the overhead in seconds and, in brackets, thousands of pages moved. "
               "The last column is the geometric mean of the overheads over the first row's.")
    for workloads, rows in ((settings.chosen(USUAL), SWITCHED_OFF), ([SHORT_SCAN], TRANSFERS)):
        for workload in workloads * settings.repeats:
            runs.add(workload, UNLIMITED, on_trap14.run(settings, workload))
            for label, words in rows.items():
                runs.add(workload, label,
                         on_trap14.run(settings, workload, [LIMIT, *words.split()]))
        _show(report, runs, workloads, rows)
    _time_the_tlb(report, settings)
    report.samples["runs"] = runs.as_json()
    return report


def _time_the_tlb(report: Report, settings: Settings) -> None:
    """This optimisation speeds up the computing, and so shows in no overhead."""
    pairs = [[on_trap14.run(settings, WORKLOADS["qsort"], [f"grow-tlb={setting}"]).seconds
              for setting in ("on", "off")] for _ in range(settings.repeats)]
    on, off = map(median, zip(*pairs))
    report.say(f"With no limit, qsort takes {on:.2f} s, and {off:.2f} s with `grow-tlb=off`.")


def _show(report: Report, runs: Runs, workloads: Sequence[Workload],
          rows: Mapping[str, str]) -> None:
    def across(label: str) -> list[figures.Series]:
        return [runs.series(workload, label, UNLIMITED) for workload in workloads]

    def row(label: str, words: str) -> list[str]:
        ratio = geometric_mean(off.overhead.bound / on.overhead.bound
                               for off, on in zip(across(label), across(BASE)))
        return [f"{label}: `{words}`" if words else label,
                *(f"{series.overhead} ({series.pages / 1000:.0f})" for series in across(label)),
                f"{ratio:.2f}"]

    report.table(["Switched off", *(workload.name for workload in workloads), "Ratio"],
                 [row(label, words) for label, words in rows.items()])
