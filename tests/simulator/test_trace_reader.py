"""The trace reader. Each test makes its references first, then writes them as people would."""

import gzip
import io
import json
import lzma
import random
import struct
import tarfile
import zipfile

import pytest

from harness import BUILD, ROOT, call, traces

SIMULATOR = BUILD / "trap14-sim"
STYLES = ["decimal", "hex", "letters"]


class Reader:
    """Reads through --pack, which shows every page and write that the reader saw."""

    def __init__(self, folder):
        self.trace, self.packed = folder / "saved.trace", folder / "packed"

    def pack(self, *options, **keywords):
        summary = json.loads(call(SIMULATOR, "--pack", self.packed, *options, **keywords).out)
        data = self.packed.read_bytes()
        magic, style, pages, length, _, *others = struct.unpack_from("<8s6I", data)
        assert (magic, len(data)) == (b"trap14p2", 32 + 8 * pages + 4 * (length + sum(others)))
        assert (summary["pages"], summary["references"]) == (pages, length)
        self.style, self.description = STYLES[style], summary["description"]
        self.pages = list(struct.unpack_from(f"<{pages}Q", data, 32 + 4 * length))
        words = struct.unpack_from(f"<{length}I", data, 32)
        return [(self.pages[word >> 2], bool(word & 1)) for word in words]

    def save(self, content):
        self.trace.write_bytes(content.encode() if isinstance(content, str) else content)
        return f"trace={self.trace}"

    def read(self, content, *options):
        return self.pack(self.save(content), *options)

    def refusal(self, content, *options):
        return call(SIMULATOR, "--pack", self.packed, self.save(content), *options, status=2).err


@pytest.fixture
def reader(tmp_path):
    return Reader(tmp_path)


def string(text):
    return [(int(item.rstrip("w")), item.endswith("w")) for item in text.split()]


# Each format: how one reference is written as cells, its header, and whether it holds addresses.
FORMATS = {
    "hex-rw": (lambda n, w: [f"{n:08x}", "RW"[w]], ["address", "R/W"], True),
    "rw-hex": (lambda n, w: ["RW"[w], f"0x{n:x}"], ["Operation", "Address"], True),
    "load-store": (lambda n, w: ["ls"[w], f"0x{n:08x}", str(n % 9)], ["op", "addr", "gap"], True),
    "lackey": (lambda n, w: [["IL", "SM"][w][n & 1], f"{n:x}"], ["Type", "Address"], True),
    "0x-list": (lambda n, w: [f"0x{n:x}" + "w" * w], ["address"], True),
    "blocks": (lambda n, w: [str(n) + "w" * (w and n % 7 == 0)], ["Page number"], False),
}


def make_trace(name, length, dice):
    """Rows of cells, and the (page, write) pairs that they stand for."""
    cells, _, addresses = FORMATS[name]
    pairs = [(dice.getrandbits(dice.randint(1, 64)), dice.random() < 0.3) for _ in range(length)]
    expected = [(n >> 12, w) if addresses else (n, w and n % 7 == 0) for n, w in pairs]
    return [cells(n, w) for n, w in pairs], expected


# The ways of saving a file. The first of each is the plain one.
WAYS = {
    "case": [str, str.upper, str.lower],
    "cell": ["{}", '"{}"', " {} ", '="{}"'],
    "separator": [" ", ",", ";", "\t", ", ", "\u00a0", "   ", " | "],
    "line": ["{}", "  {}", "{} \t", "{},,", ",{}", "{} # R 12", "{}// 7", "{} /* 7 */"],
    "filler": [None, "", "  ", ",,,", ";;", '"",""', "# 1 2 3", "// 0x10 W", "==7== x", "-----"],
    "title": [None, "Memory trace of gcc", "sep=;", "CS 537, Lab 3", "Übung 4: Seiten", "页面访问"],
    "header": [False, True],
    "newline": ["\n", "\r\n", "\r", "\r\r\n", "\u2028"],
    "last newline": [True, False],
    "mark": ["", "\ufeff"],
    "encoding": ["utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"],
    "packing": [bytes, gzip.compress, lambda b: gzip.compress(b[:99]) + gzip.compress(b[99:])],
}
PLAIN = {name: choices[0] for name, choices in WAYS.items()}


