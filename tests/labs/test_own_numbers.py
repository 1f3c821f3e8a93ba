"""A student's sheet is their own, the independent model confirms its key, and grade-all has it."""

import csv
import os
import re

import pytest
import quiz_student
from harness import ROOT, trap14
from labs.test_downloads import NAME, marked, table, zipped
from trap14.lab import manifest

SECRET = "correct horse battery staple"


@pytest.fixture
def secret(tmp_path):
    (tmp_path / "secret").write_text(SECRET + "\n")
    return "--secret-file", tmp_path / "secret"


def questions(lab, roster, folder, secret):
    """The sheets, in the roster's order."""
    folder.with_suffix(".csv").write_text(roster, "utf-8")
    trap14("lab", "questions", lab, folder.with_suffix(".csv"), folder, *secret)
    return [path.read_text("utf-8") for path in sorted((folder / "students").iterdir())]


def code_of(sheet):
    return re.search(r"Sheet (\w{6})", sheet)[1]


@pytest.mark.parametrize("lab", [lab.number for lab in manifest.all_labs()])
def test_the_independent_model_confirms_the_key(lab, tmp_path, secret):
    sheets = questions(lab, "Name,ID\nAda,1\nGrace,2\n", tmp_path / "out", secret)
    with (tmp_path / "out/key.csv").open(encoding="utf-8-sig") as file:
        key = list(csv.DictReader(file))
    assert code_of(sheets[0]) != code_of(sheets[1])
    for sheet in sheets:
        problems = re.split(r"## Problem \d", sheet)[1:]
        assert 1 <= len(problems) <= 2
        for number, text in enumerate(problems, 1):
            rows = [row for row in key
                    if row["sheet"] == code_of(sheet) and row["problem"].startswith(str(number))]
            solved = quiz_student.answers({"text": text, "kind": rows[0]["kind"]})
            assert [row["answer"] for row in rows] == sum(solved, [])
    assert not any(SECRET in path.read_text("utf-8") for path in (tmp_path / "out").rglob("*.*"))


@pytest.mark.slow
@pytest.mark.parametrize("roster, upload", [
    ('Student,ID,SIS User ID\n  Points Possible,,\n"Lovelace, Ada",11,s99\n',
     "lovelaceada_11_901_work.zip"),
    ("LastName,FirstName,ID,SIS User ID\n  Points Possible,,,\nLovelace,Ada,11.0,s99\n"
     "Student,Test,12.0,\n", "lovelaceada_11_901_work.zip"),
    ("username,first_name,last_name,email,section,github_id\nAda-L,Ada,Lovelace,a@x,,7\n",
     "os-lab-1_submissions_2030_03_01_T_12_00_00/os-lab-1-ada-l/work.zip"),
    ("Identifier,Full name,ID number,Status\nParticipant 11,Ada Lovelace,s99,No submission\n",
     "Ada Lovelace_11_assignsubmission_file_/work.zip"),
    ("github_username,roster_identifier,student_repository_name\nAda-L,s99,lab-1-ada-l\n",
     "lab-1-submissions/lab-1-ada-l/work.zip"),
    ("Name;Username\nAda Lovelace;ada\n", "ada.zip"),
])
def test_grade_all_puts_the_students_own_key_by_their_answers(roster, upload, tmp_path, secret):
    sheet, = questions(1, roster, tmp_path / "out", secret)
    (tmp_path / "in.zip").write_bytes(zipped({upload: zipped({
        NAME: marked("mine"), "answers.md": f"## Sheet {code_of(sheet)}\n".encode()})}))
    trap14("lab", "grade-all", "1", tmp_path / "in.zip", tmp_path / "grades.csv", *secret)
    row, = table(tmp_path / "grades.csv")
    with open(f"{row['feedback']}/sheet-key.md", encoding="utf-8") as file:
        key = file.read()
    assert sheet[sheet.index("## Problem 1"):] in key and "# Answers" in key
    assert SECRET not in key and "for sheet" not in row["problems"]


def test_answers_to_another_sheet_are_pointed_out(tmp_path, secret):
    _, graces = questions(1, "ID\nada\ngrace\n", tmp_path / "out", secret)
    (tmp_path / "in.zip").write_bytes(zipped({
        "ada.zip": zipped({"answers.md": f"Sheet {code_of(graces)}".encode()})}))
    trap14("lab", "grade-all", "1", tmp_path / "in.zip", tmp_path / "grades.csv", *secret)
    row, = table(tmp_path / "grades.csv")
    assert f"answers are for sheet {code_of(graces)}" in row["problems"]


def test_a_sheet_follows_the_secret_and_the_id_alone(tmp_path, secret):
    first, = questions(7, "Name,ID\nAda,a1\n", tmp_path / "first", secret)
    secret[1].write_text(SECRET + "\r\n", "utf-16")
    _, again = questions(7, "Name,ID\nGrace,g2\nAda King,A1\n", tmp_path / "again", secret)
    secret[1].unlink()
    trap14("lab", "secret", secret[1])
    other, = questions(7, "Name,ID\nAda,a1\n", tmp_path / "other", secret)
    assert code_of(first) == code_of(again) != code_of(other)
    assert os.stat(secret[1]).st_mode & 0o077 == 0
    assert "exists already" in trap14("lab", "secret", secret[1], status=2).err


@pytest.mark.slow
def test_a_handout_for_one_student_has_the_sheet_and_not_the_secret(tmp_path, secret):
    sheet, = questions(7, "ID\nada\n", tmp_path / "out", secret)
    trap14("lab", "handout", "7", tmp_path / "tree", "--student", "ada", *secret, timeout=900)
    assert (tmp_path / "tree/sheet.md").read_text() == sheet
    assert f"## Sheet {code_of(sheet)}" in (tmp_path / "tree/answers.md").read_text()
    assert not any(SECRET.encode() in path.read_bytes()
                   for path in (tmp_path / "tree").rglob("*") if path.is_file())


@pytest.mark.parametrize("arguments, cause", [
    ("questions 1 class out", "needs --secret-file"),
    ("questions 1 class out --secret-file none", "trap14 lab secret"),
    ("questions 1 class out --secret-file class", "could be guessed"),
    ("questions 1 class . --secret-file secret", "not an empty folder"),
    ("handout 1 out --student ada", "both"),
    (f"handout 1 out --student ada --secret-file {ROOT}/docs/tour.md", "every student's tree"),
])
def test_bad_input_names_its_cause(arguments, cause, tmp_path, secret):
    (tmp_path / "class").write_text("ID\nada\n")
    assert cause in trap14("lab", *arguments.split(" ", 6), cwd=tmp_path, status=2).err
    assert not (tmp_path / "out").exists()
