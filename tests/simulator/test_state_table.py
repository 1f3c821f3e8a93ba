"""state=FILE: a book's table comes down to the options that say the same."""

import itertools
import json
import random

import pytest

from harness import BUILD, call, trap14

SIMULATOR = BUILD / "trap14-sim"

# Tanenbaum, Modern Operating Systems, 4th edition, problem 3.36.
TABLE = [["Page", "Loaded", "Last ref.", "R", "M"], ["0", "126", "280", "1", "0"],
         ["1", "230", "265", "0", "1"], ["2", "140", "270", "0", "0"],
         ["3", "110", "285", "1", "1"]]
OPTIONS = ("preload=0,1w,2,3w preload-r=1,0,0,1 preload-loaded=126,230,140,110 "
           "preload-used=280,265,270,285 frames=4")
PASTED = "".join(" ".join(row) + "\n" for row in TABLE).encode()


def options_of(table, *words):
    data = table.encode() if isinstance(table, str) else table
    return call(SIMULATOR, "--words", "state=-", *words, input=data).out.replace("\0", " ").strip()


def test_every_order_of_the_columns():
    dice = random.Random(1)
    for order in itertools.permutations(range(5)):
        rows = [[row[column] for column in order] for row in TABLE]
        if dice.random() < 0.25:
            rows = list(zip(*rows))
        separator = dice.choice([" ", "   ", ",", "; ", "\t", " | "])
        lines = [dice.choice(["", "Page table of process 1", "Problem 36:"]),
                 *(separator.join(row) for row in rows)]
        text = dice.choice([str, str.upper, str.lower])(dice.choice(["\n", "\r\n\r\n"]).join(lines))
        saved = text.encode(dice.choice(["utf-8-sig", "utf-16", "utf-32-be"]))
        assert options_of(saved) == OPTIONS, text


@pytest.mark.parametrize("header", [
    "Page Time of loading Time of last access Referenced (R) Modified (M)",
    "Page# LoadTime LastUse RBit MBit",
    "Virtual page number Time loaded Time referenced R bit M bit",
    "vpn load_time last_used accessed dirty",
    "页号 装入时间 上次引用时间 访问位 修改位".encode("gbk"),
])
def test_the_names_of_columns(header):
    header = header.encode() if isinstance(header, str) else header
    assert options_of(header + PASTED[PASTED.index(b"\n"):]) == OPTIONS


@pytest.mark.parametrize("table, expected", [
    ("Page Page frame R\n0 7 1\n1 4 0\n2 0x60 1", "preload=1,0,2 preload-r=0,1,1 "
     "frame-numbers=4,7,96 frames=3"),
    ("Frame Page\n1 A\n0 R\n2 -", "preload=r,a frames=3"),
    ("Frame,Page\n0,\n1,5", "preload=5 frame-numbers=1,0 frames=2"),
    ("Page R\n5 1\n- -", "preload=5 preload-r=1 frames=2"),
    ("Page Valid Frame Dirty\n0 1 1 yes\n1 0 - no\n2 1 0 no", "preload=2,0w frames=2"),
    ("PID Page\n1 5\n2 5", "preload=1:5,2:5 frames=2"),
    ("| Page | M |\n|---|---|\n| 5 | 1 |\nWhich page will NRU replace?", "preload=5w frames=1"),
    (",Page,R\n0,5,1\n1,6,0", "preload=5,6 preload-r=1,0 frames=2"),
    ("Page\n5\n6\nFrames: 4\nCurrent time: 300", "preload=5,6 frames=4 now=300"),
    *((table, "preload=5,6 preload-r=1,0 frames=2 hand=1") for table in [
        "Page R\n5 1\n--> 6 0", "Page R\n5 1\n6 0 <- hand", "Page,R,Hand\n5,1,\n6,0,*",
        "Page R Hand\n5 1\n6 0 ←", "Page R\n5 1\n6 0\nhand=1", "Hand at page 6\nPage R\n5 1\n6 0"]),
])
def test_tables(table, expected):
    assert options_of(table) == expected


def test_typed_options_override_the_table():
    assert options_of("Page\n5\n-> 6", "frames=9", "hand=0") == "frames=9 hand=0 preload=5,6"


def test_an_unknown_column_gets_a_notice():
    run = call(SIMULATOR, "policy=fifo", "state=-", "refs=3", input=b"Page Age\n1 5\n2 7\n")
    assert "notice: 'Age' in the state table is not used" in run.err


@pytest.mark.parametrize("table, words, cause", [
    ("5 1 0\n6 0 1", "", "a column named Page"),
    ("Page R M\n5 1\n6 1 0", "", "line 2: '5 1' does not have a value for each"),
    ("Page,R,M\n5,,1", "", "line 2: the R bit is missing"),
    ("Frame,Loaded,R\n0,60,1\n,70,0", "", "line 3: the frame is missing"),
    ("Page R\n5 1 0 0", "", "does not name the 4 columns"),
    ("Page Last ref. R M\n5 1 0", "", "each of the 4 columns"),
    ("Page,Loaded\n,40\n5,70", "", "line 2: the row has a load time, but no page"),
    ("Page,R,Referenced\n5,1,1", "", "the same thing"),
    ("Page Referenced\n5 100", "", "'100' is no R bit"),
    ("Page,Loaded\n5,1.5", "", "'1.5' is no load time"),
    ("Page 1 2\nR 1", "", "a value for each of the 2 pages"),
    ("Page\n-> 5\n-> 6", "", "two frames"),
    ("Page\n5\nHand: 3", "", "no frame"),
    ("Page\n5\n5", "", "twice"),
    ("Page\n5\n6", "frames=1", "frames=1"),
    ("Page\n5", "preload=5", "only one of state= and preload="),
])
def test_broken_tables(table, words, cause):
    run = call(SIMULATOR, "policy=clock", "state=-", "refs=1", *words.split(), input=table.encode(),
               status=2)
    assert cause in run.err


@pytest.mark.parametrize("command, policy, victim", [
    ("sim", "fifo", "3"), ("sim", "lru", "1"), ("run", "nru", "2"), ("run", "second-chance", "2")])
def test_a_pasted_table_gives_the_published_victim(command, policy, victim):
    run = trap14(command, "--json", f"policy={policy}", "state=-", "refs=4", input=PASTED)
    assert json.loads(run.out)["victims"] == [victim]


def test_compare_reads_a_pasted_table_once():
    run = trap14("compare", "--json", "policy=fifo,lru", "state=-", "refs=4,1", input=PASTED)
    assert [row["faults"] for row in json.loads(run.out)["results"]] == [1, 2]