def save(name, rows, way):
    lines = [way["title"]] if way["title"] else []
    for number, row in enumerate([FORMATS[name][1]] * way["header"] + rows):
        if way["filler"] is not None and number % 5 == 0:
            lines.append(way["filler"])
        cells = (way["cell"].format(way["case"](cell)) for cell in row)
        lines.append(way["line"].format(way["separator"].join(cells)))
    text = way["mark"] + way["newline"].join(lines) + way["newline"] * way["last newline"]
    return way["packing"](text.encode(way["encoding"]))


@pytest.mark.parametrize("name", FORMATS)
def test_each_way_of_saving(reader, name):
    rows, expected = make_trace(name, 150, random.Random(name))
    for kind, choices in WAYS.items():
        for choice in choices:
            assert reader.read(save(name, rows, {**PLAIN, kind: choice})) == expected, choice


@pytest.mark.parametrize("name", FORMATS)
def test_ways_of_saving_combine(reader, name):
    dice = random.Random(name)
    for _ in range(60):
        rows, expected = make_trace(name, dice.choice([12, 63, 64, 65, 200]), dice)
        way = {kind: dice.choice(choices) for kind, choices in WAYS.items()}
        assert reader.read(save(name, rows, way)) == expected, way


@pytest.mark.parametrize("name", FORMATS)
def test_long_traces_cross_every_buffer(reader, name):
    rows, expected = make_trace(name, 30000, random.Random(name))
    windows = {"newline": "\r\n", "encoding": "utf-16-le", "separator": "\u00a0"}
    for way in (PLAIN, {**PLAIN, "newline": "\r\n"}, {**PLAIN, **windows}):
        assert reader.read(save(name, rows, way)) == expected
    assert reader.pages == list(dict.fromkeys(page for page, _ in expected))


@pytest.mark.parametrize("packing", [bytes, gzip.compress])
def test_standard_input(reader, packing):
    rows, expected = make_trace("hex-rw", 20000, random.Random(1))
    assert reader.pack("trace=-", input=packing(save("hex-rw", rows, PLAIN))) == expected


def test_one_very_long_line(reader):
    pages = random.Random(2).choices(range(5000), k=200000)
    assert reader.read(f"Reference string: {pages}") == [(page, False) for page in pages]


@pytest.mark.parametrize("text", [
    "7, 0, 1, 2, 0, 3", "[7 0 1 2 0 3]", "(7,0,1,2,0,3)\n", "{7; 0; 1; 2; 0; 3}", "7,0,1,2,0,3,,,",
    "7, 0, 1, 2, 0, 3.", '"7, 0, 1, 2, 0, 3"', "“7,0,1,2,0,3”", "• 7 → 0 → 1 → 2 → 0 → 3",
    "7->0->1->2->0->3", "Reference string: 7, 0, 1, 2, 0, 3", "Reference string:\n7 0 1 2 0 3",
    "refs=7,0,1,2,0,3", "refs = [7, 0, 1, 2, 0, 3]", "Page,7,0,1,2,0,3", "Example 2: 7 0 1 2 0 3",
    "Frames: 3\nReference string: 7, 0,\n1, 2, 0, 3", "7, 0, 1, 2,\v0, 3", "[7, 0,\n 1, 2,\n 0, 3]",
    "[\n 7,\n 0,\n 1,\n 2,\n 0,\n 3\n]\n", "['7', '0', '1', '2', '0', '3']",
    "7.0\n0.0\n1.0\n2.0\n0.0\n3.0", "7\n*\n0\n1\n2\n0\n3\n\x1a", "07 00 01 02 00 03",
    "2024 Fall OS homework\n7 0 1 2 0 3", "Page reference string\n7 0 1 2 0 3",
    "trace1\n7 0 1 2 0 3",
    "Exported 2024-01-05 12:30\n7 0 1 2 0 3", "7\xa00\xa01 2 0 3 # caf\xe9".encode("cp1252"),
])
def test_strings_from_slides(reader, text):
    assert reader.read(text) == string("7 0 1 2 0 3")
    assert reader.style == "decimal"


