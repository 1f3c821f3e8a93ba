"""The mutants of the term project's answer, and what the grader makes of each."""

from collections import Counter
from pathlib import Path
from typing import Optional

from mutants.trials import LOSES, NOT_C, SEED, SURVIVES, Mutant, answer_of
from trap14 import cleanup, external
from trap14.lab import project, project_cases, project_tree
from trap14.lab.build import link
from trap14.lab.kit import Kit, write_files
from trap14.lab.manifest import Lab


def kernel_with(lab: Lab, mutant: Mutant, kit: Kit, scratch: Path) -> Optional[Path]:
    """The kit has the answer's other files compiled already. None if it does not build."""
    name = Path(mutant.file).name
    answer = {**answer_of(lab), name: mutant.source}
    write_files({file: source.encode() for file, source in answer.items()}, scratch)
    objects = []
    for source in (scratch / file for file in answer if file.endswith(".c")):
        made = kit.folder / "build/kernel" / project_tree.own(lab, f"answer/{source.stem}.o")
        if source.name == name or name.endswith(".h"):
            made = source.with_suffix(".o")
            if external.capture([*kit.compiler, *kit.compile_flags, "-w", "-c", "-o", str(made),
                                 str(source)], cwd=kit.folder).returncode:
                return None
        objects.append(made)
    return link(lab, objects, kit, scratch, [])


class Trial:
    def __init__(self, lab: Lab, kit: Kit) -> None:
        self._lab, self._kit = lab, kit
        self._catches: Counter[str] = Counter()

    def fate(self, mutant: Mutant) -> str:
        """One failure settles it, so the cases that have caught the most go first."""
        cases = [case for check in self._lab.checks for case in project.cases(check, SEED)]
        with cleanup.scratch_folder() as scratch:
            kernel = kernel_with(self._lab, mutant, self._kit, scratch)
            if not kernel:
                return NOT_C
            for case in sorted(cases, key=lambda case: -self._catches[case]):
                if project_cases.failure(case, kernel, self._kit):
                    self._catches[case] += 1
                    return LOSES
        return SURVIVES
