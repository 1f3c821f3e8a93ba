"""The page's Translate tab. Unless a test says otherwise, the answers are those of the books in
data/published-translations.tsv."""

from pathlib import Path
from urllib.parse import quote

from web_page import needs_page

pytestmark = needs_page

HOMEWORK = Path(__file__).parents[1] / "data/forms/two-level-dump.txt"
ENTER, RIGHT, END = "\ue007", "\ue014", "\ue010"
STALLINGS = "pagesize=1K refs=1052,2221,5499"
# Bryant and O'Hallaron's problems 9.11 and 9.13.
CSAPP = ("address-bits=14 pagesize=64 map=0:0x28,9:0x17 tlb=16 tlb-ways=4 tlb-preload=0xd:0x2d "
         "refs=0x27c,0x40")


def solve(page, options, more=""):
    return page.start(f"view=translate&problem={quote(options)}{more}").settle()


def column(page, heading):
    headings = page.each("#answers th")
    return page.each(f"#answers td:nth-child({headings.index(heading) + 1})")


def link(page):
    page.script("document.querySelector('#share').click()")
    return page.script("return location.hash.slice(1)")


def answer(page, *texts):
    """Types wherever the focus is, as someone without a mouse does."""
    page.browser.driver.switch_to.active_element.send_keys("\t".join(texts) + ENTER)
    return page.text("#verdict")


def test_a_pasted_command_is_stepped_through_and_linked(page):
    page.run("frames=2", "refs=1,2").paste(f"$ trap14 translate --json {CSAPP}")
    page.until("document.querySelector('#lines')")
    assert column(page, "physical") == ["0x5fc", "-"]
    assert page.each("#fields code") == ["00001001", "111100"]
    page.browser.press(RIGHT * 4)
    assert page.each("#path h3") == ["TLB, set 0x1", "Page table"]
    lines, address = page.each("#lines li"), link(page)
    page.run("frames=2", "refs=1").start(address).settle()
    assert len(lines) == 5 and page.each("#lines li") == lines
    page.browser.press(END)
    assert page.each("#path h3")[-1] == "Page fault"


def test_a_pasted_table_stands_in_for_its_file(page):
    solve(page, f"{STALLINGS} page-table=pages.txt")
    assert "pages.txt" in page.problem and not page.each("#working")
    page.type("#pasted-page-table", "Page Frame\n0 4\n1 7\n3 2\n5 0").click("Solve")
    page.start(link(page)).settle()
    assert column(page, "physical") == ["7196", "-", "379"]


def test_an_opened_dump(page):
    """The answers are those of translation_model.py."""
    solve(page, "")
    page.browser.upload("#problem-file", HOMEWORK)
    page.until("document.querySelector('#unnamed button')")
    page.script("[...document.querySelectorAll('#unnamed button')]"
                ".find(button => button.textContent === 'Dump of memory').click()")
    assert column(page.settle(), "physical") == ["0xd9c", "-", "-", "0x783"]


def test_a_mistake_is_shown_as_text(page):
    solve(page, "'pagesize=<img src=x>'")
    assert "<img src=x>" in page.problem and not page.each("main img")


def test_the_questions_give_nothing_away(page):
    solve(page, CSAPP, "&test=on").click("Solve")
    for hidden, typed in (("0x3c", ("9", "60")), ("mod", ("0x1", "2"))):
        assert hidden not in page.text("#working")
        assert answer(page, *typed).startswith("✓")
    assert "miss" not in page.text("#diagram") + page.text("#lines")
    page.browser.driver.switch_to.active_element.send_keys("h")
    assert page.text("#verdict").startswith("✗") and "0x17" not in page.text("#working")
    assert answer(page, "what?").startswith("✗") and page.text("#score") == "2 of 3 right"
    page.type("#question input", "")
    assert answer(page, "23").startswith("✓") and "5fc" not in page.text("#working")
    assert answer(page, "5FC").startswith("✓") and not page.each("#answers table")


def test_an_answer_of_64_bits_is_marked_exactly(page):
    for offset, mark in ((0, "✓"), (1, "✗")):
        solve(page, f"address-bits=64 refs={2 ** 64 - 1} pagesize=2 levels=1", "&test=on")
        assert answer(page.click("Solve"), str(2 ** 63 - 1 - offset), "1").startswith(mark)


def test_the_running_kernels_tables(page):
    """The page is absent at the trap and present at the restart, and the kernel is at 3 GiB."""
    page.start("policy=fifo&frames=8&run=sort%204&view=translate&step=3&stage=1&walk=").settle()
    assert column(page, "fault") == ["yes"]
    faulted = column(page, "address")
    page.type("#walk-stage", "7")
    page.script("document.querySelector('#walk-stage').dispatchEvent(new Event('change'))")
    page.settle().browser.press(END)
    assert (column(page, "address"), column(page, "fault")) == (faulted, ["no"])
    assert page.each("#path h3") == ["Level 1", "Level 2", "Physical address"]
    page.type("#walk-address", "0xc0123456").click("Walk")
    assert column(page, "physical") == ["0x123456"]
    assert link(page).endswith("step=3&stage=7&walk=0xc0123456")
