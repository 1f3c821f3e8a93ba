"""Turns one C or C++ source file into a program that the kernel can run."""

import os
import shutil
from pathlib import Path
from typing import NamedTuple

from trap14 import console, external
from trap14.errors import Failure


class Language(NamedTuple):
    name: str
    compiler: str
    packages: str


C = Language("C", "gcc", "gcc-i686-linux-gnu libc6-dev-i386-cross")
CPP = Language("C++", "g++", "g++-i686-linux-gnu")

# An optimiser would drop or reorder the very accesses that a paging exercise is about.
FLAGS = ("-static", "-O0", "-g")
EMPTY_PROGRAM = b"#include <errno.h>\nint main(void) { return errno; }\n"


def compile_into(folder: Path, source: str) -> Path:
    """The program has the source's name, less its suffix. The compiler's words are passed on."""
    language = C if source.endswith(".c") else CPP
    cross = shutil.which(f"i686-linux-gnu-{language.compiler}")
    own = shutil.which(language.compiler)
    command = [cross] if cross else [own, "-m32"] if own else []
    folder.mkdir(parents=True)
    program = folder / Path(source).stem
    if command:
        path = os.path.join(".", source) if source.startswith(("-", "@")) else source
        run = external.capture([*command, *FLAGS, "-o", str(program), path, "-lm"])
        # Only a failure is worth a second run, to learn whose fault it was.
        if run.returncode == 0 or _can_link(command, language, folder):
            console.write(console.STDERR, run.stderr)
            if run.returncode:
                raise Failure(f"{source} does not compile")
            return program
    raise Failure(f"{source} needs a {language.name} compiler and library for i386 Linux, and none "
                  f"was found. Debian and Ubuntu: sudo apt install {language.packages}")


def _can_link(command: list[str], language: Language, folder: Path) -> bool:
    source = folder / ("empty.c" if language is C else "empty.cc")
    source.write_bytes(EMPTY_PROGRAM)
    return not external.capture([*command, *FLAGS, "-o", f"{source}.out", str(source)]).returncode
