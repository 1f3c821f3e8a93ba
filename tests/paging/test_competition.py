"""Processes that compete for frames: local replacement, load control, the daemon, read-ahead."""

import itertools
import json
import random

import pytest

from guests import policy_names
from harness import kernel, trap14

POLICIES = policy_names()
WORKLOADS = ["scan", "hotcold", "matrix rows", "matrix columns", "phases", "sort", "recurse"]


def by_pid(run):
    return {line["pid"]: line for line in run.lines("process")}


@pytest.mark.slow
@pytest.mark.parametrize("policy, workload", list(zip(POLICIES, itertools.cycle(WORKLOADS))))
def test_a_workload_of_full_size_under_each_policy(policy, workload):
    """The policies take the workloads in turn. The next test has them all, at a smaller size."""
    run = kernel(f"policy={policy}", "frames=24", "--", *workload.split())
    assert run.out.endswith(": ok\n") and run["swap_in"] > 0


@pytest.mark.slow
@pytest.mark.parametrize("policy", POLICIES)
def test_small_workloads_together_under_each_policy(policy):
    jobs = ["scan 32 2", "hotcold 32 50", "matrix columns 16 2", "phases 8 3 20", "sort 12",
            "recurse 24"]
    run = kernel(f"policy={policy}", "frames=24", *(f"run={job}" for job in jobs))
    assert run.out.count(": ok\n") == len(jobs) and run["swap_in"] > 0
    assert sum(line["faults"] for line in run.lines("process")) == run["faults"]


def test_one_process_runs_while_another_waits_for_the_disk(tmp_path):
    kernel("policy=fifo", "frames=16", "hz=19", "--events", tmp_path / "events",
           "run=scan 40 2", "run=scan 40 2")

    def process_of(event):
        return int(event["page"], 16) >> 20

    waiting, overlaps = set(), 0
    for event in map(json.loads, (tmp_path / "events").read_text().splitlines()):
        if event["event"] == "fault":
            overlaps += bool(waiting)
            waiting.add(process_of(event))
        elif event["event"] == "fill":
            waiting.discard(process_of(event))
    assert overlaps > 20


def test_local_replacement_protects_a_small_process_from_a_large_one():
    def small_process_faults(replacement):
        run = kernel("policy=lru", "frames=64", f"replacement={replacement}",
                     "run=scan 20 60", "run=scan 200 6")
        return by_pid(run)[1]["faults"]

    assert small_process_faults("local") <= 30  # its 20 pages, its code and its stack, once each
    assert small_process_faults("global") > 100


def crowd(*options):
    """Four working sets of 30 pages on 70 frames, in counted time: a pass is 370 references."""
    return kernel("policy=clock", "exact=on", "frames=70", "load-window=400", "load-turn=800",
                  *options, *["run=scan 30 30"] * 4)


def test_load_control_and_prepaging_save_faults():
    thrashing = crowd()
    controlled = crowd("load-control=on", "prepage=off")
    prepaged = crowd("load-control=on")
    assert thrashing["suspensions"] == 0 and controlled["suspensions"] >= 4
    assert thrashing["faults"] > 1.5 * controlled["faults"]
    assert controlled["prepaged"] == 0 and prepaged["prepaged"] > 90
    assert prepaged["faults"] < controlled["faults"] - 80
    assert prepaged["disk_commands"] < controlled["disk_commands"] - 80


def test_load_control_starves_none():
    """Both short jobs must get in, though two long ones would fill memory until the end."""
    run = kernel("policy=clock", "exact=on", "frames=70", "load-control=on", "load-window=800",
                 "load-turn=200", *["run=scan 30 100"] * 2, *["run=scan 60 8"] * 2)
    assert run["suspensions"] > 0
    assert sorted(line["pid"] for line in run.lines("process")[:2]) == [3, 4]


def test_a_page_that_the_daemon_freed_comes_back_without_io():
    # 64 frames: the daemon keeps 2 to 4 spare, so it frees pages 0 to 2 as page 62 comes in.
    string = ",".join(f"{page}w" for page in range(63)) + ",0,1"
    run = kernel("policy=fifo", "frames=64", "daemon=on", f"refs={string}")
    assert (run["faults"], run["reclaims"], run["swap_in"]) == (63, 2, 0)
    assert run["swap_out"] >= 3


def test_naming_a_policy_gives_the_plain_scheme():
    run = kernel("policy=clock", "frames=64", "--", "scan", "200", "2")
    assert run["reclaims"] == 0
    assert run["disk_commands"] == run["swap_in"] + run["swap_out"]


def ahead(pages):
    string = [f"{page}w" for page in range(2000)] + [str(page) for page in pages]
    return kernel("policy=fifo", "frames=512", "daemon=on", "readahead=32",
                  "refs=" + ",".join(string))


@pytest.mark.parametrize("pages", [range(1000), range(999, -1, -1)], ids=["up", "down"])
def test_read_ahead_follows_a_scan_in_either_direction(pages):
    run = ahead(pages)
    assert run["faults"] - 2000 < 10
    assert run["swap_in"] <= 1000 + 64
    assert run["disk_commands"] < (run["swap_in"] + run["swap_out"]) / 8


def test_read_ahead_follows_a_stride():
    run = ahead(range(0, 1400, 4))
    assert run["faults"] - 2000 < 10
    assert run["swap_in"] <= 350 + 64


def crowds(size, used):
    """Visits blocks of pages in no order, and some pages of each block, in no order either."""
    dice = random.Random(1)
    blocks = dice.sample(range(1400 // size), 1400 // size)
    return [block * size + page for block in blocks for page in dice.sample(range(size), used)]


def test_read_ahead_takes_the_neighbours_of_faults_that_crowd_together():
    run = ahead(crowds(16, 16))
    assert run["faults"] - 2000 < 1400 * 0.4
    assert run["swap_in"] <= 1400 * 4 / 3


def test_read_ahead_does_not_fetch_whole_blocks_of_which_a_quarter_is_used():
    assert ahead(crowds(16, 4))["swap_in"] <= 1400 * 0.6


def test_read_ahead_learns_that_runs_are_pairs():
    """As when a database's pages lie across the machine's."""
    run = ahead(pair * 397 % 700 * 2 + half for pair in range(700) for half in (0, 1))
    assert run["faults"] - 2000 < 800
    assert run["swap_in"] <= 1400 + 64


def test_a_short_run_has_a_true_mean_resident_set():
    """It ends before the first tick of so slow a timer, or soon after."""
    run = kernel("policy=fifo", "frames=16", "hz=19", "--", "scan", "40", "6")
    assert 4 < run["mean_resident"] < 16


def test_read_ahead_stops_on_scattered_access():
    run = ahead(page * 397 % 1000 for page in range(1000))
    assert run["swap_in"] == 1000


@pytest.mark.parametrize("name, rows", [("thrashing", 6), ("daemon", 4)])
def test_the_experiments_run(name, rows):
    answer = json.loads(trap14("experiment", name, "--rounds", "2", "--json").out)
    assert len(answer["rows"]) == rows
    assert all(row.get("faults", row.get("faults on")) >= 100 for row in answer["rows"])
