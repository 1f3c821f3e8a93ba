"""The simulator against md5sum, at ten times the references and frames, and on a whole curve."""

import itertools
import random
import re
from pathlib import Path
from statistics import median
from typing import NamedTuple, Sequence

from bench import host
from bench.report import Report, progress
from bench.settings import Settings
from trap14 import cleanup
from trap14.errors import Failure

REFERENCES = 10_000_000
BLOCK = 100_000
PAGES = 65_536
FRAMES = 64
POLICIES = ("fifo", "clock", "lru", "opt")
CURVE_REFERENCES = 1_000_000
CURVE_SIZES = 1000


class Case(NamedTuple):
    policy: str
    frames: int = FRAMES
    references: int = REFERENCES


class Sample(NamedTuple):
    seconds: float
    peak_mib: float
    faults: int


BASE, LONG = Case("lru"), Case("lru", references=10 * REFERENCES)
SHORT = Case("lru", references=CURVE_REFERENCES)
CASES = (*(Case(policy, frames) for policy in POLICIES for frames in (FRAMES, 10 * FRAMES)), LONG,
         SHORT)


def measure(settings: Settings) -> Report:
    samples: dict[Case, list[Sample]] = {case: [] for case in CASES}
    digests, curves = [], []
    with cleanup.scratch_folder() as scratch:
        traces = _write_traces(scratch)
        for _ in range(settings.repeats):
            for case in CASES:
                if case == BASE:
                    digest, _ = host.with_peak(["md5sum", str(traces[REFERENCES])], scratch)
                    digests.append(digest.seconds)
                samples[case].append(_simulate(case, traces[case.references], scratch))
            curves.append(_draw_curve(traces[CURVE_REFERENCES], samples[SHORT][0].faults))
    report = Report("The simulator")
    runs = [{**case._asdict(), **sample._asdict()} for case in CASES for sample in samples[case]]
    report.samples.update(md5sum=digests, curve=curves, runs=runs)
    _show(report, {case: _middle(samples[case]) for case in CASES}, median(digests), median(curves))
    return report


def _middle(samples: Sequence[Sample]) -> Sample:
    return Sample(median(sample.seconds for sample in samples),
                  median(sample.peak_mib for sample in samples), samples[0].faults)


def _write_traces(scratch: Path) -> dict[int, Path]:
    """Pages by Zipf's law: with so few frames most references miss, which is the slow case."""
    dice = random.Random(1)
    lines = [b"%d\n" % page for page in dice.sample(range(PAGES), PAGES)]
    weights = list(itertools.accumulate(1 / rank for rank in range(1, PAGES + 1)))
    blocks = [b"".join(dice.choices(lines, cum_weights=weights, k=BLOCK))
              for _ in range(REFERENCES // BLOCK)]
    traces = {case.references: scratch / f"{case.references}.txt" for case in CASES}
    for references, path in traces.items():
        with path.open("wb") as file:
            file.writelines(itertools.islice(itertools.cycle(blocks), references // BLOCK))
    return traces


def _simulate(case: Case, trace: Path, scratch: Path) -> Sample:
    done, peak = host.with_peak([host.TRAP14, "sim", f"policy={case.policy}",
                                 f"frames={case.frames}", f"trace={trace}"], scratch)
    found = re.search(rf"^result .* refs={case.references} faults=(\d+)", done.output, re.MULTILINE)
    if not found:
        raise Failure(f"sim did not count {case.references} references:\n{done.output}", 1)
    progress(f"  {case.policy}, {case.frames} frames, {case.references:,}: {done.seconds:.3f} s")
    return Sample(done.seconds, peak, int(found[1]))


def _draw_curve(trace: Path, single_faults: int) -> float:
    done = host.timed([host.TRAP14, "compare", "policy=lru", f"frames=1-{CURVE_SIZES}",
                       f"trace={trace}"])
    if not re.search(rf"^ *{FRAMES} +\d+ +{single_faults} \(", done.output, re.MULTILINE):
        raise Failure(f"the curve lacks sim's {single_faults} faults with {FRAMES} frames", 1)
    progress(f"  the curve of {CURVE_SIZES:,} sizes: {done.seconds:.3f} s")
    return done.seconds


def _show(report: Report, medians: dict[Case, Sample], digest: float, curve: float) -> None:
    report.say(f"`md5sum` takes {digest:.3f} s over the {REFERENCES:,} references. "
               f"`trap14 compare policy=lru frames=1-{CURVE_SIZES}`, with its OPT column, takes "
               f"{curve:.3f} s over {CURVE_REFERENCES:,}.")
    report.table(("Policy", "Frames", "References", "Misses", "Time, s", "Peak memory, MiB"),
                 [(case.policy, str(case.frames), f"{case.references:,}",
                   f"{sample.faults / case.references:.0%}", f"{sample.seconds:.3f}",
                   f"{sample.peak_mib:.0f}") for case, sample in medians.items()])
    base, long = medians[BASE], medians[LONG]
    report.at_most("lru takes at most 3 times as long as md5sum", base.seconds / digest, 3)
    report.at_most("Ten times the references: at most 11 times as long",
                   long.seconds / base.seconds, 11)
    report.at_most("Ten times the references: at most 1.1 times the memory",
                   long.peak_mib / base.peak_mib, 1.1)
    report.at_most(f"{CURVE_SIZES:,} sizes of lru and opt: at most 20 times as long as one of lru",
                   curve / medians[SHORT].seconds, 20)
    for policy in POLICIES:
        report.at_most(f"Ten times the frames: {policy} at most 1.5 times as long",
                       medians[Case(policy, 10 * FRAMES)].seconds / medians[Case(policy)].seconds,
                       1.5)
