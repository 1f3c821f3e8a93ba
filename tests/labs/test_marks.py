"""Marks can be trusted: subtle mistakes lose points and are told why, and right answers that are
unlike ours do not. data/answers/ was written by models that had only the handouts."""

import json
import os
import re
import shutil
import sys

import pytest

from grading import grade, most, said, submit
from harness import BUILD, ROOT, call
from mutants import survivors, trials
from trap14 import cleanup, words
from trap14.errors import Failure
from trap14.lab import kit, manifest, project, submission
from trap14.lab.build import build
from trap14.lab.grade import judge_of

WRITE_OUT = """if (is_modified(victim)) {
        swap_queue_write(victim); /* takes a slot, and clears M */
        swap_wait(victim);        /* other processes run meanwhile, and the sharers may exit */
    }"""

# The lab, the file, the text to replace, what to put there, and what the grader must then say.
MISTAKES = [
    (1, "pagetable", " | PTE_USER", "", "PTE_WRITABLE and PTE_USER"),
    (1, "pagetable", "% TABLE_ENTRIES", "% 512", "entry 511 of the table, and not entry 1023"),
    (1, "pagetable", "if (!table)\n            return NULL;", "", "did not return NULL"),
    (2, "fill", "page_zero(contents);", "if (from_file) page_zero(contents);", "held before"),
    (2, "access", "+ STACK_SLACK", "+ 100 * STACK_SLACK", "one byte more than STACK_SLACK"),
    (2, "access", "growth.locked = false;", "", "new pages are locked"),
    (3, "evict", "flush_tlb_entry(space, frame->address);", "", "through its TLB"),
    (3, "evict", "unmap_frame(victim); /*", f"{WRITE_OUT}\n unmap_frame(victim); /*",
     "While it sleeps for the write, and others run, process 1's PTE is still present"),
    (3, "evict", "flush_tlb_entry(space,", "flush_tlb_entry(first_sharer(frame),", "in process 2"),
    (3, "evict", "first_sharer(victim)", "victim->owner", "owner is not one of its sharers"),
    (4, "clock", "            return frame;", "return hand = frame;", "stayed on the last victim"),
    (4, "second_chance", "frame_clear_referenced(frame);", "", "never finished"),
    (4, "fifo", "queue_first_evictable(&arrivals)", "queue_head(&arrivals)", "not evictable"),
    (5, "nru", "policy_random(count)", "0", "as likely as any other"),
    (5, "nfu", "counters[frame] += frame_referenced(frame);",
     "counters[frame] = (uint8_t)(counters[frame] + frame_referenced(frame));", "Your counters"),
    (5, "aging", "uint64_t pending", "uint32_t pending", "counts with pending=on"),
    (6, "wsclock", "<= options.tau", "< options.tau", "is in the working set"),
    (6, "pff", " && frame_evictable(frame)", "", "which is not evictable"),
    (7, "cow", "flush_tlb_entry(parent, address);", "", "the TLB has the old one"),
    (7, "cow", "copy->modified = true;", "copy->modified = is_modified(shared);", "copy is lost"),
    (9, "mappings", "pte_frame(*mapping->pte) == frame", "pte_frame(*mapping->pte)",
     "no mapping of this frame"),
    (9, "pager", "frame->modified = true;", "", "does not hold it, but counts as clean"),
    (3, "evict", "slot_share(frame->slot);", "slot_share((uint16_t)frame->slot);",
     "counts 0 users"),
    (4, "clock", "static frame_t hand;", "static uint16_t hand;", "rule gives frame 65539"),
    (12, "entries", "~PTE_USER;\n        flush_tlb_entry(space, address);", "~PTE_USER;",
     "own TLB still has the old one"),
    (12, "entries", "first = tlb_set_of(&modelled_tlb, page.number)",
     "first = (page.number & (modelled_tlb.sets - 1))", "though that page has an entry"),
    (12, "entries", "entry->page.number == page.number",
     "(uint16_t)entry->page.number == (uint16_t)page.number", "It returned an entry for page"),
    (12, "entries", " && entry->page.process == page.process", "", "It returned an entry for page"),
    (12, "entries", "tlb_forbid_access(&spaces[entry->page.process],",
     "tlb_forbid_access(current_space,", "The PTE of page"),
    (12, "entries", "tlb_drop_stale_entries(tlb_set_of(&modelled_tlb, page.number));", "",
     "should now hold"),
    (12, "entries", "frame_number(frame) == entry->frame",
     "(uint16_t)frame_number(frame) == entry->frame", "Trying: tlb_refill(process 63"),
]


