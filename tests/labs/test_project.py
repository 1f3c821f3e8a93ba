"""The term project: its tree, and what the grader makes of the answer and of typical mistakes."""

import csv
import json
import os
import re
import shutil
import zipfile

import pytest

from harness import BUILD, ROOT, call, trap14
from mutants import project_trials, trials
from trap14.lab import project, project_tree, submission

FOLDER = ROOT / "labs/11-project"
LAB = project.find("project")
ANSWER = {f"vm/{path.name}": path.read_text() for path in (FOLDER / "answer").iterdir()}
WITHOUT_MAKE = {key: value for key, value in os.environ.items()
                if not key.startswith("MAKE") and key != "TRAP14_BUILD"}

# The file, its text to replace, what to put there, the check that must fail, and what it must say.
MISTAKES = {
    "no flush": ("mmu.c", "invlpg(mapping->address);", ";", "Rights", "was allowed"),
    "no flush of R": ("mmu.c", "    flush(mapping);", "if (!*entry) flush(mapping);",
                      "Replacement", "at most 1500"),
    "FIFO": ("evict.c", "!page->referenced && ", "", "Replacement", "at most 1500"),
    "eager loading": (
        "fault.c", "    struct mapping *mapping = find_mapping(space, page_down(address), &area);",
        "for (uint32_t at = area.start; at < area.end && at < area.start + 0x40000; at += 4096) {"
        "struct mapping *other = find_mapping(space, at, &area);"
        "if (other && bring_in(other, &area, false) == PAGER_DONE) mmu_open(other, false); }"
        "struct mapping *mapping = find_mapping(space, page_down(address), &area);",
        "Lazy loading", "frames in use"),
    "stack slack": ("fault.c", "SLACK    256", "SLACK 257", "The stack", "grew the stack"),
    "no stack limit": ("fault.c", "address < STACK_LIMIT || ", "", "The stack", "grew the stack"),
    "any area grows": ("fault.c", "!area->stack || ", "", "The stack", "not a page below"),
    "always written": ("evict.c", "    if (page->modified)\n        write_out(page);",
                       "if (page->modified || page->slot != NO_SLOT) write_out(page);",
                       "Only modified", "pages written to swap"),
    "leaked slot": ("page.c", "if (page->slot != NO_SLOT)",
                    "if (page->slot != NO_SLOT && !page->frame)", "Slots come back",
                    "out of memory"),
    "leaked table": ("pager.c", "    mmu_free_tables(space);", "", "Children leave",
                     "kernel pages were still allocated"),
    "leaked first table": ("mmu.c", "i = 0;", "i = 1;", "Children leave",
                           "kernel pages were still allocated"),
    "write before unmap": (
        "evict.c", re.search(r"(?s)    for_each_user \(mapping, page\)\n        mmu_close.*?"
                             r"if \(!page->modified\) \{", ANSWER["vm/evict.c"])[0],
        "if (page->modified) write_out(page);"
        "if (!page->modified) { for_each_user (mapping, page) mmu_close(mapping);"
        "page->modified = false;", "Pages on their way", "holds 0x|bad access"),
    "freed in transit": ("page.c", " || page->busy)", ")", "Pages on their way",
                         "panic|FAILED"),
    "left in transit": ("evict.c", "page_free_if_unused(page);", ";", "Pages on their way",
                        "out of memory|still allocated"),
    "copy not dirty": ("fault.c", "own->modified = true;", "", "A copy that", "holds 0x"),
    "refusal ignored": ("fault.c", "if (!own)", "if (false)", "Kernel memory", "panic"),
    "leak at a refusal": ("fault.c", "page_free_if_unused(page);", ";", "Kernel memory",
                          "blocks were still allocated"),
    "one lock": ("fault.c", "admitted >= frame_count / FRAMES_A_FAULT", "admitted", "Others run",
                 "could not go on"),
    "no turns": ("fault.c", "admitted >= frame_count / FRAMES_A_FAULT", "false",
                 "Every instruction", "starving"),
    "no last resort": ("evict.c", "if (victim)", "if (true)", "Memory and swap", "panic"),
    "no footprint": ("pager.c", "return pages;", "return 0;", "Memory and swap", "pager_footprint"),
    "no footprint in milestone 1": ("pager.c", "return pages;", "return 0;", "Lazy loading",
                                    r"pager_footprint\(\) returned 0"),
    "offset in 16 bits": ("fault.c", "uint32_t offset", "uint16_t offset", "First touch",
                          "of a mapped file"),
    "read error ignored for a copy": (
        "fault.c", "!fill(frame->contents, mapping, area)",
        "!fill(frame->contents, mapping, area) && !(write && page_is_shared(mapping->page))",
        "Read errors", "writes to a shared page in swap"),
    "skips too far": ("mappings.c", "TABLE_SPAN - *address", "TABLE_SPAN + *address", "Unmapping",
                      "begin in the middle of 4 MiB with no page table"),
    "growth stays locked": ("fault.c", "    area_from(space, address, area);\n", "", "Locked",
                            "out of memory"),
    "used after return": ("evict.c", "    if (!page->modified) {",
                          "page_free_if_unused(page); if (!page->modified) {", "Pages on their way",
                          "panic"),
    "locks ignored": ("evict.c", "if (mapping->locked)", "if (false)", "Locked", "locked ones"),
    "read error ignored": ("fault.c", "return done;", "return true;", "Read errors",
                           "FAILED|killed"),
    "write error ignored": ("evict.c", "        page->slot = NO_SLOT;", "page->modified = false;",
                            "Write errors", "FAILED|killed"),
}


