"""--table: a frame table as Markdown, LaTeX or CSV."""

import csv
import io

import pytest
from harness import sim, trap14

# Silberschatz, Operating System Concepts: the start of the figure for FIFO.
PROBLEM = ("policy=fifo", "frames=3", "refs=7,0,1,2,0,3")
ROWS = [["reference", "7", "0", "1", "2", "0", "3"], ["frame 0", "7", "7", "7", "2", "2", "2"],
        ["frame 1", ".", "0", "0", "0", "0", "3"], ["frame 2", ".", ".", "1", "1", "1", "1"],
        ["fault", "F", "F", "F", "F", "", "F"], ["victim", "", "", "", "7", "", "0"]]


@pytest.mark.parametrize("command", ["sim", "run"])
def test_csv(command):
    run = trap14(command, "--table", "CSV", *PROBLEM)
    assert list(csv.reader(io.StringIO(run.out))) == ROWS
    assert "faults=5" in run.err


def test_markdown():
    heading, rule, *body = [[cell.strip() for cell in line.split("|")[1:-1]]
                            for line in sim("--table=markdown", *PROBLEM).out.splitlines()[:7]]
    assert [heading, *body] == ROWS and all("-" in cell for cell in rule)


def test_latex():
    assert [[cell.strip() for cell in line.removesuffix(r"\\").split("&")]
            for line in sim("--table=latex", *PROBLEM).out.splitlines() if "&" in line] == ROWS


def test_marks_are_not_taken_for_markup():
    problem = ("policy=clock", "frames=1", "tick=marked", "refs=1|2")
    assert r">1\*" in sim("--table=markdown", *problem).out
    assert r"\textgreater{}1{*}" in sim("--table=latex", *problem).out


def test_a_table_that_is_cut_short_says_so():
    run = sim("--table=csv", "policy=lru", "frames=2", "refs=1..5000")
    assert run.out.startswith("reference,1,2,3,") and "The table stops after" in run.err


def test_a_programs_table_is_alone_on_standard_output():
    run = trap14("run", "--table=csv", "policy=fifo", "frames=8", "--", "scan", 4)
    assert len({len(row) for row in csv.reader(io.StringIO(run.out))}) == 1
    assert run.out.startswith("page,0x")


@pytest.mark.parametrize("other", ["--json", "table=off"])
def test_contradictions(other):
    assert "--table" in sim("--table=csv", other, *PROBLEM, status=2).err
