"""Lab answers written for the first release build by their old #include lines, and keep their
marks. data/first-release/ has that release's own answers, as `make submit` packed them."""

import json
import re
import zipfile

import pytest
from harness import ROOT, trap14

SUBMISSIONS = ROOT / "tests/data/first-release"

# Every header that mm/ had at its top, and what a student's helper might use from them.
OLD_HEADERS = """access check cow daemon evict exact fault fill frame future hold kernel_memory
    load_control memory pagetable readahead region resident sharers slots space standby swap
    swap_area transit unpaged victim virtual_time""".split()
OLD_NAMES = """
bool uses_old_names(struct frame *frame, struct space *space)
{
    swap_start();
    hide_page(space, frame->address);
    harvest_referenced(frame, space);
    return (frame->sharers & set_of(space)) && slot_users(frame->slot) < slots.free &&
           swap_is_writable() && first_of(frame->lockers) == frame->owner;
}
"""


def assert_full_marks(number, submission):
    results = json.loads(trap14("lab", "grade", number, submission, "--json", "--seed", "1",
                                timeout=900).out)
    assert results["score"] == sum(test["max_score"] for test in results["tests"]) >= 60, results


@pytest.mark.slow
@pytest.mark.parametrize("number", range(1, 9))
def test_an_answer_keeps_its_marks(number):
    assert_full_marks(number, SUBMISSIONS / f"lab{number}-submission.zip")


def test_an_answer_may_use_any_of_the_old_headers(tmp_path):
    with zipfile.ZipFile(SUBMISSIONS / "lab7-submission.zip") as archive:
        answer = archive.read("mm/cow.c").decode()
    includes = "".join(f'#include "mm/{name}.h"\n' for name in OLD_HEADERS)
    (tmp_path / "cow.c").write_text(includes + answer + OLD_NAMES)
    assert_full_marks(7, tmp_path)


def test_the_project_itself_includes_no_old_name():
    old = {f"mm/{path.name}" for path in (ROOT / "compat/mm").iterdir()}
    assert old and not [
        (path, header) for folder in ("boot", "kernel", "mm")
        for path in (ROOT / folder).rglob("*.[ch]")
        for header in re.findall(r'#include "(.+)"', path.read_text()) if header in old]
