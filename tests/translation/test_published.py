"""Published problems, and the examples in the manual."""

import csv
import json
import re
import shlex
import textwrap

import pytest

from forms import FORMS, expectations, problems, table_rows
from harness import ROOT, call, trap14
from translations import SIMULATOR, answer, answers, translated

PROBLEMS = problems("translate") + [
    (row["options"].split(), expectations(row))
    for row in table_rows(ROOT / "tests/data/published-translations.tsv")]
MANUAL = (ROOT / "docs/translation.md").read_text()
EXAMPLE = re.compile(r"^    \$ trap14 (translate .*)\n((?:    [^$].*\n)*)", re.MULTILINE)
STALLINGS = ["pagesize=1K", "map=0:4,1:7,3:2,5:0", "refs=1052,2221,5499"]


@pytest.mark.parametrize("options, wanted", PROBLEMS, ids=[" ".join(row[0]) for row in PROBLEMS])
def test_a_problem(options, wanted):
    result = json.loads(trap14("translate", "--json", *options, cwd=FORMS).out)
    assert answers(result, wanted) == wanted
    assert not result.get("notices") or "trace=hex-in-groups.txt" in options

    steps = [*result.get("geometry_steps", []), *result.get("time_steps", []),
             *(step for translation in result["translations"] for step in translation["steps"])]
    printed = " ".join(call(SIMULATOR, "--translate", *options, cwd=FORMS).out.split())
    assert steps and all(step["text"] in printed for step in steps)


def test_the_homework_needs_only_its_file():
    result = translated(f"dump={FORMS}/two-level-dump.txt")
    assert (answer(result, "physical"), answer(result, "value")) == ("d9c,-,-,783", "9,-,-,5")
    assert result["notices"] == []


def test_the_table_of_answers():
    rows = list(csv.reader(trap14("translate", "--table", "csv", *STALLINGS).out.splitlines()))
    assert rows == [["address", "page", "offset", "fault", "frame", "physical"],
                    ["1052", "1", "28", "no", "7", "7196"], ["2221", "2", "173", "yes", "-", "-"],
                    ["5499", "5", "379", "no", "0", "379"]]
    latex = trap14("translate", "--table=latex", *STALLINGS).out
    assert r"1052 & 1 & 28 & no & 7 & 7196 \\" in latex
    sizes = trap14("translate", "--table", "markdown", "levels=1").out
    assert re.search(r"\| table\\_bytes +\| +4194304 \|", sizes)


def test_a_refusal_in_json():
    result = json.loads(trap14("translate", "--json", "pagesize=3000", status=2).out)
    assert result["exit"] == 2 and "power of two" in result["error"]


@pytest.mark.parametrize("command, shown", [
    pytest.param(*found.groups(), id=found[1][10:60]) for found in EXAMPLE.finditer(MANUAL)])
def test_an_example_in_the_manual(command, shown, tmp_path):
    for name, text in re.findall(r"`([\w-]+\.txt)`:\n\n(.*?\n)\n", MANUAL, re.DOTALL):
        (tmp_path / name).write_text(textwrap.dedent(text))
    (tmp_path / "homework.txt").write_bytes((FORMS / "two-level-dump.txt").read_bytes())
    run = trap14(*shlex.split(command), cwd=tmp_path)
    printed = " ".join(run.out.split())
    assert run.err == "" and shown
    assert re.search(".*".join(map(re.escape, " ".join(shown.split()).split("..."))), printed)


def test_the_help_and_the_manual_have_every_option():
    names = {row["name"] for row in json.loads(call(SIMULATOR, "--translate-options").out)}
    assert {"map", "tlb-ways", "refs"} <= names
    assert set(re.findall(r"^  ([\w-]+)=", trap14("translate", "--help").out, re.M)) == names
    assert names <= set(re.findall(r"`([\w-]+)=", MANUAL[MANUAL.index("## Options"):]))
