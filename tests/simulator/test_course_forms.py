"""The forms in which courses set problems, and the notices that a doubtful reading gets.

data/forms/files.tsv gives the counts for the files beside it, from an independent model. Of its
kinds, `read` needs no advice, `ask` is ambiguous without its options, and `tell` shows no sign.
"""

import csv
import json
import re
import struct

import pytest

from harness import BUILD, ROOT, call, fields, kernel, sim, trap14

FORMS = ROOT / "tests/data/forms"
with (FORMS / "files.tsv").open(newline="") as table:
    ROWS = {row["file"]: row for row in csv.DictReader(table, delimiter="\t")}
TRACES = [name for name, row in ROWS.items() if row["kind"] != "state"]
SIMULATOR = BUILD / "trap14-sim"


def words_for(name, options=None):
    row = ROWS[name]
    source = "state" if row["kind"] == "state" else "trace"
    given = {"policy": "lru", "frames": 3, source: FORMS / name}
    for word in row["options"].split() if options is None else options:
        key, value = word.split("=")
        given[key] = value
    return [f"{key}={value}" for key, value in given.items()]


def has_counts(run, name):
    return all(run[key] == value for key, value in fields(ROWS[name]["expect"]).items())


@pytest.mark.parametrize("command", [sim, kernel])
@pytest.mark.parametrize("name", TRACES)
def test_each_file(command, name):
    assert has_counts(command(*words_for(name)), name)


@pytest.mark.parametrize("command", [sim, kernel])
def test_the_state_table(command):
    run = command("--json", *words_for("frame-state-table.txt"))
    assert json.loads(run.out)["victims"] == ["1"]


def advice(message):
    """The options that a message offers: one list for each run of key=value words."""
    option = r"[a-z-]+=[a-z0-9:,]*[a-z0-9]\b(?!:N)"
    return [offer.split() for offer in re.findall(f"{option}(?: {option})*", message)]


@pytest.mark.parametrize("name", [name for name in TRACES if ROWS[name]["kind"] == "ask"])
def test_the_first_advice_gives_the_right_counts(name):
    first = call(SIMULATOR, *words_for(name, []), status=None)
    assert has_counts(call(SIMULATOR, *words_for(name, advice(first.err)[0])), name)


@pytest.mark.parametrize("name", TRACES)
def test_refs_takes_what_a_file_takes(name):
    words = [word for word in words_for(name) if not word.startswith("trace=")]
    assert has_counts(call(SIMULATOR, *words, "refs=" + (FORMS / name).read_text("utf-8")), name)


WAYS = [
    lambda text: text.upper().encode(),
    lambda text: text.lower().encode("utf-16"),
    lambda text: text.replace("\n", "\r\n\r\n").encode("utf-32-be"),
    lambda text: text.encode("gbk"),
    lambda text: text.encode("shift_jis"),
    lambda text: text.encode("big5"),
    lambda text: re.sub(", ?| ", ";", text).encode("utf-8-sig"),
    lambda text: re.sub(", ?| ", "\t", text).encode(),
    lambda text: ("Operating Systems, homework 3\n\n" + text).encode(),
]


@pytest.mark.parametrize("name", TRACES)
def test_other_ways_of_saving(name, tmp_path):
    for way in WAYS[:-1] if "skip=" in ROWS[name]["options"] else WAYS:
        saved = way((FORMS / name).read_text("utf-8"))
        options = [*ROWS[name]["options"].split(), "trace=-"]
        assert has_counts(call(SIMULATOR, *words_for(name, options), input=saved), name), saved


@pytest.fixture
def read(tmp_path):
    """Returns the string as the reader saw it, written plainly, and the notices."""
    def reading(text, options=""):
        run = call(SIMULATOR, "--pack", tmp_path / "packed", "trace=-", *options.split(),
                   input=text.encode())
        data = (tmp_path / "packed").read_bytes()
        style, pages, length, _, owners, _ = struct.unpack_from("<6I", data, 8)
        values = struct.unpack_from(f"<{length}I{pages}Q{owners}I", data, 32)
        names = [chr(97 + number) if style == 2 else str(number)
                 for number in values[length:length + pages]]
        for index, process in enumerate(values[length + pages:]):
            names[index] = f"{process}:{names[index]}"
        return " ".join("|" if item & 3 == 2 else names[item >> 2] + ["", "w", "", "x"][item & 3]
                        for item in values[:length]), run.err
    return reading


