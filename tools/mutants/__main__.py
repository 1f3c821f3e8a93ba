"""make mutants: every mutant must lose points, or have its reason in labs/survivors.md."""

import argparse
import os
import sys
from collections import Counter
from concurrent.futures import ThreadPoolExecutor

from mutants import project_trials, survivors, trials
from trap14.lab import manifest, project


def main() -> int:
    parser = argparse.ArgumentParser("make mutants", description=__doc__)
    parser.add_argument("labs", nargs="*", help="their numbers, or project (default: every lab)")
    parser.add_argument("--every", type=int, default=1, metavar="N", help="try each Nth mutant")
    parser.add_argument("--only", default="", metavar="TEXT", help="those whose name has this")
    parser.add_argument("--kind", action="append", choices=trials.KINDS,
                        help="only this kind of change; may be repeated")
    parser.add_argument("--jobs", type=int, default=os.cpu_count() or 1)
    flags = parser.parse_args()

    unexplained = 0
    for lab in [project.find(number) for number in flags.labs] or manifest.all_labs():
        with project.kit_for(lab) as clean, ThreadPoolExecutor(flags.jobs) as pool:
            fate_of = (project_trials.Trial(lab, clean).fate if lab.own_folder else
                       trials.Trial(lab, clean).fate)
            mutants = trials.mutants_of(lab, flags.kind or list(trials.KINDS))[::flags.every]
            mutants = [mutant for mutant in mutants if flags.only in mutant.name]
            fates: Counter[str] = Counter()
            for mutant, fate in zip(mutants, pool.map(fate_of, mutants)):
                fates[fate] += 1
                if fate == trials.SURVIVES and not survivors.reason_for(lab, mutant):
                    unexplained += 1
                    print(f"  survives: {mutant.name}", flush=True)
            print(f"lab {lab.number}: {len(mutants)} mutants: "
                  + ", ".join(f"{fates[fate]} {fate}" for fate in trials.FATES), flush=True)
    return 1 if unexplained else 0


if __name__ == "__main__":
    sys.exit(main())
