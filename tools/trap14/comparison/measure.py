"""Runs a plan's cases, and sets each result against OPT's."""

import contextlib
import math
from typing import NamedTuple, Optional, Sequence, Union

from trap14 import console
from trap14.comparison import knees
from trap14.comparison.plan import EXERCISE_REFERENCES, FEW_PAGES, OPT, Case, Plan, whole_curve
from trap14.comparison.runners import Kernel
from trap14.comparison.simulation import Simulation
from trap14.events import Fields

# For a quick recording: the fields that depend on the number of references, and how many times
# more faults count as an anomaly.
UNKNOWN_FIELDS = ("refs", "hit_ratio", "mean_resident", "ticks")
LEAST_ANOMALY = 1.1


class Results(NamedTuple):
    rows: list[Fields]  # one for each case of the plan
    floor: list[Fields]  # OPT's, one for each frame count
    anomalies: list[Fields]
    knees: list[Fields]
    shown: list[int]  # the frame counts that every policy has
    is_approximate: bool = False


def measure(plan: Plan, simulation: Simulation, kernel: Optional[Kernel], least: int) -> Results:
    """A plan without frame counts gets its own, from `least` on."""
    bends = []
    least = max(least, simulation.fewest_frames)
    if not plan.frames and simulation.numbered_frames:
        plan = plan._replace(frames=[simulation.numbered_frames])
    if not plan.frames:
        is_quick = not kernel and simulation.references <= EXERCISE_REFERENCES
        plan = plan.with_frames_for(simulation.pages, least, is_quick)
        if simulation.has_curves and not kernel and simulation.pages > FEW_PAGES \
                and not plan.compares_sizes and not plan.variable.issuperset(plan.policies):
            curve = whole_curve(simulation.pages, least)
            lru = _run_all(simulation, [Case("lru", frames) for frames in curve])
            bends = knees.find(list(lru.values()))
            plan = plan.with_curve(curve, [frames for knee in bends for frames in knee["frames"]])
    cases = plan.cases()
    results = _run_all(kernel or simulation, cases)

    def opt_with(frames: int) -> Case:
        """A TLB changes no fault. OPT has one only because tlb-ways= would be refused without."""
        return Case(OPT, frames, tlb=min(plan.tlbs, default=None))

    floor = [opt_with(frames) for frames in plan.curve or plan.frames]

    smallest = simulation.numbered_frames or simulation.fewest_frames
    sizes = {case: max(_mean_size(results[case]), min(smallest, case.frames))
             for case in cases if case.policy in plan.variable}
    wanted = {*floor, *map(opt_with, sizes.values())}
    results |= _run_all(simulation, sorted(wanted - results.keys()))

    def row(case: Case) -> Fields:
        fields = {**{key: value for key, value in case._asdict().items() if value is not None},
                  **results[case]}
        fewest = results[opt_with(case.frames)]["faults"]
        fields.update(opt_faults=fewest, ratio_to_opt=round(fields["faults"] / max(fewest, 1), 4))
        if case in sizes:
            fields["opt_faults_at_mean"] = results[opt_with(sizes[case])]["faults"]
        return fields

    rows = [row(case) for case in cases]
    anomalies = _anomalies([each for each in rows if each.get("tlb") == rows[0].get("tlb")])
    return Results(rows, [row(case) for case in floor], anomalies, bends, plan.frames)


def as_approximate(results: Results) -> Results:
    """Leaves out what a quick recording cannot know. A small rise of the faults may be only the
    recording's error, so it is not reported as Belady's anomaly."""
    def marked(rows: list[Fields]) -> list[Fields]:
        return [{**{key: value for key, value in row.items() if key not in UNKNOWN_FIELDS},
                 "approximate": True} for row in rows]

    anomalies = [each for each in results.anomalies
                 if each["faults"][1] > each["faults"][0] * LEAST_ANOMALY]
    return results._replace(rows=marked(results.rows), floor=marked(results.floor),
                            anomalies=anomalies, is_approximate=True)


def _mean_size(result: Fields) -> int:
    return max(1, math.ceil(float(result.get("mean_resident", result["frames"]))))


def _run_all(runner: Union[Kernel, Simulation], cases: Sequence[Case]) -> dict[Case, Fields]:
    results = {}
    status_line = console.StatusLine()
    try:
        with contextlib.closing(runner.run(cases)) as finished:
            for case, result in finished:
                results[case] = result
                status_line.show(f"{len(results)} of {len(cases)} runs")
    finally:
        status_line.clear()
    return results


def _anomalies(rows: Sequence[Fields]) -> list[Fields]:
    """Belady's: more frames, and yet more faults. A run on the real timer varies by itself, and
    has neither of the fields below, so it is left out."""
    return [{"policy": more["policy"], **({"tau": more["tau"]} if "tau" in more else {}),
             "frames": [fewer["frames"], more["frames"]],
             "faults": [fewer["faults"], more["faults"]]}
            for fewer, more in zip(rows, rows[1:])
            if (fewer["policy"], fewer.get("tau")) == (more["policy"], more.get("tau"))
            and ("refs" in more or "utilisation" in more) and more["faults"] > fewer["faults"]]
