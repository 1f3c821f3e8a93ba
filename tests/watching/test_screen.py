"""The live screen: keys go into the guest, and its video memory is read back."""

import fcntl
import os
import pty
import re
import select
import struct
import subprocess
import termios
import time

import pytest

from guest_screen import GuestScreen
from harness import BUILD, PATIENCE, TRAP14, trap14
from watching.test_watching import STRING

STALLINGS = "refs=2,3,2,1,5,2,4,5,3,2,5,2"


def listed(screen):
    """The rows of a few frames: (page, R, M), and the words around them."""
    rows = re.findall(r"(?m)^ (hand >)? +\d+ +1 +(\w+) +([01]) +([01]) .*?(last victim)? *$",
                      screen)
    return [" ".join(filter(None, row)) for row in rows]


def step(guest, faults):
    guest.press("s")
    return guest.wait_for(f"faults {faults} ", "PAUSED")


def test_stepping_through_clock():
    """Stallings's figure, with page 3 written to."""
    with GuestScreen("policy=clock", "frames=3", "speed=0", STALLINGS.replace("3", "3w")) as guest:
        assert guest.wait_for("PAUSED", "faults 0 ").count("free") == 3
        for faults in (1, 2, 3):
            screen = step(guest, faults)
        assert listed(screen) == ["hand > 2 1 0", "3 1 1", "1 1 0"]
        assert "references 4 " in screen and "fault rate 75.0%" in screen

        screen = step(guest, 4)
        assert listed(screen) == ["5 1 0 last victim", "hand > 3 0 1", "1 0 0"]
        assert "page 5 replaces page 2 in frame 0" in screen and "clock: frame 0 " in screen
        screen = step(guest, 5)
        assert "swap: 1 of 65535 slots used   0 pages in   1 out" in screen
        assert "1 (replay)=3" in screen
        step(guest, 6)
        guest.press("right")
        guest.wait_for("Hit: page 5 is in frame 0", "PAUSED")

        for _ in range(6):
            guest.press("equal")
        guest.wait_for("speed 200")
        guest.press("spc")
        screen = guest.wait_for("FINISHED", "exit 0", "Press any key")
        assert listed(screen) == ["hand > 3 1 1", "2 1 0", "5 1 0 last victim"]
        guest.press("alt")
        time.sleep(0.3)
        assert guest.read() == screen
        guest.press("z")
        run = guest.result()
    assert (run.status, run["faults"]) == (0, 8)


def test_pause_speed_log_and_quit():
    with GuestScreen("policy=fifo", "frames=16", "speed=30", "narrate=on",
                     "run=scan 64 100000") as guest:
        guest.wait_for("speed 30", "replaces")
        guest.press("spc")
        paused = guest.wait_for("PAUSED")
        for key, speed in [("minus", 20), ("down", 10), ("up", 20), ("kp_add", 50)]:
            guest.press(key)
            screen = guest.wait_for(f"speed {speed}")
        assert screen.splitlines()[1:] == paused.splitlines()[1:]  # the clock stands still too
        faults = int(re.search(r"faults (\d+)", paused)[1])
        step(guest, faults + 1)
        guest.press("l")
        assert "PAUSED" not in guest.wait_for(f"fault {faults + 1} at ")
        guest.press("q")
        run = guest.result()
    assert (run.status, run["faults"]) == (130, faults + 1)


def test_a_pause_is_no_disk_time_out():
    """With two processes, one's fault ends while the disk is busy for the other."""
    with GuestScreen("policy=fifo", "frames=32", "speed=0", "disk-timeout=1", "ata=pio",
                     "check=on", "run=scan 100 2", "run=scan 100 2") as guest:
        screen = guest.wait_for("PAUSED")
        for _ in range(200):
            guest.press("s")
            screen = guest.wait_for("PAUSED", unlike=screen)
            if re.search(r"~ +P", screen):
                break
        assert re.search(r"~ +P", screen), "no frame was seen pinned under I/O"
        time.sleep(1.5)
        for _ in range(6):
            guest.press("equal")
        guest.press("spc")
        guest.wait_for("FINISHED", "exit 0")
        guest.press("ret")
        assert guest.result().status == 0


