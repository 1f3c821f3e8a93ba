"""Runs that end badly: the command explains a crash, and leaves nothing behind."""

import json
import os
import re
import select
import shutil
import signal
import struct
import subprocess
from pathlib import Path

import pytest
from harness import BUILD, PATIENCE, TRAP14, call, trap14

ENDLESS = ("--", "hotcold", "16", "4000000000")

# Machine code to plant at the start of a function, after `push %ebp; mov %esp,%ebp`.
INVALID_OPCODE = "0f0b"
EMPTY_IDT = "6a00 6a00 0f011c24"  # push $0; push $0; lidt (%esp)
EMPTY_DIRECTORY = "b800000007 0f22d8"  # mov $0x7000000,%eax; mov %eax,%cr3


@pytest.fixture
def scratch(tmp_path, monkeypatch):
    folder = tmp_path / "temporary, files: a=b"
    folder.mkdir()
    monkeypatch.setenv("TMPDIR", str(folder))
    return folder


def emulators_of(command, count):
    """Waits for that many; each is returned as a descriptor that is readable once it has ended."""
    for _ in range(PATIENCE * 20):
        found = []
        for listing in Path(f"/proc/{command.pid}/task").glob("*/children"):
            try:
                found += [int(child) for child in listing.read_text().split()
                          if Path(f"/proc/{child}/comm").read_text().startswith(("qemu", "bochs"))]
            except OSError:
                pass  # a short-lived one
        if len(found) >= count:
            return [os.pidfd_open(child) for child in found]
        with pytest.raises(subprocess.TimeoutExpired):
            command.wait(0.05)
    pytest.fail("no emulator started")


def have_ended(processes, patience=0):
    return all(select.select([process], [], [], patience)[0] for process in processes)


def start(*arguments, stdout=None, stderr=subprocess.PIPE):
    def with_default_signals():  # a background job inherits some as ignored
        for number in (signal.SIGINT, signal.SIGHUP):
            signal.signal(number, signal.SIG_DFL)

    return subprocess.Popen([TRAP14, *arguments], stdin=subprocess.DEVNULL, stdout=stdout,
                            stderr=stderr, preexec_fn=with_default_signals)


@pytest.mark.parametrize("number, arguments, count", [
    (signal.SIGINT, ("run", *ENDLESS), 1),
    (signal.SIGTERM, ("run", "--emulator", "bochs", *ENDLESS), 1),
    (signal.SIGHUP, ("run", "--grub", "policy=opt", *ENDLESS), 1),
    (signal.SIGINT, ("compare", "--kernel", "--jobs=2", "frames=1-20", "refs=1",
                     "--qemu-arg=-S"), 2),
])
def test_nothing_survives_a_signal(number, arguments, count, scratch):
    with start(*arguments) as command:
        try:
            emulators = emulators_of(command, count)
            assert list(scratch.iterdir())
            command.send_signal(number)
            assert command.wait(PATIENCE) == -number
        finally:
            command.kill()
        assert re.fullmatch(rb"(trap14: interrupted.*\nresult .*\n)?", command.stderr.read())
    assert have_ended(emulators) and not list(scratch.iterdir())


def test_the_emulator_dies_with_a_killed_command(scratch):
    with start("run", *ENDLESS) as command:
        emulators = emulators_of(command, 1)
        command.kill()
    assert have_ended(emulators, PATIENCE)


def test_a_time_out_is_told_and_leaves_nothing(scratch, tmp_path):
    (tmp_path / "kept").write_text("precious")
    with start("run", "--timeout", "1.5", "--html", tmp_path / "kept", *ENDLESS) as command:
        emulators = emulators_of(command, 1)
        said = command.communicate(timeout=PATIENCE)[1].decode()
    assert command.returncode == 124
    assert "timed out after 1.5 s" in said and re.search(r"\nresult .*exit=124\n$", said)
    assert have_ended(emulators) and not list(scratch.iterdir())
    assert (tmp_path / "kept").read_text() == "precious"


@pytest.mark.parametrize("flags", [[], ["--grub"]])
def test_awkward_paths_work(flags, scratch, tmp_path):
    command = copy_of_command(tmp_path / "my course, week=3")
    (tmp_path / "a, trace").write_text("\n".join("123412512345"))
    run = call(command, "run", *flags, "policy=fifo", "frames=4", "trace=a, trace", cwd=tmp_path)
    assert run["faults"] == 10  # Belady's example
    assert not list(scratch.iterdir())


def copy_of_command(folder):
    shutil.copytree(BUILD / "python", folder / "python")
    for name in ("trap14", "trap14-sim", "trap14.elf", "initrd.cpio"):
        shutil.copy(BUILD / name, folder)
    return folder / "trap14"


def with_planted_code(folder, code, function="policy_start"):
    """A command whose kernel runs this code in that function. kernel_main() calls the default."""
    command = copy_of_command(folder)
    symbols = call("i686-linux-gnu-nm", folder / "trap14.elf").out
    address = int(re.search(rf"(\w+) T {function}$", symbols, re.M)[1], 16)
    image = bytearray((folder / "trap14.elf").read_bytes())
    table, entries = struct.unpack_from("<I12xH", image, 28)
    segments = [struct.unpack_from("<4xII4xI", image, table + 32 * i) for i in range(entries)]
    place, = (offset + address - start for offset, start, size in segments
              if start <= address < start + size)
    planted = bytes.fromhex("55 89e5" + code)
    image[place:place + len(planted)] = planted
    (folder / "trap14.elf").write_bytes(image)
    return command


CALLS = (r"policy_start at mm/policy/common/registry.c:\d+\n.*memory_start .*\n"
         r".*kernel_main at boot/main.c:\d+")


def test_a_panic_has_a_backtrace(tmp_path):
    command = with_planted_code(tmp_path, INVALID_OPCODE)
    run = call(command, "run", "--json", "refs=1", status=125)
    assert re.search(CALLS, run.err, re.S)
    assert run.err.splitlines()[-1].startswith("result ")
    assert "panic" in json.loads(run.out)["error"]


@pytest.mark.parametrize("emulator, code", [
    ("qemu", EMPTY_IDT + INVALID_OPCODE),
    ("qemu", EMPTY_DIRECTORY + INVALID_OPCODE),
    ("bochs", EMPTY_IDT + INVALID_OPCODE),
])
def test_a_triple_fault_has_a_backtrace(emulator, code, tmp_path):
    run = call(with_planted_code(tmp_path, code), "run", "--emulator", emulator, "refs=1",
               status=125)
    assert "triple fault" in run.err and re.search(CALLS, run.err, re.S)
    assert run["exit"] == 125


@pytest.mark.parametrize("flags", [[], ["--grub"]])
def test_a_kernel_that_cannot_be_loaded_does_not_hang(flags, tmp_path):
    command = copy_of_command(tmp_path)
    (tmp_path / "trap14.elf").write_bytes(b"not a kernel")
    run = call(command, "run", *flags, "refs=1", status=None)
    assert run.status in (2, 125) and "before the kernel gave a result" in run.err


def test_a_simulation_can_time_out():
    never_ends, writer = os.pipe()
    assert "timed out" in trap14("sim", "--timeout", 0.2, "trace=-", stdin=never_ends,
                                 status=124).err
    os.close(writer)
