"""Answer forms: filled in by the independent model, and marked for one student or for a class."""

import html
import json
import re
import shutil

import pytest
import quiz_student
from harness import ROOT, trap14
from labs.test_downloads import table, zipped

from trap14.quiz import form, key_file, verdicts

DATA = ROOT / "tests/data/homework-v1"
LINE = re.compile(r"^Q(?!.*optional).*: $", re.MULTILINE)
GRADEBOOK = ("Student,ID,SIS User ID,SIS Login ID,Section,Paging homework (7),Lab 1 (8)\n"
             "    Points Possible,,,,,2.00,100.00\n"
             '"Lovelace, Ada",101,1001,ada,A,,\n"Hopper, Grace",102,1002,grace,A,,\n'
             '"Wang, Wei",103,1003,wei1,A,,\n"Wang, Wei",104,1004,wei2,A,,\n'
             '"Student, Test",9,,,A,,\n')


def solved(*arguments):
    """For each sheet, the independent model's answers in order."""
    return [[text for problem in sheet["problems"] for question in quiz_student.answers(problem)
             for text in question]
            for sheet in json.loads(trap14("quiz", "--json", *arguments).out)["sheets"]]


def fill(blank_form, texts):
    texts = list(texts)
    assert len(LINE.findall(blank_form)) == len(texts)
    return LINE.sub(lambda line: line[0] + texts.pop(0), blank_form)


def judge(sheet, text, name="form.txt"):
    data = text.encode() if isinstance(text, str) else text
    return [verdict for verdict in verdicts.judge(sheet, form.read(name, data))
            if verdict.blank.points]


@pytest.fixture(scope="module")
def every_kind(tmp_path_factory):
    out = tmp_path_factory.mktemp("every") / "quiz"
    trap14("quiz", "--seed", "forms", "--out", out, "all")
    return (key_file.read(out).sheets[0], (out / "form.txt").read_text(),
            solved("--seed", "forms", "all")[0])


@pytest.mark.parametrize("spell", [
    str, str.upper, "**{}**".format, "{}.  # I think".format, "\n\n    {}".format,
    lambda text: text.replace(", ", ","), lambda text: text.replace(", ", " "),
    lambda text: text.replace(", ", ",\n", 1), lambda text: text.removeprefix("0x"),
    lambda text: re.sub("0x(.*)", r"0\1H", text), lambda text: text.replace(".", ","),
    lambda text: re.sub(r"^[2-9]\d{6}$", lambda time: f"{int(time[0]):,}", text),
    lambda text: re.sub(r"^[2-9]00\d{4}$", lambda time: f"{int(time[0]):,} ns", text),
])
def test_the_right_answers_get_full_marks_in_each_spelling(spell, every_kind):
    sheet, blank_form, right = every_kind
    judged = judge(sheet, fill(blank_form, map(spell, right)))
    assert [verdict for verdict in judged if verdict.points != 1] == []
    assert len(judged) == len(right) == sheet.points


def test_any_one_wrong_answer_loses_only_its_own_point(every_kind):
    sheet, blank_form, right = every_kind
    blank_form = re.sub(r"(?m)^#.*\n", "", blank_form)
    for place, text in enumerate(right):
        wrong = text[:-1] + ("0" if text[-1] == "1" else "1") if text[-1] != "f" else (
            text[:-1] + "e" if text.startswith("0x") else text + ", 1")
        wrong = {"hit": "miss", "miss": "hit", "fault": "1"}.get(text, wrong)
        judged = judge(sheet, fill(blank_form, [*right[:place], wrong, *right[place + 1:]]))
        assert [(at, verdict.outcome) for at, verdict in enumerate(judged)
                if not verdict.points] == [(place, "wrong")]


@pytest.mark.parametrize("name, save", [
    ("a.txt", lambda text: text.replace("\n", "\r\n").encode("utf-16")),
    ("a.txt", lambda text: ("王 " + text).replace("\n", "\r").encode("gbk")),
    ("a.md", lambda text: re.sub(r"(?m)^(Q.*?):", r"- **\1:**", text.replace("\n", "\n\n"))),
    ("a.txt", lambda text: text.lower().replace(" ", "\u00a0")),
    ("text.html", lambda text: "<title>Q1a.1</title><p>" + html.escape(text).replace("\n", "<br>")),
])
def test_a_form_survives_an_editor(name, save, every_kind):
    sheet, blank_form, right = every_kind
    assert verdicts.score(judge(sheet, save(fill(blank_form, right)), name)) == len(right)


@pytest.mark.parametrize("damage", [
    lambda line: "", lambda line: f"{line}\n{line}1", lambda line: line.replace("FIFO", "LRU"),
    lambda line: f"{line}\n9", lambda line: line.replace("Q1a", "Qla"),
    lambda line: line.replace(": ", ": #"), lambda line: "# How many? 9\nQ1a.1 FIFO:"])
