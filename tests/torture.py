"""Runs the torture program under every policy and many options, until it has taken enough faults.

A seed always gives the same command, so a failure can be repeated. A run fails if it reads a wrong
byte, is killed, makes the kernel panic, or hangs."""

import argparse
import itertools
import os
import random
import re
import shlex
import sys
import time
from concurrent.futures import FIRST_COMPLETED, ThreadPoolExecutor, wait

from guests import policy_names
from harness import TRAP14, call

PAGES_PER_PROCESS = 165  # the most that one can have in swap
CROWD_EVERY = 4  # one run in this many is a crowd, unless --mode says otherwise
TIMED_OUT = 124
SWITCHES = ("daemon", "readahead", "load-control", "local")


def options_for(policy, seed, switched_on, frames, processes, file_pages=0):
    options = [f"policy={policy}", f"frames={frames}", f"seed={seed}", "hz=2000", "check=on",
               "daemon=" + ("on" if "daemon" in switched_on else "off"),
               f"readahead={16 if 'readahead' in switched_on else 0}",
               "replacement=" + ("local" if "local" in switched_on else "global")]
    if "load-control" in switched_on and policy != "opt":
        options.append("load-control=on")
    return [*options, "--swap", str(-(-(processes * PAGES_PER_PROCESS + file_pages) // 255))]


def command_for(options, seed, steps, processes, mode="all", program="torture"):
    arguments = [str(seed), str(steps), str(processes), mode]
    return [str(TRAP14), "run", *options, "--", program, *arguments]


def random_command(policy, seed, flags):
    dice = random.Random(seed)
    mode = flags.mode or ("crowd" if seed % CROWD_EVERY == 0 else "all")
    switched_on = [name for name in SWITCHES if dice.random() < 0.5]
    if mode == "crowd":
        processes, frames = dice.choice([3, 8, 16, 32]), dice.choice([8, 8, 8, 9, 16, 32])
        options = options_for(policy, seed, switched_on, frames, processes, 3 * flags.steps)
    else:
        processes, frames = dice.choice([2, 4, 4, 8]), dice.choice([8, 8, 9, 12, 16, 24, 48, 96])
        options = options_for(policy, seed, switched_on, frames, processes)
    options += [extra for extra in ("exact=on", "cluster=1", "prepage=off",
                                    "skip-zero=on", "tau=1", "tick=3") if dice.random() < 0.1]
    if dice.random() < 0.02:
        options.append("ata=pio")
    options += ["--timeout", str(flags.timeout or 300 + flags.steps // 10)]
    return command_for(options, seed, flags.steps, processes, mode, flags.program)


def succeeded(run):
    """Torture prints dots from its own memory, and a child that it sends astray must be killed."""
    killed = [line for line in run.err.splitlines() if "killed:" in line]
    return (run.status == 0 and all("bad write" in line for line in killed)
            and re.fullmatch(r"\.*torture: seed \d+, \d+ steps: ok\n", run.out) is not None)


def verdict(run):
    return "by hanging" if run.status == TIMED_OUT else f"with status {run.status}"


def explain(run):
    lines = [line for line in run.text.splitlines()
             if not line.startswith("process ") and "killed: bad write" not in line]
    return "\n".join(lines[-40:])


def torture(jobs, wanted_faults, workers):
    """Returns the totals of runs, faults and failures. The first failure ends it."""
    runs = faults = failures = 0
    running = {}
    with ThreadPoolExecutor(workers) as pool:
        while True:
            while len(running) < workers and faults < wanted_faults and not failures:
                seed, command = next(jobs)
                running[pool.submit(call, *command, status=None, timeout=None)] = seed, command
            if not running:
                return runs, faults, failures
            for finished in wait(running, return_when=FIRST_COMPLETED).done:
                (seed, command), run = running.pop(finished), finished.result()
                runs += 1
                if succeeded(run):
                    faults += run["faults"]
                    print(f"seed {seed}: {run['policy']} in {run['frames']} frames, ok; "
                          f"{faults:,} faults so far", flush=True)
                else:
                    failures += 1
                    print(f"seed {seed} FAILED {verdict(run)}:\n{explain(run)}\n"
                          f"To repeat it: {shlex.join(command)}", flush=True)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--faults", type=int, default=10_000_000, help="in all")
    parser.add_argument("--seed", type=int, default=1, help="of the first run")
    parser.add_argument("--steps", type=int, default=3000, help="in each run")
    parser.add_argument("--jobs", type=int, default=os.cpu_count() or 1, help="runs at once")
    parser.add_argument("--mode", choices=["all", "private", "crowd"], help="of every run")
    parser.add_argument("--timeout", type=int, help="seconds after which a run counts as hung")
    parser.add_argument("--program", default="torture",
                        help="the path of a torture program, to test the kernel of another build")
    flags = parser.parse_args()

    policies, began = policy_names(), time.monotonic()
    jobs = ((seed, random_command(policies[seed % len(policies)], seed, flags))
            for seed in itertools.count(flags.seed))
    runs, faults, failures = torture(jobs, flags.faults, flags.jobs)
    print(f"torture: {faults:,} faults in {runs} runs over {min(runs, len(policies))} policies, "
          f"{failures} failed, {time.monotonic() - began:.0f} s")
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main())
