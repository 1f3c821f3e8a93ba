"""grade-all on what Canvas, Moodle and the two Classrooms give an instructor: nobody is lost."""

import base64
import csv
import io
import json
import os
import shutil
import sys
import tarfile
import zipfile

import pytest
from harness import ROOT, call, trap14
from trap14.course import archives, roster
from trap14.lab import hollow, manifest, project, submission

LAB = manifest.find("1")
SOURCE, = LAB.files
NAME = os.path.basename(SOURCE)
RIGHT = (ROOT / SOURCE).read_bytes()
UNTOUCHED = hollow.hollow(RIGHT.decode(), LAB.functions[SOURCE]).encode()
FULL = str(sum(check.points for check in LAB.checks if check.automatic))


def marked(word):
    """Work that shows in its row that it was the one compiled, and needs no boot."""
    return f"#error {word}\n".encode()


def zipped(files, year=2030):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w") as archive:
        for name, contents in files.items():
            archive.writestr(zipfile.ZipInfo(name, (year, 1, 1, 0, 0, 0)), contents,
                             zipfile.ZIP_DEFLATED)
    return data.getvalue()


def tarred(files, mode="w:gz"):
    data = io.BytesIO()
    with tarfile.open(fileobj=data, mode=mode) as archive:
        for name, contents in files.items():
            member = tarfile.TarInfo(name)
            member.size = len(contents)
            archive.addfile(member, io.BytesIO(contents))
    return data.getvalue()


def table(path):
    with path.open(newline="", encoding="utf-8") as file:
        return list(csv.DictReader(file))


def grade_all(download, expected, *flags):
    """Each id has one row, with the lateness and the words expected."""
    grades = download.parent / "grades.csv"
    trap14("lab", "grade-all", "1", download, grades, *flags, timeout=900)
    rows = {row["id"]: row for row in table(grades)}
    assert sorted(row["id"] for row in table(grades)) == sorted(expected)
    for key, (late, words) in expected.items():
        assert rows[key]["late"] == late and words in rows[key]["problems"], rows[key]
        with open(f"{rows[key]['feedback']}/feedback.txt", encoding="utf-8") as feedback:
            assert words in feedback.read()
    return rows


@pytest.mark.slow
def test_canvas(tmp_path):
    work = {SOURCE: RIGHT, "answers.md": b"Because.", "plot.svg": b"<svg/>", "docs/a.png": b""}
    (tmp_path / "submissions.zip").write_bytes(zipped({
        "lovelaceada_11_901_lab1-submission.zip": zipped(work),
        "lovelaceada_11_902_photos.zip": zipped({"board.jpg": b"jpg"}),
        f"hoppergrace_LATE_12_903_{NAME}": marked("first"),
        f"hoppergrace_LATE_12_904_{NAME[:-2]}-1.c": marked("second"),
        "turingalan_13_905_all.zip": zipped({"in/a.tgz": tarred({SOURCE: marked("nested")})}),
        "kayalan_14_906_lab1.zip": zipped({}),
        "wirthniklaus_late_15_907_lab1.zip": b"PK\3\4 and no more",
        "knuthdon_16_text.html": b"<p>Sorry</p>",
        "=cmd_17_908_out.zip": zipped({f"../../{SOURCE}": RIGHT}),
        "bombbo_18_909_big.zip": zipped({SOURCE: RIGHT, "zeros": bytes(archives.MOST_BYTES)}),
    }))
    (tmp_path / "roster.csv").write_text(
        "Student,ID,SIS User ID,SIS Login ID,Section\n    Points Possible,,,,\n"
        '"Lovelace, Ada",11,,,A\n"Ritchie, Dennis",19,,,A\n')
    rows = grade_all(tmp_path / "submissions.zip", {
        "11": ("no", ""), "12": ("yes", "#error second"), "13": ("no", "#error nested"),
        "14": ("no", "is not in the submission"), "15": ("yes", "cannot be read"),
        "16": ("no", "is not in the submission"), "17": ("no", "outside its folder"),
        "18": ("no", "more than 256 MiB"), "19": ("", "nothing was handed in"),
    }, "--roster", tmp_path / "roster.csv")
    assert {key for key in rows if rows[key]["score"] != "0"} == {"11"}
    assert sorted(os.listdir(rows["11"]["feedback"])) == [
        "answers.md", "board.jpg", "feedback.txt", NAME, "plot.svg"]
    imported = {row["ID"]: (row["Student"], row["Lab 1"])
                for row in table(tmp_path / "grades-canvas.csv")}
    assert imported == {"": ("Points Possible", "100"), "11": ("Lovelace, Ada", FULL)}
    assert rows["17"]["student"] == "'=cmd" and "no student with" in rows["17"]["problems"]


