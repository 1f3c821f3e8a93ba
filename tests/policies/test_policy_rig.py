"""Single decisions of the policies, in states that tests/policy_rig.c sets up."""

import pytest

from harness import BUILD, call
from replays import listed_policies

RIG = BUILD / "tests" / "policy-rig"

# A worked example:  frame  loaded  last used  R  M
#                      0      60       161     0  1
#                      1     130       160     0  0
#                      2      26       162     1  0
#                      3      20       163     1  1
WORKED = ("load {3}, load {2}, load {0}, load {1}, use {1}, use {0}, use {2}, use {3}, "
          "clear {0}, clear {1}, modify {0}, modify {3}")
AS_NUMBERED = WORKED.format(0, 1, 2, 3)
RING_IN_LOAD_ORDER = WORKED.format(2, 3, 1, 0)


def rig(options, script):
    commands = "".join(command.strip() + "\n" for command in script.split(","))
    run = call(RIG, "script", *options.split(), input=commands.encode())
    return [line.strip() for line in run.out.splitlines()]


@pytest.mark.parametrize("policy, victim", [("fifo", 3), ("lru", 1), ("nru", 1), ("mru", 3)])
def test_worked_victim(policy, victim):
    assert rig(f"policy={policy} frames=4", f"{AS_NUMBERED}, evict") == [f"victim {victim}"]


def test_worked_second_chance():
    assert rig("policy=second-chance frames=4", f"{AS_NUMBERED}, evict, show 3, show 2") == [
        "victim 0", "frame 3 R=0 #2", "frame 2 R=0 #3"]


def test_worked_clock():
    # The example's frames 3, 2, 0 and 1 stand at places 0, 1, 2 and 3 of the ring.
    assert rig("policy=clock frames=4", f"{RING_IN_LOAD_ORDER}, evict, show 0, show 1") == [
        "victim 2", "frame 0 R=0", "frame 1 R=0"]


def test_clock_rm_passes_the_modified_page_and_changes_nothing():
    assert rig("policy=clock-rm frames=4", f"{RING_IN_LOAD_ORDER}, evict, show 0, show 1") == [
        "victim 3", "frame 0 R=1", "frame 1 R=1"]


def test_tanenbaums_aging_counters():
    script = [f"load {page}" for page in range(6)]
    for bits in "101011 110010 110101 100010 011000".split():
        script += [f"use {page}" for page in range(6) if bits[page] == "1"] + ["tick"]
    *shown, victim = rig("policy=aging frames=6",
                         ",".join([*script, *(f"show {page}" for page in range(6)), "evict"]))
    assert [line.split()[-1] for line in shown] == \
        "01111000 10110000 10001000 00100000 01011000 00101000".split()
    assert victim == "victim 3"


@pytest.mark.parametrize("policy", ["nfu", "aging"])
def test_pending_is_on_for_programs(policy):
    script = "load 0, load 1, use 0, evict"
    assert rig(f"policy={policy} frames=2", script) == ["victim 1"]
    assert rig(f"policy={policy} frames=2 pending=off", script) == ["victim 0"]


@pytest.mark.parametrize("policy, victim", [("fifo", 2), ("mru", 2), ("lru-stack depth=1", 2)])
def test_next_best_goes_when_the_best_is_pinned(policy, victim):
    assert rig(f"policy={policy} frames=4", f"{AS_NUMBERED}, pin 3, evict") == [f"victim {victim}"]


def test_lru_stack_gives_up_a_safe_page_when_no_other_can_go():
    assert rig("policy=lru-stack depth=2 frames=4", f"{AS_NUMBERED}, pin 0, pin 1, evict") == [
        "victim 2"]


def test_wsclock_does_not_wait_for_a_write_while_it_has_a_clean_page():
    assert rig("policy=wsclock tau=5 frames=3",
               "load 0, load 1, load 2, modify 0, modify 1, time 6, evict") == [
        "clean 0", "clean 1", "victim 2"]


def test_wsclock_waits_for_writes_in_flight_and_takes_the_first_to_finish():
    assert rig("policy=wsclock tau=5 frames=3",
               "load 0, load 1, load 2, modify 0, modify 1, use 2, time 6, "
               "evict, evict, written 1, evict") == [
        "clean 0", "clean 1", "wait", "wait", "victim 1"]


# Frames 0 and 1 are process 0's, and frames 2 and 3 are process 1's, which is running.
TWO_PROCESSES = "load 0, load 1, run 1, load 2, load 3, use 1, use 3"


@pytest.mark.parametrize("options, trigger", [
    ("policy=pff tau=5", "fault"), ("policy=ws-window tau=5", "tick"),
    ("policy=vsws vsws-min=1 vsws-max=5", "tick")])
def test_resident_set_shrinks_in_its_own_process_time(options, trigger):
    assert rig(f"{options} frames=4", f"{TWO_PROCESSES}, time 5, {trigger}") == ["release 2"]
    assert rig(f"{options} frames=4", f"{TWO_PROCESSES}, time 4, {trigger}") == []
    assert rig(f"{options} frames=4", f"{TWO_PROCESSES}, pin 2, time 5, {trigger}") == []


def test_pff_leaves_the_r_bits_of_other_processes():
    assert rig("policy=pff frames=4", f"{TWO_PROCESSES}, fault, show 1, show 3") == [
        "frame 1 R=1", "frame 3 R=0"]


@pytest.mark.parametrize("policy", ["ws", "wsclock"])
def test_pages_of_a_waiting_process_do_not_age(policy):
    assert rig(f"policy={policy} tau=5 frames=4", f"{TWO_PROCESSES}, time 6, evict") == ["victim 2"]


def test_frame_that_passes_to_a_younger_process_is_not_ancient():
    assert rig("policy=ws-window tau=5 frames=1",
               "time 100, load 0, run 1, time 3, adopt 0, tick, show 0") == ["frame 0 R=0 age 0"]


@pytest.mark.parametrize("options", ["frames=1", "frames=3 exact=on", "frames=9 tau=2",
                                     "frames=40 exact=on tau=200 vsws-min=99 vsws-max=999"])
def test_every_policy_keeps_the_contract_in_chaos(options):
    for policy in listed_policies():
        run = call(RIG, "chaos", f"policy={policy['name']}", *options.split())
        assert run["victims"] > 100, policy["name"]
