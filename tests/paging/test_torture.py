"""A short torture run under every policy. `make torture` is the long one."""

import sys

import pytest
import torture
from guests import emulated, policy_names
from harness import BUILD, ROOT, call

STEPS, PROCESSES = 120, 4


@pytest.mark.parametrize("number, policy", list(enumerate(policy_names())))
def test_every_policy(number, policy):
    """Counting in binary gives each mix of the switches to some policy."""
    switched_on = [name for bit, name in enumerate(torture.SWITCHES) if number >> bit & 1]
    options = torture.options_for(policy, number, switched_on, (8, 8, 24)[number % 3], PROCESSES)
    run = call(*torture.command_for(options, number, STEPS, PROCESSES), status=None)
    assert torture.succeeded(run), f"seed {number}:\n{torture.explain(run)}"
    assert run["swap_in"] > 0 and len(run.lines("process")) > 1


def test_the_default_options_give_the_bytes_of_qemu_i386():
    for seed in range(1, 200):  # most hosts cannot execve an i386 file, so find a run that does not
        arguments = str(seed), "1000", "8"
        wanted = emulated(BUILD / "user/torture", *arguments, status=None)
        if "execve returned" not in wanted.err and wanted.out.startswith("."):
            break
    run = call(*torture.command_for(["frames=32", "hz=2000", "check=on"], *arguments))
    assert run.out == wanted.out and run.out.endswith(": ok\n")


@pytest.mark.parametrize("seed", [1, 2])
def test_what_the_crowd_expects_holds_under_qemu_i386(seed):
    assert emulated(BUILD / "user/torture", seed, 2000, 12, "crowd").out.endswith(": ok\n")


@pytest.mark.parametrize("seed, policy, switched_on", [
    (1, "fifo", []),
    pytest.param(2, "tenure", ["daemon", "readahead"], marks=pytest.mark.slow),
    pytest.param(3, "lru", ["load-control"], marks=pytest.mark.slow),
    pytest.param(4, "clock", ["local"], marks=pytest.mark.slow),
])
def test_a_crowd_in_eight_frames(seed, policy, switched_on):
    options = torture.options_for(policy, seed, switched_on, 8, 8, 3 * STEPS)
    run = call(*torture.command_for(options, seed, STEPS, 8, "crowd"), status=None)
    assert torture.succeeded(run), torture.explain(run)
    assert run["file_out"] > 0 and len(run.lines("process")) > 8


def test_a_hang_is_a_failure():
    run = call(sys.executable, "-B", ROOT / "tests/torture.py", "--steps=100000000", "--timeout=1",
               "--jobs=1", status=1)
    assert "seed 1 FAILED by hanging" in run.out


def test_a_wrong_byte_is_noticed_and_names_the_seed(tmp_path):
    program = bytearray((BUILD / "user/torture").read_bytes())
    program[program.rindex((0x7ab1e000).to_bytes(4, "little") + b"\3\xe0\xb2\x7a") + 5000] ^= 1
    (tmp_path / "torture").write_bytes(program)
    (tmp_path / "torture").chmod(0o755)
    assert "FAILED: seed 77," in emulated(tmp_path / "torture", 77, 0, status=1).err


def test_the_long_run_adds_up_faults():
    run = call(sys.executable, "-B", ROOT / "tests/torture.py", "--faults=1", "--steps=100",
               "--jobs=1")
    assert "in 1 runs" in run.out and "0 failed" in run.out
