"""Notations from other people's courses and programs, and from our own quiz."""

import json
import random

import pytest

import oracle
from forms import FORMS, problems
from harness import BUILD, ROOT, call, kernel, trap14
from replays import random_string, simulated_json, simulator, words

SIMULATOR = BUILD / "trap14-sim"
PROBLEMS = problems("sim")


def piped(text, *options, status=0):
    return call(SIMULATOR, "policy=lru", "frames=2", "trace=-", *options, input=text.encode(),
                status=status)


def references(run):
    return next(line for line in run.out.splitlines() if line.startswith("reference")).split()[1:]


@pytest.mark.parametrize("command", ["sim", "run"])
@pytest.mark.parametrize("options, wanted", PROBLEMS, ids=[" ".join(row[0]) for row in PROBLEMS])
def test_each_problem(command, options, wanted):
    result = json.loads(trap14(command, "--json", *options, cwd=FORMS).out)
    result["victims"] = ",".join(result.get("victims", []))
    assert {key: str(result[key]) for key in wanted} == wanted


@pytest.mark.parametrize("text, options, expected", [
    ("R:a10\nW:324\nr:b30", "pagesize=256 format=hex", "0xa 0x3w 0xb"),
    ("R: 0xa10\nW: 0x324\nR: 0xb30", "pagesize=256", "0xa 0x3w 0xb"),
    ("read:0xa10 write:0x324", "pagesize=256", "0xa 0x3w"),
    ("L:a10\nS:324", "pagesize=256 format=hex", "0xa 0x3w"),
    ("R:7, W:3, R:7", "", "7 3w 7"),
    ("Access: 6  hit or miss?\nAccess: 2  hit or miss?", "", "6 2"),
    ("ARG policy LRU\nARG seed 0\n\nAccess: 8  Hit/Miss?  State of Memory?\n"
     "Access: 7  Hit/Miss?  State of Memory?\n", "format=column:2", "8 7"),
    ("".join(f"Access: {page}  hit or miss?\n" for page in [1, 2] * 40), "", None),
    ("Page 5 was requested\nPage 6 was requested", "format=column:2", "5 6"),
    ("WRITE 0 77\nREAD 300\nWRITE 130 5", "pagesize=128 format=column:2,decimal", "0w 2 1w"),
    ("READ 300\nREAD 4\nWRITE 130 5", "pagesize=128 format=column:2,decimal", "2 0 1w"),
    ("w,0x100,9\nr,0x200\nr,0x300", "pagesize=256", "0x1w 0x2 0x3"),
    ("0b00100110\n0b00010011", "pagesize=16", "2 1"),
    ("00100110\n00010011", "pagesize=16 format=binary", "2 1"),
    ("0010 0110\n0001 0011", "pagesize=16 format=binary", "2 1"),
    ("00100110B, 00010011B", "pagesize=16", "2 1"),
    ("0002 A1F0H\n0003 0000H", "", "0x2a 0x30"),
    ("0x0002_a1f0, 0x0003_0000", "", "0x2a 0x30"),
    ("0x401000 0x802000", "address-bits=22", "0x1 0x2"),
    ("1 2w", "repeat=3", "1 2w 1 2w 1 2w"),
    ("A:0x10ab0w, B:0x28004, A:0x11000", "", "A:0x10w B:0x28 A:0x11"),
    ("P:3w, C:2, P:0", "", "P:3w C:2 P:0"),
])
def test_a_notation(text, options, expected):
    run = piped(text, *options.split())
    assert references(run) == expected.split() if expected else run["refs"] == 80


@pytest.mark.parametrize("text, options, advice", [
    ("00100110\n00010011", "pagesize=16", "format=binary"),
    ("1010 0110 1100", "", "format=binary"),
    ("0100 0432 0612", "pagesize=256", "format=hex"),
    ("5000 4199304", "pagesize=4K address-bits=22", "higher bits are ignored"),
    ("0002 A1F0H", "", "read as one number"),
])
def test_a_doubtful_notation_gets_a_notice(text, options, advice):
    assert advice in piped(text, *options.split()).err


