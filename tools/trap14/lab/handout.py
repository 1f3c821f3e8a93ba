"""Writes a student's tree: a list of what may go in, less the answers."""

import re
import shutil
from pathlib import Path
from typing import Sequence

from trap14 import cleanup, paths
from trap14.errors import Failure
from trap14.lab import kit, manifest, manual, withheld_files
from trap14.lab.hollow import hollow
from trap14.lab.manifest import Lab

PARTS = ("Makefile", "linker.ld", "LICENSE", ".clang-format", ".gitignore", ".devcontainer",
         "boot", "docs", "compat", "drivers", "iso", "kernel", "lib", "mm", "user", "labs/labs.mk",
         "tools/setup", "tools/clang", "tools/sim", "tools/trap14", "labs/rules/option.c",
         "labs/rules/option.h")
ANSWERS = "answers.md"


def write(lab: Lab, course: Sequence[Lab], target: Path, classroom: bool = False) -> None:
    """No source in it gives away this lab or another of the course."""
    require_possible(lab, target)
    tree = manifest.tree()
    withheld = secrets_of([lab, *course]) - set(lab.files)

    with cleanup.scratch_folder() as made:
        names = set(kit.files_under(tree, PARTS))
        kit.copy_files(tree, names - withheld, made)
        for name, text in starter_files(lab).items():
            (made / name).write_text(text)
        withheld_files.write(sorted(name for name in withheld if name.endswith(".c")), made)
        spies = withheld_files.write_checks(lab, made)
        _add_report_template(made)
        _write_instructions(lab, made, spies)
        manual.rewrite(made, [other.number for other in [lab, *course]])
        if classroom:
            (made / ".github/workflows").mkdir(parents=True)
            shutil.copyfile(tree / "labs/classroom.yml", made / ".github/workflows/classroom.yml")
        target.mkdir(parents=True, exist_ok=True)
        for part in made.iterdir():
            shutil.move(str(part), target)


def require_possible(lab: Lab, target: Path) -> None:
    if not (lab.folder / "handout.md").exists():
        raise Failure("this is a student's tree. To write a handout, use the whole project")
    if target.exists() and (not target.is_dir() or any(target.iterdir())):
        raise Failure(f"{target} already exists and is not an empty folder")


def secrets_of(labs: Sequence[Lab]) -> set[str]:
    return {name for lab in labs for name in lab.secrets}


def starter_files(lab: Lab) -> dict[str, str]:
    files = {name: hollow((manifest.tree() / name).read_text(), functions, lab.drop.get(name, ()))
             for name, functions in lab.functions.items()}
    if lab.new_file:
        files[lab.new_file] = (lab.folder / "starter.c").read_text()
    return files


def blank_answers(lab: Lab) -> str:
    asked = (lab.folder / "handout.md").read_text().partition("## Questions")[2]
    return f"# Lab {lab.number}: answers\n\n## Experiment\n\n" + "".join(
        f"## Question {number}\n\n" for number in re.findall(r"^(\d)\. ", asked, re.MULTILINE))


def _add_report_template(made: Path) -> None:
    """It comes ready, so that a student's --html needs neither esbuild nor D3."""
    if Path(paths.REPORT_TEMPLATE).exists():
        (made / "compiled").mkdir(exist_ok=True)
        shutil.copyfile(paths.REPORT_TEMPLATE, made / "compiled/report.html")


def _write_instructions(lab: Lab, made: Path, spies: Sequence[str]) -> None:
    tree = manifest.tree()
    kit.copy_files(tree, [str((lab.folder / "lab.json").relative_to(tree))], made)
    rules = (tree / "labs/student.mk.in").read_text()
    (made / "labs/student.mk").write_text(
        rules.replace("@LAB@", str(lab.number)).replace("@FIRST_RUN@", lab.first_run)
        .replace("@SPIES@", " ".join(spies)))

    handout = (lab.folder / "handout.md").read_text()
    readme = handout.replace("](../../", "](").replace("](../working.md)", "](#working-on-a-lab)")
    (made / "README.md").write_text(readme + "\n#" + (tree / "labs/working.md").read_text())
    (made / ANSWERS).write_text(blank_answers(lab))
