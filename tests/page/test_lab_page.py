"""A student does a policy lab in its page, and the grader agrees with what the page has said."""

import json
import re
import time
import zipfile

import pytest
from grading import grade, most, said
from harness import PATIENCE, ROOT, trap14
from web_editor import Editor
from web_page import WebPage, needs_page

from trap14.lab import handout, kit, manifest, submission
from trap14.lab.build import build
from trap14.lab.grade import judge_of

pytestmark = needs_page


class LabPage(WebPage):
    def __init__(self, browser, lab, path):
        self.browser, self.script, self.lab, self.path = browser, browser.script, lab, path
        self.visit()

    def visit(self):
        self.browser.visit(self.path.as_uri())
        self.editor = Editor(self.settle())

    def turn_to(self, name):
        self.click(name.rpartition("/")[2])
        return self.editor

    def write(self, files):
        for name, text in files.items():
            self.turn_to(name).write(text)
        return self

    def check(self):
        """For each row of the table, its points, its verdict and its remarks."""
        self.click("Check my code")
        return {name: (points, verdict, "\n".join(remarks)) for name, points, verdict, remarks in
                self.each("#scores tr", "[element.cells[0].textContent, "
                          "element.cells[1].textContent, element.querySelector('b').textContent, "
                          "[...element.querySelectorAll('td > pre')].map(pre => pre.textContent)]")}

    def download(self, name, control=None):
        path, deadline = self.browser.downloads / name, time.monotonic() + PATIENCE
        path.unlink(missing_ok=True)
        self.click(control or f"Download {name}")
        while not (path.exists() and path.stat().st_size):
            assert time.monotonic() < deadline
            time.sleep(0.02)
        return path

    def hand_in(self):
        return self.download(f"lab{self.lab.number}-submission.zip")


@pytest.fixture
def open_lab(chromium, tmp_path):
    """In a tab of its own, with no saved work. It must ask for nothing but itself."""
    def opened(number):
        trap14("lab", "page", number, tmp_path / "lab.html", "--seed", 1, timeout=900)
        return LabPage(chromium, manifest.find(str(number)), tmp_path / "lab.html")

    first = chromium.driver.current_window_handle
    chromium.requests()
    chromium.driver.switch_to.new_window("tab")
    yield opened
    asked = chromium.requests()
    chromium.script("localStorage.clear()")
    chromium.driver.close()
    chromium.driver.switch_to.window(first)
    assert [address for address in asked
            if not address.startswith((tmp_path.as_uri(), "blob:"))] == []


def answer(lab, stem="", right="", wrong=""):
    files = {name: (ROOT / (lab.answer or name)).read_text() for name in lab.files}
    for name in (name for name in files if name.endswith(f"/{stem}.c")):
        assert files[name].count(right) == 1
        files[name] = files[name].replace(right, wrong)
    return {name: text.replace("POLICY(tenure,", "POLICY(mine,") for name, text in files.items()}


def graders_scores(page, names, scratch):
    """What the grader makes of the page's archive, for some of the checks."""
    lab, work = page.lab, submission.read(page.lab, page.hand_in())
    with kit.opened() as clean:
        judge = judge_of(lab, work, build(lab, work, clean, scratch / "built"), clean, 1)
        scores = [judge.score(check) for check in lab.checks if check.name in names]
    assert len(scores) == len(names)
    return {score.check.name: (f"{score.points:g}/{score.check.points}",
                               re.sub(r"\nRepeat it with: .*", "", score.explanation))
            for score in scores}


def test_an_answer_to_lab_4_is_written_checked_and_handed_in(open_lab, tmp_path):
    page = open_lab(4)
    assert "Belady's anomaly" in page.text("#document") and "is not written yet" in page.problem
    assert {name: page.turn_to(name).text for name in page.lab.files} == (
        handout.starter_files(page.lab))
    assert all(points.startswith("0/") and "is not written yet" in remarks
               for points, _, remarks in list(page.check().values())[:3])

    # A model wrote these from the handout alone.
    page.write({path.name: path.read_text()
                for path in (ROOT / "tests/data/answers/plain/lab4").glob("*.c")})
    page.turn_to("answers.md")
    page.browser.find(".cm-content").send_keys("Clock moves no page: <b>é</b>")
    page.visit()
    (tmp_path / "belady.svg").write_text("<svg/>")
    page.browser.upload("#plots", tmp_path / "belady.svg")
    page.until("document.querySelector('#packed').textContent.includes('belady.svg')")
    assert {name: row[:2] for name, row in page.check().items()} == {
        "FIFO": ("15/15", "✓ Passed"), "Second chance": ("20/20", "✓ Passed"),
        "Clock": ("20/20", "✓ Passed"), "Pinned frames, in a real program": ("?/5", "Not run here"),
        "Torture": ("?/5", "Passed so far"),
        "Experiment and plot": ("?/15", "Your instructor marks this"),
        "Questions": ("?/20", "Your instructor marks this")}
    assert "-- sort 16" in page.text("#scores details")

    earlier = page.hand_in().rename(tmp_path / "earlier.zip")
    results = grade(4, earlier)
    assert results["score"] == most(results) == 65, said(results)
    with zipfile.ZipFile(earlier) as archive:
        assert archive.namelist() == [*page.lab.files, "answers.md", "plots/belady.svg"]
        assert "Clock moves no page: <b>é</b>" in archive.read("answers.md").decode()

    written = page.turn_to("clock.c").text
    assert "not written yet" in page.click("Start again").editor.text
    page.browser.upload("#file", earlier)
    page.until("!document.querySelector('.cm-content').textContent.includes('not written')")
    assert page.settle().turn_to("clock.c").text == written
    with page.browser.sized(390, 800):
        assert page.script("return document.querySelector('#lab').scrollWidth") <= 390