@pytest.mark.parametrize("text", ["a, b, cw, w, r", "A\nB\nCW\nW\nR\n", "Pages: [a B Cw w r]"])
def test_letters_as_pages(reader, text):
    assert reader.read(text) == string("0 1 2w 22 17")
    assert reader.style == "letters"


@pytest.mark.parametrize("text, options, expected", [
    ("00001000 R\n2000 W\n", "", "1 2w"),
    ("8191\n8192\n", "", "8191 8192"),
    ("8191\n8192\n", "pagesize=4096", "1 2"),
    ("0100, 0432, 0099", "pagesize=100", "1 4 0"),
    ("1ff R\n200 W", "pagesize=256", "1 2w"),
    ("ffffffffffffffff W", "", f"{2**52 - 1}w"),
    (f"{2**64 - 1}\n" * 99, "", f"{2**64 - 1} " * 99),
    ("0x1000, 0X2fff, 0", "", "1 2 0"),
    ("0041f7a0\n13f5e2c0\n00001000\n", "", f"{0x41f} {0x13f5e} 1"),
    ("read 0x1000\nwrite 0x2000", "", "1 2w"),
    ("==1== Lackey\nI  04001ffe,4\n M 1ffefffd78,8\n--1-- warning\n", "", f"{0x4001} {0x1ffefff}w"),
    ("index,page\n0,7\n1,0\n2,1\n", "", "7 0 1"),
    (",page\n0,7\n1,0\n", "", "7 0"),
    ("time page\n0 7\n1 0\n", "", "7 0"),
    ("op,page,index\nW,7,1\nR,10,2\n", "", "7w 10"),
    ("r\nw\n", "format=letters", "17 22"),
    ("page,op\n7,R\n10,W\n", "", "7 10w"),
    ("Step;Page number;Is write\n1;7;FALSE\n2;10;TRUE\n", "", "7 10w"),
    ('t,Virtual address,Access type,Notes\n1,1000,W,"a, b"\n2,2000,R,\n', "", "1w 2"),
    ("| Time | Page |\n|---|---|\n| 1 | 7 |\n| 2 | 0 |\n", "", "7 0"),
    ("0,7\n1,0\n2,1\n", "format=column:2", "7 0 1"),
    ("0,7\n1,0\n2,1\n", "format=string", "0 7 1 0 2 1"),
    ("1 10 W\n2 11 R\n", "format=column:2,decimal", "10w 11"),
    ("7 R\n10 W\n", "format=decimal", "7 10w"),
    ("R 7\nW 10\n", "format=decimal", "7 10w"),
    ("R 7000\nW 10000\n", "format=HEX", "7 16w"),
    ("1000\n2000\n", "format=hex", "1 2"),
    ("a R\nb W\n", "format=column:1", "0 1w"),
    ("a R\nb W\n", "format=hex_rw pagesize=1", "10 11w"),
])
def test_layouts(reader, text, options, expected):
    assert reader.read(text, *options.split()) == string(expected)


