"""Runs the chosen sections of the benchmark, and prints each as it ends."""

import json
import os
import platform
import re
import shlex
import sys
from pathlib import Path
from typing import Any, Callable

from bench import host, settings
from bench.report import Report, progress
from bench.sections import (compare, linux, optimisations, policies, profile, scale, sim, startup,
                            web)
from trap14 import cleanup, external, outputs
from trap14.errors import Failure, describe

SECTIONS: dict[str, Callable[[settings.Settings], Report]] = {
    "linux": linux.measure,
    "optimisations": optimisations.measure,
    "scale": scale.measure,
    "startup": startup.measure,
    "profile": profile.measure,
    "compare": compare.measure,
    "web": web.measure,
    "sim": sim.measure,
    "policies": policies.measure,
}


def _machine() -> str:
    processors = Path("/proc/cpuinfo")
    model = processors.exists() and re.search(r"model name\s*: (.*)", processors.read_text())
    qemu = host.timed([external.find("qemu-system-i386"), "--version"]).output.split()[3]
    return (f"{model[1] if model else platform.machine()}, {os.cpu_count()} cores, load "
            f"{os.getloadavg()[0]:.1f} at the start; QEMU {qemu} without KVM")


def _save(results: dict[str, Any], target: str) -> None:
    with cleanup.scratch_folder() as scratch:
        (scratch / "bench.json").write_text(json.dumps(results, indent=1) + "\n")
        outputs.deliver(scratch / "bench.json", target)


def _run(arguments: list[str]) -> None:
    chosen = settings.read(arguments, list(SECTIONS))
    outputs.check({"--json": chosen.json}, [chosen.kernel, chosen.linux_from])
    command = "make bench" + (f" BENCH={shlex.quote(shlex.join(arguments))}" if arguments else "")
    results: dict[str, Any] = {"version": 1, "command": command, "machine": _machine()}
    print(f"From `{command}` on {results['machine']}. Medians of {chosen.repeats}.\n", flush=True)
    for name in chosen.sections:
        progress(f"Measuring {name}")
        report = SECTIONS[name](chosen)
        print(report.markdown(), flush=True)
        results[name] = {"targets": report.targets, "samples": report.samples}
        if chosen.json:  # after each section, so that a later failure loses nothing
            _save(results, chosen.json)


def main() -> int:
    """A missed target is a finding and not a failure. A wrong output is a failure."""
    try:
        with cleanup.whatever_happens():
            _run(sys.argv[1:])
    except Failure as failure:
        print(f"bench: {failure}", file=sys.stderr)
        return failure.status
    except OSError as error:
        print(f"bench: {describe(error)}", file=sys.stderr)
        return 2
    return 0


if __name__ == "__main__":
    sys.exit(main())
