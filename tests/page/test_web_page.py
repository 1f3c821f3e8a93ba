"""The web page: its picture against the guest's memory, its views, and what it must survive."""

import gzip
import shutil
import struct
from pathlib import Path

import pytest

from harness import BUILD, trap14
from watching.test_report import BELADY, END, LEFT, MARKUP, RIGHT
from web_page import PAGE, WebPage, needs_page

pytestmark = needs_page

PRESENT, DIRTY, SWAPPED = 0x1, 0x40, 0x400
BITS = {"P": PRESENT, "W": 0x2, "U": 0x4, "R": 0x20, "M": DIRTY}  # SDM 3A, table 4-6


def still_works(page):
    return page.run("policy=fifo", "frames=4", BELADY).result["faults"] == 10


def test_it_opens_on_a_fault(page, chromium):
    chromium.visit("about:blank")
    WebPage(chromium)
    assert page.result["faults"] == 15
    assert "read page 2" in page.text("#story") and page.text("#cr2") == "0x10002000"
    assert chromium.complaints() == []
    assert PAGE.stat().st_size <= 4_000_000
    assert all(f"== {name} " in page.text("#licences") for name in (
        "v86", "d3-scale", "pako", "Berkeley SoftFloat", "Zstandard", "QEMU's floppy"))


def test_a_dirty_eviction_shows_what_is_in_guest_memory(page, chromium):
    """The test walks the tables itself, in a raw copy of physical memory taken at each stage."""
    def word(address):
        return page.script("return new DataView(dump.memory.buffer).getUint32(arguments[0], true)",
                           address)

    page.run("policy=fifo", "frames=2", "refs=1w,2w,3,1", "step=4", "stage=1")
    wanted, victim = [], []
    for stage in range(1, 8):
        assert page.text("#stages [aria-current] b") == str(stage)
        assert page.each("#code .marked")
        cr2, cr3 = page.script("return trap14.dump(+document.querySelector('#picture').dataset"
                               ".moment).then(dump => [(window.dump = dump).cr2, dump.cr3])")
        assert (page.text("#cr2"), page.text("#error-code")) == (f"{cr2:#010x}", "4")
        assert page.each(".split b") == [str(cr2 >> 22), str(cr2 >> 12 & 1023), str(cr2 & 4095)]
        pde = word(cr3 + 4 * (cr2 >> 22))
        assert page.text("#directory .wanted .entry") == f"{pde:#010x}"
        entries = {number: word((pde & ~4095) + 4 * number) for number in (1, 2, 3)}
        for number, pte in entries.items():
            row = f"#page-table [data-page='{0x10000 + number}']"
            assert page.text(f"{row} .entry") == f"{pte:#010x}"
            assert page.each(f"{row} .bit") == [str(int(bool(pte & bit))) for bit in BITS.values()]
        changed = page.each("#page-table tr:has(.entry .changed) .name")
        assert changed == {3: ["2"], 4: ["1"], 5: ["1"]}.get(stage, [])
        wanted.append(entries[1] & (PRESENT | SWAPPED))
        victim.append(entries[2] & (PRESENT | DIRTY | SWAPPED))
        chromium.press(RIGHT)
    assert wanted == 3 * [SWAPPED] + [0] + 3 * [PRESENT]
    assert victim == 2 * [PRESENT | DIRTY] + 5 * [SWAPPED]
    assert page.text("#page-table .wanted .R") == "1"  # which the MMU has set since
    page.script("delete window.dump")


def test_a_victim_in_shared_memory_is_named_everywhere(page, chromium):
    """FIFO evicts the first of the shared pages first, and the program has written it."""
    page.run("policy=fifo", "frames=8", "run=share shared 12")
    step = page.script("return trap14.answer.log.step.findIndex(step => step.victim >= 2 ** 31)")
    page.script("trap14.turnTo({...trap14.state, place: {step: arguments[0], stage: 2}})", step + 1)
    assert "picks shared page 0x0" in page.text("#story")
    assert page.each("#picture .victim .name") == 2 * ["shared 0x0"]  # its entry and its frame
    assert page.each("#page-table .victim .bit") == list("11111")
    chromium.press(RIGHT)
    assert page.each("#picture .victim .name") == ["shared 0x0", "free", "shared 0x0"]
    assert f"in slot {page.text('#swap .victim th')} of the disk" in page.text("#story")


