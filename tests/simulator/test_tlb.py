"""The simulator's TLB: its sets, its flushes and its contents, against translation_model.py."""

import random

import pytest

import oracle
from harness import BUILD, call
from problems import with_processes
from replays import label, random_string, read_events, simulator, words
from translation_model import Tlb


def modelled_steps(references, options, tlb):
    """For each reference: whether it hit, and the pages in each set after it."""
    removals, running = oracle.simulate(references, options).removals, None
    for time, ((process, page), _) in enumerate(references, 1):
        if options["tlb-flush"] == "on" and process != running:
            tlb.flush()
        running = process
        for removal in removals:
            if removal.time == time:
                tlb.drop(*removal.page)
        hit = tlb.find(process, page)
        if not hit:
            tlb.add(process, page, None)
        yield bool(hit), [sorted(label(entry[:2]) for entry in entries) for entries in tlb.sets]


@pytest.mark.parametrize("order", ["lru", "fifo"])
def test_sets_and_contents(order, tmp_path):
    for seed in range(30):
        dice = random.Random(seed)
        sets, ways = dice.choice([2, 3, 4]), dice.choice([1, 2, 4])
        references = with_processes(dice, random_string(dice, 80, 14), [1, 2])
        options = {"policy": "fifo", "frames": dice.randint(3, 24), "tlb": sets * ways,
                   "tlb-ways": ways, "tlb-policy": order, "tlb-flush": dice.choice(["on", "off"])}
        given = [word for word in words(references, options) if word != "table=off"]
        run = simulator("--events", tmp_path / "log", "events=summary", "show=tlb", *given)
        table = next(event for event in read_events(tmp_path / "log") if event["event"] == "table")
        rows = {name: cells for name, *cells in table["rows"]}

        expected = list(modelled_steps(references, options, Tlb(sets * ways, ways, order)))
        for column, (hit, contents) in enumerate(expected):
            held = [[rows[f"TLB entry {number}.{way}"][column] for way in range(ways)]
                    for number in range(sets)]
            assert [sorted(page for page in pages if page != ".") for pages in held] == contents
            assert rows["TLB"][column] == ("hit" if hit else "miss")
        assert rows["TLB set"] == [str(page % sets) for (_, page), _ in references]
        assert run["tlb_misses"] == sum(not hit for hit, _ in expected)


def test_a_released_page_leaves_the_table_at_once():
    run = simulator("policy=ws-window", "tau=1", "tick=1", "tlb=2", "show=tlb", "refs=1,2")
    rows = [line.split()[3:] for line in run.out.splitlines() if line.startswith("TLB entry")]
    assert rows == [["1", "."], [".", "2"]]


@pytest.mark.parametrize("options, cause", [
    ("tlb=6 tlb-ways=4", "multiple"), ("tlb-ways=4", "tlb=N"), ("show=tlb", "tlb=N"),
    ("show=tlb tlb=128", "at most tlb=64"), ("map=0:1", "only in trap14 translate")])
def test_a_refusal(options, cause):
    assert cause in call(BUILD / "trap14-sim", "refs=1,2", *options.split(), status=2).err
