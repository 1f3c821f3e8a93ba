"""CLOCK-Pro, CAR, SIEVE, S3-FIFO and the default policy: models, published counts and targets."""

import random
from statistics import geometric_mean

import pytest

import oracle
from harness import BUILD, call, kernel, published_rows, traces
from modern_models import MODELS
from replays import (for_each_row, listed_policies, random_string, removals, simulate, simulator,
                     words)

MODERN = list(MODELS)
BLOCK_ROWS = published_rows("block-misses.tsv")
FRAMES = 512


def faults(pages, *options, frames=FRAMES):
    text = "".join(f"{page}\n" for page in pages)
    return simulator("trace=-", f"frames={frames}", *options, input=text.encode())["faults"]


def trace_faults(trace, frames, *options):
    return simulator(f"trace={traces() / trace}", f"frames={frames}", *options)["faults"]


def victims(folder, references, options):
    _, events = simulate(folder, *words(references, options))
    assert all(event["reason"] for event in events if event["event"] == "victim")
    return [removal.page for removal in removals(events)]


def rig(policy, frames, script):
    commands = "".join(command.strip() + "\n" for command in script.split(","))
    run = call(BUILD / "tests" / "policy-rig", "script", f"policy={policy}", f"frames={frames}",
               input=commands.encode())
    return run.out.splitlines()


@pytest.mark.parametrize("policy, percent", [*((name, 0) for name in MODELS), ("clock-pro", 30)])
def test_same_victims_as_the_naive_model(policy, percent, tmp_path):
    for seed, frames in enumerate([1, 2, 3, 4, 5, 8, 13, 20, 31] * 4):
        dice = random.Random(f"{policy} {seed}")
        references = random_string(dice, 150 + 40 * frames, dice.choice([2, 3, 5]) * frames + 1)
        options = {"policy": policy, "frames": frames, "loadref": seed % 2, "cold-percent": percent}
        expected = oracle.simulate(references, options).victims
        assert victims(tmp_path, references, options) == expected != [], (seed, options)


@for_each_row(BLOCK_ROWS)
def test_clock_pro_is_near_its_authors_program(row):
    """That program keeps 5% of the frames for cold pages."""
    ours = trace_faults(row["trace"], row["frames"], "policy=clock-pro", "cold-percent=5")
    assert ours == pytest.approx(int(row["clock-pro"]), rel=0.02)


@pytest.mark.parametrize("policy", [name for name in MODERN if name not in ("sieve", "car")])
def test_restarted_access_does_not_count(policy, tmp_path):
    references = random_string(random.Random(policy), 2000, 40)
    options = {"policy": policy, "frames": 12}
    assert victims(tmp_path, references, {**options, "loadref": 1}) == \
        victims(tmp_path, references, {**options, "loadref": 0}) != []


@pytest.mark.parametrize("policy", [name for name in MODELS if name != "tenure"])
def test_discount_waits_for_the_same_process_and_spares_a_later_page(policy):
    def bit_after(script):
        return rig(policy, 4, script + ", show 0")[-1].split()[2]

    assert bit_after("load 0, run 1, fault, load 1, run 0, use 0, fault") == "R=0"
    assert bit_after("load 0, use 0, run 1, fault") == "R=1"
    assert bit_after("load 0, use 0, fault, use 0, fault") == "R=1"
    assert bit_after("load 0, evict, run 1, load 0, use 0, run 0, fault") == "R=1"


@pytest.mark.parametrize("policy", MODERN)
def test_finds_the_one_frame_that_is_not_pinned(policy):
    loads = [f"load {frame}, use {frame}" for frame in range(6)]
    for spare in range(6):
        pins = [f"pin {frame}" for frame in range(6) if frame != spare]
        assert rig(policy, 6, ",".join([*loads, *pins, "evict"])) == [f"victim {spare}"]


@pytest.mark.parametrize("policy", MODERN)
def test_kernel_agrees_with_the_simulator(policy):
    command = words(random_string(random.Random(policy), 600, 30), {"policy": policy, "frames": 9})
    in_kernel, simulated = kernel(*command), simulator(*command)
    assert (in_kernel["faults"], in_kernel["writebacks"]) == \
        (simulated["faults"], simulated["writebacks"])


def test_tenure_is_the_default():
    assert [policy["name"] for policy in listed_policies() if policy["default"]] == ["tenure"]


def test_default_beats_the_published_policies_on_the_block_traces():
    traces()

    def over_opt(misses):
        return geometric_mean(misses(row) / int(row["opt"]) for row in BLOCK_ROWS)

    ours = over_opt(lambda row: trace_faults(row["trace"], row["frames"]))
    assert ours < over_opt(lambda row: int(row["clock-pro"])) < 1.35
    assert ours < over_opt(lambda row: int(row["lirs"]))


def test_default_beats_clock_on_the_address_traces():
    cases = [(f"hex-rw/{name}.trace.gz", frames)
             for name in ("bzip", "gcc", "sixpack", "swim") for frames in (64, 256)]
    assert geometric_mean(trace_faults(*case) / trace_faults(*case, "policy=clock")
                          for case in cases) <= 1


@pytest.mark.parametrize("length", [FRAMES * 3 // 2, FRAMES * 2, FRAMES * 5])
def test_default_keeps_most_of_memory_through_a_loop(length):
    """Clock misses every time. No policy can hit more than once a frame in each later pass."""
    assert faults(list(range(length)) * 10) <= 10 * length - 9 * 0.9 * FRAMES


@pytest.mark.parametrize("excess", [20, 50, 100])
def test_default_misses_little_more_than_the_excess_of_a_tight_loop(excess):
    """Each later pass must miss the excess. Arrivals and probation hold 1/32 of the frames."""
    length = FRAMES + excess
    assert faults(list(range(length)) * 50) <= length + 49 * (excess + FRAMES // 32) * 1.05


def test_default_does_not_take_a_burst_for_reuse():
    """Three arrays are read side by side, so each page is used again just after its fault."""
    one_pass = [array * FRAMES + page
                for page in range(FRAMES) for _ in range(4) for array in range(3)]
    assert faults(one_pass * 10) <= 10 * 3 * FRAMES - 9 * 0.9 * FRAMES


def test_default_keeps_a_working_set_through_scans():
    working_set = list(range(FRAMES * 3 // 4))
    pages = []
    for scan in range(1, 6):
        pages += working_set * 2 + list(range(scan * 10_000, scan * 10_000 + 4 * FRAMES))
    pages += working_set
    assert faults(pages) == len(set(pages)) < faults(pages, "policy=clock")


def test_default_learns_a_new_working_set_in_two_passes():
    size = FRAMES * 3 // 4
    pages = [phase * size + page for phase in range(8) for _ in range(20) for page in range(size)]
    assert faults(pages) <= 2 * len(set(pages))


def test_default_comes_near_clock_where_only_recency_counts():
    dice = random.Random(1)
    sliding = [time // 10 + dice.randrange(FRAMES * 3 // 4) for time in range(60_000)]
    assert faults(sliding) <= 1.15 * faults(sliding, "policy=clock")


def test_default_resists_a_loop_beside_the_pageout_daemon():
    """The daemon asks for victims in batches, which must not wear the tenured pages away."""
    frames, pages, passes = 256, 512, 8
    run = kernel(f"frames={frames}", "readahead=0", "--", "scan", pages, passes)
    assert run["swap_in"] <= (passes - 1) * (pages - 0.85 * frames)
