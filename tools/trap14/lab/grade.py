"""Scores one submission, check by check."""

import functools
import re
import shlex
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import NamedTuple, Optional, Sequence

from trap14 import cleanup, words
from trap14.lab import inputs, submission, trial
from trap14.lab.build import build
from trap14.lab.kit import Kit
from trap14.lab.manifest import Check, Lab
from trap14.lab.shrink import shrink

SHRINKING_SECONDS = 25  # for all checks together; it changes the message, never the score
UNWRITTEN = "is not written yet"


class Score(NamedTuple):
    check: Check
    points: float
    explanation: str = ""


class Grade(NamedTuple):
    lab: Lab
    seed: int
    problems: Sequence[str]  # with the files themselves
    scores: Sequence[Score]

    @property
    def points(self) -> float:
        return round(sum(score.points for score in self.scores), 1)

    @property
    def most_points(self) -> int:
        return sum(score.check.points for score in self.scores)


def grade(lab: Lab, work: submission.Submission, kit: Kit, seed: int, jobs: int) -> Grade:
    checks = [check for check in lab.checks if check.automatic]
    with cleanup.scratch_folder() as scratch:
        made = build(lab, work, kit, scratch)
        problems = [*work.notes, *work.problems]
        if not made:
            return Grade(lab, seed, problems,
                         [Score(check, 0, "Not run: nothing was built.") for check in checks])
        judge = judge_of(lab, work, made, kit, seed)
        with ThreadPoolExecutor(jobs) as pool:
            return Grade(lab, seed, problems, list(pool.map(judge.score, checks)))


def judge_of(lab: Lab, work: submission.Submission, made: Path, kit: Kit, seed: int) -> "Judge":
    if lab.program:
        theirs = trial.Subject(kit.reference, program=made)
        ours = trial.Subject(kit.reference, program=kit.reference_program(lab.program))
    else:
        theirs, ours = trial.Subject(made, _own_policy(lab, work)), trial.Subject(kit.reference)
    return Judge(lab, theirs, _reference(ours), seed)


@functools.cache
def _reference(subject: trial.Subject) -> trial.Reference:
    return trial.Reference(subject)


def _own_policy(lab: Lab, work: submission.Submission) -> str:
    """The name of the policy that the student invented, if the lab asks for one."""
    answer = Path(lab.answer).stem
    is_answer = f"POLICY({answer},".encode() in work.sources.get(lab.new_file, b"")
    return answer if is_answer else Path(lab.new_file).stem


class Judge:
    def __init__(self, lab: Lab, theirs: trial.Subject, reference: trial.Reference,
                 seed: int) -> None:
        self._lab = lab
        self._theirs = theirs
        self._reference = reference
        self._seed = seed
        self._stop_shrinking = time.monotonic() + SHRINKING_SECONDS

    def cases(self, check: Check) -> list[list[str]]:
        return inputs.cases_of(check, self._seed)

    def score(self, check: Check) -> Score:
        """It tells of the first rule that is broken, and of the first run that goes wrong."""
        if check.contest:
            return self._contest(check)
        told: dict[bool, str] = {}
        for case in self.cases(check):
            is_rule = bool(words.only(case, "rules"))
            if is_rule not in told and (found := self.attempt(check, case)):
                told[is_rule] = self._explain(check, case, found)
                if UNWRITTEN in found.text or found.hangs:
                    break
        return Score(check, 0 if told else check.points, "\n".join(told.values()))

    def attempt(self, check: Check, case: Sequence[str]) -> Optional[trial.Difference]:
        got, expected = self._reference.run_both(self._theirs, case)
        if words.only(case, "rules"):
            return trial.broken_rule(got)
        return trial.difference(got, expected, check.same, check.free_choice)

    def _explain(self, check: Check, case: list[str], found: trial.Difference) -> str:
        lines, string = [], words.value(case, "refs")
        if string and not words.only(case, "rules"):
            others = words.without(case, "refs")
            refs, found = shrink(
                string.split(","), found,
                lambda fewer: self.attempt(check, [*others, "refs=" + ",".join(fewer)]),
                self._stop_shrinking)
            case = ["narrate=on", *others, "refs=" + ",".join(refs)]
            lines.append(f"The shortest string found to go wrong: {','.join(refs)}")
        command = shlex.join(["build/trap14", "run", "check=on",
                              *trial.with_policy(case, self._theirs.policy)])
        hints = [hint for sign, hint in self._lab.hints.items() if re.search(sign, found.text)]
        hint = "" if UNWRITTEN in found.text else next(iter(hints), check.hint)
        return "\n".join([*lines, found.text, *([f"Hint: {hint}"] if hint else []),
                          f"Repeat it with: {command}"])

    def _contest(self, check: Check) -> Score:
        case, trace = inputs.contest_case(check.contest, self._seed)
        with cleanup.scratch_folder() as scratch:
            (scratch / "trace").write_text(trace)
            got, best = self._reference.run_both(self._theirs, [*case, f"trace={scratch}/trace"])
        frames = words.value(case, "frames")
        again = (f"Repeat it with: build/trap14 lab trace {check.contest} {self._seed} | "
                 f"build/trap14 run check=on policy={self._theirs.policy} frames={frames} trace=-")
        problem = trial.difference(got, best, ["refs"])
        faults, least = got.outcome.result.get("faults"), best.outcome.result["faults"]
        if problem or not isinstance(faults, int) or faults < least:
            text = problem.text if problem else "It cannot have fewer faults than OPT."
            return Score(check, 0, f"{text}\n{again}")

        ratio, (full, none) = faults / least, check.ratios
        share = min(max((none - ratio) / (none - full), 0), 1)
        told = (f"{faults} faults, {ratio:.2f} times OPT's {least}. "
                f"A ratio of {full} earns full marks, and {none} earns none.")
        return Score(check, round(share * check.points, 1),
                     told if share == 1 else f"{told}\nHint: {check.hint}\n{again}")