def test_moodle(tmp_path):
    (tmp_path / "OS-Lab 1-77.zip").write_bytes(zipped({
        "Zoë Ng_21_assignsubmission_file_/a.zip": zipped({SOURCE: marked("newer")}, 2031),
        "Zoë Ng_21_assignsubmission_file_/b.zip": zipped({SOURCE: marked("older")}),
        "Zoë Ng_21_assignsubmission_file_/c.zip": zipped({SOURCE: UNTOUCHED}, 2032),
        "Zoë Ng_21_assignsubmission_onlinetext_/onlinetext.html": b"Hello",
        "Zoë Ng_22_assignsubmission_file/a.zip": zipped({"b.zip": zipped({NAME: marked("in")})}),
        f"Al Bo_23_assignsubmission_file_{NAME}": marked("flat"),
        "Cy Do_24_assignsubmission_file_/": b"",
        "Ed Fu_25_assignsubmission_file_/work.rar": b"Rar!",
        f"Gi Ho_26_assignsubmission_file_/../../{NAME}": RIGHT,
    }))
    (tmp_path / "worksheet.csv").write_text(
        '\ufeffIdentifier,"Full name",Status,Grade\n'
        '"Participant 21","Zoë Ng","Submitted for grading - 2 hours late",\n'
        '"Participant 22","Zoë Ng","Submitted for grading",\n'
        '"Participant 23","Al Bo",,\n"Participant 24","Cy Do",,\n'
        '"Participant 25","Ed Fu",,\n"Participant 26","Gi Ho",,\n'
        '"Participant 27","Io Ju","No submission",\n', "utf-8")
    rows = grade_all(tmp_path / "OS-Lab 1-77.zip", {
        "21": ("yes", "#error newer"), "22": ("no", "#error in"), "23": ("", "#error flat"),
        "24": ("", "empty"), "25": ("", "cannot be read"), "26": ("", "outside their folder"),
        "27": ("", "nothing was handed in"),
    }, "--roster", tmp_path / "worksheet.csv")
    assert "taken from a.zip" in rows["21"]["problems"]
    assert "onlinetext.html" in os.listdir(rows["21"]["feedback"])
    assert [row["Identifier"] for row in table(tmp_path / "grades-moodle.csv")] == [
        f"Participant {key}" for key in rows if key != "27"]


@pytest.mark.skipif(not shutil.which("git"), reason="git is not installed")
def test_github_classroom(tmp_path):
    def repository(user, files, day):
        folder = tmp_path / f"lab-1-submissions/lab-1-{user}"
        folder.mkdir(parents=True)
        for name, contents in files.items():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            (folder / name).write_bytes(contents)
        call("git", "init", "-q", folder)
        call("git", "-C", folder, "-c", "user.name=a", "-c", "user.email=a@localhost", "commit",
             "--allow-empty", "-m", "Work",
             env={**os.environ, "GIT_COMMITTER_DATE": f"2030-03-0{day}T12:00:00Z"})

    repository("ada", {SOURCE: marked("tree"), "old.zip": zipped({SOURCE: marked("old")}, 2090)}, 1)
    repository("grace-h", {"work.zip": zipped({f"lab1/{SOURCE}": marked("zipped")})}, 3)
    repository("alan", {}, 1)
    repository("don", {"work.tar.gz": tarred({SOURCE: RIGHT})[:100]}, 1)
    expected = {"ada": ("no", "#error tree"), "grace-h": ("yes", "#error zipped"),
                "alan": ("no", "empty"), "don": ("no", "cannot be read")}
    grade_all(tmp_path / "lab-1-submissions", expected, "--due", "2030-03-02T00:00Z")

    (tmp_path / "roster.csv").write_text(
        "github_username,roster_identifier,student_repository_name,submission_timestamp\n"
        "ada,Ada L,lab-1-ada,2030-03-05 08:00:00 UTC\nken,Ken T,lab-1-ken,\n")
    expected.update(ada=("yes", "#error tree"), ken=("", "nothing was handed in"))
    rows = grade_all(tmp_path / "lab-1-submissions", expected, "--due", "2030-03-02T00:00Z",
                     "--roster", tmp_path / "roster.csv")
    assert rows["ada"]["student"] == "Ada L" and "grades-feedback-2/" in rows["ada"]["feedback"]


