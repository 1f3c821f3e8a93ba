"""The suite must catch the classic bugs. Each is planted in a copy of the tree, and the tests that
are named here must then fail."""

import os
import shutil
import sys

import pytest

from harness import BUILD, ROOT, call

# The file, the text to replace, what to put there, and a test that must notice.
BUGS = {
    "no TLB flush after an eviction": (
        "mm/evict.c", "flush_tlb_entry(space, frame->address);", "", "test_eviction_flushes"),
    "no TLB flush after clearing R": (
        "mm/reverse_map.c", "if (*pte & PTE_PRESENT)\n        flush_tlb_entry",
        "if ((*pte & PTE_PRESENT) && bit != PTE_ACCESSED)\n        flush_tlb_entry",
        "test_clearing_r_flushes"),
    "no TLB flush after write-protecting": (
        "mm/cow.c", "flush_tlb_entry(parent, address);", "", "test_fork_flushes"),
    "an ignored dirty bit": (
        "mm/reverse_map.c", " || any_pte_has(frame, PTE_DIRTY)", "", "test_a_dirty_page"),
    "a slot freed twice": (
        "mm/frame.c", "slot_release(frame->slot);",
        "slot_release(frame->slot), slot_release(frame->slot);", "test_a_dirty_page"),
    "a frame under I/O evicted": (
        "mm/replace.c", "frame->transfer || frame->lockers", "frame->lockers",
        "test_a_frame_under"),
    "a locked frame evicted": (
        "mm/replace.c", "frame->transfer || frame->lockers", "frame->transfer", "test_a_locked"),
}


@pytest.mark.slow
@pytest.mark.parametrize("bug", BUGS)
def test_the_suite_catches(bug, tmp_path):
    name, right, wrong, test = BUGS[bug]
    tree = tmp_path / "tree"
    shutil.copytree(ROOT, tree, ignore=shutil.ignore_patterns(".*", "build", "__pycache__"))
    for part in ("kernel", "user", "sim", "settings"):  # objects keep their times, and are reused
        if (BUILD / part).exists():
            call("mkdir", "-p", tree / "build")
            call("cp", "-Rp", BUILD / part, tree / "build")
    source = (tree / name).read_text()
    assert source.count(right) == 1
    (tree / name).write_text(source.replace(right, wrong))
    call("make", "-s", "-C", tree)

    run = call(sys.executable, "-m", "pytest", "-q", "tests/paging/test_classic_bugs.py",
               "-k", test, cwd=tree, env={**os.environ, "TRAP14_BUILD": str(tree / "build")},
               status=1)
    assert "1 failed" in run.out
