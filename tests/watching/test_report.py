"""The report, as a browser shows it."""

import json
import random
import re
import struct
import time
from functools import partial
from xml.etree import ElementTree

import pytest

from browser import Browser
from harness import PATIENCE, ROOT, call, kernel, sim, trap14
from command.test_command_endings import copy_of_command
from watching.test_watching import FIFO_FRAMES, FIFO_VICTIMS, SAME_PAGES, STRING, WITHOUT_SWAP

SAMPLE = ROOT / "tests/data/events-version-1.jsonl"  # policy=fifo frames=3 on STRING
BELADY = "refs=1,2,3,4,1,2,5,1,2,3,4,5"
MARKUP = "<img src=x onerror=alert(1)>&amp;$data<!--<script>"
POINT = r"([-\d.e]+),([-\d.e]+)"
LEFT, RIGHT, HOME, END = "\ue012", "\ue014", "\ue011", "\ue010"  # WebDriver's keys


@pytest.fixture(scope="module")
def chromium(tmp_path_factory):
    started = Browser(tmp_path_factory.mktemp("chromium"))
    yield started
    started.close()


@pytest.fixture
def show(chromium, tmp_path):
    """Opens the report of a command. Afterwards, it must have made no complaint and no request."""
    page = tmp_path / "report.html"

    def opened(command, first, *words):
        command(first, "--html", page, *words)
        chromium.open(page)
        return chromium

    yield opened
    assert chromium.complaints() == []
    assert chromium.requests() == [page.as_uri()]


def frames_now(page):
    return page.each("#frames tbody .now")


def marks(page, kind, chart="pages"):
    return page.each(f"#{chart} svg > g > path.{kind}", "element.getAttribute('d')")[0].count("M")


def curves(page, chart):
    """Each curve's points, read back through the positions of the axes' own labels."""
    def scale(side, index):
        ticks = page.each(f"#{chart} .{side} .tick", "[Number(element.textContent), element"
                          f".transform.baseVal[0].matrix.{'ef'[index]}]")
        (low, start), (high, end) = ticks[0], ticks[-1]
        return lambda at: round(low + (at - start) * (high - low) / (end - start), 1)

    across, up = scale("bottom", 0), scale("left", 1)
    drawn = page.each(f"#{chart} .series", "[element.firstChild.textContent, element.children[1]"
                      ".getAttribute('d')]")
    return {name: [(across(float(x)), up(float(y))) for x, y in re.findall(POINT, path)]
            for name, path in drawn}


@pytest.mark.parametrize("command", [sim, kernel])
def test_stepping_follows_the_textbook(show, command):
    page = show(command, "policy=fifo", "frames=3", f"refs={STRING}")
    columns = [list(column) for column in zip(*(row.replace(".", "·").split()
                                                for row in FIFO_FRAMES))]
    assert page.text("#position") == "step 20 of 20, 15 faults"
    assert [text for text in page.each("#frames tfoot tr:nth-child(2) td") if text] == FIFO_VICTIMS
    for column in reversed(columns[-5:]):
        assert frames_now(page) == column
        page.press(LEFT)
    page.press(HOME + LEFT)
    assert not any(page.each("#frames tbody [data-step]"))
    for column in columns[:4]:
        page.click("stepper", "Next →")
        assert frames_now(page) == column
    assert "replaces page 7 in frame 0.fifo: " in page.text("#story")
    page.click("stepper", "Next fault")
    assert frames_now(page) == columns[5]
    page.click("stepper", "← Back")
    assert page.text("#story") == "Reference 5: read page 0. A hit, in frame 1."
    page.find("input[type=range]").click()  # its middle
    assert frames_now(page) == columns[9]
    page.press(END + RIGHT)
    assert frames_now(page) == columns[19]
    assert (marks(page, "faults"), marks(page, "hits")) == (15, 5)


@pytest.mark.parametrize("words, status, sentence", [
    (SAME_PAGES, 0, "no longer needs a frame"), (WITHOUT_SWAP, 137, "cannot be loaded")])
def test_a_fault_that_loads_no_page(show, words, status, sentence):
    page = show(partial(kernel, status=status), "narrate=off", *words)
    page.press(END)
    while sentence not in page.text("#story"):
        assert not page.text("#position").startswith("step 0 ")
        page.press(LEFT)
    assert page.each("#frames tbody .now.loaded") == []


