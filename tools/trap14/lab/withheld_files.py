"""Fills a handout's compiled/ folder, in place of the sources that would give an answer away."""

import os
import platform
import re
import shlex
import shutil
from pathlib import Path
from typing import Sequence

from trap14 import external
from trap14.errors import Failure
from trap14.lab import kit, manifest

DECLARATION = re.compile(r"^(POLICY|POLICY_OPTION)\((\w+),(.*?)\);$", re.MULTILINE | re.DOTALL)
CONSTANT_FIELD = re.compile(r'\.(\w+) =\s*((?:"(?:\\.|[^"\\])*"\s*)+|true|false|\d+)')

ONLY_IN_THE_KERNEL = ("comes compiled for another kind of machine, so here only the kernel has it: "
                      "use trap14 run in place of trap14 sim")

NAME_ONLY = """\
/* The name and options of a policy that comes compiled, for a machine that its objects do not suit.
 */
#include "mm/policy/policy.h"

static void refuse(void)
{{
    bad_input("{name} {complaint}");
}}

{declarations}
"""


def write(sources: Sequence[str], made: Path) -> None:
    """The kernel's objects suit any machine. The simulator's suit this kind of machine."""
    host = made / f"compiled/{platform.system()}-{platform.machine()}"
    host_compiler = shlex.split(os.environ.get("HOST_CC", "")) or [external.find("cc")]
    (made / "compiled/names").mkdir(parents=True)
    with kit.opened() as clean:
        run([*clean.link_command([], [], made / kit.SHIPPED_REFERENCE), "-Wl,--strip-debug"])
        for source in sources:
            flags, folder = ((clean.program_flags, "user") if source.startswith("user/") else
                             (clean.compile_flags, "i386"))
            _compile([*clean.compiler, *flags, "-g0"], source, made / "compiled" / folder)
    for source in sources:
        if source.startswith("mm/policy/"):
            _compile([*host_compiler, "-std=gnu11", "-O2", "-fPIC", "-I."], source, host)
        text = (manifest.tree() / source).read_text()
        if DECLARATION.search(text):
            (made / "compiled/names" / Path(source).name).write_text(name_only(text))


def write_checks(lab: manifest.Lab, made: Path) -> list[str]:
    """What the grader needs besides the reference kernel. Returns the rules' linker flags."""
    with kit.opened() as clean:
        if lab.program:
            (made / kit.SHIPPED_PROGRAM).mkdir()
            shutil.copy(clean.reference_program(lab.program), made / kit.SHIPPED_PROGRAM)
        return kit.spy_flags(write_rules(lab, clean, made / "compiled/rules"))


def write_rules(lab: manifest.Lab, clean: kit.Kit, folder: Path) -> list[Path]:
    """They go out as objects with no debugging information, since they know the answers."""
    for rule in clean.rules(lab):
        folder.mkdir(exist_ok=True)
        run([*clean.compiler, *clean.compile_flags, "-g0", "-c", "-o", str(folder / rule.name),
             f"labs/rules/{rule.stem}.c"])
    return [folder / rule.name for rule in clean.rules(lab)]


def name_only(source: str) -> str:
    """All that `trap14 policies` and `trap14 options` tell of a policy, and none of its code."""
    name, declarations = "", []
    for macro, identifier, rest in DECLARATION.findall(source):
        if macro == "POLICY":
            name = identifier.replace("_", "-")
            fields = "".join(f",\n       .{field} = {value.strip()}"
                             for field, value in CONSTANT_FIELD.findall(rest))
            declarations.append(f"POLICY({identifier}, .init = refuse{fields});")
        else:
            default = re.search(rf"^static uint32_t .*\b{identifier} = (\w+)", source, re.MULTILINE)
            declarations += [f"static uint32_t {identifier} = {default[1] if default else 0};",
                             f"POLICY_OPTION({identifier},{rest});"]
    return NAME_ONLY.format(name=name, complaint=ONLY_IN_THE_KERNEL,
                            declarations="\n".join(declarations))


def _compile(compiler: Sequence[str], source: str, folder: Path) -> None:
    target = folder / Path(source).with_suffix(".o")
    target.parent.mkdir(parents=True, exist_ok=True)
    run([*compiler, "-c", "-o", str(target), source])


def run(command: Sequence[str]) -> None:
    done = external.capture(command, cwd=manifest.tree())
    if done.returncode:
        raise Failure(f"cannot compile the handout: {done.stderr.decode(errors='replace')}")
