"""Who gets each submission. The downloads are named as each site's own source names them."""

import csv
import html
import io
import random
import re

import pytest
from labs.test_downloads import zipped

from trap14.course import download, gradebook, owners, roster
from trap14.errors import Failure

GRADEBOOK = ("Student,ID,SIS User ID,SIS Login ID,Section,Lab 1 (70),Lab 10 (71),Current Score\n"
             ",,,,,Manual Posting,,\n    Points Possible,,,,,100.00,50.00,(read only)\n"
             '"One, Sam",1,s1,sam,A,,,\n"Lovelace, Ada",101,s2,ada,A,,,\n'
             '"Hopper, Grace",102,s3,grace,A,,,\n"Student, Test",999,,,A,,,\n')
WORKSHEET = ("Identifier,Full name,Status,Group,Grade,Last modified (grade),Feedback comments\n"
             "Participant 1,Ada Lovelace,Submitted,Team A,,-,\n"
             'Participant 2,Grace Hopper,Submitted,Team A,,-,"Good\nwork,\nbut late"\n'
             "Participant 3,Sam One,No submission,Team B,,-,\n")
SCORES = "username,first_name,last_name,email,section,score,max_score,datetime,submission_tag," \
         "submitted_by,review_url,late,override\n"


def rows_of(files, listed, tmp_path, teams=""):
    """Each row, with the contents of its files."""
    (tmp_path / "all.zip").write_bytes(zipped(files))
    students = roster.parse("roster", listed).students if listed else []
    if teams:
        students = owners.with_teams(students, roster.parse("teams", teams).students, "teams")
    with download.opened(tmp_path / "all.zip", [], students) as found:
        return [(row, {member.read(999).decode() for pile in (row.work.piles if row.work else [])
                       for member in pile.members}) for row in owners.assign(found, students)]


def given(files, listed, tmp_path, teams=""):
    """For each id, the work that it gets a mark for. Other work is under None."""
    rows = rows_of(files, listed, tmp_path, teams)
    found = {}
    for row, texts in rows:
        assert row.reason or texts
        if texts:
            found.setdefault(None if row.reason else row.student.id, set()).update(texts)
    return {key: "".join(sorted(texts)) for key, texts in found.items()}


@pytest.mark.parametrize("listed", ["", GRADEBOOK], ids=["alone", "gradebook"])
@pytest.mark.parametrize("files, expected", [
    ({"team_1_101_9001_answers.md": "a"}, {"101": "a"}),
    ({"owls_1_LATE_101_9001_answers.md": "a"}, {"101": "a"}),
    ({"owls_1_101_9001_answers.md": "a", "owls_1_101_9002_fifo.c": "b"}, {"101": "ab"}),
    ({"owls_1_101_text.html": "a", "hoppergrace_102_9002_fifo.c": "b"}, {"101": "a", "102": "b"}),
    ({"lovelaceada_101_9001_102_lab.zip": "a", "hoppergrace_102_9002_fifo.c": "b"},
     {"101": "a", "102": "b"}),
    ({"owls_1_101_9001_answers.md": "a"}, {None: "a"}),
    ({"anon_12345_9001_fifo.c": "a", "LATE_anon_Zz9Qp_text.html": "b"}, {None: "ab"}),
    ({"lovelaceada_101_9001_a.c": "a", "kingada_LATE_101_9050_a.c": "b"}, {"101": "ab"}),
])
def test_canvas_file_names(files, expected, listed, tmp_path):
    assert given(files, listed, tmp_path) == expected


def test_a_canvas_teammate_has_no_score_until_the_teams_are_known(tmp_path):
    files = {"owls_101_9001_a.c": "a"}
    assert [(row.student.id, row.has_score, bool(row.reason))
            for row, _ in rows_of(files, GRADEBOOK, tmp_path)] == [
        ("1", False, True), ("101", True, False), ("102", False, True)]
    teams = ('name,canvas_user_id,user_id,login_id,sections,group_name\n'
             '"One, Sam",1,s1,sam,A,Cats\n'
             '"Lovelace, Ada",101,s2,ada,A,Owls\n"Hopper, Grace",102,s3,grace,A,Owls\n')
    assert given(files, GRADEBOOK, tmp_path, teams) == {"101": "a", "102": "a"}


