"""The kinds of quiz that trap14 translate solves."""

import os
import re

import pytest
import quiz_student
from harness import BUILD, call, trap14
from quiz.test_homework import fill
from quiz.test_quiz import TRANSLATED, confirm, problems


@pytest.fixture(scope="module")
def made():
    return problems("--seed", "translate", "--count", 4, *TRANSLATED)


def test_the_independent_model_confirms_a_few_of_each_kind(made):
    confirm(made)


@pytest.mark.slow
def test_it_confirms_a_thousand_problems():
    made = problems("--seed", "thousand", "--count", 200, *TRANSLATED)
    assert len(made) == 1000
    confirm(made)


@pytest.mark.parametrize("policy", ["lru", "fifo"])
def test_the_tlbs_policy_can_be_chosen(policy):
    made = problems("--seed", "policy", "--count", 2, "tlb-sets", f"policy={policy}")
    assert all(f"with {policy.upper()} replacement" in problem["text"] for problem in made)
    confirm(made)


def test_a_shell_runs_the_commands_and_they_print_the_working(made):
    for problem in made[::4]:
        commands = re.findall(r"```\n(.*)\n```", problem["working"])
        run = call("sh", "-ec", "\n".join(commands),
                   env={**os.environ, "PATH": f"{BUILD}:{os.environ['PATH']}"})
        steps = re.findall(r"^- ([^(].*)", problem["working"].replace("\\", ""), re.MULTILINE)
        assert steps and not run.err
        assert [step for step in steps if step not in " ".join(run.out.split())] == []


def test_moodle_accepts_the_models_answers_in_boxes_of_one_width():
    words = ["--seed", "moodle", "segments"]
    right, = quiz_student.answers(problems(*words)[0])
    gaps = [gap.split("~") for gap in
            re.findall(r"{1:SHORTANSWER:(.*?)}", trap14("quiz", "--format", "moodle", *words).out)]
    assert [gap[0] for gap in gaps] == [f"={text}" for text in right]
    assert ["=fault" in gap for gap in gaps] == [text == "fault" for text in right]
    assert len({max(len(re.sub("^(=|%0%)", "", text)) for text in gap) for gap in gaps}) == 1


def marked(kind, tmp_path, change, steps=""):
    """The model's answers, and the feedback on them after change() has spoilt some."""
    path = tmp_path / "mine.txt"
    trap14("quiz", "--seed", "mark", "--form", path, kind)
    right = quiz_student.answers(problems("--seed", "mark", kind)[0])
    given = [list(question) for question in right]
    change(given)
    text = fill(path.read_text(), sum(given, []))
    path.write_text(text.replace("(optional): ", f"(optional): {steps}", 1))
    return right, " ".join(trap14("quiz", "mark", path).out.split("The worked answer")[0].split())


def spoil(*places):
    def change(given):
        for question, part in places:
            given[question][part] = "99999"

    return change


def test_feedback_on_a_walk_explains_the_first_wrong_answer(tmp_path):
    right, said = marked("walk", tmp_path, spoil((0, 1), (0, -1), (2, -1)))
    assert "The first wrong answer is Q1a.2 level 2 index. In binary: " in said
    assert f"The indexes are {right[0][0]}" in said and said.count("first wrong") == 1


def test_feedback_on_a_walk_finds_the_first_wrong_entry(tmp_path):
    right, said = marked("walk", tmp_path, spoil((0, -1)), steps="0x00, 0x00")
    assert re.search(r"is step 1: you have 0x00, and it should be (0x[89a-f].)\. "
                     rf"Level 1: entry {right[0][0]} .* It holds \1 ", said)


@pytest.mark.parametrize("kind, place, explained", [
    ("walk", (1, -1), r"Q1b.\d physical address\. Level 1: entry .* Level 2: "),
    ("table-size", (4, 0), r"Q1e\. Level 1: .* These tables take .* = {} bytes"),
    ("tlb-sets", (3, 1), r"Q1d.2 tag\. The page is .* the tag is \S+ / \d = {}\."),
    ("hit-ratio", (0, 1), r"Q1a.2 TLB miss\. A TLB miss takes .* = {} ns"),
    ("segments", (0, 2), r"Q1a.3 \((\d), (\d+)\)\. Segment \1 has the base .* The offset \2 is"),
])
def test_feedback_gives_the_step_of_a_wrong_answer(kind, place, explained, tmp_path):
    right, said = marked(kind, tmp_path, spoil(place))
    assert re.search("The first wrong answer is " + explained.format(right[place[0]][place[1]]),
                     said), said