def test_a_damaged_line_is_never_a_silent_zero(damage, every_kind):
    sheet, blank_form, right = every_kind
    text = re.sub(r"Q1a\.1 .*", lambda line: damage(line[0]), fill(blank_form, right), count=1)
    assert [verdict.outcome for verdict in judge(sheet, text) if not verdict.points] == ["unread"]


def test_practice_shows_the_first_wrong_step(tmp_path):
    path = tmp_path / "mine.txt"
    words = ["--seed", "café 1", "faults", "policy=fifo,lru", "frames=3"]
    assert not trap14("quiz", "--form", path, *words).out
    (fifo, lru), = solved(*words)
    string = re.search(r"#     (\d.*)", path.read_text())[1].split(", ")
    queue, victims = [], []
    for count, page in enumerate(string, 1):
        if page not in queue:
            queue.append(page)
            victims += [(count, queue.pop(0))] if len(queue) > 3 else []
    steps = f"{victims[0][1]} {victims[1][1]} 19 0"
    path.write_text(fill(path.read_text(), [fifo + "0", lru]).replace("): ", f"): {steps}", 1))
    said = " ".join(trap14("quiz", "mark", path).out.split())
    assert (f"step 3: you have 19, and it should be {victims[2][1]}. Reference {victims[2][0]}, "
            in said and "Score: 1/2." in said)

    assert "exists already" in trap14("quiz", "--form", path, status=2).err
    path.write_text(path.read_text().replace("frames=3", "frames=4"))
    assert "has been changed" in trap14("quiz", "mark", path, status=2).err


def test_the_files_of_version_1_are_still_marked(tmp_path):
    """The answers in these forms are the independent model's, but for one in each."""
    marked = json.loads(trap14("quiz", "mark", "--json", DATA / "practice.txt").out)
    assert [one["question"] for one in marked["answers"] if one["outcome"] != "right"] == ["Q1a.1"]
    shutil.copy(DATA / "grades-unread.csv", tmp_path)
    trap14("quiz", "mark", DATA, DATA / "forms", tmp_path / "grades.csv")
    row, = table(tmp_path / "grades.csv")
    assert (row["id"], float(row["max_score"]) - float(row["score"])) == ("17", 0.5)


@pytest.fixture(scope="module")
def homework(tmp_path_factory):
    """The quiz's folder, and each student's form with 2 right answers, and with 1."""
    top = tmp_path_factory.mktemp("class")
    (top / "gradebook.csv").write_text(GRADEBOOK)
    words = ["--seed", "secret", "--class", top / "gradebook.csv", "belady"]
    trap14("quiz", "--out", top / "quiz", *words)
    forms = [path.read_text() for path in sorted((top / "quiz/forms").iterdir())]
    assert not any("secret" in text for text in forms)
    answered = list(zip(forms, solved(*words)))
    return (top / "quiz", [fill(text, right) for text, right in answered],
            [fill(text, [right[0], "99"]) for text, right in answered])


def mark(quiz, files, tmp_path, roster="", *flags):
    """The rows, and each one's id, score, and whether it is imported."""
    (tmp_path / "all.zip").write_bytes(zipped(files))
    (tmp_path / "roster.csv").write_text(roster)
    trap14("quiz", "mark", quiz, "all.zip", "grades.csv", *flags,
           *["--roster", "roster.csv"] * bool(roster), cwd=tmp_path)
    rows = table(tmp_path / "grades.csv")
    return rows, sorted(f"{row['id']}={row['score']}{'*' * (row['imported'] == 'yes')}"
                        for row in rows)


def test_a_canvas_download_that_was_repeated(homework, tmp_path):
    quiz, right, half = homework
    rows, scores = mark(quiz, {
        "lovelaceada_101_9001_form.txt": half[0], "lovelaceada_LATE_101_9050_form-1.txt": right[0],
        "hoppergrace_102_9002_a.txt": half[1], "hoppergrace_102_9002_a (1).txt": half[1],
        "wangwei_103_9003_a.txt": right[3]}, tmp_path, GRADEBOOK)
    assert scores == ["101=2*", "102=1*", "103=", "104=0"]
    assert rows[0]["late"] == "yes" and "another student" in rows[2]["problems"]
    assert [(row["ID"], row["Paging homework (7)"]) for row in table(tmp_path / "grades-canvas.csv")
            ] == [("", "2.00"), ("101", "2"), ("102", "1")]


def test_a_canvas_group(homework, tmp_path):
    quiz, right, half = homework
    files = {"team_1_101_9001_a.txt": half[1], "team_2_103_9002_a.txt": right[2]}
    assert mark(quiz, files, tmp_path)[1] == ["101=", "102=", "103=2*", "104="]
    (tmp_path / "teams.csv").write_text("ID,Group\n1001,team_1\n1002,team_1\n1003,team_2\n")
    assert mark(quiz, files, tmp_path, GRADEBOOK, "--teams", "teams.csv", "--points", 10)[1] == [
        "101=5*", "102=5*", "103=10*", "104=0"]


