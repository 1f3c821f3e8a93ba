"""Signal handlers, sleeping and CPU time. The cases themselves are in programs/."""

import pytest
from guests import assert_passed, built, case_names, emulated, run_cases, write_words
from harness import kernel


@pytest.mark.parametrize("program", ["handlers", "hostile_frames", "waiting"])
def test_the_expectations_hold_under_qemu_i386(program, tmp_path):
    write_words(tmp_path)
    run = emulated(built(f"tests/{program}"), "qemu", cwd=tmp_path, status=None)
    assert_passed(run, case_names(program, "QEMU_I386"))


@pytest.mark.parametrize("program, options", [
    ("handlers", "frames=8 policy=clock hz=1000"),
    ("hostile_frames", "frames=64 hz=1000"),
    ("waiting", "frames=32"),
    pytest.param("handlers", "frames=8 policy=mru", marks=pytest.mark.slow),
    pytest.param("waiting", "frames=32 policy=lru", marks=pytest.mark.slow),
])
def test_cases(program, options, tmp_path):
    run_cases(program, tmp_path, *options.split())


@pytest.mark.parametrize("case", ["a_wait_is_interrupted_or_restarted",
                                  "a_program_can_step_through_itself"])
def test_signals_leave_an_exact_run_repeatable(case, tmp_path):
    """OPT stops if its run strays from the first by one reference."""
    few = run_cases("handlers", tmp_path, "frames=8", "policy=opt", only=case)
    many = run_cases("handlers", tmp_path, "frames=200", "policy=lru", only=case)
    assert few["refs"] == many["refs"]


def test_a_write_barrier_in_eight_frames():
    arguments = "24", "2", "30"
    run = kernel("policy=opt", "frames=8", "--", "barrier", *arguments)
    assert run.out == emulated(built("user/barrier"), *arguments).out and run["swap_in"] > 24


def test_a_handler_with_no_stack_is_explained(tmp_path):
    run = run_cases("handlers", tmp_path, "frames=64",
                    only="stack_overflow_is_caught_only_on_another_stack")
    assert run.err.count("killed:") == 1 and "no room on the stack for the handler" in run.err
