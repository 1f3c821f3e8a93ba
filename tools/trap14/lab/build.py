"""Compiles a submission's files against the kit, and links a kernel or a program from them."""

import os
import re
import shutil
import subprocess
from pathlib import Path
from typing import Optional, Sequence

from trap14 import external
from trap14.errors import Failure
from trap14.lab import private_names, upgrade
from trap14.lab.kit import Kit, spy_flags, write_files
from trap14.lab.manifest import Lab
from trap14.lab.submission import Submission

# Processor time, so that a loaded machine does not matter. Not every shell can limit memory.
LIMITED = 'ulimit -t 30; ulimit -v 2000000 2>/dev/null; ulimit -f 100000; exec "$@"'
COMPILER_PATIENCE = 600
MOST_LINES = 12

POLICY_HEADERS = ("lib/*.h", "mm/policy/policy.h", "mm/policy/common/*.h")
NOT_FOR_POLICIES = {"policy", "all_policies", "policy_select", "policy_start",
                    "next_use", "print_to", "output_writer", "stop_handler"}


def build(lab: Lab, submission: Submission, kit: Kit, scratch: Path) -> Optional[Path]:
    """Adds to the submission's problems."""
    earlier_problems = list(submission.problems)
    made = _build(lab, submission, kit, scratch)
    if made or lab.is_about_policies or lab.program or lab.own_folder:
        return made
    headers = b"".join(path.read_bytes() for folder in ("mm", "kernel/cpu")
                       for path in (kit.folder / folder).rglob("*.h"))
    older = submission._replace(problems=earlier_problems, sources={
        name: upgrade.upgraded(source, headers) for name, source in submission.sources.items()})
    made = _build(lab, older, kit, scratch)
    if made or upgrade.is_plainly_old(submission.sources):
        submission.problems[:] = older.problems
    return made


def _build(lab: Lab, submission: Submission, kit: Kit, scratch: Path) -> Optional[Path]:
    """One policy that does not compile spares the others."""
    for header in kit.folder.rglob("*.h"):
        copy = scratch / header.relative_to(kit.folder)
        copy.parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(header, copy)

    write_files(submission.sources, scratch)
    objects = []
    for name in (name for name in submission.sources if not name.endswith(".h")):
        problem = _compile(lab, name, kit, scratch)
        if problem:
            submission.problems.append(f"{name} {problem}")
        else:
            objects.append((scratch / name).with_suffix(".o"))
    if not objects or (submission.problems and not lab.is_about_policies):
        return None
    return link(lab, objects, kit, scratch, submission.problems)


def link(lab: Lab, objects: Sequence[Path], kit: Kit, scratch: Path,
         problems: list[str]) -> Optional[Path]:
    made, rules = scratch / (lab.program or "trap14.elf"), kit.rules(lab)
    if lab.own_folder:
        joined = _call(kit.join_command(objects, scratch / "joined.o"), scratch)
        if joined.returncode:
            problems.append("the kernel does not link:\n" + _complaint(joined, scratch))
            return None
        private_names.hide(scratch / "joined.o", lab.folder / "pager.h")
        objects = [scratch / "joined.o"]
    linked = _call(kit.link_program_command(lab.program, objects, made) if lab.program else
                   [*kit.link_command([*lab.files, lab.answer], [*objects, *rules], made),
                    *spy_flags(rules)], scratch)
    if linked.returncode:
        problems.append(f"the {'program' if lab.program else 'kernel'} does not link:\n"
                        + _complaint(linked, scratch))
    return None if linked.returncode else made


def _compile(lab: Lab, name: str, kit: Kit, scratch: Path) -> str:
    """Returns what is wrong, if anything."""
    target = str(Path(name).with_suffix(".o"))
    compiler = [*kit.compiler, *(kit.program_flags if lab.program else kit.compile_flags)]
    try:
        # First, since the compiler's messages would quote a file that it had no business to read.
        listed = _call([*compiler, "-MM", "-MG", name], scratch).stdout.decode(errors="replace")
        for header in listed.replace("\\\n", " ").split()[2:]:
            if os.path.normpath(header).startswith(("/", "..")) or not header.endswith(".h"):
                return f"includes {header}, which is not one of the kernel's headers"
        compiled = _call([*compiler, "-w", "-c", "-o", target, name], scratch)
    except Failure:
        return "never finishes compiling"
    if compiled.returncode:
        return f"does not compile:\n{_complaint(compiled, scratch)}"
    strangers = _beyond_a_policy(target, kit, scratch) if lab.is_about_policies else []
    return f"uses {', '.join(strangers)}, which a policy may not use" if strangers else ""


def names_for_policies(kit: Kit) -> set[str]:
    declared = "".join(path.read_text() for pattern in POLICY_HEADERS
                       for path in kit.folder.glob(pattern))
    return set(re.findall(r"\w+", re.sub(r"(?s)/\*.*?\*/", "", declared))) - NOT_FOR_POLICIES


def _beyond_a_policy(target: str, kit: Kit, scratch: Path) -> list[str]:
    """Such as the string that is being replayed, or the kernel's counts."""
    allowed = names_for_policies(kit)
    used = _call([external.find("nm"), "-u", target], scratch).stdout.decode(errors="replace")
    return [symbol for symbol in used.split()[1::2]
            if symbol not in allowed and not symbol.startswith("__")]


def _call(command: Sequence[str], scratch: Path) -> "subprocess.CompletedProcess[bytes]":
    return external.capture(["/bin/sh", "-c", LIMITED, "sh", *command], COMPILER_PATIENCE,
                            cwd=scratch, stdin=subprocess.DEVNULL)


def _complaint(done: "subprocess.CompletedProcess[bytes]", scratch: Path) -> str:
    lines = done.stderr.decode(errors="replace").replace(f"{scratch}/", "").splitlines()
    return "\n".join(line[:200] for line in lines[:MOST_LINES])