def test_an_anonymous_canvas_download(homework, tmp_path):
    quiz, right, half = homework
    files = {"anon_Ab3dE_9001_a.txt": right[0], "anon_Ab3dE_9002_working.pdf": "%PDF-",
             "LATE_anon_Zz9Qp_text.html": "<p>" + html.escape(half[2]).replace("\n", "<br>")}
    assert mark(quiz, files, tmp_path, GRADEBOOK)[1] == ["102=0", "104=0", "Ab3dE=2", "Zz9Qp=1"]
    assert not (tmp_path / "grades-canvas.csv").exists()


def test_moodles_teams_and_its_hidden_names(homework, tmp_path):
    quiz, right, half = homework
    time = "Friday, 1 March 2030, 9:00 AM"
    worksheet = ("Identifier,Full name,ID number,Status,Group,Last modified (grade)\n"
                 f'Participant 1,Ada Lovelace,1001,,Team A,"{time}"\n'
                 "Participant 2,Grace Hopper,1002,,Team A,-\n"
                 "Participant 3,Wei Wang,1003,,Team B,-\n"
                 "Participant 4,Wei Wang,1004,,Default group,-\n")
    files = {"Team A_3_assignsubmission_file/a.txt": half[1],
             "Team A_3_assignsubmission_file (1)/a.txt": right[1],
             "Default group_assignsubmission_file/work.zip": zipped({"a.txt": half[3]})}
    assert mark(quiz, files, tmp_path, worksheet)[1] == ["1=2*", "2=2*", "3=0", "4=1*"]
    assert [tuple(row.values())[::3] for row in table(tmp_path / "grades-moodle.csv")] == [
        ("Participant 1", time), ("Participant 2", "-"), ("Participant 4", "-")]

    mark(quiz, files, tmp_path)
    assert table(tmp_path / "grades-moodle.csv") == []

    files = {f"Participant_{number}_assignsubmission_file/a.txt": text
             for number, text in [(1, half[3]), (2, right[0])]}
    worksheet = "Identifier,Status\nParticipant 1,\nParticipant 2,\nParticipant 3,\n"
    assert mark(quiz, files, tmp_path, worksheet)[1] == ["1=1*", "2=2*", "3=0"]


def test_classroom_50(homework, tmp_path):
    quiz, right, half = homework
    scores = "username,first_name,last_name,score,max_score,review_url\n" + "".join(
        f"{user},{name},,,https://x.test/o/os-hw-{repository}/c\n" for user, name, repository in [
            ("ada", "Ada,Lovelace", "group-1"), ("gh", "Grace,Hopper", "group-1"),
            ("wei2", "Wei,Wang", "wei2"), ("wei2", "Wei,Wang", "wei2"),
            ("wei1", "Wei,Wang", "wei1")])
    assert mark(quiz, {"scores.csv": scores, "os-hw-group-1/a.txt": right[0],
                       "os-hw-wei2/a.txt": half[3]}, tmp_path)[1] == [
        "ada=2", "gh=2", "wei1=0", "wei2=1"]


def test_a_folder_of_forms_under_any_names(homework, tmp_path):
    quiz, right, half = homework
    rows, scores = mark(quiz, {
        "hw.txt": right[0], "grace.txt": right[0], "hw_1_2_final.txt": half[2],
        "a.txt": right[3], "b.txt": half[3], "scan.pdf": "%PDF-"}, tmp_path)
    assert scores == ["101=2*", "102=", "103=1*", "104=", "="]
    assert "different answers" in rows[3]["problems"] and "PDF" in rows[4]["problems"]


def test_an_answer_that_cannot_be_read_waits_for_the_instructor(homework, tmp_path):
    quiz, _, half = homework
    files = {"lovelaceada_101_9001_a.txt": half[0].replace(": 99", ": @cmd|\x1b[2J <b>") + "\n=1+1"}
    rows, scores = mark(quiz, files, tmp_path)
    assert scores[0] == "101=1" and "could not read the answer to Q1a.2" in rows[0]["problems"]
    listed = tmp_path / "grades-unread.csv"
    assert table(listed)[0]["written"].startswith("'@cmd")
    assert not any("\x1b" in path.read_text() for path in [
        *tmp_path.glob("*.csv"), *tmp_path.glob("grades-feedback/*/*")])

    listed.write_text(listed.read_text().replace(",", ";").replace("\n;", "\n0,5;"))
    for _ in range(2):
        assert mark(quiz, files, tmp_path)[1][0] == "101=1.5*"


@pytest.mark.parametrize("arguments, cause", [
    ("", "give a form"), ("quiz/key.md", "not an answer form"), ("quiz quiz/forms", "CSV"),
    ("quiz/forms/001-Lovelace-Ada-1001.txt", "only the instructor"),
    (". quiz/forms out.csv", "no key.json"), ("quiz/key.csv quiz/forms out.csv", "is not the key"),
    (f"quiz {DATA}/practice.txt", "not in quiz"),
    ("quiz quiz/forms out.csv --roster gradebook.csv --column Exam", "Paging homework (7)"),
])
def test_bad_input_names_its_cause(arguments, cause, homework):
    assert cause in trap14("quiz", "mark", *arguments.split(), cwd=homework[0].parent, status=2).err