@pytest.mark.parametrize("text, options, expected", [
    ("1..3, 7..5w", "", "1 2 3 7w 6w 5w"),
    ("a..c", "", "a b c"),
    ("2:1..2,1:1w", "", "2:1 2:2 1:1w"),
    ("P1:5 P2:5w", "", "1:5 2:5w"),
    ("7 - 0 - 1", "", "7 0 1"),
    ("Order: A–B–A", "", "a b a"),
    ("W:5 R:6", "", "5w 6"),
    ("5:W 6/R", "", "5w 6"),
    ("5 6(W) 7 8 (W)", "", "5 6w 7 8w"),
    ("A(W)\nB(R)", "", "aw b"),
    ("R 5 W 6", "", "5 6w"),
    ("(5,W), (6,R)", "", "5w 6"),
    ("(1,5,W), (2,5,R)", "pid-column=1", "1:5w 2:5"),
    ("(1,5), (2,5)", "format=pairs pid-column=1", "1:5 2:5"),
    ("(1,1023), (2,0)", "format=pairs pagesize=1K", "1 2"),
    ("页面走向：５，６、７。", "", "5 6 7"),
    ("The reference string is 1, 2, 3 and 4.", "", "1 2 3 4"),
    ("ABCH, 1234h", "pagesize=1KiB", "2 4"),
    ("70120304\n230", "format=digits", "7 0 1 2 0 3 0 4 2 3 0"),
    ("Process,Page\nP1,5\nP2,5", "", "1:5 2:5"),
    ("pid,page\n1,5\n2,5\n2,6", "format=column:2", "1:5 2:5 2:6"),
    ("pid,page\n1,5\n2,5\n2,6", "pid-column=0", "5 5 6"),
    ("A 5\nB 5", "pid-column=1", "1:5 2:5"),
    ("1 0x1000 R\n2 0x1000 W\n3 0x2000 R", "", "1 1w 2"),
    ("| 1 2 |\n| 3 |", "policy=aging tick=marked", "| 1 2 | | 3 |"),
    ("1|2|3", "", "1 2 3"),
    ("Due 12-21-26\nProcesses P1 P2 P3\nTraces 1, 2 and 3\n7 0 1", "", "7 0 1"),
    ("# trap14 trace, version 2\n00001000 W\n00001000 X\n00002000 X\n", "", "1w 1x 2x"),
    ("I  04001ffe,4\n M 04002000,8\n", "", "16385 16386w"),
])
def test_forms_that_leave_no_doubt(read, text, options, expected):
    assert read(text, options) == (expected, "")


@pytest.mark.parametrize("text, options, at_first, offered, then", [
    ("0172", "", "0 1 7 2", "format=decimal", "172"),
    ("12345", "", "1 2 3 4 5", "format=decimal", "12345"),
    ("123", "", "123", "format=digits", "1 2 3"),
    ("70120\n30423", "", "70120 30423", "format=digits", "7 0 1 2 0 3 0 4 2 3"),
    ("3\n12\n70120", "", "3 12 70120", "skip=2", "7 0 1 2 0"),
    ("1 2 | 3", "policy=aging", "1 2 3", "tick=marked", "1 2 | 3"),
    ("1 5 R\n2 5 W", "pid-column=1", "1:0 2:0w", "format=decimal", "1:5 2:5w"),
    ("1 5 R\n2 6 W\n3 7 R", "format=column:2", "0 0w 0", "format=column:2,decimal", "5 6w 7"),
    ("0 0x1000\n1 0x1000\n0 0x2000", "", "1 1w 2", "pid-column=1", "0:1 1:1 0:2"),
    ("2 0x1000\n1 0x2000\n0 0x3000", "format=column:2", "1 2 3", "write-column=1", "1 2w 3"),
    ("7 1\n8 1\n7 2", "format=column:2", "1 1 2", "pid-column=1", "7:1 8:1 7:2"),
    ("2 R 0x1000\n1 W 0x1000\n1 R 0x2000", "", "2:1 1:1w 1:2", "pid-column=0", "1 1w 2"),
    ("0x1000: W 0x7000\n0x2000: R 0x8000", "", "7w 8", "", ""),
    ("0x5 0x6", "", "0 0", "pagesize=1", "5 6"),
    ("1 7 W\n2 8 R\n1 9 R", "", None, "", ""),
    ("3\n20\n7 0 1", "", None, "skip=2", "7 0 1"),
    ("3 5\n7 0 1 2 0", "", None, "skip=1", "7 0 1 2 0"),
    ("x,y\n1,5\n2,5", "pid-column=1", None, "skip=1", "1:5 2:5"),
    ("5 1\n6 0\n7 1", "", None, "write-column=2", "5w 6 7w"),
    ("page,op\n5,1\n6,0", "", None, "write-column=2", "5w 6"),
    ("0 400100\n1 500100", "", None, "format=dinero", "1024 1280w"),
    ("1 0x1000\n2 0x1000", "", None, "format=column:2 pid-column=1", "1:1 2:1"),
    ("ABX\nXAB", "", None, "format=digits", "a b x x a b"),
])
def test_a_doubt_comes_with_advice_that_works(read, text, options, at_first, offered, then):
    if at_first is None:
        message = call(SIMULATOR, "trace=-", *options.split(), input=text.encode(), status=2).err
    else:
        seen, message = read(text, options)
        assert seen == at_first and "notice: " in message
    if offered:
        assert offered.split() in advice(message)
        kept = [word for word in options.split() if word.split("=")[0] + "=" not in offered]
        assert read(text, " ".join([*kept, offered]))[0] == then
    else:
        assert "format=column:" in message


