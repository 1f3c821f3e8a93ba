"""Marks one filled form, and explains what went wrong."""

import contextlib
from typing import NamedTuple, Optional, Sequence

from trap14.course.marking import printable
from trap14.quiz import answers
from trap14.quiz.form import Blank, Form, answer_to
from trap14.quiz.key_file import ProblemKey, SheetKey
from trap14.typeset.plain import wrapped

RIGHT, WRONG, EMPTY, UNREAD, DECIDED = "right", "wrong", "empty", "unread", "decided"
MOST_QUOTED = 200


class Verdict(NamedTuple):
    blank: Blank
    written: str
    outcome: str
    points: float = 0
    reason: str = ""  # why it could not be read


def judge(sheet: SheetKey, form: Form) -> list[Verdict]:
    return [_judge(blank, form) for blank in sheet.blanks]


def _judge(blank: Blank, form: Form) -> Verdict:
    written = " / ".join(form.written.get(blank.key, []))
    try:
        written = answer_to(blank, form)
        if not written:
            return Verdict(blank, "", EMPTY)
        is_right = answers.is_right(blank.answer, written)
    except answers.Unreadable as reason:
        return Verdict(blank, written, UNREAD, reason=str(reason)[:MOST_QUOTED])
    return Verdict(blank, written, RIGHT if is_right else WRONG, blank.points * is_right)


def score(verdicts: Sequence[Verdict]) -> float:
    return sum(verdict.points for verdict in verdicts)


def unread(verdicts: Sequence[Verdict]) -> list[Verdict]:
    return [verdict for verdict in verdicts if verdict.outcome == UNREAD and verdict.blank.points]


def of_problem(problem: ProblemKey, verdicts: Sequence[Verdict]) -> list[Verdict]:
    keys = {blank.key for blank in problem.blanks}
    return [verdict for verdict in verdicts if verdict.blank.key in keys]


def remarks(sheet: SheetKey, form: Form) -> list[str]:
    """Text that was not taken for an answer may have been meant as one."""
    keys = {blank.key for blank in sheet.blanks}
    lines = [*(f"Q{key} {texts[0]}" for key, texts in form.written.items() if key not in keys),
             *form.ignored]
    more = f", and {len(lines) - 1} more" * (len(lines) > 1)
    return [f"a line of the form was not used: '{line[:MOST_QUOTED]}'{more}" for line in lines[:1]]


def feedback(sheet: SheetKey, verdicts: Sequence[Verdict], notes: Sequence[str]) -> str:
    parts = [f"Note: {note}." for note in notes]
    for number, problem in enumerate(sheet.problems, 1):
        own = of_problem(problem, verdicts)
        most = sum(blank.points for blank in problem.blanks)
        parts.append("\n".join([f"Problem {number}: {score(own):g}/{most}",
                                *filter(None, map(_line, own))]))
        if wrong := [verdict for verdict in own if verdict.outcome == WRONG]:
            parts += dict.fromkeys(_first_wrong_steps(wrong, own))
        if any(verdict.outcome == WRONG and verdict.blank.points for verdict in own):
            parts += ["The worked answer:", problem.working.rstrip()]
    waiting = len(unread(verdicts))
    parts.append(f"Score: {score(verdicts):g}/{sheet.points}."
                 + f" Answers that could not be read, and have no points yet: {waiting}."
                 * bool(waiting))
    return printable("\n\n".join(parts)) + "\n"


def _line(verdict: Verdict) -> str:
    blank, written = verdict.blank, verdict.written[:MOST_QUOTED]
    if not blank.points and (not written or written.endswith(":")):
        return ""
    told = {RIGHT: written, EMPTY: "There is no answer.",
            WRONG: f"You wrote {written}. The answer is {blank.answer.text}.",
            UNREAD: f"'{written}' could not be read, because {verdict.reason}.",
            DECIDED: f"Your instructor gave {verdict.points:g} for '{written}'."}
    return f"  {verdict.outcome:7} {blank.label}: {told[verdict.outcome]}"


def _first_wrong_steps(wrong: Sequence[Verdict], everything: Sequence[Verdict]) -> list[str]:
    """One for each chain of steps. The answers that explain themselves are one more chain."""
    told = []
    for verdict in wrong:
        steps = verdict.blank.answer.steps
        lists = [other for other in everything if other.blank.answer.form == "list"
                 and (other is verdict or steps and other.blank.answer.steps == steps)]
        if lists and (lists[0].outcome == WRONG or not verdict.blank.answer.why):
            told.append(_in_a_list(lists[0], verdict))
        elif verdict is wrong[0]:
            told.append(f"The first wrong answer is {verdict.blank.label}. "
                        + verdict.blank.answer.why)
    return [wrapped(text) for text in told]


def _in_a_list(verdict: Verdict, wrong: Verdict) -> str:
    answer, name = verdict.blank.answer, f"Q{verdict.blank.key}"
    difference: Optional[tuple[int, str]] = None
    with contextlib.suppress(answers.Unreadable):
        difference = answers.first_difference(answer, verdict.written)
    if verdict.outcome == RIGHT:
        return (f"Your steps in {name} are right, so the mistake in {wrong.blank.label} is in the "
                "counting. Check the conventions for what counts.")
    if verdict.outcome != WRONG or not difference:
        return (f"To find the first wrong step of {wrong.blank.label}, compare your working with "
                f"the worked answer. A list in {name} would have let this feedback show it.")
    place, given = difference
    right = answers.items(answer)
    if place >= len(right):
        return f"The first wrong step in {name} is step {place + 1}: the list ends before it."
    why = answer.steps[place].why if answer.steps else answer.why
    return (f"The first wrong step in {name} is step {place + 1}: you have {given or 'nothing'}, "
            f"and it should be {right[place]}. {why}")
