"""Files on the swap disk: they outgrow RAM, come back to the host, and lose nothing in silence."""

import os
import re
import struct

import pytest
from guests import built, emulated
from harness import kernel, trap14

PAGE = 4096
EACH_WAY = pytest.mark.parametrize("way", ["write", "map"])


def keeper(*arguments):
    return "--", built("tests/file_keeper"), *arguments


def numbered_pages(count):
    return b"".join(struct.pack("<I", page + 1).ljust(PAGE, b"\0") for page in range(count))


def failing(folder, kind):
    (folder / "rules").write_text(
        f'[inject-error]\nevent = "{kind}_aio"\niotype = "{kind}"\nerrno = "5"\n')
    return "--swap-errors", folder / "rules"


def files_under(folder):
    return {os.fsencode(path.relative_to(folder)): path.read_bytes()
            for path in folder.rglob("*") if path.is_file()}


@pytest.mark.parametrize("way", [pytest.param("write", marks=pytest.mark.slow), "map"])
def test_a_file_larger_than_ram_comes_back_whole(way, tmp_path):
    run = trap14("run", "--memory", 8, "--save", tmp_path / "out", *keeper(way, 3000))
    assert run.lines("read") == [{"right": 3000, "eio": 0}]
    assert run["file_out"] >= 3000 and run["file_in"] >= 3000 - run["frames"]
    assert (tmp_path / "out/data").read_bytes() == numbered_pages(3000)


def test_a_modified_page_is_written_once_and_a_clean_one_dropped():
    run = kernel("policy=fifo", "frames=16", "narrate=on", *keeper("map", 100))
    assert (run["file_out"], run["file_in"]) == (100, 100)
    assert "page 0x0 of file data (from file)" in run.err
    assert "modified page 0x0 of file data (written back to the file)" in run.err
    assert "replaces page 0x0 of file data (dropped)" in run.err
    assert "the guest wrote 'data'; --save FOLDER" in run.err


def test_what_is_saved_is_what_linux_leaves(tmp_path):
    for folder in "given", "linux":
        (tmp_path / folder).mkdir()
        for name in "edited", "moved", "removed", "untouched":
            (tmp_path / folder / name).write_bytes(name.encode() * 3000)
    given = files_under(tmp_path / "given")
    emulated(built("tests/file_keeper"), cwd=tmp_path / "linux")
    flags = [word for path in (tmp_path / "given").iterdir() for word in ("--file", path)]
    kernel("frames=8", *flags, "--save", tmp_path / "saved", *keeper())

    expected = files_under(tmp_path / "linux")
    del expected[b"untouched"]
    assert len(expected) == 3 and files_under(tmp_path / "saved") == expected
    assert files_under(tmp_path / "given") == given


def test_a_folder_that_cannot_take_the_files_is_refused_before_the_run(tmp_path):
    (tmp_path / "taken").touch()
    run = trap14("run", "--save", tmp_path / "taken/below", "--", "scan", status=2)
    assert "not a folder" in run.err and not run.lines("result")


@EACH_WAY
def test_a_full_disk_stops_the_writer_and_keeps_what_it_wrote(way, tmp_path):
    run = kernel("policy=clock", "frames=16", "--swap", 1, "--save", tmp_path, *keeper(way, 400))
    wrote, = run.lines("wrote")
    assert 200 < wrote["pages"] < 256 and wrote["enospc"] == (way == "write")
    assert run.lines("read") == [{"right": wrote["pages"], "eio": 0}]
    assert (tmp_path / "data").read_bytes().rstrip(b"\0") == \
        numbered_pages(wrote["pages"]).rstrip(b"\0")


@EACH_WAY
def test_a_disk_that_takes_no_writes_is_reported_by_fsync_and_by_save(way, tmp_path):
    run = kernel("--swap", 1, *failing(tmp_path, "write"), "--save", tmp_path / "out",
                 *keeper(way, 20), status=135)
    assert run.lines("synced") == [{"eio": 1}] and run.lines("read") == [{"right": 20, "eio": 0}]
    assert "cannot save 'data'" in run.err and not (tmp_path / "out/data").exists()


def test_a_page_that_cannot_be_read_gives_eio_and_never_other_bytes(tmp_path):
    # LRU keeps the few pages that the program's loop uses, so the bad slots hold the file's.
    (tmp_path / "rules").write_text("".join(
        f'[inject-error]\nevent = "read_aio"\niotype = "read"\nerrno = "5"\nsector = "{8 * slot}"\n'
        for slot in range(100, 110)))
    run = kernel("policy=lru", "frames=40", "--swap-errors", tmp_path / "rules",
                 *keeper("write", 200))
    read, = run.lines("read")
    assert read["eio"] > 0 and read["right"] + read["eio"] == 200


def test_gdb_tells_of_a_page_that_goes_to_its_file_and_of_one_that_comes_from_it():
    options = "policy=lru", "frames=16"
    told = kernel(*options, "narrate=on", *keeper("map", 40)).err
    fault = re.search(r"fault (\d+) .*of file data .*modified page 0x3 of file data", told)[1]
    run = trap14("debug", "gdb", *options, f"stop={fault}", *keeper("map", 40),
                 input=b"frames\nc\nc\nslots\nc\nq\n")
    assert re.search(r"in use +1 +page 0x3 of file data +[01] +1 ", run.out), run.text
    assert "The victim is page 0x3 of file data" in run.out
    assert "stage 3 of 7: written to its file" in run.out
    slot = re.search(r"back to its file, in slot (\d+)", run.out)[1]
    assert re.search(rf"^ *{slot} +1 +page 0x3 of file data", run.out, re.MULTILINE)
    assert "read from the file data" in run.out