@pytest.mark.parametrize("files, expected", [
    ({"Team A_3_assignsubmission_file/a.c": "a"}, {"1": "a", "2": "a"}),
    ({"Team A_3_assignsubmission_file_a.c": "a", "Team A_3_assignsubmission_file (1)/a.c": "b"},
     {"1": "ab", "2": "ab"}),
    ({"Team C_3_assignsubmission_file/a.c": "a"}, {None: "a"}),
    ({"Team A_3_assignsubmission_file/a.c": "a", "Team A_4_assignsubmission_file/a.c": "b"},
     {None: "ab"}),
    ({"Team B-Sam One_3_assignsubmission_file_/a.c": "a"}, {"3": "a"}),
    ({"Participant_3_assignsubmission_file/a.c": "a"}, {"3": "a"}),
    ({"Ada Lovelace_3_assignsubmission_file/a.c": "a"}, {None: "a"}),
])
def test_moodle_folders(files, expected, tmp_path):
    assert given(files, WORKSHEET, tmp_path) == expected


def test_moodles_numbers_are_not_trusted_without_the_worksheet(tmp_path):
    assert given({"Red Pandas_3_assignsubmission_file/a.c": "a"}, "", tmp_path) == {None: "a"}


def test_classroom_50s_scores_name_the_students_and_their_teams(tmp_path):
    def line(user, repository, late="false"):
        return f"{user},,,,,1,2,2030-03-01T12:00:00Z,,,https://x.test/o/{repository}/c/1,{late},\n"

    files = {"scores.csv": SCORES + line("Ada", "os-lab-1-ada", "true")
             + line("Ada", "os-lab-1-ada")
             + line("bo", "os-lab-1-group-2") + line("cy", "os-lab-1-group-2")
             + line("1-ada", "os-lab-1-1-ada") + "di,,,,,,,,,,,,\n",
             "os-lab-1-ada/a.c": "a", "os-lab-1-1-ada/a.c": "b", "os-lab-1-group-2/a.c": "c",
             "os-lab-1-group-3/a.c": "d"}
    assert given(files, "", tmp_path) == {"Ada": "a", "1-ada": "b", "bo": "c", "cy": "c", None: "d"}
    assert [row.student.late for row, _ in rows_of(files, "", tmp_path)][:2] == [True, False]


def test_a_folder_is_named_by_any_id_that_only_one_student_has(tmp_path):
    listed = "Name,ID,Email,Team\nAda,0017,a@x,\nBo,18,19,\nCy,19,c@x,Owls\nDi,20,d@x,Owls\n"
    files = {"17/a.c": "a", "A@X (1).zip": "b", "19/a.c": "c", "owls/a.c": "d", "notes.txt": "e"}
    assert given(files, listed, tmp_path) == {"0017": "ab", "19": "d", "20": "d", None: "ce"}


def test_a_class_lists_own_numbers_are_not_taken_for_canvass(tmp_path):
    assert given({"hoppergrace_17_9001_a.c": "a"}, "Name,ID\nAda,17\n", tmp_path) == {None: "a"}


def test_a_download_beside_its_own_files_is_no_student(tmp_path):
    files = {"lovelaceada_101_9001_a.c": "a", "hoppergrace_102_9002_a.c": "b"}
    assert given({**files, **{f"again/{name}": "c" for name in files}}, "", tmp_path) == {
        "101": "a", "102": "b"}


def test_a_students_plots_do_not_make_their_folder_a_class(tmp_path):
    files = {"ada/fifo.c": "a", "ada/lru_3_100_a.png": "b", "ada/opt_4_100_a.png": "c",
             "bo/a.c": "d"}
    assert given(files, "ID\nada\nbo\n", tmp_path) == {"ada": "abc", "bo": "d"}


def test_a_teams_name_may_be_a_strangers_user_name(tmp_path):
    listed = "github_username,student_repository_name\nada,lab-owls\nbo,lab-ada\ncy,lab-ada\n"
    assert given({"lab-submissions/lab-ada/a.c": "a"}, listed, tmp_path) == {"bo": "a", "cy": "a"}


def test_the_import_goes_to_the_gradebooks_own_column():
    def column(title, pattern, wanted=None):
        return gradebook.find_column(gradebook.Assignment(title, pattern, 60, 100),
                                     roster.parse("roster", GRADEBOOK), wanted)

    assert column("Lab 1", "none") == ("Lab 1 (70)", "100.00", "")
    assert column("Lab 1", "none", "lab 10") == ("Lab 10 (71)", "50.00", "")
    assert "--column" in column("Paging", "Lab").warning
    with pytest.raises(Failure, match="fits 2 assignments"):
        column("Lab 1", "none", "Lab")