def test_the_address_brings_back_the_same_moment(page, chromium):
    page.run("policy=clock", "frames=3", "refs=1w 2 3 4")
    chromium.press(END + 3 * LEFT)
    story = page.text("#story")
    page.click("Copy link")
    assert chromium.driver.current_url.endswith("#policy=clock&frames=3&refs=1w%202%203%204"
                                                "&step=4&stage=5")
    chromium.driver.refresh()
    assert page.settle().text("#story") == story


def test_comparing(page):
    page.run("policy=fifo", "frames=4", BELADY, "view=compare", "against=fifo,lru").click("opt")
    assert [text.split(" with")[0] for text in page.each(".rival h3")] == [
        "fifo: 10 faults", "lru: 8 faults", "opt: 6 faults"]
    assert page.each("#numbers tbody tr:nth-child(2) td") == ["fifo", "12", "12", "9", "▲ 10", "5"]


def test_pasting_a_starting_state(page):
    page.run("policy=lru", "frames=2", "refs=1").type("#more", "refs=9")
    page.type("#text", "Page Loaded LastRef R M\n7 10 90 0 0\n8 20 50 0 0")
    assert page.click("Run").result["evictions"] == 1
    assert "picks page 8" in page.click("Next ›").text("#story")


def test_pasting(page):
    page.run("policy=fifo", "frames=3", "refs=1")
    page.type("#text", "1, 2, 3, 4, 1, 2,\n5, 1, 2, 3, 4, 5")
    assert page.click("Run").result["faults"] == 9
    assert page.type("#text", f"frames=4 {BELADY}").click("Run").result["faults"] == 10


def test_dropping_a_packed_trace_and_a_program(page, tmp_path):
    (tmp_path / "é.gz").write_bytes(gzip.compress("\n".join("123412512345").encode()))
    page.run("policy=fifo", "frames=3", "refs=1").drop(tmp_path / "é.gz")
    assert page.result["faults"] == 9
    shutil.copy(BUILD / "user/recurse", tmp_path / "my own")
    page.run("frames=80", "run='my own' 3").drop(tmp_path / "my own")
    assert page.text("#output").endswith(": ok\n")


def elf(kind):
    """For the i386, with one segment, which names an interpreter."""
    return struct.pack("<4sB11xHH8xI10xHH6xI28x", b"\x7fELF", 1, kind, 3, 52, 32, 1, 3)


@pytest.mark.parametrize("words, contents", [
    (["policy=lur", "refs=1"], None),
    (["frames=0", "refs=1"], None),
    (["refs=1,2,$é"], None),
    (["run=nothing"], None),
    (["run=Hotcolt"], None),
    (["trace=given"], gzip.compress(b"1\n2\n" * 99)[:-8] + bytes(8)),
    (["run=given"], b"\x7fELF\x02" + bytes(99)),
    (["run=given"], b"\x7fELF\x01"),
    (["run=given"], b"\x7fELF\x01" + bytes(99)),
    (["run=given"], elf(kind=1)),
    (["run=given"], elf(kind=2)),
], ids=["policy", "frames", "string", "program", "misspelt", "gzip", "64-bit", "truncated",
        "processor", "object", "dynamic"])
def test_bad_input_gets_the_commands_message(page, tmp_path, words, contents):
    page.run(*words)
    if contents:
        (tmp_path / "given").write_bytes(contents)
        page.drop(tmp_path / "given")
    assert f"trap14: {page.problem}\n" == trap14("run", *words, status=2, cwd=tmp_path).err
    assert page.text("#result") == ""


def test_a_long_run_can_be_stopped(page):
    page.start("frames=8&run=worker%2064%20100000")
    page.click("Stop")
    assert page.problem == "Stopped." and still_works(page)


