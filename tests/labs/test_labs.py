"""The labs: what a handout holds, and what the grader makes of right, wrong and hostile work."""

import csv
import json
import os
import re
import shutil
import subprocess
import sys
import tarfile
import zipfile

import pytest

from grading import grade, most, said, submit
from harness import BUILD, ROOT, call, trap14
from trap14.lab import hollow, kit, manifest, submission
from trap14.lab.build import build
from trap14.lab.grade import judge_of

LABS = {lab.number: lab for lab in manifest.all_labs()}
EACH_LAB = pytest.mark.parametrize("number", LABS)
ON_GRADESCOPE = (1, 8, 10)  # one of each kind; the test of the autograders grades their answers
WITHOUT_MAKE = {key: value for key, value in os.environ.items() if not key.startswith("MAKE")}

POLICY = ('#include "policy.h"\nstatic frame_t choose_victim(void) {{ {} }}\n'
          'POLICY(mine, .summary = "", .choose_victim = choose_victim);\n')
OWN_POLICY_MISTAKES = [
    ((ROOT / "mm/policy/clock.c").read_text().replace("POLICY(clock,", "POLICY(mine,"),
     "LRU misses"),
    (POLICY.format("static frame_t hand; return hand = frame_after(hand);"), "not evictable"),
    (POLICY.format("return next_use() % frame_count;"), "uses next_use"),
]


@EACH_LAB
def test_the_manifest_agrees_with_the_tree_and_the_handout(number):
    lab = LABS[number]
    handout = (lab.folder / "handout.md").read_text()
    assert all((ROOT / name).is_file() for name in lab.secrets)
    assert sum(check.points for check in lab.checks) == 100
    assert all(f"| {check.name} | {check.points} |" in handout for check in lab.checks)
    for name, functions in lab.functions.items():
        hollowed = hollow.hollow((ROOT / name).read_text(), functions, lab.drop.get(name, ()))
        assert hollowed.count("not written") == len(functions)
        assert all(f"`{function}" in handout for function in functions)
        assert not any(f"{helper}(" in hollowed for helper in lab.drop.get(name, ())
                       if helper != hollow.EVERY_HELPER)
    assert all("| `{}` | {} | {} |".format(check.contest, *check.ratios) in handout
               for check in lab.checks if check.contest)
    questions = re.findall(r"^\d\. ", handout.partition("## Questions")[2], re.MULTILINE)
    assert re.findall(r"^\d\. ", (lab.folder / "notes.md").read_text(), re.MULTILINE) == questions


@EACH_LAB
def test_the_checkout_is_a_submission_of_the_answer(number):
    lab = LABS[number]
    assert submission.read(lab, ROOT) == (
        {name: (ROOT / (lab.answer or name)).read_bytes() for name in lab.files}, [], [])


@pytest.mark.parametrize("number", [n if n in (3, 4) else pytest.param(n, marks=pytest.mark.slow)
                                    for n in LABS if n not in ON_GRADESCOPE])
def test_the_checkout_gets_full_marks(number):
    results = grade(number, ROOT)
    assert results["score"] == most(results) >= 60, said(results)


@pytest.mark.skipif("LAB_REPEATS" not in os.environ, reason="set LAB_REPEATS=10 to run it")
@EACH_LAB
def test_full_marks_every_time_with_every_core_busy(number):
    burners = [subprocess.Popen([sys.executable, "-c", "while True: pass"])
               for _ in range(os.cpu_count())]
    try:
        for _ in range(int(os.environ["LAB_REPEATS"])):
            test_the_checkout_gets_full_marks(number)
    finally:
        for burner in burners:
            burner.kill()
            burner.wait()


def answer_bodies(lab):
    """Each function of the answer, unless it is a single line, which anyone might write."""
    bodies = [hollow.body_of((ROOT / name).read_text(), function)[1]
              for name, functions in lab.functions.items() for function in functions]
    return [body for body in bodies if body.count(";") > 2]


def test_no_handout_of_a_course_shows_an_answer(tmp_path):
    trap14("lab", "handout", "8", tmp_path / "tree", "--course", "all")
    files = {str(path.relative_to(tmp_path / "tree")): path.read_bytes()
             for path in (tmp_path / "tree").rglob("*") if path.is_file()}
    assert not {name for lab in LABS.values() for name in lab.secrets} & files.keys()
    assert not [name for name in files if re.search(r"notes\.md|^tests/|\.git/|teaching", name)]
    for body in (body for lab in LABS.values() for body in answer_bodies(lab)):
        lines = [line.strip().encode() for line in body.splitlines() if len(line.strip()) > 8]
        for name, contents in files.items():
            assert not all(line in contents for line in lines), f"{name} has:\n{body}"


def as_on_another_machine(tree):
    """No objects for this host, and no file modes, as after a trip through a zip file."""
    shutil.rmtree(tree / f"compiled/{os.uname().sysname}-{os.uname().machine}")
    for path in tree.rglob("*"):
        if path.is_file() and not path.is_relative_to(tree / "build"):
            path.chmod(0o644)


