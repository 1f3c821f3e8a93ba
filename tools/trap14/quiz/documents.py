"""The sheets and the key: as blocks for any writer, as a spreadsheet's rows, and as JSON."""

from typing import Sequence

from trap14.events import Fields
from trap14.quiz.problem import Problem, Question
from trap14.quiz.sheets import Sheet
from trap14.typeset import markdown
from trap14.typeset.blocks import BLANK, LONG_BLANK, Block, Heading, Items, Paragraph, letter


def asked(problem: Problem) -> list[Block]:
    return [*problem.statement,
            Items([_with(question, [LONG_BLANK if answer.form == "list" else BLANK
                                    for answer in question.answers])
                   for question in problem.questions], lettered=True),
            Paragraph("Conventions:"), Items(problem.conventions)]


def worked(problem: Problem) -> list[Block]:
    return [Items([_with(question, [answer.text for answer in question.answers])
                   for question in problem.questions], lettered=True), *problem.working]


def _with(question: Question, texts: Sequence[str]) -> str:
    return question.text + " " + "; ".join(f"{answer.label}: {text}" if answer.label else text
                                           for answer, text in zip(question.answers, texts))


def filled(text: str, gaps: Sequence[str]) -> str:
    """Puts a course site's own marks in the place of the blanks."""
    first, *rest = text.replace(LONG_BLANK, BLANK).split(BLANK)
    return first + "".join(gap + after for gap, after in zip(gaps, rest))


def _heading(text: str, sheet: Sheet) -> Heading:
    return Heading(1, f"{text}: {sheet.student}" if sheet.student else text)


def questions(sheet: Sheet, title: str) -> list[Block]:
    """They name neither the seed nor the kinds, which would give the answers away."""
    blocks: list[Block] = [_heading(title, sheet)]
    for number, (_, problem) in enumerate(sheet.problems, 1):
        blocks += [Heading(2, f"Problem {number}"), *asked(problem)]
    return blocks


def key(sheet: Sheet) -> list[Block]:
    blocks: list[Block] = [_heading("Answers", sheet)]
    for number, (kind, problem) in enumerate(sheet.problems, 1):
        blocks += [Heading(2, f"Problem {number} ({kind})"), *worked(problem)]
    return blocks


def key_rows(sheets: Sequence[Sheet]) -> list[list[str]]:
    return [["student", "id", "problem", "kind", "question", "part", "answer"],
            *([*(sheet.student or ("", "")), f"{number}{letter(place)}", kind, question.text,
               answer.label, answer.text]
              for sheet in sheets for number, (kind, problem) in enumerate(sheet.problems, 1)
              for place, question in enumerate(problem.questions) for answer in question.answers)]


def as_json(sheet: Sheet) -> Fields:
    name, number = sheet.student or (None, None)
    return {"student": name, "id": number, "problems": [
        {"kind": kind, "text": markdown.fragment(asked(problem)),
         "answers": [[[answer.label, answer.text] for answer in question.answers]
                     for question in problem.questions],
         "working": markdown.fragment(worked(problem))} for kind, problem in sheet.problems]}
