"""The simulator itself: its counts, its TLB, its other modes and its refusals."""

import json
import random
import subprocess
import sys
from pathlib import Path

import pytest

import oracle
from harness import sim
from replays import SIMULATOR, listed_policies, random_case, simulate, simulator, words


def test_result_line_leaves_out_what_only_a_kernel_knows():
    run = sim("policy=fifo", "frames=2", "tick=2", "refs=1w,2,3,1,1")
    assert run.out.splitlines()[-1] == (
        "result policy=fifo frames=2 refs=5 faults=4 evictions=2 writebacks=1 hit_ratio=0.2000 "
        "mean_resident=1.80 examined_per_eviction=1.00 ticks=2 exit=0")


def test_examined_counts_the_hands_whole_walk():
    # The first eviction passes three pages and takes the fourth that it looks at; the second, one.
    assert simulator("policy=clock", "frames=3", "refs=1,2,3,4,5")["examined_per_eviction"] == 2.5


def test_events_of_a_dirty_eviction_and_of_the_pages_return(tmp_path):
    _, events = simulate(tmp_path, "policy=fifo", "frames=1", "tick=3", "refs=1w,2,1")
    kinds = ("fault", "victim", "write", "fill", "map", "reference", "tick")
    told = [event.get("source", event["event"]) for event in events if event["event"] in kinds]
    assert told == ("fault zero map reference fault victim write zero map reference "
                    "fault victim swap map reference tick").split()


@pytest.mark.parametrize("pages", [5, 5000])
def test_without_frames_every_page_has_one(pages):
    text = "".join(f"{page}\n" for page in [*range(pages), *range(pages)]).encode()
    for policy in listed_policies():
        if not policy["variable"]:
            run = simulator(f"policy={policy['name']}", "tick=1000", "trace=-", input=text)
            assert (run["frames"], run["faults"], run["evictions"]) == (pages, pages, 0), policy


def test_says_how_the_file_was_read(tmp_path):
    (tmp_path / "t").write_text("0041f7a0 R\n0041f7b0 W\n13f5e2c0 R\n")
    run = simulator("table=off", f"trace={tmp_path / 't'}")
    assert "hex" in run.out.splitlines()[0] and run["faults"] == 2


def peak_mib(policy, text):
    """The simulator's memory when it has read all but the last pipeful of the text."""
    with subprocess.Popen([SIMULATOR, f"policy={policy}", "frames=3", "trace=-"],
                          stdin=subprocess.PIPE, stdout=subprocess.DEVNULL) as process:
        process.stdin.write(text)
        status = Path(f"/proc/{process.pid}/status").read_text()
    assert process.returncode == 0
    return int(status.split("VmHWM:")[1].split()[0]) / 1024


@pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's /proc")
def test_only_opt_keeps_the_trace_in_memory():
    text = b"1\n2\n3\n" * 3_000_000  # 34 MiB at four bytes a reference
    assert peak_mib("lru", text) < 16 < peak_mib("opt", text)


def test_effective_access_time():
    # Four hits of 20 + 100 ns, and a miss that reads two levels of tables first: 20 + 300 ns.
    run = simulator("tlb=1", "tlb-ns=20", "memory-ns=100", "refs=1,1,1,1,1")
    assert (run["tlb_hits"], run["tlb_misses"], run["tlb_hit_ratio"]) == (4, 1, 0.8)
    assert run["effective_ns"] == 160


def test_evicted_page_loses_its_tlb_entry():
    assert simulator("policy=fifo", "frames=2", "tlb=8", "refs=1,2,3,1,3")["tlb_misses"] == 4


def test_released_page_loses_its_tlb_entry():
    run = simulator("policy=ws-window", "tau=1", "tick=1", "tlb=8", "refs=1,2,1,1")
    assert run["tlb_misses"] == 3


@pytest.mark.parametrize("order", ["lru", "fifo"])
def test_tlb_agrees_with_the_naive_model(order):
    for seed in range(30):
        references, options = random_case("random", seed)
        entries = random.Random(seed).randint(1, options["frames"] + 1)
        model = oracle.simulate(references, options)
        run = simulator(f"tlb={entries}", f"tlb-policy={order}", *words(references, options))
        assert run["tlb_misses"] == oracle.tlb_misses(references, model.removals, entries, order)
        assert (run["tlb_hits"] + run["tlb_misses"], run["faults"]) == (run["refs"], model.faults)


def test_each_policy_says_what_it_needs():
    options = {option["name"] for option in json.loads(simulator("--options").out)}
    policies = {policy["name"]: policy for policy in listed_policies()}
    assert set(oracle.FIXED + oracle.VARIABLE) <= set(policies)
    assert list(policies) == simulator("--policy-names").out.split()
    assert sum(policy["default"] for policy in policies.values()) == 1
    for name, policy in policies.items():
        assert policy["summary"] and policy["hardware"] and policy["cost"], name
        assert set(policy["options"].split()) <= options, name
    assert all(policies[name]["variable"] for name in oracle.VARIABLE)
    assert not any(policies[name]["variable"] for name in oracle.FIXED)
    assert "events" not in options


@pytest.mark.parametrize("policy, exact", [("fifo", False), ("LRU", True), ("mru", True),
                                           ("lru_stack", True), ("opt", True)])
def test_settle_knows_which_policies_turn_exact_mode_on(policy, exact):
    assert json.loads(simulator("--settle", f"policy={policy}", "run=scan").out) == {
        "policy": policy.lower().replace("_", "-"), "exact": exact, "replay": False,
        "needs_future": policy == "opt"}


@pytest.mark.parametrize("arguments, cause", [
    ("", "nothing to run"),
    ("policy=no-such refs=1", "second-chance"),
    ("frames=0 refs=1", "frames=0"),
    ("daemon=on refs=1", "only in the kernel"),
    ("tlb-policy=fifo refs=1", "tlb=N"),
    ("--events /nonexistent/log refs=1", "/nonexistent/log"),
    ("--frames 3", "usage:"),
    ("--settle levels=4 refs=1", "only in the simulator"),
    ("--settle refs=1,2,%", "%"),
    ("--settle frames=7 run=scan", "at least 8"),
])
def test_bad_input(arguments, cause):
    run = simulator(*arguments.split(), status=2)
    assert run.err.startswith("trap14: ") and cause in run.err and not run.lines("result")


def test_watching_changes_no_count(tmp_path):
    for policy in listed_policies():
        for seed in range(6):
            command = words(*random_case(policy["name"], seed))
            watched, _ = simulate(tmp_path, *command)
            assert simulator(*command).lines("result") == watched.lines("result") != []
