"""A program's standard input and output: pipes, terminals, and runs that boot more than once."""

import contextlib
import json
import os
import random
import select
import shutil
import subprocess

import pytest
from guests import built
from harness import PATIENCE, TRAP14, fields, kernel, trap14


@pytest.fixture
def dialogue():
    return built("tests/dialogue")


@pytest.fixture
def silent_pipe():
    reading, writing = os.pipe()
    yield reading, writing
    os.close(reading)
    os.close(writing)


def read_until(descriptor, wanted):
    seen = b""
    while wanted not in seen:
        assert select.select([descriptor], [], [], PATIENCE)[0], seen
        data = os.read(descriptor, 1)
        assert data, seen
        seen += data
    return seen.decode().replace("\r", "")


@contextlib.contextmanager
def on_a_terminal(*arguments):
    ours, theirs = os.openpty()
    with subprocess.Popen([TRAP14, "run", *arguments], stdin=theirs, stdout=theirs,
                          stderr=theirs) as run:
        os.close(theirs)
        try:
            yield ours
            run.wait(PATIENCE)
        finally:
            run.terminate()
            os.close(ours)


def result_on(terminal):
    read_until(terminal, b"result ")
    return fields(read_until(terminal, b"\n"))


@pytest.mark.parametrize("policy", ["clock", "lru"])
def test_a_line_printed_before_a_crash_reaches_a_terminal(dialogue, policy):
    with on_a_terminal(f"policy={policy}", "--", dialogue, "crash") as terminal:
        assert read_until(terminal, b"killed").startswith("last words\n")
        assert result_on(terminal)["exit"] == 139


def test_a_stream_is_a_terminal_only_if_ours_is(dialogue):
    with on_a_terminal("--", dialogue, "terminals") as terminal:
        assert read_until(terminal, b"\n") == "111\n"
    with on_a_terminal("--json", "--stdin", os.devnull, "--", dialogue, "terminals") as terminal:
        assert json.loads(read_until(terminal, b"}\r\n").splitlines()[-1])["stdout"] == "001\n"
    assert kernel("--", dialogue, "terminals", input=b"").out == "000\n"


def test_a_dialogue_counts_the_same_by_keyboard_as_by_pipe(dialogue):
    """The terminal gives a line at a time, and the pipe gives both at once."""
    arguments = "policy=lru", "frames=16", "--", dialogue, "double"
    with on_a_terminal(*arguments) as terminal:
        for number in (21, 4):
            read_until(terminal, b"number? ")
            os.write(terminal, b"%d\n" % number)
            read_until(terminal, b"\n%d\r\n" % (2 * number))
        os.write(terminal, b"\4")
        typed = result_on(terminal)
    piped = trap14("run", *arguments, input=b"21\n4\n")
    assert piped.out == "number? 42\nnumber? 8\nnumber? bye\n"
    assert (typed["refs"], typed["faults"]) == (piped["refs"], piped["faults"])


def test_every_byte_of_a_pipe_arrives(dialogue):
    data = random.Random(1).randbytes(40000)
    assert kernel("frames=8", "policy=clock", "--", dialogue, "copy", input=data).stdout == data


@pytest.mark.slow
def test_a_pipe_reaches_bochs_while_it_records(dialogue, tmp_path):
    if not shutil.which("bochs"):
        pytest.skip("Bochs is not installed")
    data = random.Random(2).randbytes(20000)
    run = trap14("run", "--emulator", "bochs", "policy=lru", "--record", tmp_path / "trace", "--",
                 dialogue, "copy", input=data)
    assert run.stdout == data
    assert trap14("sim", "frames=8", f"trace={tmp_path / 'trace'}")["refs"] == run["refs"]


def test_every_boot_of_one_command_gets_the_same_input(dialogue):
    run = kernel("policy=opt", "frames=12", "--", dialogue, "double", input=b"5\n")
    assert run.out == "number? 10\nnumber? bye\n"
    compared = trap14("compare", "--kernel", "--json", "policy=opt", "frames=12", "--", dialogue,
                      "double", input=b"5\n")
    assert f'"faults": {run["faults"]}' in compared.out


def test_waiting_for_input_lets_time_pass_and_shows_prompts(dialogue, silent_pipe):
    with subprocess.Popen([TRAP14, "run", "--", dialogue, "wait"], stdin=silent_pipe[0],
                          stdout=subprocess.PIPE, stderr=subprocess.STDOUT) as run:
        try:
            assert read_until(run.stdout.fileno(), b"tick\n") == "ready=0\ntick\n"
            os.write(silent_pipe[1], b"x")
            assert read_until(run.stdout.fileno(), b"more? ") == "got x, more? "
            os.write(silent_pipe[1], b".")
            assert run.wait(PATIENCE) == 0
        finally:
            run.terminate()


def test_a_program_that_never_reads_neither_waits_nor_takes(silent_pipe):
    os.write(silent_pipe[1], b"for the shell")
    assert trap14("run", "--", "scan", 4, stdin=silent_pipe[0]).out.endswith(": ok\n")
    assert os.read(silent_pipe[0], 100) == b"for the shell"


def test_the_flag_takes_a_pipe_that_stays_open(dialogue, silent_pipe):
    os.write(silent_pipe[1], b"3 stop\n")
    run = trap14("run", "--stdin", "-", "--", dialogue, "double", stdin=silent_pipe[0])
    assert run.out == "number? 6\nnumber? bye\n"


def test_waiting_for_the_keyboard_does_not_outlive_the_timeout(dialogue):
    with on_a_terminal("--stdin", "-", "--timeout", "1.5", "--", dialogue, "copy") as terminal:
        assert result_on(terminal)["exit"] == 124
