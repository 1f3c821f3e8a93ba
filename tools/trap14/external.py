"""The other programs that we call: where they are, and what to install if they are missing."""

import os
import shutil
import subprocess
from typing import Any, Optional, Sequence

from trap14 import cleanup
from trap14.errors import TIMED_OUT, Failure

# A tool's Debian packages, its Homebrew formula, and its names on other systems.
TOOLS = {
    "qemu-system-i386": ("qemu-system-x86", "qemu", ()),
    "bochs": ("bochs bochs-term bochsbios vgabios", "bochs", ()),
    "grub-mkrescue": ("grub-common grub-pc-bin", "i686-elf-grub",
                      ("grub2-mkrescue", "i686-elf-grub-mkrescue")),
    "make": ("make", "make", ()),
    "cc": ("gcc", "gcc", ("cc", "clang")),
    "xorriso": ("xorriso", "xorriso", ()),
    "gdb": ("gdb", "i386-elf-gdb", ("gdb-multiarch", "i386-elf-gdb", "i686-elf-gdb")),
    "nm": ("binutils", "i686-elf-binutils", ("i686-linux-gnu-nm", "i686-elf-nm", "llvm-nm")),
    "readelf": ("binutils", "i686-elf-binutils", ("i686-linux-gnu-readelf", "i686-elf-readelf")),
    "objcopy": ("binutils", "i686-elf-binutils",
                ("i686-linux-gnu-objcopy", "i686-elf-objcopy", "llvm-objcopy")),
    "addr2line": ("binutils", "i686-elf-binutils",
                  ("i686-linux-gnu-addr2line", "i686-elf-addr2line", "llvm-addr2line")),
}


def find(tool: str) -> str:
    debian, homebrew, other_names = TOOLS[tool]
    for name in (*other_names, tool):
        path = shutil.which(name)
        if path:
            return os.path.abspath(path)
    raise Failure(f"{tool} is not installed, or not on PATH. Debian and Ubuntu: "
                  f"sudo apt install {debian}; macOS: brew install {homebrew}")


def built(path: str) -> str:
    """One of our own files, which must be there."""
    if not os.path.exists(path):
        raise Failure(f"{path} is missing: run make")
    return path


def capture(command: Sequence[str], timeout: Optional[float] = None, feed: Optional[bytes] = None,
            **popen: Any) -> "subprocess.CompletedProcess[bytes]":
    """Like subprocess.run with its output captured, for a child that cannot outlive us."""
    popen = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, **popen}
    if feed is not None:
        popen["stdin"] = subprocess.PIPE
    with cleanup.child(command, **popen) as process:
        try:
            output, complaints = process.communicate(feed, timeout=timeout)
        except subprocess.TimeoutExpired:
            raise Failure(f"timed out after {timeout:g} s", TIMED_OUT) from None
    return subprocess.CompletedProcess(command, process.returncode, output, complaints)
