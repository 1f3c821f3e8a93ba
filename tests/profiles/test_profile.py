"""trap14 profile: the line, the function and the object that each fault belongs to."""

import json
import os
import re
import shutil

import pytest

from browser import Browser
from harness import ROOT, call, trap14

PROGRAMS = ROOT / "tests/programs/profiles"
ROWS = PROGRAMS / "rows_columns.c"
SAVED = ROOT / "tests/data/profile-version-1.json"  # rows_columns.c under fifo with 64 frames
PAGES = 64  # of each block in blocks.c
TIMES = ("ms", "ticks", "mean_resident", "processes")


def profile(*arguments, **keywords):
    found = json.loads(trap14("profile", "--json", *arguments, **keywords).out)
    for member in ("lines", "functions", "objects"):
        for count in ("faults", "writebacks"):
            assert sum(row[count] for row in found[member]) == found[count], member
        for row in found[member]:
            assert row["first_touches"] + row["refaults"] + row["copies"] == row["faults"]
    return found


def line_number(source, words):
    number, = (number for number, text in enumerate(source.read_text().splitlines(), 1)
               if words in text)
    return number


def line(found, source, words):
    row, = (row for row in found["lines"]
            if (row["file"], row["line"]) == (source.name, line_number(source, words)))
    return row


def named(rows, name):
    row, = (row for row in rows if row["name"] == name)
    return row


def block(source, words):
    return f"{source.name}:{line_number(source, words)}"


def compiled(folder, source, *flags):
    compiler = "i686-linux-gnu-" + ("gcc" if source.suffix == ".c" else "g++")
    if not shutil.which(compiler):
        pytest.skip(f"{compiler} is not installed")
    call(compiler, *flags, "-o", folder / source.stem, source)
    return folder / source.stem


@pytest.fixture(scope="module")
def blocks(tmp_path_factory):
    return compiled(tmp_path_factory.mktemp("blocks"), PROGRAMS / "blocks.c", "-static", "-g")


def test_rows_and_columns():
    """A row is a page. B's 128 pages do not fit in 64 frames, and are gone through 32 times."""
    found = profile("policy=fifo", "frames=64", "--", ROWS)
    a, b = named(found["objects"], "A"), named(found["objects"], "B")
    assert (a["faults"], a["first_touches"], a["writebacks"]) == (128, 128, 128)
    assert (b["faults"], b["first_touches"], b["refaults"]) == (4096, 128, 31 * 128)
    assert 4096 - 64 <= b["writebacks"] <= 4096  # the last pages are still in memory at the end
    # FIFO evicts the code and the stack too. The compiler decides which line they come back on.
    assert line(found, ROWS, "A[i][j] =")["objects"][0] == a
    assert line(found, ROWS, "B[i][j] =")["objects"][0] == b
    assert found["functions"][0]["name"] == "main"


@pytest.mark.slow
def test_the_profile_in_the_readme_and_the_manual():
    """Each of the 64 columns goes through all 128 pages, which do not fit."""
    def shown(page):
        block = re.search(r"\$ \S*trap14 (profile .*)\n((?:    .*\n)+)", (ROOT / page).read_text())
        return block[1].split(), [row.split() for row in block[2].splitlines()]

    command, (heading, *_, hot) = shown("README.md")
    assert shown("docs/profile.md") == shown("README.md")
    assert hot[:3] == [f"{64 * 128:,}", "128", f"{63 * 128:,}"]
    printed = [row.split() for row in trap14(*command, cwd=ROOT).out.splitlines()]
    assert heading in printed
    # How many pages are still in memory at the end depends on the C library.
    assert hot[:3] + hot[4:] in [row[:3] + row[4:] for row in printed]


@pytest.mark.parametrize("frames, flags", [
    (16, "-static"), (8, "-static -O2"),
    pytest.param(32, "-static-pie -O1 -gdwarf-4", marks=pytest.mark.slow)])
def test_a_fault_in_the_library_belongs_to_the_line_that_called_it(tmp_path, frames, flags):
    """The program has counted the faults of each of those lines by itself."""
    source = PROGRAMS / "library.c"
    program = compiled(tmp_path, source, "-g", "-fno-builtin", *flags.split())
    found = profile("policy=clock", f"frames={frames}", "--", program)
    counted = {int(row.split()[0]): int(row.split()[1]) for row in found["stdout"].splitlines()}
    placed = {row["line"]: row["faults"] for row in found["lines"]}
    placed[line_number(source, "(qsort")] += placed.get(line_number(source, "part of qsort"), 0)
    assert len(counted) == 4 and min(counted.values()) >= 96
    for number, faults in counted.items():
        assert placed[number] == pytest.approx(faults, rel=0.02, abs=4), number
    assert line(found, source, "= read(")["objects"][0]["name"] == \
        block(source, "/* first */")