def test_policys_own_state(show):
    """Tanenbaum's five ticks of aging. Each vector is padded to four references."""
    refs = "0,2,4,5, 0,1,4,4, 0,1,3,5, 0,4,4,4, 1,2,2,2".replace(" ", "")
    page = show(sim, "policy=aging", "frames=6", "tick=4", f"refs={refs}")
    page.press(END)
    counters = dict(zip(frames_now(page), page.each("#frames tbody .state")))
    assert [counters[name] for name in "012345"] == [
        "01111000", "10110000", "10001000", "00100000", "01011000", "00101000"]
    page.press(LEFT)
    assert page.each("#frames tbody .referenced") == list("010010")


def test_hand_and_bits(show):
    page = show(sim, "policy=clock", "frames=3", "refs=2,3w,2,1,5")
    assert page.each("#frames tbody .hand") == ["", "hand ▸", ""]
    assert page.each("#frames tbody .referenced") == list("100")
    assert page.each("#frames tbody .modified") == list("010")


def test_the_hand_is_shown_among_many_frames(show):
    page = show(sim, "policy=clock", "frames=16", "refs=1..16,3,20,21,2,22")
    hands = dict(zip(page.each("#frames tbody th"), page.each("#frames tbody .hand")))
    assert len(hands) < 16 and hands["frame 4"] == "hand ▸"


def test_resident_set_and_fault_rate(show):
    page = show(sim, "policy=ws-window", "tau=2", "tick=1", "frames=9", "refs=1,2,3,4,4,4,4,5")
    assert dict(curves(page, "resident")["all"]) == dict(enumerate([0, 1, 2, 2, 2, 1, 1, 1, 2]))
    assert curves(page, "rate")["fault rate"] == [(0, 100), (4, 100), (4, 25), (8, 25), (8, 25)]


def test_programs(show):
    page = show(kernel, "policy=clock", "frames=32", "run=scan 48 2", "run=scan 40 2")
    assert page.each("#resident .legend text") == ["all", "scan #1", "scan #2"]
    places = {label.rpartition(" ")[0] for label in page.each("#pages .left text")}
    assert {"scan #1 code", "scan #1 heap", "scan #2 heap"} <= places
    page.press(HOME + RIGHT)
    assert "write scan #1 stack page 0xbffff" in page.text("#story")
    assert "time (ms)" in page.each("#rate text")
    assert marks(page, "faults") >= 48 + 40


def test_only_settings_in_force_are_shown(show):
    page = show(kernel, "policy=aging", "frames=16", "hz=250", "--", "scan", "20", "2")
    assert "(hz=250 bits=8 pending=on)" in page.text(".note")


def test_a_tick_during_a_fault_still_shows_its_victim(show, tmp_path):
    tick = '{"event":"step","time":3,"kind":"tick","changes":[[0]]}\n'
    fourth = '{"event":"step","time":4,'
    (tmp_path / "log").write_text(SAMPLE.read_text().replace(fourth, tick + fourth))
    page = show(trap14, "report", tmp_path / "log")
    page.press(HOME + 4 * RIGHT)
    assert (frames_now(page), page.text("#story")) == (list("701"), "Tick after reference 3. ")


def test_a_files_pages_are_told_apart(show, tmp_path):
    region = ('{"event":"region","time":0,"pid":1,"program":"p","kind":"file","file":"a.db",'
              '"first":"0x80000000","last":"0x80000002"}\n')
    log = SAMPLE.read_text().replace('"replay"', '"program"').replace('"7"', '"0x80000001"')
    (tmp_path / "log").write_text(log + region)
    page = show(trap14, "report", tmp_path / "log")
    page.press(HOME + RIGHT)
    assert "file a.db page 0x1. A fault: it takes free frame 0. It comes" in page.text("#story")
    page.press(3 * RIGHT)
    assert "The victim is dropped." in page.text("#story")


def test_a_mapped_file_is_named(show, tmp_path):
    (tmp_path / "mapper.c").write_text("""#include <fcntl.h>
        #include <sys/mman.h>
        #include <unistd.h>
        int main(void) {
            int file = open("a.db", O_RDWR | O_CREAT, 0600);
            char *pages = mmap(0, 4096, PROT_READ | PROT_WRITE, MAP_SHARED, file, 0);
            return ftruncate(file, 4096) || pages[0]++;
        }""")
    page = show(trap14, "run", "--", tmp_path / "mapper.c")
    assert "file a.db 0x0" in page.each("#pages .left text")


def test_starting_state(show):
    page = show(sim, "policy=fifo", "frames=3", "preload=5,6w", "refs=1,2")
    page.press(HOME)
    assert frames_now(page) == ["5", "6", "·"]


