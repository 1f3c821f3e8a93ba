"""A class's quiz: the lists that are read, and the names that stay text in every format."""

import csv
import html
import json
import re
import shutil
from xml.etree import ElementTree

import pytest
from harness import call, trap14

from trap14.course import roster
from trap14.errors import Failure

CLASS = [("Ada Lovelace", "0017"), ("José Muñoz", "0042")]
ROWS = "Name{0}ID{0}Section\nAda Lovelace{0}0017{0}A\nJosé Muñoz{0}0042{0}B\n"
NAMES = [
    "Ada O'Neil--Byron", r"\input{x} & 100% $5 #1 a_b ^~", "<b>Bo</b> ]]> &amp;",
    "=SUM(1,2)", "*Cy* [x](http://y.test) `z` | www.z.test", "{1:SHORTANSWER:=x} ../../a/",
    "Łukasz Ærø", "王伟",
]


def read(tmp_path, data, encoding=None):
    (tmp_path / "class").write_bytes(data.encode() if isinstance(data, str) else data)
    return roster.read(str(tmp_path / "class"), encoding).listed


@pytest.mark.parametrize("data", [
    *(ROWS.format(separator) for separator in (",", ";", "\t", "|", ", ")),
    *(ROWS.format(",").encode(encoding) for encoding in (
        "utf-8-sig", "utf-16", "utf-16-be", "utf-32", "utf-32-le", "cp1252")),
    ROWS.format(",").replace("\n", "\r"),
    "sep=;\r\nOperating systems, autumn;;\r\n\r\n" + ROWS.format(";").replace("\n", "\n;;\n"),
    "First name,Last name,ID number,Email address\nAda,Lovelace,0017,a@x\nJosé,Muñoz,0042,j@x\n",
    "MATRIKELNUMMER;NAME;VORNAME\n0017;Lovelace;Ada\n0042;Muñoz;José\n",
    "Student,ID,SIS User ID\n  Points Possible,,\nAda Lovelace,1,0017\nJosé Muñoz,2,0042\n"
    '"Student, Test",3,\n',
    ROWS.format(",").replace("0017", "００１７") + "Total,,\n",
    "0017\tAda Lovelace\n0042\tJosé Muñoz\n",
])
def test_every_form_of_a_list_gives_the_same_class(data, tmp_path):
    assert read(tmp_path, data) == CLASS


@pytest.mark.parametrize("data, names", [
    ("Lovelace, Ada\nHopper, Grace\n", ["Lovelace, Ada", "Hopper, Grace"]),
    ("Name\nLovelace, Ada\nPlato\n", ["Lovelace, Ada", "Plato"]),
    ("Name\nLovelace, Ada\nHopper, Grace\n", ["Lovelace, Ada", "Hopper, Grace"]),
    ("Students\n\nName\n----\nAda\n", ["Ada"]),
    ("Wei Wang\nwei wang\n", ["Wei Wang", "wei wang (2)"]),
])
def test_a_list_of_names(data, names, tmp_path):
    assert [student.name for student in read(tmp_path, data)] == names


@pytest.mark.parametrize("cell", ["1001.0", "1001.00", '"1001,0"', '"1,001"', "1.001E+03", "'1001",
                                  '="1001"'])
def test_an_id_survives_a_spreadsheet(cell, tmp_path):
    assert read(tmp_path, f"Name,ID\nAda,{cell}\n") == [("Ada", "1001")]
    assert read(tmp_path, f"Ada,{cell}\n") == [("Ada", "1001")]


def test_a_code_page_is_a_guess_until_it_is_named(tmp_path, capfd):
    data = "姓名,学号\n王伟,7\n".encode("gbk")
    read(tmp_path, data)
    assert "--encoding" in capfd.readouterr().err
    assert read(tmp_path, data, "gbk") == [("王伟", "7")]


@pytest.mark.parametrize("data, cause", [
    ("", "no students"), ("Name,ID\n", "no students"), (b"PK\3\4", "workbook"),
    ("Name,ID\nAda,7\nBo,7\n", "lines 2 and 3"), ("Name,ID\nLovelace, Ada,7\n", "line 2"),
    ('Name,ID\n"Ada,7\nBo,8\n', "quotation mark"), (b"\x81\x8d\x8f", "--encoding"),
    ("Name,ID\nAda\0 Lovelace,17\n", "not text"), ("Name,ID\nAda,2.02412E+11\n", "has rounded"),
])
def test_a_bad_list_names_its_cause(data, cause, tmp_path):
    with pytest.raises(Failure, match=cause):
        read(tmp_path, data)


