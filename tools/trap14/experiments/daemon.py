"""What the pageout daemon and prepaging save."""

import argparse
from typing import Iterator

from trap14.events import Fields
from trap14.experiments import runs
from trap14.experiments.runs import WORKING_SET, Part

FRAMES = 256


def parts(flags: argparse.Namespace) -> list[Part]:
    return [Part("daemon", runs.setting(FRAMES, flags), _rows(flags))]


def _rows(flags: argparse.Namespace) -> Iterator[Fields]:
    job = f"run=worker {WORKING_SET} {flags.rounds}"
    cases = ((3, "daemon=off"), (3, "daemon=on"),
             (6, "load-control=on prepage=off"), (6, "load-control=on prepage=on"))
    results = runs.measure(flags, [[f"frames={FRAMES}", *options.split(), *[job] * workers]
                                   for workers, options in cases])
    for (workers, options), result in zip(cases, results):
        yield {"options": options.ljust(27), "processes": workers,
               **{key: result[key] for key in ("faults", "reclaims", "prepaged", "disk_commands")},
               "time in ms": result["ms"]}