PEOPLE = ["Wei Wang", "Wei Wang", "Wang Wei", "Zoë O'Neil", "Late Anon", "Team A", "=Al Bo_3",
          "王 伟", "Group 2", "Ada King-Lovelace", "J. Doe <b>", "Default Group"]
TEAMS = ["Team A", "Team_A", "team_1", "owls_2", "owls", "3", "R&D", "Wei Wang", "a/b: c", "late",
         "Équipe 1_2_3", "=x"]
FILES = ["a.c", "1_a.c", "2_3_a.c", "LATE_4_5_a.c", "text.html", "5_text.html"]


def as_csv(rows):
    text = io.StringIO()
    csv.writer(text).writerows(rows)
    return text.getvalue()


def sortable(name):
    return ", ".join(reversed(name.split(" ", 1)))


def on_canvas(dice, people, teams):
    def files(members, team, text):
        name, number = dice.choice(members)
        name = re.sub(r"\W", "", re.sub(r"_(\d+)_", r"\1", team or sortable(name)).lower())
        return {f"{name}{dice.choice(['', '_LATE'])}_{number}_{upload}_{dice.choice(FILES)}": text
                for upload in [next(uploads) for _ in range(dice.randint(1, 2))]}

    uploads = iter(dice.sample(range(*dice.choice([(1, 60), (9000, 9060)])), 59))
    return files, {}, [["Student", "ID", "Team"], *(
        [sortable(name), number, teams.get(number, "") * knows] for knows in [dice.randrange(2)]
        for name, number in people)]


def on_moodle(dice, people, teams):
    def files(members, team, text):
        name, number = (html.escape(team, False), next(groups)) if team else members[0]
        name = re.sub(r"""[&<>"`|':\\/]""", "", name.replace("_", " "))
        return {f"{name}_{number}_assignsubmission_file{dice.choice(['/', '_/', '_'])}a.c": text}

    groups = iter(dice.sample(range(1, 15), 14))
    return files, {}, [["Identifier", "Full name", "Status", "Group"], *(
        [f"Participant {number}", name, "", teams.get(number, "")] for name, number in people)]


def on_classroom(dice, people, teams):
    def repository(number):
        return f"os-1-group-{TEAMS.index(teams[number])}" if teams else f"os-1-{number}"

    def files(members, team, text):
        return {f"{repository(members[0][1])}/a.c": text}

    scores = SCORES + as_csv([number, name, *[""] * 8, f"https://x.test/o/{repository(number)}/c"]
                             for name, number in people)
    return files, {"scores.csv": scores}, [["username", "first_name", "github_id"], *(
        [number, name, ""] for name, number in people)]


@pytest.mark.parametrize("site", [on_canvas, on_moodle, on_classroom])
def test_no_mark_ever_goes_to_anyone_else(site, tmp_path):
    matched = total = 0
    for seed in range(150):
        dice = random.Random(seed)
        ids = [f"{dice.choice(['', '1-', 'os-1-']) * (site is on_classroom)}{number}"
               for number in dice.sample(range(1, 15), 8)]
        people = list(zip(dice.sample(PEOPLE, 8), ids))
        names = dice.sample(TEAMS, 4)
        teams = {number: dice.choice(names) for number in ids} if seed % 2 else {}
        name_files, files, listed = site(dice, people, teams)
        units = {}
        for person in people:
            units.setdefault(teams.get(person[1]) or person[1], []).append(person)
        handed_in = dice.sample(sorted(units), max(1, len(units) - 1))
        for unit in handed_in:
            files.update(name_files(units[unit], unit if teams else "", unit))

        rows = rows_of(files, as_csv(listed), tmp_path)
        assert sorted(row.student.id for row, _ in rows if row.is_identified) == sorted(ids), seed
        assert set().union(*(texts for _, texts in rows)) == set(handed_in), seed
        for row, texts in rows:
            own = teams.get(row.student.id) or row.student.id
            if row.is_identified and row.has_score:
                assert texts == {own} & set(handed_in), seed
            assert row.reason or row.is_identified and texts, seed
        matched += len(set().union(*(texts for row, texts in rows if not row.reason)))
        total += len(handed_in)
    assert matched > 0.9 * total  # refusing everything would be safe, and useless
