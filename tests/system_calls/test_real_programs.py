"""Debian's i386 programs give the same bytes and status as under qemu-i386, in little memory."""

import gzip
import hashlib
import random

import pytest
from guests import built, debian_root, emulated, need_apt
from harness import ROOT, kernel

SCRIPTS = ROOT / "tools/bench/programs"
PAD_AND_REVERSE = """{ kept[NR] = sprintf("%1500s", $0); sum += $2 }
    END { for (i = NR; i > 0; i--) print substr(kept[i], 1480); print sum / NR; exit 3 }"""

# The command, and its exit status.
COMMANDS = {
    "sort": (["busybox", "sort", "lines"], 0),
    "gzip": (["busybox", "gzip", "-c", "lines"], 0),
    "md5sum": (["busybox", "md5sum", "lines", "missing"], 1),
    "awk": (["busybox", "awk", PAD_AND_REVERSE, "lines"], 3),
    "sqlite": (["sqlite", "rows.sql", "3000"], 0),
    "lua": (["lua", "trees.lua", "6"], 0),
}


def program_path(name):
    need_apt()
    if name == "busybox":
        return debian_root("busybox-static") + "/bin/busybox"
    return built(f"bench/{name}")


def write_inputs(folder):
    dice = random.Random(4)
    (folder / "lines").write_text("".join(
        f"{dice.randrange(2000):x} {dice.randrange(1000)} {'text ' * dice.randrange(9)}\n"
        for _ in range(1000)))
    for script in ("rows.sql", "trees.lua"):
        (folder / script).write_bytes((SCRIPTS / script).read_bytes())
    return [word for name in ("lines", "rows.sql", "trees.lua") for word in ("--file", name)]


@pytest.mark.parametrize("name", COMMANDS)
def test_in_a_quarter_of_the_memory_that_it_touches(name, tmp_path):
    (program, *arguments), status = COMMANDS[name]
    command, files = [program_path(program), *arguments], write_inputs(tmp_path)
    wanted = emulated(*command, cwd=tmp_path, status=status).stdout

    def run_with(*options):
        run = kernel(*options, *files, "--", *command, cwd=tmp_path, status=status)
        assert run.stdout == wanted != b"" and "ENOSYS" not in run.err
        return run

    # With frames to spare and no read-ahead, each page that is touched faults once.
    roomy = run_with("policy=fifo")
    assert roomy["evictions"] == 0
    cramped = run_with(f"frames={roomy['faults'] // 4}")
    assert cramped["swap_in"] > 0
    print(f"{name} touches {roomy['faults']} pages, and faults {cramped['faults']} times")

    lines = (tmp_path / "lines").read_bytes()
    if name == "sort":
        assert wanted.splitlines() == sorted(lines.splitlines())
    if name == "gzip":
        assert gzip.decompress(wanted) == lines
    if name == "md5sum":
        assert wanted.decode() == hashlib.md5(lines).hexdigest() + "  lines\n"
