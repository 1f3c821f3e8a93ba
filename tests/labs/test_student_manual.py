"""The manual in a student's tree answers no lab of the course, and has no dead link."""

import re
import shutil

import pytest
from harness import ROOT, trap14
from trap14.errors import Failure
from trap14.lab import handout, kit, manifest, manual, passages, similarity
from trap14.lab.passages import ALL_WORDS, CODE, Given, Work

LABS = manifest.all_labs()
FIGURE = r"(?<![\w.,=])(?:\d{1,3}(?:,\d{3})+|\d{3,}|\d+\.\d+)(?![\w%]|,\d)"
MISSING = r"tests/\S*|\.ci/\S*|make (?:test|lint|fuzz|torture|bench|web)\b|<!--"
ROUND = r"[1-9][0.]*|128|256|512|1024|2048|4096"  # settings and sizes, and no results


def manual_for(labs, tree):
    shutil.copytree(ROOT / "docs", tree / "docs")
    for name in {name for lab in labs for name in lab.secrets if name.startswith("docs/")}:
        (tree / name).unlink()
    manual.rewrite(tree, [lab.number for lab in labs])
    return {path.name: path.read_text() for path in tree.glob("docs/*.md")}


def figures(text):
    return {figure for figure in (found.replace(",", "") for found in re.findall(FIGURE, text))
            if not re.fullmatch(ROUND, figure)}


def runs(text):
    """The commands that a text gives, as sets of words."""
    return {frozenset(words.split())
            for words in re.findall(r"trap14 ((?:run|sim|compare) [^`\n]*)", text)}


def quoted(language, secret, told, pages):
    given = Given(language, [list(language.tokens(text)) for text in told])
    ours, theirs = Work(secret, given), Work(pages, given)
    return [f"{theirs.file_at(right[0])}:{theirs.line_at(right[0])}"
            for left, right in passages.shared(ours, theirs)
            if len(ours.covered(left)) >= (30 if language is CODE else 10)]


def leaks(lab, pages):
    """Where the pages have the answer's code, the notes' words or figures, or the very runs that
    the handout asks the student to make."""
    task, notes = ((lab.folder / name).read_text() for name in ("handout.md", "notes.md"))
    answers = notes.partition("## Common mistakes")[0]
    results = figures(answers) - figures(task)
    asked = runs(task.partition("## Experiment")[2])
    return [*quoted(CODE, similarity.answer_of(lab), [task, *similarity.starters_of(lab)], pages),
            *quoted(ALL_WORDS, {"notes": answers}, [task], pages),
            *(f"{name}: {sorted(figures(part) & results)}" for name, text in pages.items()
              for part in text.split("\n\n") if len(figures(part) & results) > 1),
            *(f"{name}: {sorted(run)}" for name, text in pages.items()
              for run in runs(text) & asked)]


@pytest.mark.parametrize("lab", LABS, ids=lambda lab: lab.number)
def test_it_answers_no_lab_of_the_course(lab, tmp_path):
    assert leaks(lab, manual_for([lab], tmp_path)) == []


@pytest.mark.parametrize("leak", [
    lambda lab: (ROOT / "mm/policy/nru.c").read_text().replace("lowest", "least"),
    lambda lab: (lab.folder / "notes.md").read_text().partition("## Answers")[2][:600],
    lambda lab: " and ".join(figures((lab.folder / "notes.md").read_text())),
    lambda lab: (ROOT / "docs/steady-time.md").read_text(),
], ids=["code", "words", "figures", "runs"])
def test_a_new_leak_would_be_seen(leak, tmp_path):
    lab = manifest.find("5")
    assert leaks(lab, {**manual_for([lab], tmp_path), "new.md": leak(lab)})


@pytest.mark.parametrize("labs", [[], LABS], ids=["none", "all"])
def test_it_leads_only_to_what_the_tree_has(labs, tmp_path):
    kit.copy_files(ROOT, [name for name in kit.files_under(ROOT, handout.PARTS)
                          if name.endswith(".h")], tmp_path)
    pages = manual_for(labs, tmp_path)
    assert "tour.md" in pages and not (tmp_path / "docs/images/web.png").exists()
    for name, text in pages.items():
        assert not re.findall(MISSING, text), name
        assert set(re.findall(r"[\w-]+\.md", text)) <= set(pages), name
        for file, anchor in re.findall(r"\]\((?!http)([^#)]*)#?([^)]*)\)", text):
            target = (tmp_path / "docs" / (file or name)).read_bytes().lower()
            words = rb"[^\w\n]*".join(word.encode() for word in anchor.split("-"))
            assert not anchor or re.search(rb"(?m)^#+ \W*" + words, target), (name, anchor)


@pytest.mark.slow
@pytest.mark.parametrize("lab", ["5", "project"])
def test_a_handout_has_that_manual_and_no_source_among_its_compiled_files(lab, tmp_path):
    trap14("lab", "handout", lab, tmp_path, timeout=900)
    steady = (tmp_path / "docs/steady-time.md").read_text()
    assert manual.LEFT_OUT in steady and "NFU" not in steady
    for page in [*tmp_path.glob("*.md"), *tmp_path.glob("docs/*.md")]:
        assert not re.findall(MISSING, page.read_text()), page
        assert all((page.parent / file).exists()
                   for file in re.findall(r"\]\((?!http)([^#)]+)", page.read_text())), page
    for path in tmp_path.glob("compiled/**/*.*"):
        assert not re.search(rb"\.debug_info|frame_evictable\(", path.read_bytes()), path


PAGE = """\
# Title

Stays<!-- answers 4 7 --> and tells<!-- end -->.

| a | b <!-- answers 7 --> |
| c | d<!-- whole project -->, e<!-- end --> |

<!-- answers 4 -->
## Worked
<!-- end -->

Last.
"""


def test_a_mark_takes_out_only_what_the_course_needs():
    assert manual.without_answers(PAGE, [1], "page") == (
        "# Title\n\nStays and tells.\n\n| a | b  |\n| c | d |\n\n## Worked\n\nLast.\n")
    assert manual.without_answers(PAGE, [4, 7], "page") == (
        f"# Title\n\nStays.\n\n| c | d |\n\n{manual.LEFT_OUT}\nLast.\n")
    with pytest.raises(Failure, match="answer 4"):
        manual.without_answers(PAGE.replace("answers 4 -", "answer 4 -"), [4], "page")


def test_no_mark_changes_how_a_page_is_rendered():
    """Markdown takes a line that begins with a comment for HTML, to its end."""
    for page in ROOT.glob("docs/*.md"):
        if page.name not in manual.NOT_FOR_STUDENTS:
            assert not re.findall(r"(?m)^ *<!--[^>]*-->.+", page.read_text()), page.name
