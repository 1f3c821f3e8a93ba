"""The bundled programs finish correctly under every policy, and show the locality they promise."""

import pytest
from guests import emulated, policy_names
from harness import BUILD, call, kernel

PROGRAMS = ["scan", "hotcold", "matrix", "phases", "sort", "recurse", "worker", "barrier", "share"]

# Sizes that keep the whole table of policies short: about a hundred pages each.
SMALL = ["scan 96 2", "hotcold 96 300", "matrix rows 96 2", "matrix columns 96 2", "phases 8 12 30",
         "sort 96", "recurse 96 1", "worker 64 2"]


def oracle(command):
    name, *arguments = command.split()
    return emulated(BUILD / "user" / name, *arguments).out


@pytest.fixture(scope="module")
def small_verdicts():
    return sorted(map(oracle, SMALL))


@pytest.mark.slow
@pytest.mark.parametrize("policy", policy_names())
def test_every_program_under_every_policy(policy, small_verdicts):
    run = kernel(f"policy={policy}", "frames=48", *(f"run={command}" for command in SMALL))
    assert sorted(run.out.splitlines(keepends=True)) == small_verdicts
    assert all(line["exit"] == 0 and line["swap_in"] > 0 for line in run.lines("process"))


@pytest.mark.parametrize("program", PROGRAMS)
def test_default_sizes_and_usage(program):
    run = kernel("frames=32", "--", program)
    assert run.out == oracle(program) and run.out.endswith(": ok\n") and run["swap_in"] > 50
    for wrong in (["-1"], ["99999999999"], [""], ["12", "12", "12", "12"]):
        assert f"usage: {program} [" in emulated(BUILD / "user" / program, *wrong, status=2).err


def test_the_initrd_holds_the_programs_and_nothing_of_this_machine():
    listing = call("cpio", "-itvn", "--quiet", input=(BUILD / "initrd.cpio").read_bytes(),
                   env={"TZ": "UTC0", "LC_ALL": "C", "PATH": "/usr/bin:/bin"}).out.splitlines()
    assert {f"bin/{name}" for name in PROGRAMS} <= {line.split()[-1] for line in listing}
    assert all(line.split()[2:4] == ["0", "0"] and "Jan  1  1970" in line for line in listing)
    assert b".debug_info" not in (BUILD / "initrd.cpio").read_bytes()


def test_by_columns_every_access_faults_and_by_rows_one_in_a_row():
    faults = {order: kernel("policy=lru", "frames=16", "--", "matrix", order, 100, 6)["faults"]
              for order in ("rows", "columns")}
    own_pages = 12  # code, data and stack, before and after
    assert 0 <= faults["rows"] - 2 * 100 <= own_pages
    assert 0 <= faults["columns"] - 2 * 100 * 6 <= own_pages


def test_private_pages_are_copied_and_shared_ones_are_not():
    runs = {kind: kernel("--", "share", kind, 100) for kind in ("private", "shared")}
    assert all(run.out == oracle(f"share {kind} 100") for kind, run in runs.items())
    own_pages = 4  # of stack and data
    assert runs["shared"]["copies"] <= own_pages and runs["private"]["copies"] >= 100
