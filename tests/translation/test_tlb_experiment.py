"""trap14 experiment tlb, against counts worked out by hand."""

import json

import pytest
from harness import trap14

ROUNDS = 8
OTHER_PAGES = 5  # at most, for a program's code, data and stack


def run_experiment():
    return json.loads(trap14("experiment", "tlb", "--rounds", ROUNDS, "--json").out)["rows"]


@pytest.fixture(scope="module")
def rows():
    return run_experiment()


def part(rows, name, key):
    return {row[key]: row for row in rows if row["part"] == name}


def test_a_loop_misses_once_on_each_page_if_it_fits_and_otherwise_always(rows):
    steps = part(rows, "staircase", "pages")
    assert {8, 16, 64} <= set(steps)
    for pages, row in steps.items():
        for entries in (16, 64):
            in_the_loop = pages if pages < entries else pages * ROUNDS
            assert 0 < row[f"misses, tlb={entries}"] - in_the_loop <= 2 * OTHER_PAGES


def test_flushing_costs_nothing_until_there_is_a_second_process(rows):
    counts = part(rows, "flushing", "processes")
    assert counts[1]["misses, flushed"] == counts[1]["misses, tagged"]
    assert 2 * 12 < counts[2]["misses, tagged"] <= 2 * (12 + OTHER_PAGES)
    # With four processes, another one has run before most of the rounds.
    assert counts[4]["misses, flushed"] > 4 * 12 * ROUNDS / 2
    assert counts[4]["misses, flushed"] > counts[4]["misses, tagged"]


def test_larger_pages_miss_less(rows):
    """The matrix takes 2 MiB, and is walked 8 times. It may start in the middle of a large page."""
    sizes = part(rows, "larger pages", "page size")
    for name, pages, walks in [("4K", 512, 8), ("16K", 128, 8), ("64K", 32, 8), ("256K", 8, 1)]:
        assert pages * walks < sizes[name]["misses"] <= (pages + 1) * walks + 2 * OTHER_PAGES
    assert sizes["4M"]["memory in KiB"] >= 2 * 4096  # the code and the stack are far apart


@pytest.mark.slow
def test_the_figures_repeat(rows):
    assert run_experiment() == rows