@pytest.mark.parametrize("frames, pages, in_use, count", [
    (32, 20, r"1:\d+ +RM", 20),
    (64, 50, r"1:\d+ +RM", 50),
    (256, 200, r"1RM", 200),
    (1024, 700, r"[B>]", 700),
    (4096, 3000, r"[B>]", 750),
])
def test_maps_of_many_frames(frames, pages, in_use, count):
    refs = ",".join(f"{page}w" for page in range(pages))
    with GuestScreen("policy=lru", f"frames={frames}", "speed=1000000", f"refs={refs}") as guest:
        screen = guest.wait_for("FINISHED")
    assert len(re.findall(in_use, "\n".join(screen.splitlines()[2:18]))) == count
    assert f"(replay)={pages}" in screen


def test_processes_and_frames_have_the_problems_numbers():
    with GuestScreen("policy=fifo", "frame-numbers=7,9", "speed=0", "refs=5:1,3:1") as guest:
        guest.wait_for("PAUSED")
        step(guest, 1)
        rows = re.findall(r"(\d) +(\d) +(\d:1) +1 +0", step(guest, 2))
    assert rows == [("7", "5", "5:1"), ("9", "3", "3:1")]


def test_without_the_command(tmp_path):
    """As on the ISO: the result does not wait for a key, and a key brings up the log."""
    with (tmp_path / "swap").open("wb") as disk:
        disk.write(bytes(1024) + struct.pack("<II", 1, 255) + bytes(3054) + b"SWAPSPACE2")
        disk.truncate(1 << 20)
    with GuestScreen("-kernel", BUILD / "trap14.elf", "-initrd", BUILD / "initrd.cpio", "-append",
                     f"screen=on speed=1000 policy=fifo frames=3 refs={STRING}", "-display", "none",
                     "-drive", f"file={tmp_path / 'swap'},format=raw", "-nic", "none",
                     "-serial", f"file:{tmp_path / 'serial'}",
                     command=["qemu-system-i386"], flag=[]) as guest:
        assert "hit ratio" not in guest.wait_for("FINISHED", "faults 15 ")
        assert "result policy=fifo" in (tmp_path / "serial").read_text()
        guest.press("spc")
        guest.wait_for("hit ratio 5/20", "result policy=fifo")


@pytest.mark.parametrize("words, cue, key, status", [
    (["speed=1000"], b"FINISHED", b"x", 0),
    (["speed=0"], b"PAUSED", b"\x03", 130),
    (["speed=0", "--timeout", "2"], b"", b"", 124),
])
def test_in_the_terminal(words, cue, key, status):
    ours, theirs = pty.openpty()
    fcntl.ioctl(theirs, termios.TIOCSWINSZ, struct.pack("HHHH", 24, 80, 0, 0))
    settings = termios.tcgetattr(theirs)
    command = [TRAP14, "run", "--screen", "terminal", "policy=fifo", "frames=3", f"refs={STRING}"]
    shown = b""

    def read_until(text):
        nonlocal shown
        while text not in shown:
            assert select.select([ours], [], [], PATIENCE)[0], shown
            shown += os.read(ours, 65536)

    with subprocess.Popen([*command, *words], stdin=theirs, stdout=theirs, stderr=theirs,
                          env={**os.environ, "TERM": "xterm"}, start_new_session=True,
                          preexec_fn=lambda: fcntl.ioctl(0, termios.TIOCSCTTY, 0)) as process:
        try:
            read_until(cue)
            assert b"result" not in shown
            os.write(ours, key)
            read_until(b"exit=%d" % status)
            assert process.wait(PATIENCE) == status
        finally:
            process.terminate()
    assert termios.tcgetattr(ours) == settings
    os.close(ours)
    os.close(theirs)


@pytest.mark.parametrize("words, complaint", [
    (["--screen", "window"], "DISPLAY is not set"),
    (["--screen", "terminal"], "needs a terminal"),
    (["--screen", "window", "--emulator", "bochs"], "needs QEMU"),
    (["screen=on"], "--screen window"),
    (["speed=5"], "--screen window"),
])
def test_nowhere_to_show_it(words, complaint):
    environment = {key: value for key, value in os.environ.items() if "DISPLAY" not in key}
    run = trap14("run", *words, "refs=1", status=2, env=environment, start_new_session=True)
    assert complaint in run.err
