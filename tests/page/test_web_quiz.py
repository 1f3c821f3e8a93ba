"""Test yourself: what it shows is enough to answer from, and gives nothing away."""

import json
import random

import pytest

from careful_student import LOOK, RULES, sit
from harness import trap14
from web_page import needs_page

pytestmark = needs_page

ENTER = "\ue007"  # WebDriver's key
TWO_PROGRAMS = ["frames=10", "run=scan 12 2", "run=hotcold 20 100"]


def string(processes, pages, length):
    dice = random.Random(pages)
    return "refs=" + ",".join(
        dice.choice(processes) + str(min(dice.randrange(pages), dice.randrange(pages)))
        + dice.choice(["", "", "w"]) for _ in range(length))


# With memory-ns= the page simulates the string, which is quicker than a boot.
ONE_STRING = ["frames=5", "tick=4", "memory-ns=100", string([""], 11, 30)]
TWO_SHARES = ["frames=8", "tick=4", "split=equal", string(["1:", "2:"], 9, 30)]


def assert_all_right(page, policy, *words, most=100, victims=3):
    page.run(f"policy={policy}", *words, "view=quiz")
    assert not page.problem
    sat = sit(page, policy, most)
    assert [seen for seen in sat if seen["verdict"].startswith("✗")][:1] == []
    assert sum(seen["verdict"].startswith("✓ Right. The kernel evicted") for seen in sat) >= victims
    return sat


def test_the_student_knows_every_policy_that_draws_no_lots():
    policies = json.loads(trap14("policies", "--json").out)["policies"]
    assert RULES.keys() == {row["name"] for row in policies if "seed" not in row["options"]}


@pytest.mark.slow
@pytest.mark.parametrize("policy", [
    name if name in ("fifo", "lru", "opt", "clock", "aging", "wsclock")
    else pytest.param(name, marks=pytest.mark.exhaustive) for name in RULES])
def test_what_is_shown_is_enough(page, policy):
    assert_all_right(page, policy, *ONE_STRING)
    assert_all_right(page, policy, "frames=8", "run=scan 6 2", "run=scan 5 2", most=20)


def test_overlapping_faults_show_the_bits_that_the_policy_saw(page):
    sat = assert_all_right(page, "clock", *TWO_PROGRAMS, most=40, victims=40)
    assert any("pinned" in row for seen in sat for row in seen["rows"])


def test_every_frame_and_the_hand_are_shown(page):
    sat = assert_all_right(page, "clock", "frames=16", "refs=1..16,3,20,21,2,22")
    assert [len(seen["rows"]) for seen in sat] == len(sat) * [16]
    assert [row[1] for row in sat[-1]["rows"] if row[0] == "hand ▸"] == ["3"]


@pytest.mark.slow
@pytest.mark.parametrize("policy, words", [
    ("lru", ["frames=8", "run=share private 6"]),
    ("clock", ["frames=12", "run=share shared 20", "daemon=on"]),
    ("lfu", ["frames=3", "ties=lru", "preload=1,2,3", "preload-used=9,7,8", "refs=4,5,1,6"]),
    ("pff", TWO_SHARES),
    ("tenure", TWO_SHARES),
], ids=["fork", "daemon", "preload", "clock's shares", "queues' shares"])
def test_other_kinds_of_run(page, policy, words):
    assert_all_right(page, policy, *words, most=50)


def test_a_victim_that_was_drawn_by_lot_is_not_marked(page):
    page.run("policy=random", "frames=2", "refs=1,2,3", "view=quiz")
    for answer in ("Fault", "Fault", "Fault", 0):
        seen = page.script(LOOK, answer)
    assert seen["verdict"].startswith("Not marked.") and seen["score"] == "3 of 3 right"


def test_nothing_shown_depends_on_what_comes_later(page):
    def seen_with(ending):
        page.run("policy=clock", "frames=3", "show=bits", "narrate=on", "view=quiz",
                 f"refs=1,2w,3,4,2,{ending}")
        return [seen["all"] for seen in sit(page, "clock", 6)]

    assert seen_with("5,6,7w,8,9,1") == seen_with("2")
    assert "result " not in page.script(LOOK, None)["all"]
    at_the_end = page.script(LOOK, "Hit")["all"]
    assert "4 faults, 2 hits" in at_the_end and "result policy=clock" in at_the_end


def test_a_programs_future_is_hidden(page):
    page.run("policy=fifo", "frames=8", "run=scan 12 2", "view=quiz")
    seen = page.script(LOOK, None)
    assert not any(word in seen["all"] for word in ("faults", "result ", ": ok"))
    assert seen["all"].count("0x") == 8 + 1  # the pages in memory, and the one that is wanted


def test_watching_a_fault_keeps_the_attempt(page):
    page.run("policy=lru", "frames=2", "refs=1,2,1,3,77", "view=quiz")
    for guess, verdict in [("Fault", "✓"), ("Hit", "✗"), ("Hit", "✓"), ("Fault", "✓"), ("1", "✗")]:
        assert page.click(guess).text("#verdict")[0] == verdict
    before = page.script(LOOK, None)
    assert "evicted page 2. lru: " in before["verdict"] and before["score"] == "3 of 5 right"
    assert "the policy picks page 2" in page.click("Watch that fault").text("#story")
    assert "77" not in page.each("#picture .name") and not page.each("#frame-table")
    assert "faults" not in page.script(LOOK, None)["all"]
    assert page.click("‹ Back to the questions").script(LOOK, None) == before
    assert page.click("Charts").click("Test yourself").script(LOOK, None) == before


def test_a_double_click_answers_one_question(page, chromium):
    from selenium.webdriver import ActionChains

    page.run("policy=fifo", "frames=4", "refs=1,2,3,4", "view=quiz")
    ActionChains(chromium.driver).double_click(chromium.find("#question button + button")).perform()
    assert page.text("#score") == "1 of 1 right"


def test_typing_12_does_not_answer_1(page, chromium):
    page.run("policy=fifo", "frames=2", "refs=12,1,3,4", "view=quiz")
    chromium.press("fff12")
    assert page.text("#score") == "3 of 3 right"
    chromium.press(ENTER + "f13" + ENTER)
    assert page.text("#score") == "5 of 5 right" and "Page 13 is not one" in page.text("#typed")
    chromium.press("1" + ENTER)
    assert page.text("#score") == "6 of 6 right"
