"""The commands in the manual's pages on exercises and quizzes work, and print what is shown."""

import re
import shlex
import textwrap

import pytest
from harness import ROOT, trap14

from trap14.quiz.kinds import KINDS

EXERCISES, QUIZ = ((ROOT / "docs" / name).read_text() for name in ("exercises.md", "quiz.md"))
EXAMPLE = re.compile(r"^    \$ trap14 (.*)\n((?:    [^$].*\n)*)", re.MULTILINE)


@pytest.mark.parametrize("command, shown", [
    pytest.param(*found.groups(), id=found[1][:50])
    for found in EXAMPLE.finditer(EXERCISES + QUIZ)])
def test_an_example(command, shown, tmp_path):
    table = re.search(r"`table.txt`:\n\n(.*?\n)\n", EXERCISES, re.DOTALL)[1]
    (tmp_path / "table.txt").write_text(textwrap.dedent(table))
    (tmp_path / "students.csv").write_text("Name,ID\nAda Lovelace,17\n")
    printed = trap14(*shlex.split(command, comments=True), cwd=tmp_path).out
    printed = "\n".join(" ".join(line.split()) for line in printed.splitlines())
    for line in shown.splitlines():
        pattern = ".*".join(map(re.escape, " ".join(line.split()).split("...")))
        assert re.search(f"^{pattern}$", printed, re.MULTILINE), printed


def test_every_kind_is_listed_with_its_options():
    listed, options = {}, None
    for kind, cell in re.findall(r"^\| `([a-z-]+)` \|.*\|.*\| (.*) \|$", QUIZ, re.MULTILINE):
        listed[kind] = options = options if cell == "The same" else cell.replace("`", "")
    assert listed == {name: kind.reads or "None" for name, kind in KINDS.items()}