def test_a_students_problem_depends_on_no_other_student(tmp_path):
    def texts(*arguments, **keywords):
        run = trap14("quiz", "--json", "--seed", "secret", "belady", *arguments, **keywords)
        return [sheet["problems"][0]["text"] for sheet in json.loads(run.out)["sheets"]]

    ada, jose = texts("--class", "-", input=ROWS.format(",").encode())
    assert ada != jose
    assert texts("--class", "-", input=b"ID,Name\n9,Bo\n0042,J. Munoz\n")[1] == jose
    assert texts("--student", "0017") == [ada]


def write_class(form, folder, names=NAMES, kinds=("addresses",)):
    with open(folder / "class.csv", "w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows([["Name"], *([name] for name in names)])
    trap14("quiz", "--seed", "the $ecret", "--class", folder / "class.csv", "--format", form,
           "--out", folder / "out", *kinds)
    return folder / "out"


def need(*tools):
    if not all(map(shutil.which, tools)):
        pytest.skip(f"this needs {' and '.join(tools)}")


def test_markdown_keeps_names_as_text_and_the_secret_in_the_key(tmp_path):
    out = write_class("markdown", tmp_path)
    sheets = sorted((out / "students").iterdir())
    assert "\n".join(path.read_text() for path in sheets) == (out / "sheets.md").read_text()
    assert "ecret" not in (out / "sheets.md").read_text()
    assert "ecret" in (out / "key.md").read_text()
    with open(out / "key.csv", encoding="utf-8-sig") as file:
        students = dict.fromkeys(row["student"] for row in csv.DictReader(file))
    assert list(students) == [name.replace("=SUM", "'=SUM") for name in NAMES]

    need("cmark-gfm")
    page = call("cmark-gfm", "-e", "table", "-e", "strikethrough", "-e", "autolink",
                out / "sheets.md").out
    assert list(map(html.unescape, re.findall("<h1>Paging: ([^<]*)</h1>", page))) == NAMES
    assert page.count("<table>") == len(NAMES)


def typeset(path):
    need("pdflatex", "pdftotext")
    log = call("pdflatex", "-interaction=nonstopmode", "-no-shell-escape", path.name,
               cwd=path.parent).out
    assert "Overfull" not in log and "Missing character" not in log
    return call("pdftotext", "-layout", path.with_suffix(".pdf"), "-").out


def test_latex_keeps_names_as_text(tmp_path):
    text = typeset(write_class("latex", tmp_path) / "sheets.tex")
    headings = re.findall("Paging: (.*)", re.sub(" +", " ", text).replace("’", "'"))
    assert headings == [*NAMES[:-1], "[U+738B][U+4F1F]"]


def test_every_kind_fits_its_page(tmp_path):
    (tmp_path / "all.tex").write_text(trap14("quiz", "--seed=1", "--format=latex", "all").out)
    assert typeset(tmp_path / "all.tex").count("Problem 26") == 2


def test_moodle_xml_follows_its_format(tmp_path):
    """As "Moodle XML format" and "Embedded Answers (Cloze) question type" document it."""
    out = write_class("moodle", tmp_path, kinds=("addresses", "distance"))
    assert (out / "moodle.xml").read_bytes().startswith(b'<?xml version="1.0" encoding="UTF-8"?>')
    quiz = ElementTree.parse(out / "moodle.xml").getroot()
    assert quiz.tag == "quiz" and {question.tag for question in quiz} == {"question"}
    assert [part.get("type") for part in quiz] == ["category", "cloze", "cloze"] * len(NAMES)

    with open(out / "key.csv", encoding="utf-8-sig") as file:
        key = iter([row["answer"] for row in csv.DictReader(file)])
    for name, category, *questions in zip(NAMES, quiz[::3], quiz[1::3], quiz[2::3]):
        path = category.findtext("category/text").replace("//", "\0").split("/")
        assert path[:3] == ["$course$", "top", "Paging"]
        assert [html.unescape(part).replace("\0", "/").strip() for part in path[3:]] == [name]
        for question in questions:
            assert [(part.tag, part.get("format")) for part in question] == [
                ("name", None), ("questiontext", "html"), ("generalfeedback", "html")]
            assert html.unescape(question.findtext("name/text")).startswith(name)
            text = question.findtext("questiontext/text")
            assert ElementTree.fromstring(f"<div>{text}</div>")[0].text == f"For {name}."
            for gap in re.findall("{(.*?)}", text):
                kind, choices = re.fullmatch("1:(NUMERICAL|SHORTANSWER):(=[^#]+)", gap).groups()
                right = next(key)
                if kind == "NUMERICAL":
                    assert choices == f"={int(right)}:0"
                else:
                    assert {f"={right}", f"={right.replace(' ', '')}"} <= set(choices.split("~"))
    assert next(key, None) is None
