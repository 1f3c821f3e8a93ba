"""Copied work is flagged through its disguises, and work that was written apart is not."""

import csv
import itertools
import random
import re

import pytest
from harness import ROOT, trap14
from trap14.lab import hollow, manifest, project, similarity, submission
from trap14.lab.similarity import LOOK, TOO_SHORT, Entry

STYLES = ("plain", "careful", "terse")
NAMES = {word for path in [*ROOT.glob("mm/**/*.h"), *ROOT.glob("lib/*.h")]
         for word in re.findall(r"\w+(?=\()|\b[A-Z_]+\b|\w+_t\b", path.read_text())}
KEPT = NAMES | set("bool break case char const continue define do else enum false for if include "
                   "int return sizeof static struct switch true unsigned void while".split())


def starter(lab):
    return {name: hollow.hollow((ROOT / name).read_text(), functions, lab.drop.get(name, ()))
            for name, functions in lab.functions.items()}


def reference(lab):
    return {name: (ROOT / (lab.answer if name == lab.new_file else name)).read_text()
            for name in lab.files}


def unaided(lab, style):
    """A model wrote these, in three manners. It had seen the project's answers, so they are if
    anything more like those than a student's would be."""
    code, writing = starter(lab), {}
    for part in (ROOT / f"tests/unaided/{style}.txt").read_text().split("\n== ")[1:]:
        heading, _, text = part.partition("\n")
        number, name, *function = heading.split()
        if int(number) != lab.number:
            continue
        if function:
            if f"{function[0]}(" not in code[name]:  # a helper, which the handout does not give
                code[name] += hollow.body_of((ROOT / name).read_text(), *function)[0] + "\n"
            start, end = hollow.body_of(code[name], *function).span(1)
            code[name] = f"{code[name][:start]}{text}\n{code[name][end:]}"
        else:
            (writing if name.endswith(".md") else code)[name] = text
    return Entry(style, code, writing)


def disguised(source, seed=0, padding=5):
    """New names, comments and layout, the functions shuffled, and a statement now and then."""
    dice, names, count = random.Random(seed), {}, itertools.count(1)
    source = re.sub(r"/\*.*?\*/|#include[^\n]*", "", source, flags=re.DOTALL)
    source = re.sub(r'"[^"\n]*"|\b[A-Za-z_]\w*', lambda word: word[0] if word[0] in KEPT else
                    '"mine"' if word[0][0] == '"' else
                    names.setdefault(word[0], f"v{seed}_{len(names)}"), source)
    source = re.sub(r"(?m)(?<=;)(?=\n    )", lambda _: f" steps++; // my {seed * 'i'}dea" * (
        padding and next(count) % padding == 0), source)
    parts = source.split("\n}\n")
    dice.shuffle(parts)
    return "\n}\n".join(parts).replace("\n{", " {").replace("    ", "\t").replace(", ", " ,\r\n")


def copy_of(files, name="copier", **how):
    return Entry(name, {file: disguised(text, **how) for file, text in files.items()}, {})


def flagged(lab, entries):
    return {entry.name: {match.other_name for match in matches if match.verdict == LOOK}
            for entry, matches in zip(entries, similarity.review(lab, entries))
            if similarity.verdict(matches) == LOOK}


@pytest.mark.slow
@pytest.mark.parametrize("number", range(1, 9))
def test_work_that_was_written_apart_is_not_flagged(number):
    lab = manifest.find(str(number))
    idle = [Entry(name, starter(lab), {}) for name in ("idle", "idler")]
    found = similarity.review(lab, [*idle, *(unaided(lab, style) for style in STYLES)])
    assert found[:2] == [[], []] and LOOK not in map(similarity.verdict, found)


def test_any_policy_of_ours_is_known_in_disguise():
    names = [f"mm/policy/{name}.c" for name in ("tenure", "car", "clock_pro", "s3_fifo", "sieve")]
    entries = [copy_of({"mm/policy/mine.c": (ROOT / name).read_text()}, name,
                       seed=seed, padding=seed + 2) for seed, name in enumerate([*names, names[0]])]
    entries[-1] = entries[-1]._replace(name="twin")
    answer = {"the project's answer"}
    assert flagged(manifest.find("8"), entries) == {
        **{name: {f"the project's {name}"} for name in names}, names[0]: answer, "twin": answer}


def test_a_short_answer_is_too_short_to_tell_unless_its_comments_came_too():
    lab = manifest.find("1")
    bare, whole = similarity.review(lab, [copy_of(reference(lab), padding=0),
                                          Entry("whole", reference(lab), {})])
    assert similarity.verdict(bare) == TOO_SHORT and bare[0].also == 1
    assert [match.work.language.unit for match in whole if match.verdict == LOOK] == [
        "words of comments"]


