"""What `trap14 lab page` writes: everything that a student needs, and no answer."""

import base64
import gzip
import json
import re

import pytest
from harness import ROOT, trap14
from labs.test_student_manual import leaks
from web_page import PAGE, needs_page

from trap14 import paths
from trap14.errors import Failure
from trap14.lab import handout, kit, manifest, page

pytestmark = needs_page
PACKED = rb"H4sI[\w+/]{40,}=*|f0VMR[\w+/]{40,}=*"  # a gzip or ELF file, in base64


def strings_of(value):
    if isinstance(value, dict):
        value = list(value.values())
    return "\n".join(map(strings_of, value)) if isinstance(value, list) else str(value)


def unpacked(data):
    """All that a curious student could get out of it, at any depth."""
    if data.startswith(b"\x1f\x8b"):
        return unpacked(gzip.decompress(data))
    texts = [data] if data.startswith(b'{"') else re.findall(rb'/json">([^<]*)', data)
    return b"\n".join([re.sub(PACKED, b"", data),
                       *(re.sub(PACKED, b"", strings_of(json.loads(text)).encode())
                         for text in texts),
                       *(unpacked(base64.b64decode(part)) for part in re.findall(PACKED, data))])


def quoted_files(lab, course, data):
    """The withheld files, and the rules, of which it has a line that a student's tree has not."""
    secrets = handout.secrets_of([lab, *course]) | set(kit.files_under(ROOT, ["labs/rules"]))
    public = [name for name in kit.files_under(ROOT, handout.PARTS)
              if name.endswith((".c", ".h", "writing-a-policy.md"))]
    given = b"\n".join([*((ROOT / name).read_bytes() for name in public if name not in secrets),
                        *map(str.encode, handout.starter_files(lab).values())])
    lines = {line.strip() for line in re.findall(rb"[ -~]+", unpacked(data))}
    return {name for name in secrets for line in (ROOT / name).read_bytes().splitlines()
            if len(line.strip()) > 20 and line.strip() in lines and line.strip() not in given}


def described(path):
    packed = re.search(rb'"lab": "(.*?)"', path.read_bytes())[1]
    return json.loads(gzip.decompress(base64.b64decode(packed)))


@pytest.mark.parametrize("number, course", [
    ("4", ""), ("8", "all"), pytest.param("5", "", marks=pytest.mark.slow),
    pytest.param("6", "2,3", marks=pytest.mark.slow)])
def test_it_quotes_no_answer(number, course, tmp_path):
    lab, path = manifest.find(number), tmp_path / "lab.html"
    trap14("lab", "page", number, path, "--course", course, timeout=900)
    others = [other for other in manifest.all_labs()
              if course == "all" or str(other.number) in course.split(",")]
    assert quoted_files(lab, others, path.read_bytes()) == set()
    assert path.stat().st_size <= 4_000_000

    held = described(path)
    assert not any(b".debug" in base64.b64decode(rule) for rule in held["grader"]["rules"])
    assert [file["path"] for file in held["files"]] == lab.files
    assert held["documents"][0]["text"] == (lab.folder / "handout.md").read_text()
    manual = {file["path"]: file["text"] for file in held["documents"][1:]}
    assert {"docs/glossary.md", "mm/policy/policy.h"} <= manual.keys()
    assert leaks(lab, manual) == []


def test_the_search_finds_the_answers_in_the_ordinary_page():
    lab = manifest.find("4")
    assert set(lab.files) <= quoted_files(lab, [], PAGE.read_bytes())


def test_a_page_for_one_student_has_the_sheet_and_not_the_secret(tmp_path):
    (tmp_path / "secret").write_text("correct horse battery staple")
    (tmp_path / "class.csv").write_text("ID\nada\n")
    flags = ["--secret-file", "secret"]
    trap14("lab", "questions", "5", "class.csv", "sheets", *flags, cwd=tmp_path)
    trap14("lab", "page", "5", "ada.html", "--student", "ada", *flags, cwd=tmp_path, timeout=900)
    sheet, = (path.read_text() for path in tmp_path.glob("sheets/students/*"))
    held = described(tmp_path / "ada.html")
    assert {"path": "sheet.md", "text": sheet} in held["documents"]
    assert re.search(r"Sheet \w{6}", sheet)[0] in held["answers"]["text"]
    assert b"horse battery" not in unpacked((tmp_path / "ada.html").read_bytes())


def test_bad_requests_name_the_cause(tmp_path, monkeypatch):
    assert "can be a page are: 4 5 6 8" in trap14("lab", "page", "3", tmp_path / "a", status=2).err
    assert "needs a tree" in trap14("lab", "page", "project", tmp_path / "a", status=2).err
    assert "it is a folder" in trap14("lab", "page", "4", tmp_path, status=2).err
    assert not list(tmp_path.iterdir())
    for name, cause in [("KERNEL", "has changed since"), ("LAB_TEMPLATE", "make deps web")]:
        monkeypatch.setattr(paths, name, paths.INITRD if name == "KERNEL" else str(tmp_path / "no"))
        with pytest.raises(Failure, match=cause):
            page.make(manifest.find("4"), [], [], 1)
