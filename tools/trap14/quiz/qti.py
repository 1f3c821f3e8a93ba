"""Question banks for Canvas: a zip file of QTI 1.2, laid out as Canvas's own export is.

Each problem is a question of the type "fill in multiple blanks". Canvas's importer takes every
response_label of a blank for a right answer, and compares without regard to letter case.
"""

import hashlib
import io
import itertools
import zipfile
from typing import Iterator, Sequence
from xml.etree import ElementTree
from xml.etree.ElementTree import Element, SubElement

from trap14.quiz import answers, documents
from trap14.quiz.problem import Problem
from trap14.quiz.sheets import Sheet
from trap14.typeset import html
from trap14.typeset.blocks import Paragraph

MANIFEST_NAMESPACE = "http://www.imsglobal.org/xsd/imsccv1p1/imscp_v1p1"
QTI_NAMESPACE = "http://www.imsglobal.org/xsd/ims_qtiasiv1p2"
ADVICE = Paragraph("Write only the answer in each blank. Put commas between the items of a list.")


def archive(sheets: Sequence[Sheet], title: str) -> bytes:
    """Each student has a bank; or else each kind has, to draw random questions from."""
    banks: dict[str, list[Element]] = {}
    for sheet in sheets:
        for number, (kind, problem) in enumerate(sheet.problems, 1):
            banks.setdefault(f"{title}: {sheet.student or kind}", []).append(
                _item(f"{title} {number:02}", _identifier(title, sheet.code, str(number)), problem))

    manifest = Element("manifest", xmlns=MANIFEST_NAMESPACE,
                       identifier=_identifier(title, *(sheet.code for sheet in sheets)))
    metadata = SubElement(manifest, "metadata")
    SubElement(metadata, "schema").text = "IMS Content"
    SubElement(metadata, "schemaversion").text = "1.1.3"
    SubElement(manifest, "organizations")
    resources, files = SubElement(manifest, "resources"), {"imsmanifest.xml": manifest}
    for name, items in banks.items():
        identifier = _identifier(name, items[0].attrib["ident"])
        path = f"{identifier}.xml"
        resource = SubElement(resources, "resource", identifier=identifier, type="imsqti_xmlv1p2")
        SubElement(resource, "file", href=path)
        files[path] = Element("questestinterop", xmlns=QTI_NAMESPACE)
        bank = SubElement(files[path], "objectbank", ident=identifier)
        _add_metadata(bank, bank_title=name)
        bank.extend(items)

    data = io.BytesIO()
    with zipfile.ZipFile(data, "w") as zipped:
        for path, root in files.items():
            ElementTree.indent(root)
            text = ElementTree.tostring(root, "UTF-8", xml_declaration=True)
            member = zipfile.ZipInfo(path)  # with no date, the same seed gives the same file
            member.external_attr = 0o100644 << 16
            zipped.writestr(member, text, zipfile.ZIP_DEFLATED)
    return data.getvalue()


def _identifier(*parts: str) -> str:
    """Canvas replaces a question that it has imported before under the same identifier."""
    return "g" + hashlib.sha256("\0".join(parts).encode()).hexdigest()[:32]


def _add_metadata(parent: Element, **fields: str) -> None:
    metadata = SubElement(parent, "qtimetadata")
    for label, entry in fields.items():
        field = SubElement(metadata, "qtimetadatafield")
        SubElement(field, "fieldlabel").text = label
        SubElement(field, "fieldentry").text = entry


def _add_text(parent: Element, text: str, kind: str = "text/plain") -> None:
    SubElement(SubElement(parent, "material"), "mattext", texttype=kind).text = text


def _item(title: str, identifier: str, problem: Problem) -> Element:
    blanks = {f"blank{number}": answer for number, answer in enumerate(problem.answers, 1)}
    item = Element("item", ident=identifier, title=title)
    _add_metadata(SubElement(item, "itemmetadata"), points_possible=str(len(blanks)),
                  question_type="fill_in_multiple_blanks_question")
    presentation = SubElement(item, "presentation")
    text = documents.filled(html.fragment([*documents.asked(problem), ADVICE], styled=False),
                            [f"[{name}]" for name in blanks])
    _add_text(presentation, f"<div>{text}</div>", "text/html")

    processing = SubElement(item, "resprocessing")
    SubElement(SubElement(processing, "outcomes"), "decvar", maxvalue="100", minvalue="0",
               varname="SCORE", vartype="Decimal")
    always = SubElement(processing, "respcondition", {"continue": "Yes"})
    SubElement(SubElement(always, "conditionvar"), "other")
    SubElement(always, "displayfeedback", feedbacktype="Response", linkrefid="general_fb")
    numbers = itertools.count(1)
    for name, answer in blanks.items():
        right = _add_blank(presentation, name, answers.spellings(answer), numbers)
        condition = SubElement(processing, "respcondition")
        SubElement(SubElement(condition, "conditionvar"), "varequal",
                   respident=f"response_{name}").text = right
        SubElement(condition, "setvar", varname="SCORE", action="Add").text = (
            f"{100 / len(blanks):.2f}")

    _add_text(SubElement(SubElement(item, "itemfeedback", ident="general_fb"), "flow_mat"),
              html.fragment(documents.worked(problem), styled=False), "text/html")
    return item


def _add_blank(presentation: Element, name: str, spellings: Sequence[str],
               numbers: Iterator[int]) -> str:
    """Returns the identifier of the first spelling."""
    response = SubElement(presentation, "response_lid", ident=f"response_{name}")
    _add_text(response, name)
    choices = SubElement(response, "render_choice")
    for text in spellings:
        _add_text(SubElement(choices, "response_label", ident=str(next(numbers))), text)
    return choices[0].attrib["ident"]