def write_zip(path, files):
    with zipfile.ZipFile(path, "w") as archive:
        for name, text in files.items():
            archive.writestr(name, text)
    return path


def sources_of(path):
    work = submission.read(LAB, path)
    return {name: text.decode() for name, text in work.sources.items()}, work.problems


def test_the_handout_and_the_template_give_the_points_of_the_manifest():
    rows = re.findall(r"(?m)^\| (\d) \| (.+?) \| (\d+) \| (?:`make|Your)",
                      (FOLDER / "handout.md").read_text())
    assert rows == [(number, check.name, str(check.points)) for number in "1234"
                    for check in project.find(f"project.{number}").checks]
    assert sum(check.points for check in LAB.checks) == 100
    parts = re.findall(r"\((\d) points\)", (FOLDER / "design.md").read_text())
    assert sum(map(int, parts)) == LAB.checks[-1].points


def test_every_trial_is_graded():
    cases = " ".join(case for check in LAB.checks for case in check.cases)
    for program in (FOLDER / "user").glob("*.c"):
        listed = "".join(re.findall(r'"(.*?)"', program.read_text().partition("run_trial(")[2]))
        assert "|" in listed
        assert [name for name in listed.split("|") if f"{program.stem} {name} " not in cases] == []


def test_an_unknown_milestone_is_refused(tmp_path):
    assert "1 2 3 4" in trap14("lab", "grade", "project.5", tmp_path, status=2).err


def test_the_files_are_those_of_the_nearest_vm_folder(tmp_path):
    handed_in = {"me/vm/a.c": "a", "me/vm/a.h": "h", "me/vm/part-2.c": "2", "me/vm/part-3.c": "3",
                 "me/old/vm/b.c": "b", "me/kernel/exec.c": "", "me/vm/notes.txt": ""}
    assert sources_of(write_zip(tmp_path / "work.zip", handed_in)) == (
        {"vm/a.c": "a", "vm/a.h": "h", "vm/part-2.c": "2", "vm/part-3.c": "3"}, [])