def test_a_wrong_answer_to_lab_4_is_shown_a_string_that_fails(open_lab):
    page = open_lab(4)
    page.write(answer(page.lab, "clock", "            return frame;", "return hand = frame;"))
    rows = page.check()
    assert [rows[name][0] for name in ("FIFO", "Clock")] == ["15/15", "0/20"]
    assert "stayed on the last victim" in rows["Clock"][2]
    refs, at, right, wrong = re.search(
        r"go wrong: (\S+)\nAt reference (\d+), expected .*? page (\d+), but .*? page (\d+)",
        rows["Clock"][2]).groups()
    assert int(at) == len(refs.split(",")) <= 9

    page.click("Step through this string")
    words = page.script("return trap14.words")
    assert f"refs={refs}" in words
    assert json.loads(trap14("sim", "--json", *words).out)["victims"][-1] == right != wrong
    assert page.script("return trap14.answer.log.step.at(-1).victim") == wrong
    page.click("Run the reference policies instead of mine")
    assert page.script("return trap14.answer.log.step.at(-1).victim") == right

    assert page.each("#stale-scores", "element.hidden") == [True]
    for old, new, cause in [("frame_after(hand);", "frame_after(hand)", "clock.c, line"),
                            ("POLICY(clock,", "POLICY(ring,", "must define the policy clock"),
                            ("frame_after(hand);", "next_use();", "next_use, which a policy")]:
        page.write(answer(page.lab, "clock", old, new))
        assert page.check()["Clock"][1] == "Not checked yet" and cause in page.text("#unchecked")


@pytest.mark.slow
@pytest.mark.parametrize("number, names, mistake", [
    (4, ["Clock", "Torture"], ("clock", "            return frame;", "return hand = frame;")),
    (5, ["pending=on"], ("aging", "uint64_t pending", "uint32_t pending")),
])
def test_the_page_tells_a_mistake_in_the_graders_words(number, names, mistake, open_lab, tmp_path):
    page = open_lab(number)
    rows = page.write(answer(page.lab, *mistake)).check()
    assert all(rows[name][0].startswith("0/") for name in names)
    assert {name: rows[name][::2] for name in names} == graders_scores(page, names, tmp_path)
    assert rows[page.lab.checks[0].name][:2] == ("15/15", "✓ Passed")


@pytest.mark.slow
def test_an_endless_loop_costs_only_its_own_checks(open_lab):
    page = open_lab(4)
    rows = page.write(answer(page.lab, "fifo", "return victim;", "for (;;);")).check()
    assert rows["FIFO"][0] == "0/15" and re.search(r"fifo.c, line \d+: .*endless", rows["FIFO"][2])
    assert rows["Clock"][0] == "20/20"


@pytest.mark.slow
def test_lab_8_gets_the_graders_ratios(open_lab, tmp_path):
    page = open_lab(8)
    contests = [check.name for check in page.lab.checks if check.contest]
    rows = page.write(answer(page.lab)).check()
    assert [rows[name][0] for name in contests] == ["15/15"] * 4

    clock = (ROOT / "mm/policy/clock.c").read_text().replace("POLICY(clock,", "POLICY(mine,")
    assert page.write({"mine.c": clock}).each("#stale-scores", "element.hidden") == [False]
    rows = page.check()
    assert {name: rows[name][::2] for name in contests} == graders_scores(page, contests, tmp_path)
    assert "LRU misses" in rows[contests[0]][2]

    heading, *pages = trap14("lab", "trace", "loop", 1).out.splitlines()
    saved = page.download(f"loop-1-for-{heading.rpartition('=')[2]}-frames.trace",
                          "Save this trace")
    assert saved.read_text().split() == pages
