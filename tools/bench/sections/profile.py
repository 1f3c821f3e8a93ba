"""`trap14 profile` beside `trap14 run`: its time, and its memory with ten times the faults."""

import json
from pathlib import Path
from statistics import median
from typing import NamedTuple, Sequence

from bench import host
from bench.report import Report, progress
from bench.settings import Settings
from trap14 import cleanup, paths
from trap14.errors import Failure

FRAMES = {"nodes.c": 1024}  # it fits in these, so paging hides none of the profile's time
USUAL_FRAMES = 128
FEW_FAULTS, MANY_FAULTS = ("uniform.c", "1", "12"), ("uniform.c", "1", "120")
PROGRAMS = (FEW_FAULTS, MANY_FAULTS, ("qsort.c", "1"), ("nodes.c",))


class Sample(NamedTuple):
    seconds: float
    peak: float  # MiB
    faults: int


def _sample(command: str, program: Sequence[str], scratch: Path) -> Sample:
    source = Path(paths.source_tree(), "tools/bench/programs", program[0])
    options = ("policy=clock", f"frames={FRAMES.get(program[0], USUAL_FRAMES)}")
    done, peak = host.with_peak(
        [host.TRAP14, command, "--json", *options, "--", str(source), *program[1:]], scratch)
    progress(f"  {command} {' '.join(program)}: {done.seconds:.2f} s")
    return Sample(done.seconds, peak, json.loads(done.output)["faults"])


def measure(settings: Settings) -> Report:
    report, rows, peaks = Report("A profile beside a run"), [], {}
    for program in PROGRAMS:
        name = " ".join(program)
        with cleanup.scratch_folder() as scratch:
            pairs = [(_sample("run", program, scratch), _sample("profile", program, scratch))
                     for _ in range(settings.repeats)]
        if any(run.faults != profile.faults for run, profile in pairs):
            raise Failure(f"the profile of {name} has other counts than its run: {pairs}", 1)
        plain, watched = (median(one.seconds for one in column) for column in zip(*pairs))
        peaks[program] = median(profile.peak for _, profile in pairs)
        report.samples[name] = pairs
        rows.append((name, f"{pairs[0][0].faults:,}", f"{plain:.2f}", f"{watched:.2f}",
                     f"{peaks[program]:.0f}"))
        report.at_most(f"{name}: at most 1.5 times the run, plus a second",
                       watched / (1.5 * plain + 1), 1)
    report.table(("Program", "Faults", "Run, s", "Profile, s", "Its peak memory, MiB"), rows)
    report.at_most("Ten times the faults take no more memory, within 5%",
                   peaks[MANY_FAULTS] / peaks[FEW_FAULTS], 1.05)
    return report