def test_loose_files_count_and_their_latest_copies_win(tmp_path):
    handed_in = {"pager.c": "old", "pager-1.c": "new", "frames.h": "h"}
    assert sources_of(write_zip(tmp_path / "work.zip", handed_in)) == (
        {"vm/pager.c": "new", "vm/frames.h": "h"}, [])


def test_two_attempts_are_not_mixed(tmp_path):
    write_zip(tmp_path / "project.zip", {"vm/pager.c": "old", "vm/dropped.c": "old"})
    write_zip(tmp_path / "project (1).zip", {"vm/pager.c": "new"})
    assert sources_of(tmp_path) == ({"vm/pager.c": "new"}, [])


@pytest.mark.parametrize("files, said", [
    ({"kernel/exec.c": "", "lib/elf.c": ""}, "no .c file"), ({"vm/only.h": ""}, "no .c file"),
    ({f"vm/{number}.c": "" for number in range(101)}, "more than 100")])
def test_a_submission_without_a_pager_says_so(tmp_path, files, said):
    assert said in sources_of(write_zip(tmp_path / "work.zip", files))[1][0]


def test_the_tree_has_none_of_our_pager():
    sources = [name for name in project_tree.given(LAB) if re.match(r"mm/.*\.c$", name)]
    assert sorted(sources) == ["mm/space/kernel_memory.c", "mm/space/regions.c", "mm/swap/area.c"]


def global_names(objects, *flags):
    return set(re.findall(r"(?m) [A-Z] (\w+)$", call("nm", "-g", *flags, *objects).out))


def test_the_tree_has_all_that_its_kernel_uses():
    """If this fails, make the call from kernel/subsystems/; kernel/memory_manager.h says how."""
    files = project_tree.given(LAB)
    objects = [path for name in files if name.endswith((".c", ".S"))
               for path in [(BUILD / "kernel" / name).with_suffix(".o")]
               if path.exists() and not name.startswith("labs/")]
    wanted = global_names(objects, "--undefined-only") - global_names(objects, "--defined-only")
    given = "".join(text.decode() for name, text in files.items()
                    if re.search(r"/given/.*c$", name))
    defined = {*re.findall(r"\w+", " ".join(re.findall(r"(?m)^(?!static)\w[^(=\n]*", given))),
               *re.findall(r"(\w+) =", files["linker.ld"].decode())}
    assert "memory_on_fault" in wanted
    assert {name for name in wanted - defined if not name.startswith("__")} == set()


@pytest.mark.slow
def test_a_student_goes_from_the_handout_to_full_marks(tmp_path):
    tree = tmp_path / "a student"
    trap14("lab", "handout", "project", tree)
    names = {str(path.relative_to(tree)) for path in tree.rglob("*") if path.is_file()}
    assert not [name for name in names
                if re.search(r"answer/|notes\.md|^mm/(policy/)?\w+\.c$|arena|tour\.md", name)]

    def make(*words, status=0):
        return call("make", "-s", "-j2", *words, cwd=tree, env=WITHOUT_MAKE, status=status,
                    timeout=900)

    assert "pager_init() in vm/pager.c is not written yet" in make("run", status=2).err
    assert "Score: 0/16 " in make("grade", "MILESTONE=1", "SEED=1").out
    reference = ["build/trap14", "run", "--kernel-file", "compiled/reference.elf", "frames=16"]
    run = call(*reference, "--", "scan", "40", cwd=tree, env=WITHOUT_MAKE)
    assert run["swap_out"] >= 40 - 16 and "evictions" not in run.lines("result")[0]
    assert "has no policy=" in call(*reference, "policy=clock", "--", "scan", cwd=tree,
                                    env=WITHOUT_MAKE, status=2).err
    assert "has no --html" in call(*reference, "--html", "page.html", "--", "scan", cwd=tree,
                                   env=WITHOUT_MAKE, status=2).err

    shutil.copytree(FOLDER / "answer", tree / "vm", dirs_exist_ok=True, copy_function=shutil.copy)
    assert "has changed since the last build" in call(
        "build/trap14", "run", "--", "scan", cwd=tree, env=WITHOUT_MAKE, status=125).err
    assert "probe: ok" in make("run").out
    assert "design.md" in make("submit").out
    (tmp_path / "class").mkdir()
    shutil.move(tree / "project-submission.zip", tmp_path / "class/ada.zip")
    write_zip(tmp_path / "class/bob.zip", {"vm/pager.c": (FOLDER / "starter.c").read_text()})
    trap14("lab", "grade-all", "project", tmp_path / "class", tmp_path / "grades.csv",
           "--seed", "1", timeout=900)
    with (tmp_path / "grades.csv").open(newline="", encoding="utf-8-sig") as table:
        assert [(row["score"], row["max_score"]) for row in csv.DictReader(table)] == [
            ("80", "80"), ("0", "80")]
    assert list(tmp_path.glob("grades-feedback/ada*/design.md"))