def test_million_references(show, tmp_path):
    dice = random.Random(1)
    (tmp_path / "long").write_text("".join(
        f"{n // 100_000 * 1000 + dice.randrange(70)}\n" for n in range(1_000_000)))
    page = show(sim, "policy=aging", "frames=64", "tick=100", f"trace={tmp_path / 'long'}")
    assert (tmp_path / "report.html").stat().st_size < 1_500_000
    assert len(page.each("*", "0")) < 2000
    assert page.each("#pages", "element.offsetTop")[0] < 400
    assert len(page.each("#frames tbody tr")) <= 8
    page.click("frames", "Show all 64")
    assert len(page.each("#frames tbody tr")) == 64
    assert "1,000,000" in page.each(".figures dd")
    assert marks(page, "faults", "close-up") + marks(page, "hits", "close-up") == 1024


def test_a_regular_sweep_is_drawn_as_one(show):
    """Twenty sweeps over 1,000 pages: each row of the chart is crossed twenty times, and the
    close-up is a diagonal."""
    page = show(sim, "policy=fifo", "frames=8", "refs=0..999", "repeat=20")
    cells = "".join(page.each("#pages .fault-cells", "element.getAttribute('d')"))
    rows = {}
    for left, top, right in re.findall(r"M([\d.]+),([\d.]+)H([\d.]+)", cells):
        rows.setdefault(top, []).append((left, right))
    assert len(rows) == 250
    assert {len({left for left, _ in row} - {right for _, right in row})
            for row in rows.values()} == {20}
    crosses, = page.each("#close-up svg > g > .faults", "element.getAttribute('d')")
    heights = [float(y) for _, y in re.findall("M" + POINT, crosses)]
    assert sum(later > earlier for earlier, later in zip(heights, heights[1:])) == 1


def test_shared_pages_have_a_line_of_their_own(show):
    page = show(kernel, "policy=clock", "frames=48", "timer=steady", "run=share shared 40",
                "run=worker 8 3 20")
    lines = curves(page, "resident")
    most = {name: max(pages for _, pages in points) for name, points in lines.items()}
    assert list(most) == ["all", "share #1", "worker #2", "share #3", "shared, files"]
    assert most["worker #2"] <= 13 and 30 <= most["shared, files"] <= 40
    ended = {row["pid"]: row["ms"] for row in page.script(
        "return JSON.parse(document.querySelector('#data').textContent).process")}
    assert [pages for time, pages in lines["shared, files"] if time <= ended[1] + 0.5][-1] == 0

    points = lines["all"]
    area = sum(pages * (later - time) for (time, pages), (later, _) in zip(points, points[1:]))
    printed = dict(zip(page.each(".figures dt"), page.each(".figures dd")))["mean resident set"]
    assert float(printed) == pytest.approx(area / points[-1][0], abs=0.2)


def test_regions_have_boundaries_and_labels(show):
    page = show(kernel, "policy=fifo", "frames=16", "--", "scan", "200", "2")
    places = list(dict.fromkeys(label.split()[1] for label in page.each("#pages .left text")))
    assert {"code", "heap", "stack"} <= set(places)
    assert len(page.each("#pages .boundary")) == len(places) - 1


def test_an_exercise_is_compared_at_every_size(show):
    page = show(trap14, "compare", "policy=fifo", "refs=1..21,1..19,22,1..22")
    assert [frames for frames, _ in curves(page, "faults")["fifo"]] == list(range(1, 23))
    assert len(page.each("#faults svg > g > .anomaly")) == 1


def test_comparison(show):
    page = show(trap14, "compare", "policy=fifo,lru", "frames=3-5", BELADY)
    assert curves(page, "faults") == {"opt": [(3, 7), (4, 6), (5, 5)],
                                      "fifo": [(3, 9), (4, 10), (5, 5)],
                                      "lru": [(3, 10), (4, 8), (5, 5)]}
    dashes = page.each("#faults .series > path", "element.getAttribute('stroke-dasharray') + "
                       "element.getAttribute('stroke-width')")
    assert len(set(dashes)) == 3  # told apart without colour
    assert len(page.each("#faults svg > g > .anomaly")) == 1
    assert "▲ 10" in page.each("#numbers td")
    page.click("policies", "fifo")
    page.click("faults", "log scale")
    assert page.each("#faults .legend text") == ["opt", "lru"]


def test_a_knees_key_has_its_own_line(show):
    page = show(trap14, "compare", "policy=lru", "refs=" + ",".join(map(str, 8 * [*range(40)])))
    assert page.each("#faults .legend text")[-1] == "a knee"
    rows = page.each("#faults .legend > g", "element.getBoundingClientRect().toJSON()")
    assert rows[-2]["bottom"] <= rows[-1]["top"]