@pytest.mark.parametrize("text, line, cause", [
    # A broken first line is no title.
    ("0041g7a0 R\n00001000 W\n", 1, "'0041g7a0' is not a hex address"),
    ("zzzzzzzz R\n00001000 W\n", 1, "'zzzzzzzz' is not a hex address"),
    ("0041f7a0 X\n00001000 W\n00002000 W\n", 1, "'X' stands where R or W should"),
    ("0041f7a0 Reed\n00001000 W\n00002000 W\n", 1, "'Reed' stands where R or W should"),
    ("0041f7a0\n00001000 W\n00002000 W\n", 1, "lacks its R or W"),
    ("x 0x1000 1\nl 0x2000 1\nl 0x3000 1\n", 1, "'x' stands where I, L, S or M should"),
    ("lod 0x1000 1\nl 0x2000 1\nl 0x3000 1\n", 1, "'lod' stands where"),
    ("l oops 1\nl 0x2000 1\n", 1, "'oops' is not a hex address"),
    ("12x\n3\n4\n", 1, "'12x' is not a decimal number"),
    ("-5\n3\n", 1, "'-5' is negative"),
    ("\u22125\n3\n", 1, "is negative"),
    ("NaN\n3\n", 1, "'NaN'"),
    ("O\n3\n4\n", 1, "'O' is a letter among numbers"),
    ("seven, 0, 1, 2\n0, 3, 0, 4", 1, "'seven'"),
    ("7, 0, one, 2", 1, "'one'"),
    # Nor does a slip further down change how the rest is read.
    ("1\n2\n3a\n4\n", 3, "'3a' is not a decimal number"),
    ("1\r2\r\r# note\r1e5\r", 5, "'1e5'"),
    ("1\n2\n0x3\n", 3, "format=hex"),
    ("0x1000\n0x2000\n3000\n", 3, "lacks the 0x"),
    ("1\n2\n3 4\n", 3, "format=string"),
    ("1\n#N/A\n", 2, "'#N/A'"),
    ("1\n-\n2\n", 2, "'-'"),
    ("1\n1.234\n", 2, "thousands separator"),
    ('"1,234","2,345"', 1, "thousands separator"),
    ("00001000 R\n2.28E+42 R\n", 2, "spreadsheet"),
    ("a\nb\n3\n", 3, "not a single letter"),
    ("7,0,,1", 1, "empty item"),
    ("[7, 0, 1", 1, "never closed"),
    ("1\n/* 2\n3\n", 2, "never closed"),
    ("1\n2\nTotal: 2\n", 3, "'Total:'"),
    ("1\n2\n\0\0\0\0", 3, "binary"),
    ("index,page\n0,7\n1,\n", 3, "nothing in column 2"),
    ("index,page\n0,\n1,7\n2,0\n", 2, "nothing in column 2"),
    ("address,op\n,R\n,W\n", 2, "only R and W"),
    ("index,page\n0,7\n1,2,345\n", 3, "3 columns"),
    ("page,write\n7,0\n1,2\n", 3, "1 for a write"),
    ("Dear students,\nsee you soon\n", 1, "no reference follows"),
    ("# trap14 trace, version 3\n00001000 R\n", 1, "version 3"),
    ("# trap14 trace, version 1.1\n00001000 R\n", 1, "version 1.1"),
    # Two readings are possible.
    ("0,7\n1,0\n2,1\n", 1, "format=column:N"),
    ("when,what\n10,7\n25,0\n", 2, "format=column:N"),
    ("1 7 4 0\n2 0 4 0\n3 1 4 0\n", 1, "format=column:N"),
    ("1 2 3 4 5\n7 0 1 2 0\n", 1, "format=string"),
    ("16,916\n62,493\n", 1, "thousands"),
    ("3\n7 0 1 2 0\n", 2, "format=string"),
    ("Frames: 3, 4\n7 0 1 2 0\n", 1, "'Frames:'"),
    ("R 7\nW 10\n", 1, "format=decimal or format=hex"),
    ("1 7 W\n2 8 R\n", 1, "format=column:N"),
])
def test_broken_and_ambiguous_files(reader, text, line, cause):
    error = reader.refusal(text)
    assert f"saved.trace, line {line}: " in error and cause in error


