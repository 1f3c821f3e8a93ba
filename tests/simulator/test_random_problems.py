"""The kernel, the simulator and the naive model, on seeded states, processes and splits."""

import random

import pytest

import oracle
from machine_model import TICK
from problems import modelled, random_problem, reported
from replays import kernel_json, listed_policies, simulated_json, words

POLICIES = [policy["name"] for policy in listed_policies()]
each_model = pytest.mark.parametrize("policy", oracle.MODELS)


def expected(references, options, processes):
    return modelled(oracle.simulate(references, options), processes > 1)


@each_model
def test_simulator_agrees_with_the_model(policy, tmp_path):
    victims = 0
    for seed in range(15):
        processes = 1 + seed % 3
        references, options = random_problem(policy, seed, processes)
        command = words(references, options)
        found = reported(simulated_json(tmp_path, *command), processes > 1)
        assert found == expected(references, options, processes), " ".join(command)
        victims += len(found["victims"])
    assert victims > 20


def assert_all_agree(policy, seed, processes, folder):
    references, options = random_problem(policy, seed, processes)
    command = words(references, options)
    real, simulated = kernel_json(*command), simulated_json(folder, *command)
    assert reported(real, processes > 1) == reported(simulated, processes > 1), " ".join(command)
    assert real["memory"] == simulated["memory"], " ".join(command)
    assert real["swap_out"] == real["writebacks"]
    if policy in oracle.MODELS:  # a policy that someone has added has no model
        assert reported(real, processes > 1) == expected(references, options, processes)


@pytest.mark.parametrize("policy", POLICIES)
def test_kernel_agrees_on_a_state_that_is_split(policy, tmp_path):
    seed = next(seed for seed in range(100)
                if {"split", "preload"} <= set(random_problem(policy, seed, 2)[1]))
    assert_all_agree(policy, seed, 2, tmp_path)


@pytest.mark.slow
@pytest.mark.parametrize("policy", POLICIES)
def test_kernel_agrees_on_more_problems(policy, tmp_path):
    for seed in range(100, 104):
        assert_all_agree(policy, seed, 1 + seed % 3, tmp_path)


@pytest.mark.parametrize("policy", [
    name for name in oracle.MODELS  # ticks and the draws of chance are common to all processes
    if name not in ("random", "nru", "nfu", "aging", "ws", "wsclock", *oracle.VARIABLE)])
def test_process_fares_in_its_share_as_it_would_alone(policy, tmp_path):
    dice = random.Random(policy)
    references = [((dice.choice([1, 2]), dice.randrange(9)), dice.random() < 0.3)
                  for _ in range(100)]
    together = simulated_json(tmp_path, *words(references, {"policy": policy, "frames": 8,
                                                            "split": "3:5"}))
    for pid, share in (1, 3), (2, 5):
        own = [reference for reference in references if reference[0][0] == pid]
        alone = simulated_json(tmp_path, *words(own, {"policy": policy, "frames": share}))
        assert [page for page in together["victims"] if page.startswith(f"{pid}:")] == \
            alone["victims"] != []


@pytest.mark.parametrize("policy", ["aging", "ws-window", "vsws"])
def test_marks_at_every_third_reference_are_tick_3(policy, tmp_path):
    references, options = random_problem(policy, 0, 1)
    plain = [item for item in references if item != TICK]
    marked = [item for at, reference in enumerate(plain, 1)
              for item in ([reference, TICK] if at % 3 == 0 else [reference])]
    assert simulated_json(tmp_path, *words(marked, {**options, "tick": "marked"})) == \
        simulated_json(tmp_path, *words(plain, {**options, "tick": 3}))


def recording(items, folder):
    kinds = {False: "R", True: "W", oracle.GONE: "X"}
    lines = (f"{page << 12:08x} {kinds[kind]}\n" for page, kind in items)
    (folder / "recording").write_text("# trap14 trace, version 2\n" + "".join(lines))
    return f"trace={folder / 'recording'}"


@each_model
def test_pages_that_cease_to_exist(policy, tmp_path):
    """In the kernel, the replayer also checks that such a page comes back as zeroes."""
    for seed in range(4):
        references, options = random_problem(policy, seed, 1)
        options["tick"] = 3
        dice = random.Random(seed)
        items = [item for item in references if item != TICK]
        for page, _ in dice.sample(items, 8):
            items.insert(dice.randint(1, len(items)), (page, oracle.GONE))
        model = oracle.simulate(items, options)
        command = [*words([], options)[:-1], recording(items, tmp_path)]
        results = [simulated_json(tmp_path, *command)]
        if seed == 0 and policy in ("opt", "wsclock", "tenure"):
            results.append(kernel_json(*command))
        for result in results:
            assert (result["refs"], result["faults"], result["writebacks"]) == (
                model.refs, model.faults, model.writebacks), command
            assert [int(page, 16) for page in result["victims"]] == model.victims
            assert [int(frame["page"], 16) for frame in result["memory"]] == [
                page.number for page in model.pages]
