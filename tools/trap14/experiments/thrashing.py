"""CPU utilisation against the number of processes, with load control off and on."""

import argparse
from typing import Iterator, Sequence

from trap14.events import Fields
from trap14.experiments import charts, runs
from trap14.experiments.runs import WORKING_SET, Part

FRAMES, MOST_WORKERS, WAIT_MS = 512, 6, 120


def parts(flags: argparse.Namespace) -> list[Part]:
    title = (f"{runs.setting(FRAMES, flags)}\n"
             f"After each round over them, it waits for a device, {WAIT_MS} ms on average.")
    return [Part("thrashing", title, _rows(flags), _chart)]


def _rows(flags: argparse.Namespace) -> Iterator[Fields]:
    job = f"run=worker {WORKING_SET} {flags.rounds} {WAIT_MS}"
    counts, settings = range(1, MOST_WORKERS + 1), ("off", "on")
    results = runs.measure(flags, [
        [f"frames={FRAMES}", f"load-control={setting}", *[job] * workers]
        for workers in counts for setting in settings])
    for workers in counts:
        row: Fields = {"processes": workers, "pages wanted": workers * WORKING_SET}
        for setting, result in zip(settings, results):
            row[f"CPU % {setting}"] = round(100 * result["utilisation"], 1)
            row[f"rounds/s {setting}"] = round(1000 * workers * flags.rounds / result["ms"], 1)
            row[f"faults {setting}"] = result["faults"]
        yield row


def _chart(rows: Sequence[Fields]) -> Iterator[str]:
    yield "CPU utilisation      ## load control off      :: on"
    yield from charts.bars([(row["CPU % off"], row["CPU % on"]) for row in rows],
                           [row["processes"] for row in rows], "processes")