@pytest.mark.parametrize("good, bad", [
    ("12", str(2**64)), ("12", "9" * 24), ("12", "9" * 60), ("12", "12:"), ("12", "1/2"),
    ("0041f7a0 R", "1" + "0" * 16 + " R"), ("0041f7a0 R", "0041f7g0 R"), ("0041f7a0 R", "0x R"),
    ("0041f7a0 R", "0041f7a0 RW"), ("s 0x10 1", "s 0x10 z"), ("s 0x10 1", "r 0x10 1"),
])
@pytest.mark.parametrize("newline", ["\n", "\r\n"])
def test_a_broken_line_deep_in_a_file(reader, good, bad, newline):
    text = newline.join([good] * 70000 + [bad] + [good] * 100)
    assert "line 70001: " in reader.refusal(text)


def zipped(data):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        archive.writestr("trace", data)
    return buffer.getvalue()


def tarred(data):
    member = tarfile.TarInfo("trace")
    member.size = len(data)
    return member.tobuf() + data


@pytest.mark.parametrize("spoil, cause", [
    (lambda data: b"", "it is empty"),
    (lambda data: gzip.compress(b""), "it is empty"),
    (lambda data: b"# nothing\n\n", "no references"),
    (lambda data: gzip.compress(data)[:-40], "cut short"),
    (lambda data: gzip.compress(data)[:-1], "cut short"),
    (lambda data: gzip.compress(data)[:-8] + bytes(8), "damaged"),
    (lambda data: gzip.compress(data) + data, "damaged"),
    (lambda data: data.decode().encode("utf-16")[:-1], "middle of a character"),
    (lambda data: random.Random(3).randbytes(4096), "binary"),
    (lambda data: gzip.compress(tarred(data)), "tar archive"),
    (lzma.compress, "xz"),
    (zipped, "workbook"),
])
def test_files_that_are_no_trace(reader, spoil, cause):
    assert cause in reader.refusal(spoil("".join(f"{n}\n" for n in range(999)).encode()))


def test_paths_that_are_no_file(tmp_path):
    assert "directory" in call(SIMULATOR, f"trace={tmp_path}", status=2).err
    assert "absent: cannot open it" in call(SIMULATOR, f"trace={tmp_path}/absent", status=2).err
    assert "binary" in call(SIMULATOR, "trace=/dev/zero", status=2).err


@pytest.mark.parametrize("option", ["format=xml", "format=column:0", "format=hex,decimal"])
def test_an_unknown_format_lists_the_valid_ones(reader, option):
    assert "hex-rw, load-store, lackey" in reader.refusal("1\n", option)


def test_format_is_enforced(reader):
    assert "line 1: '7' lacks its R or W" in reader.refusal("7\n", "format=hex-rw")
    assert "letters" in reader.refusal("a b c", "pagesize=256")


@pytest.mark.parametrize("start, filler, cause", [
    (b"1\n", b" ", "32 MiB"), (b"1\n#", b"x", "32 MiB"), (b"", b"1", "without a separator"),
    (b"", b"some words\n", "too many lines"),
])
def test_gzip_bombs_and_endless_lines(reader, start, filler, cause):
    ten_gibibytes = gzip.compress(start) + gzip.compress(filler * 2**22) * 2560
    assert cause in reader.refusal(ten_gibibytes)


def test_the_kernels_limit_on_pages(reader):
    text = "".join(f"{page}\n" for page in range(2**19))
    assert "524288 distinct pages" in reader.refusal(text + "999999\n")
    assert len(reader.read(text)) == 2**19


def test_the_output_says_how_the_file_was_read(reader):
    text = "# a comment\nTrace of gcc\naddress,op\n0041f7a0,R\n"
    run = call(SIMULATOR, reader.save(gzip.compress(text.encode("utf-16"))), "pagesize=256")
    for part in ("hex addresses", "R or W", "256-byte pages", "gzip", "UTF-16",
                 "line 2 'Trace of gcc'", "line 3 'address,op'"):
        assert part in run.out


