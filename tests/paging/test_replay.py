"""Replays in the kernel, against published answers and against the simulator."""

import re

import pytest

from harness import kernel, published_rows, trap14
from replays import (assert_published, for_each_row, listed_policies, published_words, random_case,
                     simulator, words)

CASES = 2  # an even number: half of them have each value of loadref=


@for_each_row(published_rows("answers.tsv"))
def test_published_answer(row):
    assert_published(trap14("run", *published_words(row)), row)


def crowded_case(policy, seed):
    """With one or two frames a policy has little choice, so most cases have more."""
    references, options = random_case(policy, seed, length=500)
    if seed and options["frames"] < 3:
        return crowded_case(policy, seed + CASES)
    return references, options


def story(run):
    """Each fault's page, frame, victim and reason, and each tick's releases. The event log tells
    the same in ten times the bytes, which the emulated serial port is slow to carry."""
    return [line for line in run.text.splitlines() if re.match(r"(fault \d+|tick) at ", line)]


@pytest.mark.parametrize("policy", [policy["name"] for policy in listed_policies()])
def test_kernel_and_simulator_choose_the_same_victims(policy):
    for seed in range(CASES):
        command = ["narrate=on", *words(*crowded_case(policy, seed))]
        real, simulated = kernel(*command), simulator(*command)
        assert story(real) == story(simulated), " ".join(command)
        assert len(story(real)) >= real["faults"] > 0
        shared = simulated.lines("result")[-1]
        assert {key: real[key] for key in shared} == shared, " ".join(command)


def test_interrupts_during_a_write_cost_wsclock_no_searches():
    """By PIO the disk interrupts for every sector."""
    command = ["policy=wsclock", "frames=3", "tau=0", "refs=1w,2w,3w,4w,5w,6w,1w,2w,3w,4w"]
    assert kernel("ata=pio", *command)["examined_per_eviction"] == \
        simulator(*command)["examined_per_eviction"]
