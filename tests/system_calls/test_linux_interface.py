"""Programs see what they would see on Linux. The cases themselves are in programs/."""

import re

import pytest
from guests import assert_passed, built, case_names, emulated, need_apt, run_cases, write_words
from harness import BUILD, call, kernel

PROGRAMS = ["stack", "mappings", "residence", "processes", "files", "cpu_state", "folders",
            "flags", "pipes"]


@pytest.mark.parametrize("program", [*PROGRAMS, "hostile_cpu"])
def test_the_expectations_hold_under_qemu_i386(program, tmp_path):
    write_words(tmp_path)
    run = emulated(built(f"tests/{program}"), "qemu", cwd=tmp_path, status=None)
    assert_passed(run, case_names(program, "QEMU_I386"))


@pytest.mark.parametrize("program, options", [
    ("stack", "frames=64"),
    ("mappings", "frames=64"),
    ("residence", "frames=64 policy=clock"),
    ("processes", "frames=64 hz=1000"),
    ("cpu_state", "frames=32 hz=2000"),
])
def test_cases(program, options, tmp_path):
    assert run_cases(program, tmp_path, *options.split())["swap_in"] > 0


@pytest.mark.parametrize("options", ["policy=clock", "policy=mru"])
def test_one_instruction_can_use_six_of_eight_frames(options, tmp_path):
    run_cases("stack", tmp_path, "frames=8", options, only="one_instruction_can_use_six_pages")


def test_fork_under_pressure_in_the_plain_scheme(tmp_path):
    run = run_cases("processes", tmp_path, "frames=16", "policy=fifo",
                    only="parent_and_child_both_write_to_swapped_shared_pages")
    assert run["swap_in"] >= 3 * (160 - 16)


def test_paths(tmp_path):
    run_cases("folders", tmp_path)


def test_a_flag_has_its_effect_or_gives_an_error(tmp_path):
    run = run_cases("flags", tmp_path, "frames=24", "--swap", 2)
    for explanation in "MAP_HUGETLB is not supported", "O_DIRECT is not", "there are no threads":
        assert run.err.count(explanation) == 1


@pytest.mark.slow
def test_the_limits_in_the_manual_can_be_reached(tmp_path):
    run_cases("limits", tmp_path)


@pytest.mark.parametrize("name", ["wrappers", "wrappers-musl"])
def test_the_c_library_reaches_the_calls_in_the_manual(name, tmp_path):
    if name.endswith("musl"):
        need_apt()
    run = kernel("--", built(f"tests/{name}"))
    assert run.out == emulated(built(f"tests/{name}"), cwd=tmp_path).out
    assert run.out.endswith("status: 768\n") and "ENOSYS" not in run.err


def test_files_and_a_missing_call_is_named_once(tmp_path):
    run = run_cases("files", tmp_path, "frames=32")
    named = [line for line in run.err.splitlines() if "ENOSYS" in line]
    assert len(named) == 2 and "mkdir" in named[0] and "mount" in named[1]


@pytest.mark.parametrize("name", ["ordinary", "ordinary-pie", "ordinary-musl"])
def test_an_ordinary_program_behaves_as_under_qemu_i386(name, tmp_path):
    if name.endswith("musl"):
        need_apt()
    command = built(f"tests/{name}"), "two words", "", "it's \"quoted\", é"
    words = write_words(tmp_path)
    wanted = emulated(*command, input=words.read_bytes(), status=7)
    run = kernel("frames=40", "--stdin", words, "--", *command, status=7)
    assert run.stdout == wanted.stdout and run["swap_in"] > 0


def function_at(program, address):
    return call("addr2line", "-f", "-e", program, address).out.split()[0]


def test_a_bad_access_is_explained_and_the_others_live_on():
    program = built("tests/bad_access")
    reasons = {
        "read_null": "read of 0x00000000 .*nothing is mapped",
        "write_constant": "write to 0x080[0-9a-f]{5} .*read-only",
        "read_kernel": "read of 0xc0100000 .*kernel's memory",
        "overflow_stack": "write to 0xbf7f[0-9a-f]{4} .*stack overflow",
    }
    runs = [f"run=bad_access {name}" for name in reasons]
    run = kernel("frames=64", "--file", program, "run=scan", *runs, status=139)
    assert run.out == emulated(BUILD / "user/scan").out
    assert {line["pid"]: line["exit"] for line in run.lines("process")} == {
        1: 0, 2: 139, 3: 139, 4: 139, 5: 139}
    for pid, (name, reason) in enumerate(reasons.items(), 2):
        [line] = [line for line in run.err.splitlines() if f"bad_access (pid {pid}) killed" in line]
        assert re.search(reason, line)
        assert function_at(program, re.search(r"instruction (0x\w+)", line)[1]) == name


@pytest.mark.parametrize("options", ["policy=clock", "daemon=on"])
def test_when_frames_and_swap_run_out_one_process_is_killed(options):
    small = ["worker 40 30", "hotcold 60 3000"]
    run = kernel("frames=64", options, "--swap", 2, "run=scan 2000",
                 *(f"run={command}" for command in small), status=137)
    assert sorted(run.out.splitlines()) == sorted(
        emulated(BUILD / "user" / name, *arguments).out.strip()
        for name, *arguments in map(str.split, small))
    assert re.findall(r"(\w+) \(pid \d+\) killed: out of memory", run.err) == ["scan"]
    assert sorted(line["exit"] for line in run.lines("process")) == [0, 0, 137]


@pytest.mark.parametrize("options", ["policy=clock", "daemon=on"])
def test_a_program_may_fill_both_frames_and_swap(options):
    """64 frames and 255 slots, for 305 pages and the few of the program itself."""
    run = kernel("frames=64", options, "--swap", 1, "--", "scan", 305, 3)
    assert run.out.endswith(": ok\n")