def test_a_teams_members_each_get_its_grade_and_its_files(tmp_path):
    code = "".join(f"int f{n}(int x) {{ return x * {n} + f{n}(x - {n}); }}\n" for n in range(40))
    (tmp_path / "all.zip").write_bytes(zipped({
        f"Team A_3_assignsubmission_file/{NAME}": marked("of_a") + code.encode(),
        "Default group_assignsubmission_file/work.zip": zipped({NAME: marked("of_the_rest")})}))
    (tmp_path / "worksheet.csv").write_text(
        "Identifier,Full name,Status,Group\nParticipant 1,Ada,,Team A\nParticipant 2,Bo,,Team A\n"
        "Participant 3,Cy,,Team B\nParticipant 4,Di,,Default group\n")
    rows = grade_all(tmp_path / "all.zip", {
        "1": ("", "#error of_a"), "2": ("", "#error of_a"), "3": ("", "nothing was handed in"),
        "4": ("", "#error of_the_rest")}, "--roster", tmp_path / "worksheet.csv")
    assert [row["imported"] for row in rows.values()] == ["yes", "yes", "no", "yes"]
    assert NAME in os.listdir(rows["2"]["feedback"]) and not rows["2"]["similarity"]


def test_an_anonymous_students_files_are_graded_together(tmp_path):
    (tmp_path / "all.zip").write_bytes(zipped({
        f"anon_Ab3dE_9001_{NAME}": marked("one"), "anon_Ab3dE_9002_answers.md": b"Because.",
        f"LATE_anon_Zz9Qp_9003_{NAME}": marked("two")}))
    rows = grade_all(tmp_path / "all.zip", {"Ab3dE": ("no", "#error one"),
                                            "Zz9Qp": ("yes", "#error two")})
    assert "answers.md" in os.listdir(rows["Ab3dE"]["feedback"])
    assert not (tmp_path / "grades-canvas.csv").exists()


def test_a_projects_files_belong_together_though_canvas_numbers_each():
    piles = [archives.Pile(name, [archives.Member(name, open=lambda text=text: io.BytesIO(text))],
                           upload) for name, text, upload in [
        ("pager.c", b"old", 901), ("swap.c", b"swap", 902), ("pager.c", b"new", 950)]]
    assert submission.gather(project.find("project"), piles)[0].sources == {
        "vm/pager.c": b"new", "vm/swap.c": b"swap"}


def test_an_archive_beside_its_own_folder_is_one_student(tmp_path):
    (tmp_path / "all.zip").write_bytes(zipped({
        "ada.zip": zipped({SOURCE: marked("zip")}), f"ada/{SOURCE}": marked("folder"),
        f"bo/{NAME.title()}.txt": marked("notepad"), "Thumbs.db": b"", "desktop.ini": b""}))
    trap14("lab", "grade-all", "1", tmp_path / "all.zip", tmp_path / "grades.csv", timeout=900)
    ada, bo = table(tmp_path / "grades.csv")
    assert "#error folder" in ada["problems"] and "#error notepad" in bo["problems"]


def test_a_class_is_never_graded_as_one_student(tmp_path):
    download = zipped({f"ada_11_901_{NAME}": RIGHT, f"bo_12_902_{NAME}": RIGHT})
    (tmp_path / "twice.zip").write_bytes(zipped({"submissions.zip": download}))
    run = trap14("lab", "grade-all", "1", "twice.zip", "grades.csv", cwd=tmp_path, status=2)
    assert "the download is submissions.zip" in run.err


def test_the_roster_of_another_class_is_refused(tmp_path):
    (tmp_path / "all.zip").write_bytes(zipped({f"ada_11_901_{NAME}": RIGHT}))
    (tmp_path / "roster.csv").write_text("Student,ID\nAda,s99\n")
    assert "nobody in the roster" in trap14("lab", "grade-all", "1", "all.zip", "grades.csv",
                                            "--roster", "roster.csv", cwd=tmp_path, status=2).err