def test_heap_blocks_are_named_by_their_lines_in_parent_and_child(blocks):
    source = PROGRAMS / "blocks.c"
    found = profile("policy=fifo", "frames=24", "check=on", "--", blocks)
    touched = line(found, source, "/* touch */")["objects"]
    for words in ("zeroed", "larger", "aligned", "mapped"):  # malloc has touched the first page
        assert PAGES - 1 <= named(touched, block(source, f"/* {words} */"))["faults"] <= PAGES
    assert named(touched, "flush")["faults"] >= PAGES - 1

    # A key and a value share each page.
    read = line(found, source, "the parent reads keys")["objects"][0]
    assert (read["name"], read["refaults"]) == (block(source, "/* keys */"), PAGES)
    written = line(found, source, "the child writes values")["objects"][0]
    assert (written["name"], written["copies"]) == (block(source, "/* values */"), PAGES)


@pytest.mark.parametrize("level", ["-O0", pytest.param("-O2", marks=pytest.mark.slow)])
def test_code_from_a_header_belongs_to_the_line_that_used_it(tmp_path, level):
    source = PROGRAMS / "vectors.cc"
    program = compiled(tmp_path, source, "-static", "-g", level)
    found = profile("policy=fifo", "frames=32", "--", program)
    for words in ("// allocates", "// numbers", "// counts"):
        touched = line(found, source, words)["objects"][0]
        assert touched["name"] == block(source, "// allocates")
        assert touched["faults"] in (200, 201)
    assert named(found["functions"], "Grid::number()")["faults"] >= 200


@pytest.mark.parametrize("options", [
    "policy=lru frames=12", "policy=aging frames=16 timer=steady", "timer=steady",
    pytest.param("policy=opt frames=8", marks=pytest.mark.slow),
    pytest.param("frames=48 timer=steady", marks=pytest.mark.slow)])
def test_watching_does_not_change_a_run_that_forks(blocks, options):
    plain = json.loads(trap14("run", "--json", *options.split(), "--", blocks).out)
    watched = profile(*options.split(), "--", blocks)
    assert {key: watched[key] for key in plain if key not in ("ms", "processes")} == \
        {key: plain[key] for key in plain if key not in ("ms", "processes")}


@pytest.mark.parametrize("options", [
    "policy=clock frames=9", "policy=random frames=10",
    pytest.param("policy=fifo frames=12 tlb=8", marks=pytest.mark.slow)])
def test_watching_malloc_does_not_change_a_run(tmp_path, options):
    source = tmp_path / "list.c"
    source.write_text("""#include <stdlib.h>
        #include <string.h>
        int main(void) { char *kept[64] = {0};
            for (int i = 0; i < 400; i++) {
                kept[i % 64] = realloc(kept[i % 64], 100 + i * 37 % 3000); free(strdup("x"));
                kept[i % 64][50] = 1; } }""")
    program = compiled(tmp_path, source, "-static", "-g")
    words = [*options.split(), "hz=19", "--", program]
    plain, watched = json.loads(trap14("run", "--json", *words).out), profile(*words)
    assert plain["faults"] > 300
    assert {key: watched[key] for key in plain if key not in TIMES} == \
        {key: plain[key] for key in plain if key not in TIMES}


def test_variables_of_one_name_are_told_apart(tmp_path):
    source = tmp_path / "twins.c"
    source.write_text("""#define FILL(pages) static _Alignas(4096) char table[pages][4096]; \\
            for (int i = 0; i < pages; i++) table[i][0] = 1;
        void small(void) { FILL(7) }
        void large(void) { FILL(9) }
        int main(void) { small(); large(); }""")
    found = profile("--", source)
    assert {row["name"]: row["faults"] for row in found["objects"] if row["kind"] == "global"
            and row["faults"] > 2} == {"table (twins.c:3)": 7, "table (twins.c:4)": 9}
    assert "environ" not in [row["name"] for row in found["objects"]]
    assert "No page was evicted" in " ".join(trap14("profile", "--", source).out.split())


