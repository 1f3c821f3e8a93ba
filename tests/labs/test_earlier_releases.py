"""Lab answers that were written for an earlier release keep their marks. data/first-release/ and
data/second-release/ have those releases' own answers, as `make submit` packed them."""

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


@pytest.mark.slow
def test_an_answer_may_use_any_of_the_old_headers(tmp_path):
    with zipfile.ZipFile(SUBMISSIONS / "lab7-submission.zip") as archive:
        answer = archive.read("mm/cow.c").decode()
    includes = "".join(f'#include "mm/{name}.h"\n' for name in OLD_HEADERS)
    (tmp_path / "cow.c").write_text(includes + answer + OLD_NAMES)
    assert_full_marks(7, tmp_path)


@pytest.mark.slow
def test_an_answer_to_lab_9_may_have_the_second_releases_files_and_functions(tmp_path):
    with zipfile.ZipFile(ROOT / "tests/data/second-release/lab9-submission.zip") as archive:
        archive.extractall(tmp_path)
    loans = tmp_path / "mm/file/loans.c"  # give a helper a name that the kernel has taken since
    assert "next_loan" in loans.read_text()
    loans.write_text(loans.read_text().replace("next_loan", "unmap_file_page"))
    assert_full_marks(9, tmp_path)


def test_a_mistake_in_such_an_answer_is_reported_at_its_own_line(tmp_path):
    with zipfile.ZipFile(ROOT / "tests/data/second-release/lab9-submission.zip") as archive:
        archive.extractall(tmp_path)
    pager = tmp_path / "mm/file/pager.c"
    lines = pager.read_text().splitlines()
    pager.write_text("\n".join([*lines, "int broken = not_declared;\n"]))
    report = trap14("lab", "grade", 9, tmp_path, "--json", timeout=900).out
    assert f"pager.c:{len(lines) + 1}:" in report and "bring_in" not in report


def test_the_project_itself_includes_no_old_name():
    old = {str(path.relative_to(ROOT / "compat")) for path in (ROOT / "compat/mm").rglob("*.h")}
    assert old and not [
        (path, header) for folder in ("boot", "kernel", "mm")
        for path in (ROOT / folder).rglob("*.[ch]")
        for header in re.findall(r'#include "(.+)"', path.read_text()) if header in old]
