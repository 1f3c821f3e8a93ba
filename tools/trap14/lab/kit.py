"""A clean tree, compiled once and kept in the cache: headers, objects and the reference kernel.
It holds no .c file, so a submission has no answer to #include."""

import contextlib
import hashlib
import os
import re
import shlex
import shutil
from pathlib import Path
from typing import ContextManager, Iterable, Iterator, Mapping, Sequence

from trap14 import cleanup, external
from trap14.errors import Failure
from trap14.lab import manifest

PARTS = ("Makefile", "linker.ld", "labs/labs.mk", "labs/student.mk", "labs/rules", "compiled/i386",
         "compiled/rules", "compiled/user", "boot", "compat", "drivers", "kernel", "lib", "mm",
         "user", "tools/clang")
SHIPPED_REFERENCE = "compiled/reference.elf"  # only a student's tree has it
SHIPPED_PROGRAM = "compiled/reference"  # likewise: the folder of a lab's right program


class Kit:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        (self.compiler, compile_flags, self._link_flags, self._libraries, self._objects,
         program_flags, self._user_library) = map(
            shlex.split, (folder / "recipe").read_text().splitlines())
        self.compile_flags = [flag for flag in compile_flags if flag[:2] != "-M"]
        self.program_flags = [flag for flag in program_flags if flag[:2] != "-M"]
        shipped = manifest.tree() / SHIPPED_REFERENCE
        self.reference = shipped if shipped.exists() else folder / "build/trap14.elf"

    def reference_program(self, name: str) -> Path:
        shipped = manifest.tree() / SHIPPED_PROGRAM / name
        return shipped if shipped.exists() else self.folder / "build/user/bin" / name

    def link_command(self, without: Iterable[str], more: Sequence[Path], kernel: Path) -> list[str]:
        """A kernel with other objects in place of those of some source files."""
        dropped = {ending for source in without for ending in _object_names(source)}
        objects = [self.folder / name for name in self._objects if name not in dropped]
        return [*self.compiler, *self._link_flags, "-T", str(self.folder / "linker.ld"),
                "-o", str(kernel), *map(str, [*objects, *more]), *self._libraries]

    def join_command(self, objects: Sequence[Path], joined: Path) -> list[str]:
        """Makes one object file of several."""
        return [*self.compiler, *self._link_flags, "-r", "-o", str(joined), *map(str, objects)]

    def link_program_command(self, name: str, more: Sequence[Path], program: Path) -> list[str]:
        objects = [self.folder / path
                   for path in (f"build/user/objects/user/{name}.o", *self._user_library)]
        return [*self.compiler, *self._link_flags, "-T", str(self.folder / "user/lib/user.ld"),
                "-Wl,--gc-sections", "-o", str(program), *map(str, [*objects, *more]),
                *self._libraries]

    def rules(self, lab: manifest.Lab) -> list[Path]:
        """The objects that try the lab's functions one by one."""
        shipped = self.folder / "compiled/rules"
        folder = shipped if shipped.exists() else self.folder / "build/kernel/labs/rules"
        return [folder / f"{name}.o" for name in (*lab.rules, "option", "harness") if lab.rules]


def spy_flags(rules: Sequence[Path]) -> list[str]:
    """Has the linker send each call of NAME to the rules' __wrap_NAME."""
    names = {name for path in rules for name in re.findall(rb"__wrap_(\w+)", path.read_bytes())}
    return [f"-Wl,--wrap={name.decode()}" for name in sorted(names)]


def _object_names(source: str) -> list[str]:
    return [f"{folder}/{source[:-2]}.o" for folder in ("build/kernel", "compiled/i386")]


def files_under(tree: Path, parts: Iterable[str]) -> list[str]:
    found = [path for part in parts for path in (tree / part, *(tree / part).rglob("*"))]
    return sorted({str(path.relative_to(tree)) for path in found
                   if path.is_file() and "__pycache__" not in path.parts})


def copy_files(tree: Path, names: Iterable[str], target: Path) -> None:
    for name in names:
        (target / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(tree / name, target / name)
        (target / name).chmod(0o755 if os.access(tree / name, os.X_OK) else 0o644)


def write_files(files: Mapping[str, bytes], target: Path) -> None:
    for name, contents in files.items():
        (target / name).parent.mkdir(parents=True, exist_ok=True)
        (target / name).write_bytes(contents)
        (target / name).chmod(0o755 if contents.startswith(b"#!") else 0o644)


def opened() -> ContextManager[Kit]:
    tree = manifest.tree()
    is_students = (tree / SHIPPED_REFERENCE).exists()
    unfinished = [name for lab in manifest.all_labs() for name in lab.files] if is_students else []
    files = {name: (tree / name).read_bytes() for name in files_under(tree, PARTS)
             if name not in unfinished}
    return compiled(files, ["recipe"] if is_students else ["recipe", "references"])


@contextlib.contextmanager
def compiled(files: Mapping[str, bytes], targets: Sequence[str]) -> Iterator[Kit]:
    digest = hashlib.sha256(os.environ.get("CROSS", "").encode())
    for name in sorted(files):
        digest.update(name.encode() + files[name])
    cached = _cache() / digest.hexdigest()[:16]
    if _is_usable(cached):
        yield Kit(cached)
        return

    with cleanup.scratch_folder() as scratch:
        write_files(files, scratch)
        _build(scratch, targets)
        _keep(scratch, cached)
        yield Kit(scratch)


def _cache() -> Path:
    home = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")
    return Path(home).absolute() / "trap14/labs"


def _is_usable(folder: Path) -> bool:
    return os.path.exists(folder / "recipe") and bool(shutil.which(Kit(folder).compiler[0]))


def _build(folder: Path, targets: Sequence[str]) -> None:
    inherited = ("MAKEFLAGS", "MFLAGS", "BUILD", "WERROR")
    made = external.capture(
        [external.find("make"), "-s", f"-j{os.cpu_count() or 1}", *targets], cwd=folder,
        env={key: value for key, value in os.environ.items() if key not in inherited})
    if made.returncode:
        raise Failure("cannot build the clean kernel; is a cross-compiler installed (make deps)?\n"
                      + made.stderr.decode(errors="replace")[-2000:])
    for source in [*folder.rglob("*.c"), *folder.rglob("*.S")]:
        source.unlink()


def _keep(folder: Path, cached: Path) -> None:
    """The cache only saves time, so it is no matter if it is read-only or another grader is first.
    """
    arriving = cached.with_name(f"{cached.name}-{os.urandom(4).hex()}")
    try:
        with contextlib.suppress(OSError):
            shutil.copytree(folder, arriving)
            arriving.rename(cached)
    finally:
        shutil.rmtree(arriving, ignore_errors=True)
