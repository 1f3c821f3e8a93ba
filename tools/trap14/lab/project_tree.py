"""The term project's tree: the kernel less its pager, for a student and for the grader's kit."""

import fnmatch
import re
from pathlib import PurePosixPath
from typing import ContextManager

from trap14.lab import kit, manifest
from trap14.lab.manifest import Lab

PARTS = ("Makefile", "linker.ld", "boot", "drivers", "kernel", "lib", "user", "tools/clang",
         "tools/setup/make_initrd.py", "tools/trap14/__init__.py", "tools/trap14/cpio.py",
         "tools/trap14/lab/private_names.py", "mm/space/kernel_memory.c",
         "mm/space/regions.c", "mm/swap/area.c")
LEFT_OUT = ("kernel/debug/*", "kernel/profile/*", "kernel/replay/*", "kernel/screen/*",
            "kernel/subsystems/*", "kernel/files/listing.c", "user/arena*", "user/replay.c")
OWN_PARTS = ("pager.h", "allocator.h", "controls.h", "project.mk", "given", "user")

Files = dict[str, bytes]


def read(parts: tuple[str, ...]) -> Files:
    tree = manifest.tree()
    return {name: (tree / name).read_bytes() for name in kit.files_under(tree, parts)
            if not any(fnmatch.fnmatch(name, pattern) for pattern in LEFT_OUT)}


def own(lab: Lab, name: str) -> str:
    return f"labs/{lab.folder.name}/{name}"


def given(lab: Lab, more: tuple[str, ...] = ()) -> Files:
    """It is the same whether it is taken from the whole project or from a student's tree."""
    files = read((*PARTS, *(own(lab, part) for part in OWN_PARTS), *more))
    for name in list(files):
        if fnmatch.fnmatch(name, own(lab, "user/*.c")):
            files[f"user/{PurePosixPath(name).name}"] = files.pop(name)
    first_line = f"include {own(lab, 'project.mk')}\n\n".encode()
    files["Makefile"] = first_line + files["Makefile"].removeprefix(first_line)
    _add_included_headers(files)
    return files


def _add_included_headers(files: Files) -> None:
    unread = [name for name in files if name.endswith((".c", ".h", ".S"))]
    while unread:
        for header in re.findall(r'(?m)^#include "(.+\.h)"', files[unread.pop()].decode()):
            if header not in files and (manifest.tree() / header).is_file():
                files[header] = (manifest.tree() / header).read_bytes()
                unread.append(header)


def opened_kit(lab: Lab) -> ContextManager[kit.Kit]:
    """A student's tree has no answer, and the reference kernel ready made."""
    targets = ["recipe", "build/initrd.cpio"]
    if (lab.folder / "answer").exists():
        targets += ["build/trap14.elf", f"PAGER={own(lab, 'answer')}"]
    files = given(lab, (own(lab, "answer"),))
    return kit.compiled(files, targets)
