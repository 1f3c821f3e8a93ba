"""Has trap14 translate solve a problem, and shows its working."""

import json
import shlex
from decimal import Decimal
from typing import Any, Sequence

from trap14 import cleanup, simulator
from trap14.events import Fields
from trap14.quiz.problem import Answer
from trap14.quiz.solver import option_words
from trap14.typeset.blocks import Block, Display, Heading, Items, Paragraph

FAULT = "fault"


class Translation:
    """One run. translation["table_bytes"] is a member of its JSON: see docs/translation.md."""

    def __init__(self, input_lines: Sequence[str] = (), **options: object) -> None:
        self._input_lines, self._words = input_lines, option_words(options)
        with cleanup.scratch_folder() as scratch:
            (scratch / "input").write_text("".join(f"{line}\n" for line in input_lines))
            with (scratch / "input").open() as file:
                printed = simulator.call(["--translate-json", *self._words], brief=True, stdin=file)
        self._fields: Fields = json.loads(printed, parse_float=Decimal)

    def __getitem__(self, key: str) -> Any:
        return self._fields[key]

    def geometry(self, *kinds: str) -> list[str]:
        return sentences(self["geometry_steps"], *kinds)

    def each_address(self, names: Sequence[str]) -> list[Block]:
        """No problem asks for the byte at an address, so that step is left out."""
        blocks: list[Block] = []
        for name, access in zip(names, self["translations"]):
            blocks += [Heading(3, f"Address {name}"),
                       Items([step["text"] for step in access["steps"] if step["kind"] != "value"])]
        return blocks

    def command(self) -> list[Block]:
        command = shlex.join(["trap14", "translate", *self._words])
        if self._input_lines:
            command = shlex.join(["printf", r"%s\n", *self._input_lines]) + " | " + command
        return [Paragraph("To check this, run:"), Display(command)]


def of_kind(steps: Sequence[Fields], *kinds: str) -> list[Fields]:
    return [step for step in steps if step["kind"] in kinds]


def sentences(steps: Sequence[Fields], *kinds: str) -> list[str]:
    return [step["text"] for step in of_kind(steps, *kinds)]


def told(steps: Sequence[Fields], *kinds: str) -> str:
    return " ".join(sentences(steps, *kinds))


def physical_address(label: str, access: Fields, form: str, *kinds: str) -> Answer:
    """The kinds are those of the steps that explain it. The form is hex or number."""
    text = FAULT if access["fault"] else format(access["physical"], "#x" if form == "hex" else "d")
    return Answer(label, text, form, words=[FAULT],
                  why=told(access["steps"], *kinds, "fault", "physical"))
