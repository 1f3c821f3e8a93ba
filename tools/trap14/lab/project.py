"""The term project as a lab, whole or one milestone of it: its manifest, and its grading."""

import json
import random
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Callable, ContextManager, Optional

from trap14 import cleanup
from trap14.errors import Failure
from trap14.lab import grade, kit, manifest, project_cases, project_tree
from trap14.lab.build import build
from trap14.lab.grade import Grade, Score
from trap14.lab.kit import Kit
from trap14.lab.manifest import Check, Lab
from trap14.lab.submission import Submission

NUMBER, NAME, VERSION = 11, "project", 1
MANIFEST = f"labs/{NUMBER}-{NAME}/project.json"


def read(milestone: str = "") -> Optional[Lab]:
    """None in the tree of another lab."""
    path = manifest.tree() / MANIFEST
    if not path.exists():
        return None
    fields = json.loads(path.read_text())
    if fields["version"] > VERSION:
        raise Failure(f"{path} has version {fields['version']}, and needs a newer trap14")
    milestones = {str(number): checks for number, checks in enumerate(fields["milestones"], 1)}
    if milestone and milestone not in milestones:
        raise Failure(f"the project has no milestone '{milestone}'. Its milestones are: "
                      + " ".join(milestones))
    checks = [Check(**check) for number, listed in milestones.items() for check in listed
              if milestone in ("", number)]
    title = fields["title"] + f", milestone {milestone}" * bool(milestone)
    return Lab(NUMBER, path.parent, title, "", {}, checks, own_folder="vm", milestone=milestone)


def all_labs() -> list[Lab]:
    return sorted([*manifest.all_labs(), *filter(None, [read()])], key=lambda lab: lab.number)


def find(name: str) -> Lab:
    """A lab by its number, or the project as `project` or 11; project.2 is its second milestone."""
    whole, _, milestone = name.lower().partition(".")
    lab = read(milestone) if whole in (NAME, str(NUMBER)) else None
    if lab:
        return lab
    try:
        return manifest.find(name)
    except Failure as failure:
        raise Failure(f"{failure} {NAME}" if read() else str(failure)) from None


def kit_for(lab: Lab) -> ContextManager[Kit]:
    return project_tree.opened_kit(lab) if lab.own_folder else kit.opened()


def grader_for(lab: Lab) -> Callable[[Lab, Submission, Kit, int, int], Grade]:
    return _grade if lab.own_folder else grade.grade


def _grade(lab: Lab, work: Submission, clean: Kit, seed: int, jobs: int) -> Grade:
    checks = [check for check in lab.checks if check.automatic]
    with cleanup.scratch_folder() as scratch, ThreadPoolExecutor(jobs) as pool:
        kernel = build(lab, work, clean, scratch)
        scores = list(pool.map(lambda check: score(check, kernel, clean, seed), checks))
    return Grade(lab, seed, [*work.notes, *work.problems], scores)


def cases(check: Check, seed: int) -> list[str]:
    dice = random.Random(f"{check.name} {seed}")
    return [case.format(seed=dice.randrange(10**6)) for case in check.cases]


def score(check: Check, kernel: Optional[Path], clean: Kit, seed: int) -> Score:
    if not kernel:
        return Score(check, 0, "Not run: nothing was built.")
    for case in cases(check, seed):
        failure = project_cases.failure(case, kernel, clean)
        if failure:
            return Score(check, 0, failure)
    return Score(check, check.points)