def make_in(tree, *arguments, **keywords):
    return call("make", "-s", "-C", tree, *arguments, env=WITHOUT_MAKE, timeout=900, **keywords)


def compare_withheld_policies_on_both_machines(tree):
    def beladys_faults():
        make_in(tree, "WERROR=1", "build/trap14", "build/trap14-sim", "build/initrd.cpio")
        rows = json.loads(call(tree / "build/trap14", "compare", "--json", "policy=fifo,lru,opt",
                               "frames=3,4", "refs=1,2,3,4,1,2,5,1,2,3,4,5").out)["results"]
        return [row["faults"] for row in rows]

    fifo = [tree / "build/trap14", "sim", "policy=fifo", "frames=1", "refs=1,2,1"]
    assert beladys_faults() == [9, 10, 10, 8, 7, 6] and call(*fifo)["faults"] == 3
    as_on_another_machine(tree)
    (tree / "build/trap14-sim").unlink()
    assert beladys_faults() == [9, 10, 10, 8, 7, 6]
    assert "use trap14 run" in call(*fifo, status=2).err


# Each takes a minute. Lab 2 has kernel files to write, and lab 4 has policies.
@pytest.mark.slow
@pytest.mark.parametrize("number", [
    n if n in (2, 4) else pytest.param(n, marks=pytest.mark.exhaustive) for n in LABS])
def test_the_untouched_handout_stops_by_name_and_gets_nothing_on_another_machine(number, tmp_path):
    lab, tree = LABS[number], tmp_path / "a student, one"
    trap14("lab", "handout", number, tree, "--course", "all")
    for name in lab.functions:
        assert not any(body in (tree / name).read_text() for body in answer_bodies(lab))
    if number == 2:  # here, so that this tree is built only once
        compare_withheld_policies_on_both_machines(tree)
    else:
        as_on_another_machine(tree)

    unwritten = rf"\w+\(\) in ({'|'.join(lab.files)}) is not written yet"
    assert re.search(unwritten, make_in(tree, "run", "WERROR=1", status=2).text)
    graded = make_in(tree, "grade", "WERROR=1").out
    assert "Score: 0/" in graded and re.search(unwritten, graded), graded

    for listing in ("--policies", "--options"):
        ours, theirs = ({json.dumps(row) for row in json.loads(call(simulator, listing).out)}
                        for simulator in (BUILD / "trap14-sim", tree / "build/trap14-sim"))
        assert ours <= theirs

    if repeat := re.search(r"Repeat it with: build/trap14 (.*rules=.*)", graded):
        again = call(tree / "build/trap14", *repeat[1].split(), status=125)
        assert re.search(unwritten, again.text)

    if (BUILD / "report.html").exists() and number == 2:  # a handout needs nothing more for it
        call(tree / "build/trap14", "run", "--kernel-file", tree / "compiled/reference.elf",
             "--html", tmp_path / "page.html", "policy=fifo", "frames=2", "refs=1,2,3,1")
        assert "<script" in (tmp_path / "page.html").read_text()

    if number in (3, 4, 10):  # with a withheld part of the kernel, withheld policies, a program
        make_in(submit(tree, number), "submit", "WERROR=1")
        own = make_in(tree, "grade", "WERROR=1").out
        assert re.search(r"Score: (\d+)/\1 ", own), own


@pytest.mark.slow
@pytest.mark.parametrize("source, message", OWN_POLICY_MISTAKES, ids=["clock", "pins", "future"])
def test_a_poor_policy_loses_points_and_is_explained(source, message, tmp_path):
    results = grade(8, submit(tmp_path, 8, mine=source))
    assert results["score"] < most(results) and message in said(results)


@pytest.mark.slow
def test_a_failure_comes_with_a_short_string_that_really_fails(tmp_path):
    answer = (ROOT / "mm/policy/clock.c").read_text()
    stuck = answer.replace("return frame;", "return hand = frame;")
    lab = LABS[4]
    work = submission.read(lab, submit(tmp_path / "work", 4, clock=stuck))
    check, = (check for check in lab.checks if check.name == "Clock")
    with kit.opened() as clean:
        judge = judge_of(lab, work, build(lab, work, clean, tmp_path / "scratch"), clean, 1)
        told = judge.score(check).explanation
    refs = re.search(r"go wrong: (\S+)\nAt reference (\d+), expected", told)
    assert int(refs[2]) == len(refs[1].split(",")) <= 9