def test_a_title_reaches_the_output_as_text(reader):
    reader.read(b"Caf\xe9 \\ \xc2\x9b31m trace\n7\n")
    assert "'Caf? \\ " in reader.description and "\x9b" not in reader.description


@pytest.mark.parametrize("text, expected", [
    ("7,0,1w,2", "7 0 1w 2"), (" [7 0\t1W ; 2] ", "7 0 1w 2"), ("7,\u00a00", "7 0"),
    ("a,B,cw,w,ww", "0 1 2w 22 22w"), (f"{2**64 - 1},", str(2**64 - 1)),
])
def test_refs(reader, text, expected):
    assert reader.pack(f"refs={text}") == string(expected)


@pytest.mark.parametrize("text, cause", [
    ("7,,1", "item 2 of the reference string, '1', comes after an empty item"),
    ("7,a", "item 2 of the reference string, 'a', is a letter among numbers"),
    ("a,7", "'7', is a number among letters"), ("7,-1,0", "'-1', is negative"), ("7,1x", "'1x'"),
    ("a,bc", "'bc'"), (f"{2**64},", "64 bits"), ("[7 0", "never closed"), ("[]", "is empty"),
])
def test_malformed_refs(text, cause):
    assert cause in call(SIMULATOR, f"refs={text}", status=2).err


def test_a_recording_is_saved_and_read_back(reader, tmp_path):
    dice = random.Random(4)
    pages = [dice.randrange(3) << 20 | dice.randrange(2**20) for _ in range(90)]
    references = [(dice.choice(pages), dice.random() < 0.5) for _ in range(5000)]
    raw, cache = bytearray(), {}
    for page, write in references:
        line = page % 64
        new = cache.get(line) != page
        raw += bytes([new << 7 | line << 1 | write]) + struct.pack("<I", page) * new
        cache[line] = page
    (tmp_path / "raw").write_bytes(raw)
    call(SIMULATOR, "--save-recording", tmp_path / "raw", reader.trace)
    lines = [f"{page << 12:08x} {'RW'[write]}" for page, write in references]
    assert reader.trace.read_text().splitlines() == ["# trap14 trace, version 2"] + lines
    assert reader.pack(f"trace={reader.trace}") == references


@pytest.mark.parametrize("raw, cause", [(b"\x80\1\2", "cut short"), (b"\2", "names no page")])
def test_a_damaged_recording_replaces_nothing(tmp_path, raw, cause):
    (tmp_path / "raw").write_bytes(raw)
    (tmp_path / "old").write_text("7\n")
    run = call(SIMULATOR, "--save-recording", tmp_path / "raw", tmp_path / "old", status=2)
    assert cause in run.err and (tmp_path / "old").read_text() == "7\n"


def test_version_1_stays_readable(reader):
    assert reader.pack(f"trace={ROOT}/tests/data/recording-v1.trace") == [
        (0x8048, False), (0x804a, True), (0xbffff, True), (0x8048, False),
        (0x108048, False), (0x10804a, True), (0x804a, False)]
    assert "version 1" in reader.description


def course_reference(folder, words):
    if folder == "hex-rw":
        return int(words[0], 16) >> 12, words[1] == "W"
    if folder in ("load-store", "lackey"):
        return int(words[1].split(",")[0], 16) >> 12, words[0] in "sSM"
    return int(words[0]), False


@pytest.mark.parametrize("folder", ["hex-rw", "load-store", "lackey", "blocks", "decimal"])
def test_course_traces(reader, folder):
    """The smaller ones, reference by reference. The published answers cover the rest."""
    paths = [path for path in (traces() / folder).iterdir() if path.stat().st_size < 250000]
    assert paths
    for path in paths:
        data = gzip.decompress(path.read_bytes()) if path.suffix == ".gz" else path.read_bytes()
        rows = (line.split() for line in data.decode().splitlines())
        expected = [course_reference(folder, row) for row in rows if row and row[0][0] not in "=*"]
        assert reader.pack(f"trace={path}") == expected, path
