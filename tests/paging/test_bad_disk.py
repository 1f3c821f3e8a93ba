"""A failing swap disk, by QEMU's own error injection. No program may ever see wrong data: the
replayer and the workloads check every page, and end with status 1 if one is wrong."""

import re
import subprocess

import pytest

from harness import PATIENCE, TRAP14, kernel, make_swap_image

SECTORS_PER_SLOT = 8
BOTH_MODES = pytest.mark.parametrize("ata", ["ata=dma", "ata=pio"])
PLAIN_AND_DAEMON = pytest.mark.parametrize("scheme", [
    ["policy=clock"], ["policy=wsclock", "tau=0"], ["daemon=on", "readahead=8"]], ids=" ".join)


def failing(tmp_path, kind, slots, once=False):
    """Flags that make reads or writes of these slots fail; of every slot, with [None]."""
    rules = tmp_path / "rules"
    rules.write_text("".join(
        f'[inject-error]\nevent = "{kind}_aio"\niotype = "{kind}"\nerrno = "5"\n'
        f'once = "{"on" if once else "off"}"\n'
        + ("" if slot is None else f'sector = "{slot * SECTORS_PER_SLOT + 3}"\n')
        for slot in slots))
    return "--swap-errors", rules


@BOTH_MODES
def test_a_failed_write_retires_the_slot_and_tries_another(tmp_path, ata):
    run = kernel(*failing(tmp_path, "write", [1]), ata, "frames=1", "refs=1w,2w,1,2,1w,2,1")
    assert (run["retired_slots"], run["swap_out"], run["faults"]) == (1, 3, 7)
    assert "writing swap slot 1 failed" in run.text


@PLAIN_AND_DAEMON
def test_a_program_survives_many_bad_slots(tmp_path, scheme):
    run = kernel(*failing(tmp_path, "write", range(5, 2000, 29)), *scheme, "frames=128", "--",
                 "scan", "400", "3")
    assert run["retired_slots"] > 3 and "ok" in run.out


@PLAIN_AND_DAEMON
def test_a_disk_that_takes_no_write_kills_only_the_largest_process(tmp_path, scheme):
    run = kernel(*failing(tmp_path, "write", [None]), *scheme, "--swap", "1", "frames=64",
                 "run=scan 400 2", "run=scan 8 2", status=135)
    assert {line["pid"]: line["exit"] for line in run.lines("process")} == {1: 135, 2: 0}
    assert run["swap_out"] == 0 and "disk error" in run.text


@BOTH_MODES
def test_a_failed_read_is_retried(tmp_path, ata):
    run = kernel(*failing(tmp_path, "read", [1], once=True), ata, "frames=1", "refs=1w,2w,1,2")
    assert (run["disk_errors"], run["swap_in"]) == (1, 2)


@PLAIN_AND_DAEMON
def test_an_unreadable_slot_kills_only_its_owner(tmp_path, scheme):
    # Several slots, since one alone may get a page that is never wanted again.
    run = kernel(*failing(tmp_path, "read", range(20, 30)), *scheme, "timer=steady", "frames=128",
                 "run=scan 400 3", "run=scan 400 3", status=135)
    assert sorted(line["exit"] for line in run.lines("process")) in ([0, 135], [135, 135])
    assert re.search(r"reading swap slot 2\d failed", run.text)


def test_the_others_finish_after_a_failed_read(tmp_path):
    # In counted time the first process fills and loses slot 1 before the second has a turn.
    run = kernel(*failing(tmp_path, "read", range(1, 20)), "policy=fifo", "exact=on", "frames=16",
                 "run=scan 64 3", "run=recurse 4", status=135)
    assert {line["pid"]: line["exit"] for line in run.lines("process")} == {1: 135, 2: 0}


def test_changed_contents_are_noticed(tmp_path):
    image = make_swap_image(tmp_path / "swap")
    (tmp_path / "trace").write_text("1w\n2w\n" + "1\n2\n" * 200_000)
    with subprocess.Popen([TRAP14, "run", "check=on", "--swap-image", image, "frames=1",
                           "narrate=on", f"trace={tmp_path}/trace", "--timeout", str(PATIENCE)],
                          stdin=subprocess.DEVNULL, stdout=subprocess.PIPE,
                          stderr=subprocess.STDOUT, text=True) as run:
        for _ in range(10):  # both pages are in their slots by now, and stay there
            run.stdout.readline()
        with image.open("r+b") as disk:
            disk.seek(4096 + 100)  # between the replayer's stamps: only the kernel can tell
            disk.write(b"rot")
        log = run.stdout.read()
    assert run.returncode == 135
    assert "slot 1 gave other contents than were written" in log


@BOTH_MODES
def test_a_silent_disk_times_out(tmp_path, ata):
    image = make_swap_image(tmp_path / "swap")
    run = kernel("--swap", "0", "--qemu-arg=-drive", ata, "disk-timeout=1",
                 f"--qemu-arg=file={image},format=raw,if=ide,throttling.bps-write=1",
                 "frames=1", "refs=1w,2w,3w,4w", status=135)
    assert "timed out" in run.text


@PLAIN_AND_DAEMON
def test_every_frame_and_slot_can_be_used(scheme):
    """1 MiB of swap has 255 slots. With 64 frames, 305 pages just fit beside code and stack."""
    assert "ok" in kernel(*scheme, "--swap", "1", "frames=64", "--", "scan", "305", "3").out
    run = kernel(*scheme, "--swap", "1", "frames=64", "--", "scan", "320", "3", status=137)
    assert "all 64 frames and 255 swap slots are full" in run.err
