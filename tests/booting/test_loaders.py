"""Every way to boot gives the same counts: -kernel, GRUB in QEMU and GRUB in Bochs; and the ISO."""

import os
import re
import select
import signal
import subprocess

import pytest
from harness import BUILD, PATIENCE, ROOT, call, fields, kernel

# Belady's string with every page written. FIFO's 9 faults with three frames are published. All
# 6 victims are modified, and the 4 faults that are not a page's first read it back.
WORK = ("policy=fifo", "frames=3", "refs=1w, 2w, 3w, 4w, 1w, 2w, 5w, 1w, 2w, 3w, 4w, 5w")
COUNTS = {"faults": 9, "evictions": 6, "writebacks": 6, "swap_out": 6, "swap_in": 4}

DOWN, HOME, ENTER = b"\x0e", b"\x01", b"\r"  # as Emacs has them, and GRUB


@pytest.mark.parametrize("ata", ["dma", "pio"])
@pytest.mark.parametrize("machine", ["--emulator=qemu", "--grub", "--emulator=bochs"])
def test_the_counts_are_the_same_on_every_machine(machine, ata):
    run = kernel(machine, f"ata={ata}", *WORK, env={"PATH": os.environ["PATH"]})  # no display
    assert {key: run[key] for key in COUNTS} == COUNTS


def test_a_program_pages_in_bochs():
    run = kernel("--emulator=bochs", "frames=16", "--", "scan", 32, 2)
    assert run.out == "scan: 2 passes over 32 pages: ok\n" and run["swap_in"] >= 16


@pytest.fixture(scope="module")
def iso(tmp_path_factory):
    """The image and a disk, made as `make run-iso` makes them, but not in the shared build."""
    folder = tmp_path_factory.mktemp("iso")
    built = ("trap14", "trap14-sim", "trap14.elf", "initrd.cpio")
    for name in (*built, "python"):
        (folder / name).symlink_to(BUILD / name)
    make = ["make", "-C", str(ROOT), f"BUILD={folder}", *(f"-o{folder}/{name}" for name in built)]
    call(*make, "iso", env=headless())
    return folder, make


def headless():
    return {"PATH": os.environ["PATH"]}


def read_until(process, pattern):
    seen = b""
    while not re.search(pattern, seen):
        assert select.select([process.stdout], [], [], PATIENCE)[0], seen
        data = os.read(process.stdout.fileno(), 4096)
        assert data, seen
        seen += data
    return seen.decode(errors="replace")


def menu_of(iso):
    target = iso[0] / "grub.cfg"
    if not target.exists():
        call("xorriso", "-osirrox", "on", "-indev", iso[0] / "trap14.iso", "-extract",
             "/boot/grub/grub.cfg", target)
    return target.read_text()


def test_the_menu_offers_each_policy(iso):
    policies = {path.stem.replace("_", "-") for path in (ROOT / "mm/policy").glob("*.c")}
    assert set(re.findall(r"multiboot .* policy=(\S+)", menu_of(iso))) == policies


@pytest.mark.parametrize("chosen", ["opt", pytest.param(None, marks=pytest.mark.slow)],
                         ids=["chosen", "by the time-out"])
def test_the_menu_works_on_the_serial_port(iso, chosen):
    names = re.findall(r"--id (\S+)", menu_of(iso))
    with subprocess.Popen([*iso[1], "run-iso"], stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                          bufsize=0, env=headless(), start_new_session=True) as make:
        try:
            read_until(make, rb"executed automatically")
            if chosen:
                make.stdin.write(HOME + DOWN * names.index(chosen) + ENTER)
            log = read_until(make, rb"result .*\n")
            assert make.wait(PATIENCE) == 0
        finally:
            if make.poll() is None:
                os.killpg(make.pid, signal.SIGKILL)
    result = fields(log[log.rindex("result "):])
    assert result["policy"] == (chosen or kernel("refs=1")["policy"])
    assert ": ok" in log and result["swap_in"] > 0 and result["exit"] == 0
