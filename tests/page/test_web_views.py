"""The page's sentences, comparisons and layout agree with what stands beside them."""

import re

import pytest

from watching.test_report import BELADY, RIGHT
from web_page import needs_page

pytestmark = needs_page


def test_a_problems_own_frame_numbers_are_used_everywhere(page, chromium):
    page.run("policy=fifo", "frame-numbers=7,9,5", "refs=1w,2,3,4", "step=4", "stage=2")
    for _ in range(4):
        assert set(re.findall(r"[Ff]rame (\d+)", page.text("#story"))) == {"7"}
        assert page.each("#frames-now :is(.victim, .wanted) th") == ["7"]
        chromium.press(RIGHT)


def test_a_full_share_is_not_called_a_full_memory(page):
    words = "policy=fifo", "frames=4", "split=equal", "refs=1:1,1:2,1:3,2:1"
    story = page.run(*words, "step=3", "stage=2").text("#story")
    assert "free" in page.each("#frames-now .name")
    assert story.count("has used its share") == 2 and "No frame is free" not in story
    page.click("Test yourself").click("Fault").click("Fault").click("Fault")
    assert "has used its share" in page.text("#question")


def test_compare_tries_every_size_and_ignores_an_empty_frames_box(page):
    """FIFO with 12 frames faults 13 + 11 + 1 + 2 times here, and with 13 frames 13 + 1 + 14."""
    page.run("policy=fifo", "refs=1..13,1..11,14,1..14", "view=compare", "against=fifo")
    rows = page.each("#numbers tbody tr", "[...element.children].map(cell => cell.textContent)")
    assert [int(frames) for frames, _ in rows] == list(range(1, 15))
    assert [frames for frames, faults in rows if "▲" in faults] == ["13"]
    assert max(map(int, page.each("#faults .bottom text"))) == 14


def test_the_headline_and_the_comparison_are_of_one_run(page):
    page.run("policy=lru", "frames=4", BELADY, "view=compare", "against=fifo")
    assert page.text("#tally b") == "8 faults" and "lru: 8 faults" in page.text(".rival h3")
    page.script("""[...document.querySelectorAll('#rivals label')]
                       .find(label => label.textContent.trim() === 'opt').click();
                   document.querySelector('#stop').click()""")
    page.until("document.querySelector('#compared button')")
    assert not page.each(".rival") and not page.each("#numbers")
    assert len(page.click("Try again").each(".rival")) == 3


@pytest.mark.parametrize("width", [390, 1280])
def test_the_code_panel_breaks_no_word(page, chromium, width):
    with chromium.sized(width, 800):
        page.run("policy=clock", "frames=2", "refs=1w,2w,3", "step=3", "stage=3")
        broken = page.script("""
            return [...document.querySelectorAll('#code code')].flatMap(({firstChild: text}) =>
                [...text?.data.matchAll(/\\w+/g) ?? []].filter(({0: word, index}) => {
                    const range = new Range();
                    range.setStart(text, index);
                    range.setEnd(text, index + word.length);
                    return range.getClientRects().length > 1;
                }).map(([word]) => word))""")
        assert page.each("#code", "element.offsetWidth")[0] >= 330
    assert broken == []
