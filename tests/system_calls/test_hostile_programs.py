"""No program panics or hangs the kernel, or sees data that is not its own."""

import random
import struct

import pytest
from guests import built, run_cases
from harness import kernel

REFUSED, BAD_ACCESS = 126, 139
BASE = 0x08048000
EXIT_42 = bytes.fromhex("b801000000" "bb2a000000" "cd80")  # mov $1, %eax; mov $42, %ebx; int $0x80
CODE_AT = 0x800


def test_instructions_flags_and_segments(tmp_path):
    run_cases("hostile_cpu", tmp_path, "frames=96", "hz=1000")


def test_system_calls(tmp_path):
    run_cases("hostile_calls", tmp_path, "frames=96", "hz=1000")


def test_programs_that_take_everything(tmp_path):
    run = run_cases("greedy", tmp_path, "frames=64", "--memory", 24, "--swap", 4)
    assert "out of memory: all 64 frames" in run.err


@pytest.mark.parametrize("options", ["policy=lru", "policy=clock load-control=on"])
def test_a_fork_bomb_in_eight_frames(options, tmp_path):
    run_cases("greedy", tmp_path, "frames=8", *options.split(), only="fork_stops_at_the_limit")


def segment(address=BASE, offset=0, file_size=4096, memory_size=4096, kind=1):
    return struct.pack("<8I", kind, offset, address, address, file_size, memory_size, 7, 4096)


def elf(*segments, entry=BASE + CODE_AT, headers_at=52, header_size=32, count=None, machine=3):
    """One page, laid out as in the System V ABI, with code that exits with 42."""
    header = b"\x7fELF\1\1\1" + bytes(9) + struct.pack(
        "<2H5I6H", 2, machine, 1, entry, headers_at, 0, 0, 52, header_size,
        len(segments) if count is None else count, 0, 0, 0)
    return ((header + b"".join(segments)).ljust(CODE_AT, b"\0") + EXIT_42).ljust(4096, b"\0")


GOOD = elf(segment())
FILES = {
    "good": (GOOD, 42),
    **{f"cut-at-{size}": (GOOD[:size], REFUSED) for size in (0, 3, 20, 51, 52, 83, 84, 4095)},
    "overlapping": (elf(segment(), segment(BASE + 100, 100, 100, 8192)), REFUSED),
    "twice": (elf(segment(), segment()), REFUSED),
    "in-the-kernel": (elf(segment(), segment(0xc0100000)), REFUSED),
    "into-the-kernel": (elf(segment(memory_size=0xc0000000)), REFUSED),
    "wrapping": (elf(segment(memory_size=0xfffff000)), REFUSED),
    "over-the-stack": (elf(segment(), segment(0xbffff000)), REFUSED),
    "at-zero": (elf(segment(0), entry=CODE_AT), REFUSED),
    "offset-wraps": (elf(segment(offset=0xfffff000)), REFUSED),
    "beyond-the-file": (elf(segment(file_size=1 << 20, memory_size=1 << 20)), REFUSED),
    "larger-in-the-file": (elf(segment(memory_size=1)), REFUSED),
    "misaligned": (elf(segment(BASE + 1)), REFUSED),
    "headers-wrap": (elf(segment(), headers_at=0xffffffe0), REFUSED),
    "endless-headers": (elf(segment(), count=0xffff), REFUSED),
    "odd-header-size": (elf(segment(), header_size=1), REFUSED),
    "no-segments": (elf(), REFUSED),
    "many-segments": (elf(*(segment(BASE + i * 8192) for i in range(60))), REFUSED),
    "dynamic": (elf(segment(kind=3), segment()), REFUSED),
    "another-machine": (elf(segment(), machine=40), REFUSED),
    "entry-in-the-kernel": (elf(segment(), entry=0xc0100000), BAD_ACCESS),
    "entry-nowhere": (elf(segment(), entry=0), BAD_ACCESS),
    "huge-bss": (elf(segment(memory_size=0xa0000000)), 42),
}


def execute_each(files, folder):
    flags = []
    for name, contents in files.items():
        (folder / name).write_bytes(contents)
        flags += ["--file", folder / name]
    run = kernel("frames=64", *flags, "--", built("tests/execute_each"), *files)
    return {name: int(status) for name, status in map(str.split, run.out.splitlines())}


def test_broken_elf_files_are_refused_by_execve(tmp_path):
    endings = execute_each({name: contents for name, (contents, _) in FILES.items()}, tmp_path)
    assert endings == {name: ending for name, (_, ending) in FILES.items()}


def test_elf_files_with_random_damage(tmp_path):
    dice, files = random.Random(14), {}
    for number in range(150):
        damaged = bytearray(elf(segment(), segment(BASE + 4096, 0, 100, 8192)))
        for _ in range(2):
            damaged[dice.randrange(16, 52 + 2 * 32)] = dice.choice([0, 1, 0x10, 0x80, 0xbf, 0xff])
        files[f"damaged-{number}"] = damaged
    endings = execute_each(files, tmp_path)
    assert list(endings) == list(files) and {42, REFUSED, BAD_ACCESS} <= set(endings.values())