def test_comparison_at_one_size(show):
    page = show(trap14, "compare", "policy=fifo,lru", "frames=3", f"refs={STRING}")
    assert dict(zip(page.each("#faults .left text"), page.each("#faults .series text"))) == {
        "opt": "9", "lru": "12", "fifo": "15"}


def test_sweep(show):
    """With a window of 1 only the last page stays; one of 100 keeps all three."""
    page = show(trap14, "compare", "policy=ws-window", "tau=1,100", "tick=1", "frames=8",
                "refs=" + ",".join("123" * 10))
    assert curves(page, "sweep")["ws-window"] == [(1, 30), (2.9, 3)]


def test_comparison_of_sizes(show):
    """Four pages in a loop always miss in two entries. Pages of 8K halve their number."""
    page = show(trap14, "compare", "tlb=2,4", "pagesize=4K,8K", "refs=0x0,0x1000,0x2000,0x3000",
                "repeat=2")
    assert curves(page, "sizes") == {"4K pages, fifo": [(2, 8), (4, 4)],
                                     "8K pages, fifo": [(2, 2), (4, 2)]}
    assert page.each("#numbers td:nth-child(8)") == ["8", "4", "2", "2"]


def test_saving_a_chart(show):
    page = show(trap14, "report", SAMPLE, "--title", MARKUP + "\x01")
    svg, png = page.downloads / "pages.svg", page.downloads / "pages.png"
    page.click("pages", "Save SVG")
    page.click("pages", "Save PNG")
    deadline = time.monotonic() + PATIENCE
    while not all(file.exists() and file.stat().st_size for file in (svg, png)):
        assert time.monotonic() < deadline
        time.sleep(0.05)
    drawing = ElementTree.parse(svg).getroot()
    assert {"time (references)", f"fifo, 3 frames: {MARKUP} "} <= set(drawing.itertext())
    assert png.read_bytes()[:4] == b"\x89PNG"
    assert struct.unpack(">II", png.read_bytes()[16:24]) == (
        2 * int(drawing.get("width")), 2 * int(drawing.get("height")))


@pytest.mark.parametrize("command", ["sim", "compare"])
def test_markup_in_a_file_name_is_text(show, tmp_path, command):
    (tmp_path / MARKUP).write_text("1\n2\n3\n")
    page = show(trap14, command, "policy=fifo", "frames=2", f"trace={tmp_path / MARKUP}")
    assert page.text("#workload") == MARKUP
    assert page.driver.title.startswith(MARKUP)
    assert not page.each("img")


def test_markup_in_a_page_label_is_text(show, tmp_path):
    label = "</script><img src=x>"
    (tmp_path / "log").write_text(SAMPLE.read_text().replace('"7"', json.dumps(label)))
    page = show(trap14, "report", tmp_path / "log")
    page.press(HOME + RIGHT)
    assert frames_now(page)[0] == label
    assert label in page.text("#story") and label in page.each("#pages text")
    assert not page.each("img")


def test_stored_version_1_log(show):
    page = show(trap14, "report", SAMPLE)
    assert frames_now(page) == ["7", "0", "1"]


@pytest.mark.parametrize("old, new, complaint", [
    ('"version":1', '"version":2', "log:1: this log is of version 2"),
    ('"event":"start"', '"event":"tick"', 'log:1: an event log begins with a "start"'),
    ('"time":3,', '"time":3', "log:4: this is not JSON"),
    ('"time":3,', '"time":NaN,', "log:4: this is not JSON"),
    ('"time":3,', '"time":"3",', 'log:4: the "step" event has no valid "time"'),
    ('"changes":[[2,', '"changes":[[4000000000,', 'log:4: the "step" event has no valid "changes"'),
    ('"event":"end"', '"event":"other"', 'the log ends with no "end" event'),
    ('"event":"hits"', '"event":"faults"', 'a second "faults" event'),
])
def test_broken_log_is_refused(tmp_path, old, new, complaint):
    (tmp_path / "log").write_text(SAMPLE.read_text().replace(old, new))
    (tmp_path / "page").write_text("kept")
    run = trap14("report", tmp_path / "log", "--html", tmp_path / "page", status=2)
    assert complaint in run.err
    assert (tmp_path / "page").read_text() == "kept"


def test_missing_library_is_named(tmp_path):
    (tmp_path / "source-path").write_text(str(ROOT))
    run = call(copy_of_command(tmp_path), "sim", "frames=3", BELADY, "--html", tmp_path / "page",
               status=2)
    assert "esbuild and D3" in run.err and not run.out
