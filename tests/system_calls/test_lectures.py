"""Demonstrations of the kind that lecturers publish. The outputs are those of a real Linux kernel.
"""

import pytest
from guests import run_cases
from harness import ROOT, kernel


def demonstrate(name, *options):
    return kernel(*options, "--", ROOT / f"tests/programs/lectures/{name}.c")


@pytest.mark.parametrize("name, ending", [
    ("cow_counts", "child reads 0, child writes 100\nparent writes 100\n"),
    ("cow_pipe", "child 2\nparent 1\n"),
    ("pin_cpu", "pinned\n"),
    ("proc_files", "8 of 8\n"),
])
def test_it_prints_what_it_prints_on_linux(name, ending):
    assert demonstrate(name, "policy=clock").out.endswith(ending)


def test_each_sleep_is_a_voluntary_switch():
    assert int(demonstrate("switches").out) >= 5


def test_a_sparse_address_space_needs_many_page_tables():
    """One for each 4 MiB of a GiB, and a few for the program and its stack."""
    assert 256 < demonstrate("sparse")["page_tables"] <= 260


def test_the_log_says_why_system_fails():
    run = demonstrate("no_shell")
    assert run.out == "status 127\n" and "there is no shell" in run.err


def test_the_figures_in_proc(tmp_path):
    run_cases("proc_figures", tmp_path, "policy=fifo", "frames=128")


@pytest.mark.parametrize("options", ["frames=12 hz=1000",
                                     pytest.param("frames=8 policy=lru", marks=pytest.mark.slow)])
def test_pipes(options, tmp_path):
    run_cases("pipes", tmp_path, *options.split())
