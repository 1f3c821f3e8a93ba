"""Writes a policy lab as one web page: the template that `make web` builds, with the handout, the
starter files and the grader's cases. tools/web/lab/lab.ts describes what the page gets."""

import base64
import gzip
import json
import os
import re
import shlex
from pathlib import Path
from typing import Sequence

from trap14 import cleanup, paths, words
from trap14.errors import Failure
from trap14.events import Fields
from trap14.lab import build, handout, inputs, kit, manifest, manual, own_numbers, withheld_files
from trap14.lab.manifest import Check, Lab
from trap14.lab.own_numbers import Sheet

SEEDS = 5  # each adds about 50 kB to the page of lab 8
PART = r'(?<=<script id="{}" type="application/{}">)[^<]*'
ELF_HEADER_BYTES = 52
HEADERS = ("mm/policy/policy.h", "mm/policy/common/*.h")
LEFT_OUT = "/* This function is left out, since it would answer a lab. */"


def make(lab: Lab, course: Sequence[Lab], sheets: Sequence[Sheet], first_seed: int) -> str:
    """No source in it gives away this lab or another of the course."""
    _require_possible(lab)
    template = _template()
    place = _part(template, "contents", "json")
    contents = json.loads(place[0])
    withheld = handout.secrets_of([lab, *course])
    for excerpt in contents["sources"].values():
        if excerpt["path"] in withheld:
            excerpt.update(first=1, lines=[LEFT_OUT], marked=[])

    seeds = range(first_seed, first_seed + SEEDS)
    described = {
        "number": lab.number, "title": lab.title, "firstRun": shlex.split(lab.first_run),
        "files": _as_files(handout.starter_files(lab)),
        "answers": {"path": handout.ANSWERS, "text": handout.blank_answers(lab)
                    + "".join(map(own_numbers.place_for_answers, sheets))},
        "documents": _as_files(_documents(lab, course, sheets)),
        "gradings": [{"seed": seed, "checks": [_check(check, seed) for check in lab.checks
                                               if check.automatic]} for seed in seeds],
        "markedByHand": [{"name": check.name, "points": check.points} for check in lab.checks
                         if not check.automatic],
        "grader": _grader(lab),
    }
    contents["lab"] = _base64(gzip.compress(json.dumps(described).encode(), mtime=0))
    return (template[:place.start()] + json.dumps(contents).replace("<", "\\u003c")
            + template[place.end():])


def _require_possible(lab: Lab) -> None:
    if not (lab.folder / "handout.md").exists():
        raise Failure("this is a student's tree. To write a page, use the whole project")
    if not lab.is_about_policies:
        possible = [str(other.number) for other in manifest.all_labs() if other.is_about_policies]
        raise Failure(f"lab {lab.number} changes more than policies, so it needs a tree: use "
                      f"trap14 lab handout. The labs that can be a page are: {' '.join(possible)}")


def _template() -> str:
    if not os.path.exists(paths.LAB_TEMPLATE):
        raise Failure("a lab's page is made from the web page, which is not built: run "
                      "make deps web in the project's folder, and use its build/trap14")
    template = Path(paths.LAB_TEMPLATE).read_text("utf-8")
    # The page has the start of the kernel's file, with some of the header cleared.
    kernel = gzip.decompress(base64.b64decode(_part(template, "kernel", "gzip")[0]))
    if not Path(paths.KERNEL).read_bytes()[ELF_HEADER_BYTES:].startswith(kernel[ELF_HEADER_BYTES:]):
        raise Failure("the kernel has changed since the web page was built: run make web")
    return template


def _part(template: str, name: str, kind: str) -> "re.Match[str]":
    found = re.search(PART.format(name, kind), template)
    if not found:
        raise Failure(f"{paths.LAB_TEMPLATE} is damaged: delete it, and run make web")
    return found


def _documents(lab: Lab, course: Sequence[Lab], sheets: Sequence[Sheet]) -> dict[str, str]:
    """The handout, the pages of the manual that it links to, and the policies' headers."""
    tree, numbers = manifest.tree(), [other.number for other in [lab, *course]]
    task = (lab.folder / "handout.md").read_text("utf-8")
    documents = {f"labs/{lab.folder.name}/handout.md": task,
                 **{own_numbers.SHEET: sheet.questions for sheet in sheets},
                 # The handout links to this path, for the commands of a tree.
                 "labs/working.md": (tree / "labs/working-in-a-page.md").read_text("utf-8")}
    for name in re.findall(r"\]\(\.\./\.\./docs/([\w-]+\.md)", task):
        if name not in manual.NOT_FOR_STUDENTS and (tree / "docs" / name).exists():
            documents[f"docs/{name}"] = manual.without_answers(
                (tree / "docs" / name).read_text("utf-8"), numbers, name)
    for path in (path for pattern in HEADERS for path in sorted(tree.glob(pattern))):
        documents[str(path.relative_to(tree))] = path.read_text("utf-8")
    withheld = handout.secrets_of([lab, *course])
    return {name: text for name, text in documents.items() if name not in withheld}


def _check(check: Check, seed: int) -> Fields:
    cases = inputs.cases_of(check, seed)
    described: Fields = {
        "name": check.name, "points": check.points, "hint": check.hint, "same": check.same,
        "freeChoice": check.free_choice, "cases": list(filter(None, map(_for_the_page, cases))),
        "leftOut": [shlex.join(case) for case in cases if not _for_the_page(case)]}
    if check.contest:
        options, trace = inputs.contest_case(check.contest, seed)
        described["contest"] = {"kind": check.contest, "ratios": check.ratios, "words": options,
                                "trace": trace}
    return described


def _for_the_page(case: Sequence[str]) -> Fields:
    """Empty for a case that the page does not run: one with a program or a host's file."""
    memory, options = (int(case[1]), case[2:]) if case[0] == "--memory" else (0, case)
    is_replay = (words.only(options, "refs") and not words.only(options, "run", "state")
                 and not any(word.startswith("-") for word in options))
    return {"words": options, "memory": memory} if is_replay else {}


def _grader(lab: Lab) -> Fields:
    with kit.opened() as clean, cleanup.scratch_folder() as scratch:
        rules = withheld_files.write_rules(lab, clean, scratch)
        return {"rules": [_base64(path.read_bytes()) for path in rules],
                "allowedNames": sorted(build.names_for_policies(clean)),
                "policies": {name.replace("_", "-"): path
                             for path, text in handout.starter_files(lab).items()
                             for name in re.findall(r"(?m)^POLICY\((\w+),", text)},
                "ownPolicy": Path(lab.new_file).stem, "hints": list(lab.hints.items())}


def _as_files(texts: dict[str, str]) -> list[Fields]:
    return [{"path": path, "text": text} for path, text in texts.items()]


def _base64(data: bytes) -> str:
    return base64.b64encode(data).decode()