@pytest.mark.slow
@pytest.mark.parametrize("mistake", MISTAKES)
def test_a_mistake_loses_the_points_of_its_check(tmp_path, mistake):
    name, right, wrong, title, said = MISTAKES[mistake]
    assert ANSWER[f"vm/{name}"].count(right) == 1
    mutant = trials.Mutant(name, ANSWER[f"vm/{name}"].replace(right, wrong), mistake)
    check, = (check for check in LAB.checks if check.name.startswith(title))
    with project.kit_for(LAB) as clean:
        kernel = project_trials.kernel_with(LAB, mutant, clean, tmp_path)
        score = project.score(check, kernel, clean, 1)
    assert score.points == 0
    assert re.search(said, score.explanation) and "Repeat it with" in score.explanation


@pytest.mark.slow
def test_another_design_gets_full_marks_and_is_not_taken_for_a_copy(tmp_path):
    """A model wrote it from the student's tree: a hash table, page objects and two lists."""
    shutil.copytree(ROOT / "tests/data/answers/project", tmp_path / "class/ada/vm")
    trap14("lab", "grade-all", "project", tmp_path / "class", tmp_path / "grades.csv",
           "--seed", "1", timeout=900)
    with (tmp_path / "grades.csv").open(newline="", encoding="utf-8-sig") as table:
        assert [(row["score"], row["alike"]) for row in csv.DictReader(table)] == [("80", "")]


@pytest.mark.slow
def test_a_pager_may_use_the_names_of_ours(tmp_path):
    """Those of the whole kernel, other than what pager.h and its headers declare."""
    declared = "".join((ROOT / name).read_text() for name in (
        "lib/base.h", "lib/output.h", "lib/string.h", "kernel/cpu/thread.h",
        "labs/11-project/pager.h"))
    taken = set(re.findall(r"\w+\b(?=[(;,[]|\)\()", declared + "".join(ANSWER.values())))
    names = global_names((BUILD / "kernel").rglob("*.o"), "--defined-only") - taken
    assert {"slots", "spaces", "page_copy", "lock_acquire", "memory_start"} <= names
    files = {**ANSWER, "vm/names.c": "".join(f"int {name} = 1;\n" for name in names)}
    results = json.loads(trap14("lab", "grade", "project.1", write_zip(tmp_path / "a.zip", files),
                                "--json", "--seed", "2", timeout=900).out)
    assert results["score"] == 16, results


def test_the_autograder_grades_the_milestone_that_it_was_made_for(tmp_path):
    assert "22 points" in trap14("lab", "gradescope", "project.2", tmp_path / "grader.zip").out
    with zipfile.ZipFile(tmp_path / "grader.zip") as archive:
        assert b"lab grade 11.2 " in archive.read("run_autograder")
        needed = {f"trap14/{name}" for name in project_tree.given(LAB)
                  if not name.startswith("user/milestone")}
        assert needed <= set(archive.namelist())
        assert "trap14/labs/11-project/user/milestone1.c" in archive.namelist()
