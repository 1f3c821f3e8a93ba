"""The pager in user space, against Clock's model and against Linux's system calls."""

import re

import pytest
from guests import emulated
from harness import BUILD, kernel


def test_the_lectures_string_takes_clocks_fourteen_faults():
    lines = kernel("policy=fifo", "--", "arena", "steps", 3).out
    resident = [set(pages.split()) for pages in re.findall(r"in memory([ \d]+)", lines)]
    assert len(resident) == 20 and max(map(len, resident)) == 3
    assert sum(now != before for before, now in zip([set(), *resident], resident)) == 14


def test_only_a_modified_page_is_written_and_only_once():
    lines = kernel("policy=fifo", "--", "arena", "steps", 2, "1w,2,3,1w,s,2,3").out.splitlines()
    assert [line.partition("; written ")[2] for line in lines[:7]] == ["", "", "1", "", "1", "", ""]


# qemu-i386 refuses mincore() for a page that allows no access, so these are the trials without it.
@pytest.mark.parametrize("trial", ["straddle 2", "errors"])
def test_it_does_the_same_on_linux(trial, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    expected = emulated(BUILD / "user/arena", *trial.split()).out
    assert kernel("policy=fifo", "--", "arena", *trial.split()).out == expected
    assert expected.endswith("arena: ok\n")
