"""compare records a long run in a quicker way. The reference is always the exact recording."""

import csv
import functools
import io
import json

import pytest
from guests import built
from harness import BUILD, trap14

from trap14 import cleanup, recording
from trap14.comparison.quick import POLICIES, SHORT_RUN
from trap14.machine.description import Machine

SWEEP = "policy=" + ",".join(POLICIES), "frames=16-48:4"
JUST_LONG = "columns 150"


def program(arguments):
    return ["--", built("tests/long_runs"), *arguments.split()]


@functools.cache
def compared(arguments, *options):
    run = trap14("compare", "--json", *options, *program(arguments))
    assert "ended with status" not in run.err
    return json.loads(run.out)


def notices(answer):
    return " ".join(answer.get("notices", []))


@pytest.mark.parametrize("arguments", [
    "columns 350", "in-turn 110", pytest.param("tree 2500", marks=pytest.mark.slow),
    pytest.param("together 160", marks=pytest.mark.slow)])
def test_the_counts_are_near_the_exact_ones(arguments):
    quick, exact = compared(arguments, *SWEEP), compared(arguments, *SWEEP, "exact=on")
    assert quick["approximate"] is True and exact["approximate"] is False
    assert not notices(exact) and exact["results"][0]["refs"] > 2 * SHORT_RUN
    assert len(quick["results"]) == len(exact["results"]) == 9 * len(POLICIES)
    # A turn may end at another point after fork, which is worth a few faults.
    for ours, theirs in zip(quick["results"], exact["results"]):
        assert ours["faults"] == pytest.approx(theirs["faults"], rel=0.02, abs=8), theirs
        assert ours["writebacks"] == pytest.approx(theirs["writebacks"], rel=0.03, abs=8), theirs


def test_json_says_so_and_has_no_figure_that_counts_references():
    answer = compared("columns 350", *SWEEP)
    assert "exact=on" in notices(answer)
    for row in answer["results"]:
        assert row["approximate"] and not {"refs", "hit_ratio", "ticks", "mean_resident"} & {*row}


def test_the_table_and_csv_say_so_and_start_at_16_frames():
    heading, _, first, *_ = trap14("compare", *program(JUST_LONG)).out.splitlines()
    assert heading.startswith("Approximate faults") and first.split()[0] == "16"
    rows = list(csv.DictReader(io.StringIO(trap14("compare", "--csv", *program(JUST_LONG)).out)))
    assert {row["approximate"] for row in rows} == {"True"} and "hit_ratio" not in rows[0]


@pytest.mark.skipif(not (BUILD / "report.html").exists(), reason="the report was not built")
def test_the_report_says_so(tmp_path):
    trap14("compare", "frames=16,32", "--html", tmp_path / "report.html", *program(JUST_LONG))
    page = (tmp_path / "report.html").read_text()
    assert "(approximate counts) - trap14</title>" in page and '"hit_ratio":' not in page


def test_a_short_run_is_exact():
    assert compared("tree 200") == compared("tree 200", "exact=on")
    assert not notices(compared("tree 200", "policy=lfu", "frames=8"))


@pytest.mark.slow
def test_a_bundled_program_is_exact_however_long_it_runs():
    answer = json.loads(trap14("compare", "--json", "frames=16", "--", "scan", "200", "200").out)
    assert answer["results"][0]["refs"] > SHORT_RUN + 10_000
    assert not answer["approximate"] and not notices(answer)


@pytest.mark.parametrize("options, reason", [
    ("policy=lru,aging frames=16", "but not aging"),
    *(pytest.param(*case, marks=pytest.mark.slow) for case in [
        ("frames=15,16", "but not 15"), ("tlb=8,16", "sizes of TLBs"),
        ("frames=16 tlb=16", "tlb="), ("--kernel policy=fifo frames=64", "--kernel")])])
def test_what_a_quick_recording_cannot_serve_is_exact_and_says_why(options, reason):
    answer = compared(JUST_LONG, *options.split())
    assert not answer["approximate"] and "slow" in notices(answer) and reason in notices(answer)


@pytest.mark.slow
def test_a_program_that_works_until_a_deadline_is_recorded_exactly():
    answer = compared("deadline 450", "frames=16")
    assert not answer["approximate"] and "reading the clock" in notices(answer)
    assert answer["results"][0]["refs"] == pytest.approx(450_000, rel=0.02)  # 1 µs each


@pytest.mark.slow
def test_processes_that_run_together_are_the_reason_for_a_slow_run():
    assert "several processes" in notices(compared("together 160", *SWEEP))
    assert "several processes" not in notices(compared("in-turn 110", *SWEEP))


def recorded(options, quickly=True, **machine):
    """Returns the lines of a bundled program's recording, which is quick from its start."""
    with cleanup.scratch_folder() as scratch:
        made = (recording.record_quickly(Machine(options, **machine), scratch, 1) if quickly else
                recording.record(Machine(options, **machine), scratch))
        assert made.status == 0 and made.is_approximate == quickly
        return made.trace.read_text().splitlines()


@pytest.mark.parametrize("frames", [[], ["frames=12"]])
def test_no_page_and_no_write_is_missed_or_invented(frames):
    """torture forks, maps, protects and moves pages, and checks what they hold."""
    options = ["run=torture 3 60 1", *frames]

    def facts(lines):
        return ({line.split()[0] for line in lines}, {line for line in lines if line[-1] != "R"})

    assert facts(recorded(options)) == facts(recorded(options, quickly=False))


def test_a_recording_is_the_same_by_disk_and_by_serial_port(monkeypatch):
    options = ["run=sort 160"]
    by_disk = recorded(options)
    assert len(by_disk) > 3 * 4096 and recorded(options, swap=0) == by_disk
    monkeypatch.setattr(recording, "RECORDING_BYTES", 2 * 4096)  # the rest does not fit
    assert recorded(options) == by_disk
