"""The page and the command get the same options, inputs and mistakes, and give the same answer.
Where they cannot, the page says so."""

import json
import random
import shlex

import pytest

from harness import call, trap14
from trap14 import simulator
from web_page import needs_page

pytestmark = needs_page

# Times, and what follows from them, belong to the emulator. So does the number of frames in RAM.
MACHINES_OWN = {"ms", "utilisation", "frames"}
TIMED = {"ticks", "mean_resident"}
STATED_DIFFERENCE = "QEMU counts instructions a little differently"

POLICIES = ["fifo", "lru", "opt", "clock", "second-chance", "nru", "aging", "random", "wsclock"]
EXTRAS = ["", "tick=3", "loadref=0", "seed=7", "ata=pio", "check=on", "preload=90,91w",
          "cold=pages", "timer=steady", "table=on"]
MISTAKES = ["polcy=lru", "frames=2.5", "frames=3e", "tick=0", "loadref=2", "hand=99", "scan",
            "refs=1,2,?", "trace=nowhere", "state=nowhere", "stdin=nowhere", "run=scan", "run=\"",
            "disk=hdd", "pagesize=0", "policy=", "bits=3 bits=4", "stop=never"]
SMALL_ARGUMENTS = {
    "arena": "steps 3 1w,2,3,4,s", "barrier": "16 2 16", "hotcold": "20 100",
    "matrix": "columns 12 2", "phases": "6 3 20", "probe": "fork-write", "recurse": "12",
    "scan": "12 2", "share": "shared 12", "sort": "8", "torture": "1 6 1", "worker": "8 3 20"}


def seeded_replay(seed):
    """The options, and the contents of the file that they may name."""
    draw = random.Random(seed)
    pages = [f"{draw.randrange(9)}{draw.choice(['', '', 'w'])}" for _ in range(draw.randint(8, 40))]
    addresses = "".join(f"{draw.randrange(1 << 15):08x} {draw.choice('RW')}\n" for _ in pages)
    workload, contents = draw.choice([
        (f"refs={','.join(pages)}", None), (f"refs={' '.join(pages)}", None),
        ("refs=" + ",".join(f"{draw.randint(1, 2)}:{page}" for page in pages), None),
        ("trace=given", "\n".join(pages)), ("trace=./given pagesize=1K", addresses)])
    return (f"policy={draw.choice(POLICIES)} frames={draw.randint(3, 6)} {workload} "
            f"{draw.choice(EXTRAS)}").strip(), contents


def seeded_mistake(seed):
    words = [shlex.quote(word) for word in MISTAKES[seed].split()]
    return " ".join([*words, "policy=fifo frames=3 refs=1,2,3"]), None


def seeded_program(name):
    """arena looks at which of its pages are in memory, so opt cannot follow a recording of it."""
    policies = ["fifo"] if name == "arena" else ["fifo", "clock", "lru", "opt", "aging"]
    policy = random.Random(name).choice(policies)
    return f"policy={policy} frames=12 timer=steady -- {name} {SMALL_ARGUMENTS[name]}", None


CASES = [
    *(pytest.param(*seeded_replay(seed), id=f"replay-{seed}") for seed in range(3)),
    *(pytest.param(*seeded_mistake(seed), id=word) for seed, word in enumerate(MISTAKES)),
    pytest.param("policy=fifo frames=8 --file nowhere -- scan", None, id="--file"),
    pytest.param("policy=fifo frames=8 -- ./given", "#!/bin/sh\n", id="script"),
    pytest.param(*seeded_program("scan"), id="scan"),
    *(pytest.param(*seeded_replay(seed), id=f"replay-{seed}", marks=pytest.mark.slow)
      for seed in range(3, 10)),
    *(pytest.param(*seeded_program(name), id=name, marks=pytest.mark.slow)
      for name in SMALL_ARGUMENTS if name != "scan"),
]


def test_every_bundled_program_is_a_case():
    assert list(SMALL_ARGUMENTS) == simulator.bundled_programs()


@pytest.mark.parametrize("line, contents", CASES)
def test_the_same_line_gets_the_same_answer(page, tmp_path, line, contents):
    page.paste(f"trap14 run {line}")
    if contents:
        (tmp_path / "given").write_text(contents)
        page.drop(tmp_path / "given")
    command = trap14("run", *shlex.split(line), status=None, cwd=tmp_path)
    if command.status == 2:
        assert page.problem and command.err.endswith(f"trap14: {page.problem}\n")
        return
    expected, = command.lines("result")
    if "refs" not in expected:
        assert page.text("#output") == command.out
    if STATED_DIFFERENCE in page.text("#remarks"):
        assert "refs" not in expected and page.result["exit"] == expected["exit"]
        assert page.result["faults"] == pytest.approx(expected["faults"], rel=0.25)
        return
    differing = {key for key in expected if page.result[key] != expected[key]}
    assert differing <= (MACHINES_OWN if "refs" in expected else MACHINES_OWN | TIMED)


def compared_in_page(page):
    return {policy: int(faults.replace(",", "")) for policy, faults in
            (text.replace(":", "").split()[:2] for text in page.each(".rival h3"))}


def compared_by_command(*program, **keywords):
    run = trap14("compare", "--json", "policy=fifo,lru", "frames=8", "--", *program, **keywords)
    return {row["policy"]: row["faults"] for row in json.loads(run.out)["results"]}


@pytest.mark.slow
@pytest.mark.parametrize("program", ["arena steps 3 1w,2,3,4,s", "barrier 16 2 16"])
def test_compare_agrees_on_programs_that_copy_and_catch_their_faults(page, program):
    page.run("policy=fifo", "frames=8", f"run={program}", "view=compare", "against=fifo,lru")
    assert compared_in_page(page) == compared_by_command(*program.split())


GLIBC_PROGRAM = b"""#include <stdio.h>
#include <stdlib.h>
#include <string.h>
int main(int count, char **words) {
    char *text = calloc(40000, 1), *copy = malloc(40000);
    fgets(text, 99, fopen(words[1], "r"));
    memcpy(copy, text, 39999 + count / 2);
    for (int at = 4000; at < 40000; at += 4000) copy[at]++;
    return printf("%s %zu\\n", copy, strlen(copy)) < 0;
}"""


@pytest.mark.slow
def test_a_glibc_program_and_its_file_get_the_commands_counts(page, tmp_path):
    call("i686-linux-gnu-gcc", "-static", "-xc", "-o", tmp_path / "mine", "-", input=GLIBC_PROGRAM)
    (tmp_path / "in.txt").write_text("hello")
    words = ["policy=lru", "frames=12", "run=./mine in.txt"]
    page.run(*words).drop(tmp_path / "in.txt").drop(tmp_path / "mine")
    command = trap14("run", "--file", "in.txt", *words, cwd=tmp_path)
    assert page.text("#output") == command.out == "hello 5\n"
    assert [page.result[key] for key in ("refs", "faults", "writebacks")] == [
        command[key] for key in ("refs", "faults", "writebacks")]


def test_the_page_says_what_it_does_otherwise_than_the_command(page):
    page.run("frames=900", "run=scan 4 2")
    assert "add daemon=on readahead=64" in page.text("#remarks")
    page.run("policy=fifo", "frames=2", "refs=1,2,3", "ata=pio", "view=compare")
    assert "leaves out ata=" in page.text("#compared")
