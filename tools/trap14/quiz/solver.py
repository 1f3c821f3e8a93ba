"""Has the simulator solve a problem, and shows its working."""

import json
import shlex
from typing import Any, Optional

from trap14 import cleanup, frame_table, simulator
from trap14.events import Fields
from trap14.quiz.problem import Answer, Step, listed
from trap14.typeset.blocks import Block, Display, Heading, Items


def option_words(options: dict[str, object]) -> list[str]:
    return [f"{key.replace('_', '-')}={value}" for key, value in options.items()]


class Solution:
    """One run. solution["faults"] is a field of its result, or a list such as its victims."""

    def __init__(self, **options: object) -> None:
        self.words = option_words(options)
        with cleanup.scratch_folder() as scratch:
            simulator.call(["--events", str(scratch / "events"), "events=summary", "table=on",
                            *self.words], brief=True)
            self._events = [json.loads(line) for line in (scratch / "events").read_bytes().split(
                b"\n") if line]
        self._fields = {**self.events("answer")[0], **self.events("result")[0]}

    def __getitem__(self, key: str) -> Any:
        return self._fields[key]

    def events(self, kind: str) -> list[Fields]:
        return [event for event in self._events if event["event"] == kind]

    def references(self) -> list[Fields]:
        return [step for step in self.events("step") if step["kind"] != "tick"]

    def evictions(self) -> list[Step]:
        return [Step(step["victim"],
                     f"Reference {count}, to page {step['page']}, evicts page {step['victim']}"
                     f"{', which is written back' * step['modified']}: {step['reason']}.")
                for count, step in enumerate(self.references(), 1) if "victim" in step]

    def count(self, label: str, field: str) -> Answer:
        """A field of the result, with the evictions that lead to it."""
        return Answer(label, str(self[field]), steps=self.evictions(),
                      steps_title="evicted pages, in order")

    def faults_told(self) -> str:
        faults = [count for count, step in enumerate(self.references(), 1)
                  if step["kind"] == "fault"]
        return f"The faults are at references {listed(faults)}."

    def victims(self, label: str) -> Answer:
        return Answer(label, listed(self["victims"]), "list", steps=self.evictions())

    def working(self, title: str, reasons: Optional[int] = None) -> list[Block]:
        """The frame table, why the first victims went (None: all), and the command."""
        evictions = [step.why for step in self.evictions()]
        return [Heading(3, title), *frame_table.blocks(self.events("table")[0]),
                *([Items(evictions[:reasons])] if evictions[:reasons] else []), self.command()]

    def command(self) -> Display:
        return Display(shlex.join(["trap14", "sim", *self.words]))
