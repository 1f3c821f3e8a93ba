"""The QTI archive, read by the rules of Canvas's importer. No live Canvas has been tried.

The rules are from instructure/QTIMigrationTool (lib/imsqtiv1.py), and from instructure/canvas-lms:
gems/plugins/qti_exporter/lib/qti/ (converter.rb, assessment_item_converter.rb and
fill_in_the_blank.rb) and app/models/quizzes/quiz_question/fill_in_multiple_blanks_question.rb.
"""

import io
import json
import re
import zipfile
from xml.etree import ElementTree

import quiz_student
from harness import trap14
from quiz.test_quiz_class import NAMES, write_class

QTI = {"": "http://www.imsglobal.org/xsd/ims_qtiasiv1p2"}


def fields(metadata):
    return {field.findtext("fieldlabel", None, QTI): field.findtext("fieldentry", None, QTI)
            for field in metadata}


def banks(data):
    archive = zipfile.ZipFile(io.BytesIO(data))
    manifest = archive.read("imsmanifest.xml")
    assert not re.search(rb"imsqti_v2|qtiv2", manifest, re.IGNORECASE)  # or it is not converted
    paths = [file.get("href") for file in ElementTree.fromstring(manifest).iterfind(".//{*}file")]
    assert sorted([*paths, "imsmanifest.xml"]) == sorted(archive.namelist())
    found = [ElementTree.fromstring(archive.read(path)).find("objectbank", QTI) for path in paths]
    identifiers = [part.get("ident") for bank in found for part in [bank, *bank[1:]]]
    assert len(set(identifiers)) == len(identifiers)
    # An item takes the title that its bank has when the item begins.
    return {fields(bank[0])["bank_title"]: bank.findall("item", QTI) for bank in found}


def accepted(item):
    """For each blank in the order of the text, the responses that score."""
    assert [part.tag.partition("}")[2] for part in item] == [
        "itemmetadata", "presentation", "resprocessing", "itemfeedback"]
    text = item.findtext("presentation/material/mattext[@texttype='text/html']", None, QTI)
    assert ElementTree.fromstring(text).tag == "div" and len(text) < 16 << 10
    choices = {response.get("ident").removeprefix("response_"): {
        label.get("ident"): "".join(label.itertext()).strip().lower()
        for label in response.iterfind("render_choice/response_label", QTI)}
        for response in item.iterfind("presentation/response_lid", QTI)}
    assert re.findall(r"\[(\w+)\]", text) == list(choices)
    assert fields(item.find("itemmetadata/qtimetadata", QTI)) == {
        "question_type": "fill_in_multiple_blanks_question", "points_possible": str(len(choices))}
    conditions = item.findall("resprocessing/respcondition/conditionvar/varequal", QTI)
    assert [condition.text in choices[condition.get("respident").removeprefix("response_")]
            for condition in conditions] == [True] * len(choices)
    assert "trap14 " in item.findtext("itemfeedback[@ident='general_fb']//mattext", None, QTI)
    return [set(texts.values()) for texts in choices.values()]


def test_canvas_would_accept_the_independent_models_answers():
    words = ["quiz", "--seed", "bank", "all"]
    found = banks(trap14(*words, "--format", "qti").stdout)
    for problem in json.loads(trap14(*words, "--json").out)["sheets"][0]["problems"]:
        item, = found[f"Paging: {problem['kind']}"]
        right = sum(quiz_student.answers(problem), [])
        assert len(accepted(item)) == len(right)
        for text, responses in zip(right, accepted(item)):
            assert {text, text.replace(", ", ","), text.replace(", ", " "),
                    text.removeprefix("0x")} <= responses and text + "1" not in responses


def test_each_student_has_a_bank_whose_title_is_text(tmp_path):
    found = banks((write_class("qti", tmp_path) / "qti.zip").read_bytes())
    assert list(found) == [f"Paging: {name}" for name in NAMES]
