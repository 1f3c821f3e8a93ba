"""A long run shows progress, and one that is cut short gives its counts so far."""

import json
import os
import pty
import re
import select
import signal
import subprocess

import pytest
from harness import PATIENCE, call, fields, trap14
from command.test_command_endings import start, with_planted_code

PAGING = ("policy=fifo", "frames=32", "--", "scan", "400", "1000000")


def test_progress_shows_on_a_terminal_and_ctrl_c_gives_the_counts():
    ours, theirs = pty.openpty()
    with start("run", "--json", *PAGING, stdout=subprocess.PIPE, stderr=theirs) as command:
        def read_until(pattern, seen=""):
            while not re.search(pattern, seen):
                assert select.select([ours], [], [], PATIENCE)[0], seen
                seen += os.read(ours, 4096).decode()
            return re.search(pattern, seen)

        try:
            shown = read_until(r"\r\d+ s: ([\d,]+) faults, [\d,]+ pages in, [\d,]+ out")
            command.send_signal(signal.SIGINT)
            ending = read_until(r"(?s)interrupted.*\n(result [^\r]*)\r\n")
            answer = json.loads(command.stdout.read())
            assert command.wait(PATIENCE) == -signal.SIGINT
        finally:
            command.kill()
    result = fields(ending[1])
    assert (result["partial"], result["exit"]) == (1, 130) and "the kernel was in" not in ending[0]
    assert answer["faults"] == result["faults"] >= int(shown[1].replace(",", ""))
    assert answer["partial"] == 1


@pytest.mark.parametrize("options", [
    [], *(pytest.param([word], marks=pytest.mark.slow) for word in ("timer=steady", "exact=on"))])
def test_a_time_out_gives_the_counts_so_far(options):
    for seconds in (1, 5, 25):  # a busy machine may not have booted by then
        run = trap14("run", "--timeout", seconds, *options, *PAGING, status=124)
        if "faults" in run.lines("result")[-1]:
            break
    assert run["partial"] == 1 and "counts are those so far" in run.err
    assert 0 < run["faults"] - run["evictions"] <= 33  # one may be half served
    assert "the kernel was in" not in run.err and "\r" not in run.err


@pytest.mark.slow
def test_a_program_that_sleeps_is_no_stuck_kernel():
    run = trap14("run", "--timeout", 4, "--", "worker", 1, 1000, 60000, status=124)
    assert "the kernel was in" not in run.err


@pytest.mark.slow
@pytest.mark.parametrize("code", ["ebfe", "fbf4 ebfc"], ids=["spinning", "waiting for nothing"])
def test_a_stuck_kernel_has_a_backtrace(tmp_path, code):
    command = with_planted_code(tmp_path, code, "handle_page_fault")
    run = call(command, "run", "--timeout", 5, *PAGING, status=124)
    assert re.search(r"stopped making progress\nthe kernel was in:\n.* handle_page_fault ", run.err)


def test_a_program_that_fits_needs_no_swap():
    run = trap14("run", "--swap", 0, "check=on", "frames=64", "--", "scan", 40)
    assert run.out.endswith(": ok\n") and run["disk_commands"] == 0


def test_clean_pages_are_evicted_with_no_swap():
    assert trap14("run", "--swap", 0, "policy=fifo", "frames=3",
                  "refs=1,2,3,4,1,2,5,1,2,3,4,5")["faults"] == 9  # Belady's


@pytest.mark.parametrize("options", [[], ["policy=clock"]], ids=str)
def test_a_program_that_does_not_fit_is_told_that_there_is_no_swap(options):
    run = trap14("run", "--swap", 0, "check=on", "frames=16", *options, "--", "scan", status=137)
    assert "there is no swap disk" in run.err