@pytest.mark.parametrize("text, options, cause", [
    ("1-5", "", "1..100"),
    ("1, 2, ..., 9", "", "1..100"),
    ("2024-01-05\n7\n0", "", "'2024-01-05'"),
    ("P1\n7\n0", "", "P before every page"),
    ("1:5, 6", "", "process of every page"),
    ("1:5..2:9", "", "one process to another"),
    ("0..99999999999", "", "longer range"),
    ("7 0 -1\n3 4 5 6", "format=string", "may only end the string"),
    ("5* 6", "", "put w"),
    ("5 R 6 W 7", "", "lacks its R or W"),
    ("00001000 R\n00001000 X\n00002000 R", "", "'X' stands where"),
    ("(1,1024)", "format=pairs pagesize=1K", "beyond the end"),
    ("1 5\n2 6", "format=column:1 pid-column=1", "column 1"),
    ("1 5\n2 6", "pid-column=3", "column"),
    ("7 0 1", "format=string pid-column=1", "no columns"),
    ("7 0 1", "skip=1", "no references"),
    ("7 0 1", "pagesize=4G", "pagesize=4G is not valid"),
])
def test_refusals(text, options, cause):
    assert cause in call(SIMULATOR, "trace=-", *options.split(), input=text.encode(), status=2).err


@pytest.mark.parametrize("options, references, has_notice", [
    ("refs=7", 1, False), ("refs=aw", 1, False), ("refs=7,7,7", 3, False), ("refs=12", 1, True),
    ("refs=123412512345", 12, True), ("refs=70120304230321201701", 20, True),
    ("refs=701w20", 5, True), ("refs=abcw", 4, True), ("refs=12345,", 1, False),
    ("refs=12345 pagesize=100", 1, True), ("refs=w,r", 2, False),
    ("preload=10000,10001 refs=10002", 1, False), ("preload=0,1 refs=01201", 5, True),
    ("preload=0,1 refs=17CAH", 1, False),
])
def test_a_lone_word(options, references, has_notice):
    run = call(SIMULATOR, "policy=fifo", "frames=3", *options.split())
    assert (run["refs"], "notice: " in run.err) == (references, has_notice)


@pytest.mark.parametrize("command", ["sim", "run", "compare"])
def test_unquoted_refs_and_a_notice_in_each_command(command):
    words = [command, "policy=fifo", "refs=7,", "0", "1", "7", "-1", "frames=2"]
    assert trap14(*words).err.count("notice: the last value, -1,") == 1
    answer = json.loads(trap14(*words, "--json").out)
    assert answer.get("results", [answer])[0]["faults"] == 4
    assert answer["notices"] == ["the last value, -1, is read as the end of the string"]


@pytest.mark.parametrize("words, nearest", [
    ("sim frmes=3", "frames="), ("run page-size=4K", "pagesize="), ("sim ref=1", "refs="),
    ("sim refs=1 policy=lur", "lru"), ("sim refs=1 policy=optmal", "opt"),
    ("compare refs=1 policy=lru,secondchance", "second-chance"), ("smi", "sim"),
    ("run --jsno", "--json"), ("run -- phasse", "phases"),
])
def test_a_mistyped_name_gets_the_nearest(words, nearest):
    """Only the commands are few enough to be listed after the guess."""
    message = trap14(*words.split(), status=2).err.partition("The commands are:")[0]
    assert f"Did you mean {nearest}?" in message and len(message) < 120


def test_a_name_like_no_other_gets_the_list():
    assert " fifo " in sim("refs=1", "policy=zzzzzz", status=2).err


def test_the_help_keeps_commands_and_summaries_apart():
    assert re.search(r"^  experiment  +measure", trap14("--help").out, re.MULTILINE)