def test_a_stripped_program_gets_regions_and_advice(tmp_path):
    program = compiled(tmp_path, ROWS, "-static", "-s")
    found = profile("policy=fifo", "frames=160", "--", program)
    assert [row["line"] for row in found["lines"]] == [0]
    assert {row["name"] for row in found["objects"]} == {"code", "data", "heap", "stack"}
    assert named(found["objects"], "data")["first_touches"] >= 256
    assert "compile it with -g" in found["notices"][0]


def test_several_programs_and_a_bundled_one(tmp_path):
    found = profile("policy=clock", "frames=400", "run=scan 100 2", "--", ROWS)
    assert named(found["objects"], "A")["faults"] == 128
    assert sum(row["first_touches"] for row in found["lines"] if row["file"] == "scan.c") >= 100


def test_a_source_that_has_changed_or_gone_is_told(tmp_path):
    source = tmp_path / "moved.c"
    source.write_text("char a[9000]; int main(void) { return a[5000] = 3; }\n")
    program = compiled(tmp_path, source, "-static", "-g")
    os.utime(program, (1, 1))
    assert "has changed since moved was compiled" in trap14("profile", "--", program, status=3).err
    source.unlink()
    found = profile("--", program, status=3)
    assert "cannot be read" in found["notices"][0]
    assert {(row["file"], row["line"]) for row in found["lines"]} == {("", 0), ("moved.c", 1)}


def test_before_and_after_the_loops_are_exchanged(tmp_path):
    lines = ROWS.read_text().splitlines(keepends=True)
    outer = line_number(ROWS, "j < 32") - 1
    lines[outer:outer + 2] = lines[outer + 1], lines[outer]
    (tmp_path / "mended.c").write_text("".join(["/* This moves each line. */\n", *lines]))
    # Clock keeps the code and the stack in memory, so only B's faults are on its line.
    run = trap14("profile", "policy=clock", "frames=64", "--before", SAVED, "--",
                 tmp_path / "mended.c")
    rows = [row.split(maxsplit=3) for row in run.out.splitlines()]
    assert ["4,096", "128", "-3,968", "mended.c:12  B[i][j] = i + j;"] in rows
    assert ["4,096", "128", "-3,968", "B"] in rows
    assert run.err.splitlines()[-1].startswith("result ")


@pytest.mark.parametrize("change, complaint", [
    (lambda text: text[:-20], "not one JSON object"),
    (lambda text: text.replace('"version": 1', '"version": 2'), "use a newer trap14"),
    (lambda text: text.replace('"lines"', '"rows"'), "not the profile of a finished run"),
    (lambda text: text.replace('"faults": 4096', '"faults": 4097'), "do not add up")])
def test_a_bad_saved_profile_is_refused(tmp_path, change, complaint):
    (tmp_path / "bad.json").write_text(change(SAVED.read_text()))
    assert complaint in trap14("profile", "--before", tmp_path / "bad.json", "--", "scan",
                               status=2).err


def test_a_reference_string_has_no_profile():
    assert "no source lines" in trap14("profile", "refs=1,2,3", status=2).err


def test_the_narration_and_the_debugger_name_the_line():
    number = line_number(ROWS, "A[i][j] =")
    told = trap14("run", "policy=fifo", "frames=400", "narrate=on", "--", ROWS).err
    assert told.count(f" ms, rows_columns.c:{number}: page ") == 128
    if not shutil.which("gdb"):
        pytest.skip("GDB is not installed")
    session = trap14("debug", "gdb", "frames=400", "stop=100", "--", ROWS, input=b"q\n")
    assert f"The program is at line {number} of rows_columns.c." in session.out


def test_the_report_shows_the_source_as_text_and_names_the_objects(tmp_path):
    markup = "/* <img src=x onerror=alert(1)></script> */"
    (tmp_path / "rows.c").write_text(f"{ROWS.read_text()}{markup}\n")
    trap14("profile", "policy=fifo", "frames=160", "--html", tmp_path / "report.html", "--",
           tmp_path / "rows.c")
    page = Browser(tmp_path)
    try:
        page.open(tmp_path / "report.html")
        rows = page.each("#profile tbody tr", "[...element.cells].map(cell => cell.textContent)")
        assert ["128", "128", "0", "A", "8", "A[i][j] = i + j;"] in [
            [*row[:3], *row[4:-1], row[-1].strip()] for row in rows]
        assert markup in [row[-1] for row in rows]
        assert {"A", "B"} <= {label.split()[0] for label in page.each("#pages .tick")}
        assert page.complaints() == []
    finally:
        page.close()