def broken_rules(number, folder):
    """Only the rules, which is quicker than a grading."""
    lab = manifest.find(str(number))
    with kit.opened() as clean, cleanup.scratch_folder() as scratch:
        work = submission.read(lab, folder)
        judge = judge_of(lab, work, build(lab, work, clean, scratch), clean, 1)
        for check in lab.checks:
            for case in judge.cases(check):
                if words.only(case, "rules") and (found := judge.attempt(check, case)):
                    yield found.text


@pytest.mark.slow
@pytest.mark.parametrize("number, stem, right, wrong, message", MISTAKES,
                         ids=[f"{row[1]}: {row[4][:30]}" for row in MISTAKES])
def test_a_subtle_mistake_breaks_a_rule_and_is_told(number, stem, right, wrong, message, tmp_path):
    name = next(name for name in manifest.find(str(number)).files if name.endswith(f"/{stem}.c"))
    answer = (ROOT / name).read_text()
    assert answer.count(right) == 1
    submit(tmp_path, number, **{stem: answer.replace(right, wrong)})
    assert any(message in text for text in broken_rules(number, tmp_path))


@pytest.mark.slow
@pytest.mark.parametrize("move", ["hand = frame_after(victim);", "hand = victim;"])
def test_wsclocks_hand_may_follow_a_victim_that_was_drawn(move, tmp_path):
    answer = (ROOT / "mm/policy/wsclock.c").read_text()
    moved = answer.replace("pick_at_random();", f"pick_at_random(); {move}")
    assert moved != answer and not list(broken_rules(6, submit(tmp_path, 6, wsclock=moved)))


@pytest.mark.slow
def test_lab_10_sees_a_page_number_that_is_kept_in_16_bits(tmp_path):
    answer = (ROOT / "user/arena/pager.c").read_text()
    narrow = answer.replace("    uint32_t page;", "    uint16_t page;")
    results = grade(10, submit(tmp_path, 10, pager=narrow))
    assert narrow != answer and results["score"] < most(results) and "arena far" in said(results)


def test_each_listed_survivor_is_a_mutant():
    """A change to an answer renames its mutants, and their reasons must follow."""
    for lab in project.all_labs():
        names = {mutant.name for mutant in trials.mutants_of(lab)}
        assert survivors.listed(lab).keys() - names <= {survivors.EVERY_SURVIVOR}


@pytest.mark.slow
def test_a_hint_is_given_only_for_the_failure_that_it_suits(tmp_path):
    answer = (ROOT / "mm/evict.c").read_text()
    results = grade(3, submit(tmp_path, 3, evict=answer.replace("slot_share(frame->slot);", "")))
    assert 0 < results["score"] < most(results)
    assert "but it counts 0 users" in said(results) and "flush" not in said(results)


@pytest.mark.slow
@pytest.mark.parametrize("style", ["plain", pytest.param("unusual", marks=pytest.mark.exhaustive)])
@pytest.mark.parametrize("number", sorted(
    int(folder.name[3:]) for folder in ROOT.glob("tests/data/answers/plain/lab*")))
def test_an_answer_from_the_handout_alone_gets_full_marks(number, style, tmp_path):
    for path in (ROOT / f"tests/data/answers/{style}/lab{number}").iterdir():
        # Under its own name, the grader would take lab 8's for the answer of this checkout.
        shutil.copy(path, tmp_path / path.name.replace("own_policy", "mine"))
    results = grade(number, tmp_path)
    assert results["score"] == most(results), said(results)


@pytest.mark.slow
@pytest.mark.parametrize("number", [1, 2, 3, 4, 5, 6, 7, 9, 10])
def test_a_sample_of_the_mutants_lose_points_or_have_a_reason(number):
    every = 40 if number in (4, 5, 9, 10) else 20  # these take longest to grade
    told = call(sys.executable, "-B", "-m", "mutants", number, "--every", every, "--jobs", "1",
                env={**os.environ, "PYTHONPATH": str(ROOT / "tools"), "TRAP14_BUILD": str(BUILD)},
                timeout=1800).out
    assert int(re.search(r"(\d+) lose points", told)[1]) > 0


def test_a_manifest_of_each_version_opens_and_a_newer_one_is_refused(tmp_path, monkeypatch):
    folder = tmp_path / "labs/7-copy-on-write"
    folder.mkdir(parents=True)
    monkeypatch.setattr(manifest, "tree", lambda: tmp_path)
    for version in (1, 2):
        shutil.copy(ROOT / f"tests/data/lab-v{version}.json", folder / "lab.json")
        lab = manifest.find("7")
        assert (lab.version, lab.files) == (version, ["mm/cow.c"])
        assert sum(check.points for check in lab.checks) == 100
    (folder / "lab.json").write_text(json.dumps({"version": 3, "checks": []}))
    with pytest.raises(Failure, match="needs a newer trap14"):
        manifest.all_labs()
