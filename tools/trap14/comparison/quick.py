"""Decides whether a quick recording can serve a comparison, and says what the user got."""

import argparse
from pathlib import Path

from trap14 import console, recording, words
from trap14.comparison.plan import Plan
from trap14.events import Fields
from trap14.workload import Workload, machine_for

SHORT_RUN = 300_000  # references; up to here every recording is exact
LEAST_FRAMES = 16  # twice the pages that mm/exact/sample.h keeps accessible

# The policies that have been measured on quick recordings, and the options that change nothing in
# how the references are used.
POLICIES = ("fifo", "second-chance", "clock", "lru", "opt")
HARMLESS_OPTIONS = ("compared", "run", "stdin", "seed", "check", "tick")

APPROXIMATE = ("these counts are approximate, because a long run is recorded in a quicker way; "
               "add exact=on for exact counts")
SLOW = "this is slow, because the kernel must trap at every reference: "
TIME_MATTERS = ("while several processes are ready to run or a timer is set, the number of "
                "references decides who runs next")
WATCHES_CLOCK = "the program keeps reading the clock, which counts references"


def record(workload: Workload, plan: Plan, flags: argparse.Namespace,
           scratch: Path) -> recording.Recording:
    machine = machine_for(workload, flags)
    if words.only(plan.options, "exact") or not any(each.path for each in workload.programs):
        return recording.record(machine, scratch)
    obstacle = _obstacle(plan, flags)
    if not obstacle:
        made = recording.record_quickly(machine, scratch, SHORT_RUN, _watch_quick_run)
        if made:
            return made
        obstacle = WATCHES_CLOCK

    def watch(counts: Fields) -> None:
        if counts["refs"] > SHORT_RUN:
            console.notice(SLOW + obstacle)

    return recording.record(machine, scratch, watch)


def _watch_quick_run(counts: Fields) -> None:
    if counts["timed_traps"] > SHORT_RUN:
        console.notice(SLOW + TIME_MATTERS)


def _obstacle(plan: Plan, flags: argparse.Namespace) -> str:
    """Why the comparison needs an exact recording, or "" if it does not."""
    others = [policy for policy in plan.policies if policy not in POLICIES]
    options = words.without(plan.options, *HARMLESS_OPTIONS)
    if flags.kernel:
        return "--kernel sets its counts against OPT's on an exact recording"
    if flags.kernel_file:
        return "the kernel of --kernel-file may be too old to make a quick recording"
    if plan.compares_sizes:
        return "a quick recording cannot compare sizes of TLBs or of pages"
    if others:
        return f"a quick recording serves {', '.join(POLICIES)}, but not {', '.join(others)}"
    if options:
        return f"a quick recording cannot serve {words.key_of(options[0])}="
    if plan.frames and min(plan.frames) < LEAST_FRAMES:
        return f"a quick recording serves {LEAST_FRAMES} frames or more, but not {min(plan.frames)}"
    return ""
