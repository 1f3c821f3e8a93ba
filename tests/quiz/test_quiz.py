"""trap14 quiz: its answers are the independent model's, and its problems are worth asking."""

import hashlib
import json
import re
import shlex

import pytest
import quiz_student
from harness import trap14

from trap14.quiz.dice import Dice
from trap14.quiz.kinds import KINDS

# The question of each kind whose answers must not all be the same.
TELLING = {"faults": 0, "frequency": 0, "gclock": 0, "warm": 0, "write-backs": 1, "state": 0,
           "aging": 0, "ticks": 0, "access-time": 0, "tlb": 0, "distance": 1, "working-set": 0}
TRANSLATED = ["walk", "table-size", "tlb-sets", "hit-ratio", "segments"]
SIMULATED = [kind for kind in KINDS if kind not in TRANSLATED]


def problems(*arguments):
    run = trap14("quiz", "--json", *arguments)
    assert not run.err  # nor has the simulator remarked on a try that was passed over
    return [problem for sheet in json.loads(run.out)["sheets"] for problem in sheet["problems"]]


def confirm(made):
    for problem in made:
        answers = [[text for _, text in question] for question in problem["answers"]]
        assert answers == quiz_student.answers(problem), problem["text"]
        if problem["kind"] == "belady":
            assert int(answers[0][0]) < int(answers[0][1])
        elif problem["kind"] in TELLING and len(gaps := answers[TELLING[problem["kind"]]]) > 1:
            assert len(set(gaps)) >= min(len(gaps), 2 if problem["kind"] == "access-time" else 3)
    assert len({problem["text"] for problem in made}) == len(made)


def test_the_independent_model_confirms_every_kind():
    made = problems("--seed", "model", "all")
    assert [problem["kind"] for problem in made] == list(KINDS)
    confirm(made)


@pytest.mark.slow
@pytest.mark.parametrize("kind", SIMULATED)
def test_it_confirms_a_thousand_problems(kind):
    made = problems("--seed", "thousand", "--count", 60, kind)
    assert len(made) * len(SIMULATED) >= 1000
    confirm(made)


@pytest.mark.parametrize("words", [
    "faults policy=clock,second-chance,mru,Optimal loadref=0 frames=5 pages=9 length=30",
    "frequency ties=LRU frames=2",
    "warm policy=fifo",
    "belady policy=clock frames=5 length=30",
    "state frames=7 policy=nru,clock,clock-rm,lifo,mru",
    "hand,ticks loadref=0",
])
def test_it_confirms_other_settings(words):
    confirm(problems("--seed", words, "--count", 2, *words.split()))


def test_a_seed_is_any_text_and_decides_everything():
    first, again, other = (trap14("quiz", "--seed", seed, "belady", "state").out
                           for seed in ("säsong 3 🎲", "säsong 3 🎲", "säsong 4 🎲"))
    assert first == again and first.split("# Answers")[0] != other.split("# Answers")[0]


def test_released_kinds_give_the_problems_that_they_gave():
    """The digest is that of release dd193ca's answers."""
    released = ("faults frequency gclock warm write-backs belady state hand nth-chance aging ticks "
                "processes addresses access-time tlb distance working-set regions mapped-file fork "
                "array")
    made = problems("--seed", "released", "--student", "ada", "all")[:len(released.split())]
    assert [problem["kind"] for problem in made] == released.split()
    answers = json.dumps([problem["answers"] for problem in made])
    assert hashlib.sha256(answers.encode()).hexdigest().startswith("0dea0e5c2135ec4c")


def test_a_problem_does_not_depend_on_the_others():
    alone = problems("seed=1", "distance")
    assert problems("--seed", "1", "--count", 2, "addresses", "distance")[2] == alone[0]


def test_the_dice_are_sha_256_and_not_pythons():
    key = hashlib.sha256(b'["caf\\u00e9", "1"]').digest()
    rolls = [int(hashlib.sha256(key + bytes(7) + bytes([count])).hexdigest(), 16) % 1000
             for count in (1, 2)]
    dice = Dice("cafe\u0301", "1")
    assert [dice.below(1000), dice.below(1000)] == rolls


def test_practice_tells_how_to_get_the_answers():
    asked = trap14("quiz", "--no-answers", "hand")
    command = shlex.split(asked.err.removeprefix("For the answers: "))
    assert "Answers" not in asked.out and command[3] not in asked.out
    assert trap14(*command[1:]).out.startswith(asked.out + "\n# Answers")


def test_the_commands_in_the_working_give_its_tables():
    for problem in problems("--seed", "commands", "warm", "hand", "ticks", "processes", "tlb"):
        command = re.findall(r"^trap14 (sim .*)", problem["working"], re.MULTILINE)[-1]
        run = trap14(*shlex.split(command), "--table", "markdown")
        assert run.out in problem["working"] and "notice" not in run.err


@pytest.mark.parametrize("arguments, cause", [
    ("fualts", "did you mean faults?"),
    ("frame=3", "did you mean frames?"),
    ("policy=lur", "lru"),
    ("policy=random", "cannot be about random"),
    ("policy=aging", "try the kind ticks"),
    ("belady policy=lru", "cannot be about lru"),
    ("belady frames=2", "frames=3"),
    ("belady length=9", "worth asking"),
    ("frames=99", "from 2 to 8"),
    ("frames=3 frames=4", "twice"),
    ("frames=4 pages=4", "nothing would be evicted"),
    ("aging length=9", "changes nothing"),
    ("walk frames=3", "changes nothing"),
    ("tlb-sets policy=clock", "It takes lru and fifo"),
    ("--format moodle --no-answers", "Moodle"),
    ("--class /nonexistent", "/nonexistent"),
    ("--out /", "not empty"),
])
def test_bad_input_names_its_cause(arguments, cause):
    run = trap14("quiz", *arguments.split(), status=2)
    assert run.err.startswith("trap14: ") and cause in run.err and not run.out
