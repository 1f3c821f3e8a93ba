"""Writable files and shared memory behave as under qemu-i386. The cases are in programs/."""

import pytest
from guests import (assert_passed, built, case_names, emulated, policy_names, run_cases,
                    write_words)
from harness import kernel

PROGRAMS = ["mapped_files", "shared_pages"]


@pytest.mark.parametrize("program", [*PROGRAMS, "hostile_files"])
def test_the_expectations_hold_under_qemu_i386(program, tmp_path):
    write_words(tmp_path)
    run = emulated(built(f"tests/{program}"), "qemu", cwd=tmp_path, status=None)
    assert_passed(run, case_names(program, "QEMU_I386"))


def run_together(*options):
    """One boot runs both programs at once, so they also compete for the frames."""
    files = [word for name in PROGRAMS for word in ("--file", built(f"tests/{name}"))]
    run = kernel("frames=24", *options, *files, *(f"run={name}" for name in PROGRAMS), status=None)
    verdicts = [line for line in run.out.splitlines() if not line.startswith("cases ran=")]
    wanted = [f"ok {case}" for name in PROGRAMS for case in case_names(name)]
    assert sorted(verdicts) == sorted(wanted) and run.status == 0, run.out + run.err[-2000:]
    assert run["file_in"] > 200 and run["file_out"] > 200


def test_cases_with_the_daemon_and_read_ahead():
    run_together("hz=1000")


@pytest.mark.slow
@pytest.mark.exhaustive
@pytest.mark.parametrize("policy", policy_names())
def test_cases_under_every_policy(policy):
    run_together(f"policy={policy}")


def test_hostile_file_calls(tmp_path):
    run_cases("hostile_files", tmp_path, "frames=24", "hz=1000")