@pytest.mark.parametrize("options", ["refs=1,0,10,11,1", "refs=0,100,1000 pagesize=256",
                                     "refs=0100,0432,0101 pagesize=100",
                                     "refs=5000,9000 pagesize=4K address-bits=22"])
def test_plain_numbers_get_no_notice(options):
    assert simulator("policy=lru", "frames=2", *options.split()).err == ""


@pytest.mark.parametrize("options, cause", [
    ("refs=1..1000 repeat=1000000", "the limit"),
    ("refs=1 repeat=0", "repeat=0 is not valid"),
    ("refs=a,b address-bits=8", "these pages are letters"),
    ("refs=102 format=binary", "not a binary number"),
    ("refs=1 fault-ns=9kg", "may end in ns, us, ms or s"),
    ("refs=1 memory-ns=0.5ns", "whole number"),
    ("refs=1 pagesize=4.096", "whole number"),
])
def test_a_refusal(options, cause):
    assert cause in call(SIMULATOR, *options.split(), status=2).err


@pytest.mark.parametrize("version", [1, 2])
def test_a_recording_has_no_smaller_pages(version):
    recording = f"trace={ROOT}/tests/data/recording-v{version}.trace"
    assert "pagesize=256" in call(SIMULATOR, recording, "pagesize=256", status=2).err
    assert simulator(recording, "pagesize=4K")["faults"] == simulator(recording)["faults"]


@pytest.mark.parametrize("time", ["9ms", "9 ms", "9000us", "0.009s", "9e6", "9000000 ns"])
def test_a_time_with_a_unit(time):
    run = simulator("levels=0", "memory-ns=100", *f"fault-ns={time}".split(), "refs=1")
    assert run["effective_ns"] == 9_000_100


@pytest.mark.parametrize("title, name", [
    ("Enhanced clock", "clock-rm"), ("enhanced second chance", "clock-rm"),
    ("Second chance", "second-chance"), ("Nth chance", "nth-chance")])
def test_a_policy_by_its_title(title, name):
    assert simulator(f"policy={title}", "refs=1,2")["policy"] == name
    assert simulator(*f"policy={title}".split(), "refs=1,2")["policy"] == name


def test_compare_takes_titles_and_repeats():
    run = trap14("compare", "--json", "policy=fifo Enhanced clock,second chance", "frames=2",
                 "refs=A:1,B:1,A:2", "repeat=3")
    faults = {row["policy"]: row["faults"] for row in json.loads(run.out)["results"]}
    assert {"fifo": 9, "clock-rm": 9, "second-chance": 9}.items() <= faults.items()


def test_every_title_in_the_quiz_names_its_policy():
    from trap14.quiz.rules import RULES

    for name, rule in RULES.items():
        assert simulator(f"policy={rule.title}", "refs=1,2")["policy"] == name


def test_the_kernel_keeps_the_letters_of_processes():
    run = kernel("--json", "policy=enhanced", "clock", "frames=2", "preload=P:3",
                 "refs=C:2,P:0,C:3", "repeat=2")
    result = json.loads(run.out)
    assert (result["refs"], result["victims"][0]) == (6, "P:3")
    assert [process["name"] for process in result["processes"]] == ["C", "P"]


@pytest.mark.parametrize("policy", ["opt", "lfu", "mfu"])
def test_ties_newest_against_the_model(policy, tmp_path):
    for seed in range(10):
        string = random_string(random.Random(seed), 40, 12)
        options = {"policy": policy, "frames": 4, "ties": "newest"}
        given = [word for word in words(string, options) if word != "table=off"]
        assert simulated_json(tmp_path, *given)["victims"] == \
            [str(page) for page in oracle.simulate(string, options).victims]


@pytest.mark.parametrize("policy", ["sieve", "car"])
def test_the_table_says_how_to_get_the_papers_counts(policy):
    options = [f"policy={policy}", "frames=2", "refs=1,1,2,3,1"]
    assert "loadref=0 gives the paper's counts" in simulator(*options).out
    assert "loadref" not in simulator(*options, "loadref=0").out
