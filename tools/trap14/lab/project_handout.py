"""Writes a student's tree for the term project. It has no pager, and so no other lab's answer."""

from pathlib import Path

from trap14 import cleanup
from trap14.lab import handout, kit, manifest, manual, project_tree, withheld_files
from trap14.lab.manifest import Lab

TOOLS = ("LICENSE", ".clang-format", ".gitignore", ".devcontainer", "iso", "tools/setup",
         "tools/sim", "tools/trap14", "mm/observe", "mm/replay", "mm/policy/common")
MANUAL = ("docs/setup.md", "docs/commands.md", "docs/programs.md", "docs/steady-time.md",
          "docs/glossary.md")
OWN_FILES = {"README.md": "handout.md", "design.md": "design.md", "vm/pager.c": "starter.c",
             "labs/student.mk": "student.mk"}
NO_POLICIES = "is not in the project's tree, whose simulator only checks options"


def write(lab: Lab, target: Path, classroom: bool = False) -> None:
    handout.require_possible(lab, target)
    tree = manifest.tree()
    files = project_tree.given(lab, (*TOOLS, *MANUAL, project_tree.own(lab, "project.json")))
    files.update({name: (lab.folder / own).read_bytes() for name, own in OWN_FILES.items()})
    for policy in tree.glob("mm/policy/*.c"):
        files[f"compiled/names/{policy.name}"] = withheld_files.name_only(
            policy.read_text()).replace(withheld_files.ONLY_IN_THE_KERNEL, NO_POLICIES).encode()
    if classroom:
        files[".github/workflows/classroom.yml"] = (tree / "labs/classroom.yml").read_bytes()

    with project_tree.opened_kit(lab) as clean, cleanup.scratch_folder() as scratch:
        link = clean.link_command([], [clean.folder / "build/pager.o"], scratch / "kernel")
        withheld_files.run([*link, "-Wl,--strip-debug"])
        files["compiled/reference.elf"] = (scratch / "kernel").read_bytes()
    kit.write_files(files, target)
    manual.rewrite(target, [other.number for other in [lab, *manifest.all_labs()]])