@pytest.mark.parametrize("text, encoding", [
    ("Lab 1\n\nIDENTIFIER ; Full Name ; Status\nParticipant 21;Zoë;Submitted - late\n", "cp1252"),
    ("Identifier\tFull name\tStatus\rParticipant 21\tZoë\tSubmitted - late\r", "utf-16-le"),
])
def test_a_roster_may_have_been_through_a_spreadsheet(text, encoding, tmp_path):
    (tmp_path / "roster.csv").write_bytes(text.encode(encoding))
    student, = roster.read(str(tmp_path / "roster.csv")).students
    assert (student.name, student.id, student.site, student.late) == ("Zoë", "21", "moodle", True)


def nested(depth):
    return zipped({"in.zip": nested(depth - 1)} if depth else {SOURCE: RIGHT})


@pytest.mark.parametrize("make, reason", [
    (lambda: tarred({"zeros": bytes(2 << 20), SOURCE: RIGHT}, "w:xz"), "unpacks to more"),
    (lambda: tarred({"x" * (2 << 20): b"", SOURCE: RIGHT}), "unpacks to more"),
    (lambda: zipped({f"{n}.zip": zipped({"0": bytes(600_000)}) for n in (1, 2)}), "to more"),
    (lambda: tarred({f"/etc/{NAME}": RIGHT}), "outside its folder"),
    (lambda: zipped({f"..\\{NAME}": RIGHT}), "outside its folder"),
    (lambda: nested(4), "inside 4 other archives"),
])
def test_a_hostile_archive_is_refused(make, reason, tmp_path, monkeypatch):
    monkeypatch.setattr(archives, "MOST_BYTES", 1 << 20)
    (tmp_path / "work.zip").write_bytes(make())
    work = submission.read(LAB, tmp_path / "work.zip")
    assert not work.sources and reason in " ".join(work.notes)


@pytest.mark.parametrize("pack", [zipped, tarred, lambda files: tarred(files, "w")])
def test_damage_anywhere_in_an_archive_is_only_a_reason(pack, tmp_path):
    whole = pack({SOURCE: b"int x;\n", "answers.md": b"Because."})
    for at in range(min(len(whole), 600)):
        for data in (whole[:at], whole[:at] + bytes([whole[at] ^ 0xff]) + whole[at + 1:]):
            (tmp_path / "work.zip").write_bytes(data)
            work = submission.read(LAB, tmp_path / "work.zip")
            assert work.sources or work.problems


def test_classrooms_reporter_gets_the_score(tmp_path):
    (tmp_path / NAME).write_bytes(marked("mine"))
    key, _, value = trap14("lab", "grade", "1", tmp_path, "--classroom").out.partition("=")
    result = json.loads(base64.b64decode(value))
    assert (key, result["status"], str(result["max_score"])) == ("result", "fail", FULL)
    assert all(test["score"] == 0 and "#error mine" in test["message"] for test in result["tests"])


def test_classroom_50s_autograder_writes_whole_numbers(tmp_path):
    """The fields are those of "The result.json contract" in Classroom 50's manual."""
    (tmp_path / NAME).write_bytes(marked("mine"))
    graded = json.loads(trap14("lab", "grade", "1", tmp_path, "--json").out)
    graded["tests"][0]["score"] = 7.6
    (tmp_path / "graded").write_text(json.dumps(graded))
    (tmp_path / "Makefile").write_text("grade:\n\t@test $(GRADE_FLAGS) = --json && cat graded\n")
    (tmp_path / "tools/setup").mkdir(parents=True)
    (tmp_path / "tools/setup/deps.sh").touch()
    given = {"CLASSROOM": "os", "ASSIGNMENT": "lab-1", "SUBMISSION_TAG": "submit/1",
             "COMMIT_URL": "commit", "RELEASE_URL": "release"}
    call(sys.executable, ROOT / "labs/classroom50/autograder.py", cwd=tmp_path,
         env={**os.environ, **given})
    result = json.loads((tmp_path / "result.json").read_text())
    assert result.keys() == {"schema", "classroom", "assignment", "submission", "commit", "release",
                             "review", "datetime", "score", "max-score", "tests"}
    assert (result["schema"], repr(result["score"]), str(result["max-score"])) == (
        "classroom50/result/v1", "7", FULL)
    assert result["tests"][0].keys() >= {"test-name", "passed", "score", "max-score"}
    assert "#error mine" in (tmp_path / "release-body.md").read_text()
