"""A program's recording is the program's own, and predicts the kernel's counts."""

import csv
import itertools

import pytest
from guests import built, debian_root, policy_names
from harness import ROOT, kernel, sim, trap14

MAPPED = range(0x10000000, 0xb0000000)  # neither the program's file nor its stack


def references(path):
    lines = (line.split() for line in path.read_text().splitlines() if not line.startswith("#"))
    return [(int(address, 16), kind) for address, kind in lines if kind != "X"]


def visits(path):
    """The mapped pages in the order of use, numbered from 0, with repeats run together."""
    pages = [address >> 12 for address, _ in references(path) if address in MAPPED]
    return [page - min(pages) for page, _ in itertools.groupby(pages)]


@pytest.fixture
def busybox_sort(tmp_path):
    (tmp_path / "lines").write_text("".join(f"{i * 7919 % 1000} {'x' * 10}\n" for i in range(12)))
    return ["--file", tmp_path / "lines", "--",
            debian_root("busybox-static") + "/bin/busybox", "sort", "lines"]


@pytest.mark.parametrize("policy", ["lru", "opt"])
def test_the_kernel_and_the_simulator_agree_on_a_real_program(policy, busybox_sort, tmp_path):
    options = f"policy={policy}", "frames=12"
    run = kernel(*options, "--record", tmp_path / "trace", *busybox_sort)
    simulated = sim(*options, f"trace={tmp_path}/trace")
    assert run["refs"] == simulated["refs"] and run["evictions"] > 100
    assert run["faults"] == pytest.approx(simulated["faults"], rel=0.01)
    assert run["writebacks"] == pytest.approx(simulated["writebacks"], rel=0.01)


@pytest.mark.parametrize("workload", ["busybox", "several"])
def test_a_recording_does_not_depend_on_policy_or_frames(workload, request, tmp_path):
    command = (request.getfixturevalue("busybox_sort") if workload == "busybox" else
               ["run=hotcold 40 100", "run=torture 3 10 2"])
    recordings = set()
    for options in ("policy=lru", "policy=fifo frames=10", "policy=wsclock frames=40 daemon=on"):
        kernel(*options.split(), "--record", tmp_path / "trace", *command)
        recordings.add((tmp_path / "trace").read_bytes())
    assert len(recordings) == 1


@pytest.mark.parametrize("command, pattern", [
    ("scan 20 3", list(range(20)) * 3),
    ("matrix rows 10 4", list(range(10)) * 2),
    ("matrix columns 10 4", list(range(10)) * 8),
])
def test_a_recording_shows_a_known_pattern(command, pattern, tmp_path):
    kernel("frames=8", "--record", tmp_path / "trace", "--", *command.split())
    assert visits(tmp_path / "trace") == pattern
    if command.startswith("matrix columns"):  # it fills, and then only reads
        kinds = [kind for address, kind in references(tmp_path / "trace") if address in MAPPED]
        assert [kind for kind, _ in itertools.groupby(kinds)] == ["W", "R"]


LIFETIMES = ["read", "clean", "write", "together", "share", "remap", "files", "unmap", "execute"]


def lifetimes(pattern):
    return "--", built("tests/lifetimes"), pattern


@pytest.mark.parametrize("pattern", [
    pattern if pattern in ("clean", "files") else pytest.param(pattern, marks=pytest.mark.slow)
    for pattern in LIFETIMES])
def test_the_simulator_agrees_when_pages_are_shared_and_given_up(pattern, tmp_path):
    faults, recordings = {}, set()
    for policy, frames in ("lru", 16), ("lru", 48), ("opt", 48):
        options = f"policy={policy}", f"frames={frames}"
        run = kernel(*options, "--record", tmp_path / "trace", *lifetimes(pattern))
        simulated = sim(*options, f"trace={tmp_path}/trace")
        assert run["refs"] == simulated["refs"] and run["evictions"] > 0
        assert run["faults"] == pytest.approx(simulated["faults"], rel=0.005)
        assert run["writebacks"] == pytest.approx(simulated["writebacks"], rel=0.02)
        faults[policy, frames] = run["faults"]
        recordings.add((tmp_path / "trace").read_bytes())
    assert faults["opt", 48] <= faults["lru", 48] and len(recordings) == 1


@pytest.mark.slow
def test_no_policy_beats_opt_after_a_fork():
    rows = trap14("compare", "--kernel", "--csv", "exact=on", "frames=32",
                  "policy=" + ",".join(policy_names()), *lifetimes("write")).out
    faults = {row["policy"]: int(row["faults"]) for row in csv.DictReader(rows.splitlines())}
    assert len(faults) == len(policy_names()) and faults["opt"] == min(faults.values())


def test_a_page_that_is_gone_frees_its_frame_without_a_write_back():
    # By hand: a and b are loaded; a ceases to exist, so c takes its frame, and the new a evicts b.
    run = sim("policy=fifo", "frames=2", f"trace={ROOT}/tests/data/recording-v2.trace")
    assert [run[field] for field in ("refs", "faults", "evictions", "writebacks")] == [5, 4, 1, 0]
