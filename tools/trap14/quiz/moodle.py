"""Moodle XML: each problem is a question with embedded answers (a "cloze"), which marks itself.

See "Moodle XML format" and "Embedded Answers (Cloze) question type" at docs.moodle.org.
"""

from typing import Sequence
from xml.etree import ElementTree

from trap14.quiz import answers, documents
from trap14.quiz.problem import Answer, Problem
from trap14.quiz.sheets import Sheet
from trap14.typeset import html
from trap14.typeset.blocks import Block, Paragraph

# Moodle's own reader wants it on the first line.
DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n'


def document(sheets: Sequence[Sheet], title: str) -> str:
    """Each student has a category; or else each kind has, to draw random questions from."""
    quiz = ElementTree.Element("quiz")
    category = None
    for sheet in sheets:
        for number, (kind, problem) in enumerate(sheet.problems, 1):
            if category != (sheet.student or kind):
                category = sheet.student or kind
                path = "/".join(["$course$", "top", _folder(title), _folder(str(category))])
                marker = ElementTree.SubElement(quiz, "question", type="category")
                _add_text(marker, "category", path)
            owner = f"{sheet.student}: " if sheet.student else ""
            greeting = [Paragraph(f"For {sheet.student}.")] if sheet.student else []
            question = ElementTree.SubElement(quiz, "question", type="cloze")
            _add_text(question, "name", _name(f"{owner}{title} {number:02}"))
            _add_text(question, "questiontext", _with_gaps(greeting, problem), format="html")
            _add_text(question, "generalfeedback", html.fragment(documents.worked(problem)),
                      format="html")
    ElementTree.indent(quiz)
    return DECLARATION + ElementTree.tostring(quiz, encoding="unicode") + "\n"


def _add_text(parent: ElementTree.Element, tag: str, text: str, **attributes: str) -> None:
    ElementTree.SubElement(ElementTree.SubElement(parent, tag, attributes), "text").text = text


def _name(text: str) -> str:
    """Moodle strips from a name whatever looks like a tag, and shows entities as their letters."""
    return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")


def _folder(name: str) -> str:
    """A slash in a category's name is doubled, and kept apart from those of the path."""
    return " " * name.startswith("/") + _name(name).replace("/", "//") + " " * name.endswith("/")


def _with_gaps(greeting: Sequence[Block], problem: Problem) -> str:
    text = html.fragment([*greeting, *documents.asked(problem)])
    return documents.filled(text, list(map(_gap, problem.answers)))


def _gap(answer: Answer) -> str:
    if answer.form in ("number", "decimal") and not answer.words:
        places = len(answer.text.partition(".")[2])
        return f"{{1:NUMERICAL:={answer.text}:{f'0.{0:0{places}}5' if places else 0}}}"
    # Moodle makes a box as wide as its longest answer. Listing the wrong words too keeps the width
    # from showing which address faults.
    wrong = [text for word in answer.words if word != answer.text and answer.form != "list"
             for text in answers.spellings(answer._replace(text=word))]
    choices = [*(f"={text}" for text in answers.spellings(answer)),
               *(f"%0%{text}" for text in wrong)]
    return "{1:SHORTANSWER:" + "~".join(choices) + "}"