@pytest.mark.slow
@pytest.mark.parametrize("statement, message", [
    ("this is not C;", "does not compile"),
    ("for (;;);", "never finished"),
    ('__asm__("mov $0x2000, %esp; push %eax");', "triple fault"),
    ('__asm__("out %al, $0xf4");', "before the kernel gave a result"),
    ('\n#include "/dev/zero"\n', "fill.c"),
    (f'\n#include "{ROOT}/mm/fill.c"\n', "not one of the kernel's headers"),
])
def test_broken_work_gets_a_score_and_a_reason(statement, message, tmp_path):
    broken = ('#include "mm/fill.h"\nvoid fill_page(void *contents, const struct region *region, '
              f"uint32_t page) {{ {statement} }}\n")
    results = grade(2, submit(tmp_path, 2, fill=broken))
    assert results["score"] == 0 and message in said(results)


def test_only_the_labs_own_files_count(tmp_path):
    tree = tmp_path / "tree"
    shutil.copytree(ROOT, tree, ignore=shutil.ignore_patterns(".*", "build", "__pycache__"))
    (tree / "mm/cow.c").write_text(hollow.hollow((tree / "mm/cow.c").read_text(), ["share_page"]))
    (tree / "labs/7-copy-on-write/lab.json").write_text('{"checks": []}')
    (tree / "tools/trap14/lab/grade.py").write_text("raise SystemExit(0)")
    (tree / "user/probe.c").write_text("int main(void) { return 0; }")
    (tree / "mm/cow.h").write_text("#error")
    results = grade(7, tree)
    assert (results["score"], most(results)) == (0, 70) and "share_page()" in said(results)


@pytest.mark.slow
def test_a_folder_of_submissions_becomes_a_spreadsheet(tmp_path):
    inbox, answer = tmp_path / "inbox", ROOT / "mm/pagetable.c"
    submit(inbox / "=cmd|folder", 1)
    with zipfile.ZipFile(inbox / "flat, with CRLF.zip", "w") as zipped:
        zipped.writestr("pagetable.c", "\ufeff" + answer.read_text().replace("\n", "\r\n"))
    with tarfile.open(inbox / "nested.tar.gz", "w:gz") as tar:
        tar.add(answer, "./work/lab1/mm/pagetable.c")
    (inbox / "link").mkdir()
    (inbox / "link/pagetable.c").symlink_to(answer)
    (inbox / "damaged.zip").write_bytes(b"PK\3\4 and no more")

    trap14("lab", "grade-all", "1", inbox, tmp_path / "grades.csv", timeout=900)
    with (tmp_path / "grades.csv").open(newline="") as file:
        rows = {row["submission"]: row for row in csv.DictReader(file)}
    assert {name: row["score"] for name, row in rows.items()} == {
        "'=cmd|folder": "60", "flat, with CRLF.zip": "60", "nested.tar.gz": "60", "link": "0",
        "damaged.zip": "0"}
    assert "cannot be read" in rows["damaged.zip"]["problems"]


@pytest.mark.slow
def test_the_gradescope_archives_write_valid_results(tmp_path):
    """They differ only in labs/, so one build of the rest serves them all."""
    top = tmp_path / "autograder"

    def autograde(label, loose_files, is_set_up=False):
        trap14("lab", "gradescope", label, tmp_path / "autograder.zip")
        for folder in (top / "source/trap14/labs", top / "submission", top / "results"):
            shutil.rmtree(folder, ignore_errors=True)
        top.mkdir(exist_ok=True)
        call("unzip", "-q", "-o", tmp_path / "autograder.zip", "-d", top / "source")
        for path in (top / "source").rglob("*.sh"):  # Gradescope keeps no file modes
            path.chmod(0o644)
        shutil.copy(top / "source/run_autograder", top)
        (top / "submission").mkdir()
        for path in loose_files:
            shutil.copy(path, top / "submission")

        if is_set_up and shutil.which("apt-get"):
            call("bash", top / "source/setup.sh", timeout=900, env=environment)
        call(top / "run_autograder", cwd=top, timeout=900, env=environment)
        return json.loads((top / "results/results.json").read_text())

    environment = {key: value for key, value in WITHOUT_MAKE.items() if key != "TRAP14_BUILD"}
    for lab in (LABS[number] for number in ON_GRADESCOPE):
        answer = [ROOT / name for name in lab.secrets & {*lab.files, lab.answer}]
        results = autograde(lab.number, answer, is_set_up=lab.number == 1)
        assert results["score"] == sum(test["score"] for test in results["tests"]) == most(results)
        assert most(results) == sum(check.points for check in lab.checks if check.automatic) >= 60
    pager = (ROOT / "labs/11-project/answer").iterdir()
    assert autograde("project.1", pager, is_set_up=True)["score"] == 16


def test_bad_requests_name_the_cause(tmp_path):
    (tmp_path / "precious").write_text("")
    assert "not an empty folder" in trap14("lab", "handout", "1", tmp_path, status=2).err
    assert "1 2 3 4 5 6 7 8 9 10" in trap14("lab", "grade", "99", tmp_path, status=2).err
    assert "no folder or archive" in trap14("lab", "grade", "1", tmp_path / "no", status=2).err
    assert len(trap14("lab", "list").out.splitlines()) == len(LABS) + 1  # and the project