def test_a_crashed_emulator_leaves_a_working_page(page):
    """A kernel whose first instruction is UD2 has no handler for it, and v86 gives up."""
    page.script("""return trap14.engine.parts.then(parts => {
        const file = new DataView((window.kernel = parts.kernel).slice().buffer);
        const field = (at) => file.getUint32(at, true), segment = field(28);
        file.setUint16(field(24) - field(segment + 12) + field(segment + 4), 0x0b0f, true);
        parts.kernel = new Uint8Array(file.buffer);
    })""")
    page.run("frames=3", "refs=1")
    page.script("return trap14.engine.parts.then(parts => { parts.kernel = kernel; })")
    assert "the emulator crashed" in page.problem and still_works(page)


def test_hostile_addresses(page):
    for address in [f"policy={MARKUP}&refs=1", f"refs={MARKUP}", f"run={MARKUP}", "%&%E0%A4&=&=%00",
                    "__proto__=1&view=constructor", "refs=1&events=all&host=off", "--help&refs=1",
                    "refs=1&frames=99999999999999999999", "trace=../../etc/passwd", "run='"]:
        assert page.start(address).settle().problem, address
        assert not page.each("img")
    assert "<img src=x" in page.run(f"policy={MARKUP}", "refs=1").problem
    assert page.run("refs=1", "view=__proto__", "step=99999", "stage=-1").result["faults"] == 1
    assert page.run("refs=1", "view=compare", f"against={MARKUP},").result["faults"] == 1
    assert still_works(page)


def test_markup_in_a_file_name_is_text(page, tmp_path):
    (tmp_path / MARKUP).write_text("1\n2\n3\n")
    page.run("policy=fifo", "frames=2", "refs=1", "view=charts").drop(tmp_path / MARKUP)
    assert page.result["faults"] == 3
    assert MARKUP in page.each("#source option") and MARKUP in page.text("#pages")
    (tmp_path / MARKUP).write_text("1\n2\n<b>\n")
    assert MARKUP in page.drop(tmp_path / MARKUP).problem
    assert not page.each("img") and still_works(page)


def test_nothing_is_wider_than_a_phone(page, chromium):
    with chromium.sized(360, 740):
        page.run("policy=aging", "frames=3", "tick=2", BELADY)
        widths = [page.click(view).script("return document.documentElement.scrollWidth")
                  for view in ("Compare", "Test yourself", "Charts", "Step through")]
    assert max(widths) <= 360


@pytest.mark.parametrize("example", ["The lecture's string", "A real program"])
def test_the_picture_fits_a_projector(page, chromium, example):
    with chromium.sized(1280, 720):
        page.click(example)
        bottom, = page.each("#picture", "element.getBoundingClientRect().bottom + scrollY")
    assert 0 < bottom <= 720


def resident_mib(pid):
    """Of a process and all below it, which is where a worker's memory would be."""
    folder = Path(f"/proc/{pid}")
    try:
        own = sum(int(line.split()[1]) for line in (folder / "status").read_text().splitlines()
                  if line.startswith("RssAnon:"))
        children = [child for task in folder.glob("task/*/children")
                    for child in task.read_text().split()]
    except OSError:  # it has just ended
        return 0
    return own / 1024 + sum(map(resident_mib, children))


@pytest.mark.slow
def test_a_hundred_runs_do_not_grow_its_memory(page, chromium):
    def after(runs):
        for run in range(runs):
            page.run("policy=fifo", f"frames={3 + run % 2}", BELADY)
            assert page.result["faults"] == 9 + run % 2
        chromium.requests()
        ask = chromium.driver.execute_cdp_cmd
        for _ in range(3):
            ask("HeapProfiler.collectGarbage", {})
        return (ask("Runtime.getHeapUsage", {})["usedSize"] / 2 ** 20,
                ask("Memory.getDOMCounters", {})["nodes"],
                resident_mib(chromium.driver.service.process.pid))

    before, later = after(10), after(100)
    print(before, later)
    # The count flips between two levels some 250 nodes apart; a leak would add to it each run.
    assert later[0] < before[0] + 2 and later[1] < before[1] + 600
    assert 0 < later[2] < before[2] + 100  # one emulator that was kept would add some 10 MiB
