"""Reads labs/survivors.md: under each lab's heading, reasons, each with a list of mutants."""

from mutants.trials import Mutant
from trap14.lab import manifest
from trap14.lab.manifest import Lab

EVERY_SURVIVOR = "all of them"


def listed(lab: Lab) -> dict[str, str]:
    """The reason for each mutant, by its name."""
    text = (manifest.tree() / "labs/survivors.md").read_text()
    heading = "The project" if lab.own_folder else f"Lab {lab.number}"
    section = text.partition(f"\n## {heading}\n")[2].partition("\n## ")[0]
    reasons: dict[str, str] = {}
    reason = ""
    for paragraph in section.strip().split("\n\n"):
        if paragraph.startswith("- "):
            reasons.update({line.removeprefix("- "): reason for line in paragraph.splitlines()})
        else:
            reason = paragraph
    return reasons


def reason_for(lab: Lab, mutant: Mutant) -> str:
    reasons = listed(lab)
    return reasons.get(mutant.name, reasons.get(EVERY_SURVIVOR, ""))