@pytest.mark.parametrize("number, style", [("2", "careful"), ("8", "plain")])
def test_a_pair_of_students_is_found(number, style):
    lab = manifest.find(number)
    honest = [unaided(lab, style) for style in STYLES]
    assert flagged(lab, [*honest, copy_of(unaided(lab, style).code)]) == {
        style: {"copier"}, "copier": {style}}


def test_written_answers_are_compared_but_not_what_they_quote():
    lab = manifest.find("4")
    notes, handout = ((lab.folder / name).read_text() for name in ("notes.md", "handout.md"))
    printed = trap14("sim", "narrate=on", "policy=clock", "frames=2", "refs=1,2,3,4,1,2").out
    own = unaided(lab, "careful").writing["answers.md"]
    texts = {"notes": notes.partition("## Answers")[2].upper(), "author": own,
             "friend": " ".join(own.replace(" the ", " a ", 3).split()),
             **{name: f"{handout}\n```\n{printed}```" for name in ("quoter", "another")}}
    entries = [Entry(name, {}, {"answers.md": text}) for name, text in texts.items()]
    assert flagged(lab, entries) == {
        "notes": {"the instructor's notes"}, "author": {"friend"}, "friend": {"author"}}


@pytest.mark.slow
def test_a_class_of_300_has_one_pair():
    """Each student's policy is a different draw from the statements of three."""
    lab, dice = manifest.find("8"), random.Random(1)
    lines = [line for style in STYLES
             for line in unaided(lab, style).code[lab.new_file].splitlines()[3:]]
    entries = [Entry(str(number), {lab.new_file: "\n".join(dice.choices(lines, k=60))}, {})
               for number in range(299)]
    assert flagged(lab, [*entries, copy_of(entries[17].code)]) == {"17": {"copier"},
                                                                   "copier": {"17"}}


@pytest.mark.slow
@pytest.mark.parametrize("number", ["2", "5", "6", "9", "10"])
def test_the_longer_answers_are_known_in_disguise(number):
    lab = manifest.find(number)
    assert flagged(lab, [copy_of(reference(lab), padding=2)]) == {
        "copier": {"the project's answer"}}


@pytest.mark.slow
@pytest.mark.parametrize("number", ["2", "5", "6", "8"])
def test_so_are_those_of_the_first_release(number):
    lab = manifest.find(number)
    work = submission.read(lab, ROOT / f"tests/data/first-release/lab{number}-submission.zip")
    old = copy_of({name: source.decode() for name, source in work.sources.items()})
    assert flagged(lab, [old]) == {"copier": {"the project's answer"}}


def test_a_term_project_is_known_whole_or_by_one_file():
    lab = project.find("project")
    ours = [path.read_text() for path in sorted(lab.folder.glob("answer/*.[ch]"))]
    other = {f"vm/{path.name}": path.read_text() for path in ROOT.glob("drivers/*.c")}
    begun = {"vm/pager.c": (lab.folder / "starter.c").read_text()}
    design = {"design.md": (lab.folder / "design.md").read_text()}
    entries = [copy_of({"vm/all.c": "".join(ours)}, "whole"),
               copy_of({**other, "vm/a.c": max(ours, key=len)}, "part", seed=1, padding=0),
               Entry("idle", begun, design), Entry("idler", begun, design)]
    assert flagged(lab, entries) == dict.fromkeys(["whole", "part"], {"the project's answer"})


def test_grade_all_tells_the_instructor_alone(tmp_path):
    tenure = (ROOT / "mm/policy/tenure.c").read_text()
    works = {"<b>ada": disguised(tenure).replace("// my", "// </pre><script>"), "grace": "int x;"}
    for name, source in works.items():
        (tmp_path / "in" / name).mkdir(parents=True)
        (tmp_path / "in" / name / "mine.c").write_text("#error so that nothing boots\n" + source)
    run = trap14("lab", "grade-all", "8", tmp_path / "in", tmp_path / "grades.csv", timeout=900)
    with (tmp_path / "grades.csv").open() as file:
        ada, grace = csv.DictReader(file)
    assert (ada["likeness"], grace["likeness"], grace["alike"]) == ("look", "", "")
    assert re.fullmatch(r"the project's answer: \d+ of \d+ tokens of code are alike", ada["alike"])
    page = (tmp_path / "grades-likeness.html").read_text()
    assert "grades-similarity.html" in run.out and "renew_first_tenured" in page
    assert "&lt;b&gt;ada" in page and "&lt;script&gt;" in page and "<script" not in page
    for path in (tmp_path / "grades-feedback").glob("*/*"):
        assert not re.search("tenure|alike|project's", path.read_text())
