"""Problems as the books set them: published answers, the table's rows, notices and refusals."""

import csv
import json
import random

import pytest

import oracle
from harness import ROOT, kernel, sim, trap14
from replays import kernel_json, random_string, read_events, simulated_json, simulator, words

with (ROOT / "tests" / "data" / "published-problems.tsv").open(newline="") as file:
    PUBLISHED = list(csv.DictReader(file, delimiter="\t"))

TIMING = ("tlb", "levels", "tlb-ns", "memory-ns", "fault-ns")
STALLINGS = "refs=2,3,2,1,5,2,4,5,3,2,5,2"

each_published = pytest.mark.parametrize("row", PUBLISHED, ids=lambda row: row["options"][:60])


def answer(result, key):
    """In the form of the table's column `expect`."""
    if key == "state":
        items = [frame["state"] for frame in result["memory"]]
    elif key == "resident":
        items = sorted(int(frame["page"]) for frame in result["memory"])
    elif key == "physical":
        items = [f"{address:x}" for address in result[key]]
    else:
        items = [result[key]] if key == "faults" else result[key]
    return ",".join(map(str, items))


def expectations(row):
    return dict(word.split("=") for word in row["expect"].split())


@each_published
def test_published_problem_in_the_simulator(row):
    run = sim("--json", "check=on", *row["options"].split())
    result, wanted = json.loads(run.out), expectations(row)
    assert {key: answer(result, key) for key in wanted} == wanted


@each_published
def test_published_problem_in_the_kernel(row):
    result = kernel_json(*(word for word in row["options"].split()
                           if word.split("=")[0] not in TIMING))
    wanted = {key: value for key, value in expectations(row).items() if key != "access_ns"}
    assert {key: answer(result, key) for key in wanted} == wanted


def table(folder, *options):
    """The rows by name, which must also be just what was printed."""
    run = simulator("--events", folder / "log", "events=summary", *options)
    rows = next(event for event in read_events(folder / "log") if event["event"] == "table")["rows"]
    if run.out.count("reference ") == 1:
        assert [line.split() for line in run.out.splitlines()[:len(rows)]] == \
            [" ".join(row).split() for row in rows]
    return {row[0]: row[1:] for row in rows}


def test_tanenbaums_aging_figure(tmp_path):
    rows = table(tmp_path, "policy=aging", "rbits=101011,110010,110101,100010,011000")
    assert rows["reference"] == "start 101011 110010 110101 100010 011000".split()
    assert rows["counter 0"] == "00000000 10000000 11000000 11100000 11110000 01111000".split()
    assert [rows[f"counter {page}"][-1] for page in range(6)] == \
        "01111000 10110000 10001000 00100000 01011000 00101000".split()


def test_a_string_can_follow_the_vectors(tmp_path):
    # After 011 and 101 the counters are 10, 01 and 11.
    options = ["policy=aging", "frames=3", "rbits=011,101", "refs=00042"]
    assert simulated_json(tmp_path, *options)["victims"] == ["1"]
    assert kernel_json(*options)["victims"] == ["1"]


def test_widest_counter_is_shown_whole(tmp_path):
    rows = table(tmp_path, "policy=aging", "bits=32", "rbits=1")
    assert rows["counter 0"][-1] == "1" + "0" * 31


@pytest.mark.parametrize("policy, counters", [
    ("lfu", "1 2 3 3"), ("mfu", "1 2 3 3"), ("gclock bits=1", "1 1 1 1"), ("nfu tick=2", "0 1 1 2"),
    ("nth-chance", "0 0 0 0")])
def test_counters_show_unasked(policy, counters, tmp_path):
    rows = table(tmp_path, *f"policy={policy} frames=2 refs=1,1,1,2".split())
    assert rows["counter 0"] == counters.split()


def test_ws_windows_column_is_the_working_set(tmp_path):
    pages = "1,3,4,5,6,0,3,2,3,2".split(",")
    options = ["policy=ws-window", "tau=3", "tick=1", "show=working-set", "refs=" + ",".join(pages)]
    rows = table(tmp_path, *options)
    sets = [sorted(set(pages[max(0, now - 3):now])) for now in range(1, len(pages) + 1)]
    columns = zip(*(cells for name, cells in rows.items() if name.startswith("frame")))
    assert [sorted(cell.strip("*") for cell in column if cell != ".") for column in columns] == sets
    assert rows["set size"] == rows["resident"] == [str(len(members)) for members in sets]
    assert simulated_json(tmp_path, *options)["working_sets"] == sets


def test_working_set_knows_the_starting_state_and_each_process_time(tmp_path):
    # Process 1 is at 11 and then 12, so its page 7, last used at 9, drops out at the second.
    result = simulated_json(tmp_path, "policy=lru", "show=working-set", "tau=3", "frames=9",
                            "preload=1:7,1:8", "preload-used=9,10", "refs=1:1,2:5,2:6,1:1")
    assert result["working_sets"] == [["1:1", "1:7", "1:8"], ["2:5"], ["2:5", "2:6"],
                                      ["1:1", "1:8"]]


def test_distance_string_gives_lrus_faults_for_every_size(tmp_path):
    references = random_string(random.Random(1), 80, 7)
    options = {"policy": "fifo", "frames": 3, "show": "distance"}
    found = simulated_json(tmp_path, *words(references, options))["distances"]
    assert found == oracle.distances([page for page, _ in references])
    for frames in range(1, 8):
        lru = oracle.simulate(references, {"policy": "lru", "frames": frames})
        assert sum(distance is None or distance > frames for distance in found) == lru.faults


def test_distance_counts_the_pages_that_start_in_memory(tmp_path):
    rows = table(tmp_path, "policy=lru", "frames=3", "preload=1,2,3", "preload-used=9,5,7",
                 "show=distance", "refs=1,2,4,3")
    assert rows["distance"] == ["", "1", "3", "inf", "4"]


@pytest.mark.parametrize("policy, faults", [("opt", 3), ("lru", 4), ("fifo", 6), ("clock", 5)])
def test_stallings_counts_without_the_cold_faults(policy, faults):
    run = simulator(f"policy={policy}", "frames=3", "cold=frames", STALLINGS)
    assert (run["warm_faults"], run["cold_faults"], run["faults"]) == (faults, 3, faults + 3)


def test_cold_pages_are_the_compulsory_misses():
    run = simulator("policy=fifo", "frames=3", "cold=pages", STALLINGS)
    assert (run["cold_faults"], run["warm_faults"]) == (5, 4)


def test_rows_of_an_address(tmp_path):
    rows = table(tmp_path, "policy=fifo", "pagesize=100", "frame-numbers=7,3", "tick=marked",
                 "refs=1234,|,56w,1299,901")
    assert [rows[name] for name in ("address", "reference", "offset", "in frame", "physical")] == [
        ["1234", "", "56", "1299", "901"], ["12", "|", "0w", "12", "9"],
        ["34", "", "56", "99", "1"], ["7", "", "3", "7", "7"], ["734", "", "356", "799", "701"]]


def test_narration_and_hand_use_the_problems_frame_numbers():
    run = simulator("policy=clock", "frame-numbers=0x20,0x10", "preload=1,2", "preload-r=0,0",
                    "hand=0x10", "narrate=on", "refs=3")
    assert "page 3 replaces page 2 in frame 0x10; clock: frame 0x10 is under the hand" in run.out


@pytest.mark.parametrize("options, times", [
    ("memory-ns=200 levels=0 fault-ns=8000000", [8000200, 200]),  # Silberschatz's model
    ("memory-ns=100 levels=1", [200, 200]),
    ("memory-ns=100 fault-ns=5000", [200 + 5000 + 300, 300]),
    ("tlb=1 tlb-ns=20 memory-ns=100", [320, 120]),
    ("tlb=1 tlb-ns=20 memory-ns=100 levels=4 fault-ns=5000", [420 + 5000 + 120, 120]),
])
def test_access_times(options, times, tmp_path):
    result = simulated_json(tmp_path, *options.split(), "refs=1,1")
    assert (result["access_ns"], result["effective_ns"]) == (times, sum(times) / 2)


def test_json_has_only_the_members_that_apply(tmp_path):
    def members(*options):
        found = set(simulated_json(tmp_path, *options))
        return found & {"victims", "memory", "physical", "access_ns"}

    assert members("refs=1,2") == {"victims", "memory"}
    assert members("refs=1..101") == set()
    assert members("refs=1..101", "table=on") == {"victims", "memory"}


def test_silberschatzs_proportional_allocation():
    run = simulator("policy=lru", "frames=62", "split=proportional", "refs=2:1..127,1:1..10")
    assert [(line["pid"], line["frames"]) for line in run.lines("process")] == [(1, 4), (2, 57)]


@pytest.mark.parametrize("replacement, victim", [("global", "2:0"), ("local", "1:1")])
def test_local_replacement_keeps_a_full_memory_as_it_is_divided(replacement, victim, tmp_path):
    result = simulated_json(tmp_path, "policy=lru", "frames=4", "preload=1:0,1:1,1:2,2:0",
                            "preload-used=10,3,5,2", f"replacement={replacement}", "refs=1:6")
    assert result["victims"] == [victim]


def test_a_process_that_first_appears_far_into_a_trace(tmp_path):
    references = [((1, n % 5), False) for n in range(9000)] + [((2, n % 3), True) for n in range(9)]
    options = {"policy": "pff", "frames": 4, "tau": 2, "now": 50}
    run, model = simulator(*words(references, options)), oracle.simulate(references, options)
    assert [(line["faults"], line["releases"]) for line in run.lines("process")] == [
        (model.counts[pid]["faults"], model.counts[pid]["releases"]) for pid in (1, 2)]


def test_kernel_gives_each_process_its_own_page_at_one_address():
    refs = ",".join(f"{pid}:5w" for pid in [*range(1, 65)] * 2)
    run = kernel("policy=fifo", "frames=3", f"refs={refs}")
    assert (run["faults"], run["swap_in"], len(run.lines("process"))) == (128, 64, 64)


def test_a_page_that_starts_modified_really_goes_to_the_disk_and_back():
    run = kernel("policy=fifo", "frames=2", "preload=1w,2", "refs=2,3,4,1")
    assert (run["faults"], run["traps"], run["swap_out"], run["swap_in"]) == (3, 0, 1, 1)


@pytest.mark.parametrize("name", ["optimal", "MIN", "Belady"])
def test_other_names_of_opt(name):
    run = simulator(f"policy={name}", "frames=3", STALLINGS)
    assert (run["policy"], run["faults"]) == ("opt", 6)


@pytest.mark.parametrize("options, notice", [
    ("policy=clock bits=2", "clock ignores bits=, which is for aging, gclock"),
    ("policy=lru tau=3", "lru ignores tau="),
    ("policy=lru ties=lru", "lru ignores ties=, which is for lfu, mfu"),
    ("policy=fifo loadref=0", "fifo ignores loadref="),
    ("policy=second-chance hand=1", "second-chance ignores hand="),
    ("policy=wsclock tick=2", "wsclock ignores tick="),
    ("policy=ws-window", "give tick=1"),
    ("policy=ws-window tick=2", "give tick=1"),
    ("policy=lru preload=1,2", "with frames=2 memory starts full"),
    ("policy=lru frames=3 preload=123", "the one page 123"),
    ("policy=clock frame-numbers=4,5 hand=1", "the hand starts at frame 5"),
    ("policy=aging tick=marked", "the string has no |"),
    ("policy=lru frames=2 pagesize=2 preload=2,4", "preload= is read as page numbers"),
    ("policy=gclock bits=2 hand=1", None),
    ("policy=ws-window tick=1 tau=2", None),
    ("policy=lru show=working-set tau=2", None),
    ("policy=fifo frames=2 preload=1,2 preload-r=0,1 preload-used=3,4", None),
])
def test_notices(options, notice):
    lines = simulator(*options.split(), "refs=1,2,3").err.splitlines()
    assert len(lines) == bool(notice)
    assert all(line.startswith("trap14: notice: ") and notice in line for line in lines)


def test_run_gives_a_notice_once():
    assert trap14("run", "policy=clock", "bits=2", "refs=1,2").text.count("ignores bits=") == 1


CONTRADICTIONS = [
    ("frames=2 preload=1,2,3", "3 pages in memory, but frames=2"),
    ("frames=3 preload=1,2,1w", "page 1 twice, as items 1 and 3"),
    ("preload=1,2 preload-r=1", "preload-r= has 1 bit, but preload= has 2 pages"),
    ("preload=1,2 preload-r=1,2", "an R bit is 0 or 1"),
    ("preload=1,2 preload-loaded=1,2,3", "preload-loaded= has 3 times, but preload= has 2"),
    ("preload=1,2 preload-used=5", "preload-used= has 1 time, but preload= has 2"),
    ("preload=1,2 preload-used=5,6w", "item 2 of preload-used= is not a whole number"),
    ("preload=1,2 preload-loaded=5,9 preload-used=6,8", "page 2 was last used at 8"),
    ("preload=1,2 preload-used=5,9 now=7", "now=7 is before page 2 was last used, at 9"),
    ("preload-r=1,0", "name them with preload="),
    ("preload=a,b", "pages are numbers, but those of preload= are not"),
    ("preload=1:1", "the string must too"),
    ("preload=1 refs=1:1", "preload= must too"),
    ("preload=0..4000000000", "more than 65536 items"),
    ("frames=3 hand=3", "hand=3 is not a frame"),
    ("frame-numbers=4,5 hand=7", "hand=7 is not one of frame-numbers="),
    ("frames=3 frame-numbers=4,5", "has 2 numbers, but frames=3"),
    ("frame-numbers=4,5,4", "the same number twice"),
    ("rbits=011,10", "vector 2 of rbits= has a length of 2"),
    ("rbits=012", "vectors of 0 and 1"),
    ("rbits=011 frames=2", "rbits= puts 3 pages in memory, but frames=2"),
    ("rbits=011 tick=3", "tick=3 contradicts rbits="),
    ("rbits=011 preload=0", "leave out preload="),
    ("frames=4 split=1:2", "the string names none"),
    ("frames=4 split=1:2:3 refs=1:1,2:1", "has 3 shares, but the string has 2 processes"),
    ("frames=2 split=1:2 refs=1:1,2:1", "leaves process 1 no frame"),
    ("frames=4 split=1:0 refs=1:1,2:1", "split=1:0 is not valid"),
    ("split=1:2 refs=1:1,2:1", "needs frames="),
    ("frames=3 split=1:2 preload=1:1,1:2 refs=1:1,2:1", "2 pages of process 1"),
    ("frames=3 split=1:2 replacement=global refs=1:1,2:1", "replacement=global contradicts"),
    ("refs=" + ",".join(f"{pid}:0" for pid in range(65)), "more than 64 processes"),
    ("show=everything", "show=everything is not valid"),
]


def with_a_string(options):
    return [*options.split(), *([] if "refs=" in options else ["refs=1,2,3"])]


@pytest.mark.parametrize("options, cause", CONTRADICTIONS, ids=lambda text: text[:40])
def test_contradiction_gets_its_cause(options, cause):
    run = simulator(*with_a_string(options), status=2)
    assert cause in run.err and not run.lines("result")


@pytest.mark.parametrize("options, cause", [CONTRADICTIONS[0], CONTRADICTIONS[25],
                                            ("preload=1 run=scan", "is for a replay")])
def test_contradiction_gets_its_cause_from_run(options, cause):
    arguments = options.split() if "run=" in options else with_a_string(options)
    assert cause in trap14("run", *arguments, status=2).err


def compared(*options):
    run = trap14("compare", "--json", *options)
    return json.loads(run.out)


@pytest.mark.parametrize("flags", [[], ["--kernel"]])
def test_compare_takes_a_starting_state(flags):
    options = PUBLISHED[0]["options"].replace("policy=nru", "policy=fifo,lru,belady").split()
    assert [(row["policy"], row["victims"]) for row in compared(*flags, *options)["results"]] == [
        ("fifo", ["3"]), ("lru", ["1"]), ("opt", ["1"])]


@pytest.mark.parametrize("options, frames", [
    ("preload=1,2,3 refs=4,5", [3, 4, 5]), ("split=1:3 refs=1:1,2:1..4", [4, 5]),
    ("frame-numbers=7,9 refs=1,2,3", [2]), ("rbits=011,110", [3])])
def test_compare_starts_at_the_fewest_frames_that_will_do(options, frames):
    rows = compared("policy=aging,pff", *options.split())["results"]
    assert [row["frames"] for row in rows] == frames * 2


def test_compare_notices_only_what_no_policy_reads():
    found = compared("policy=fifo,aging", "frames=2,3", "bits=2", "depth=1", "refs=1,2")
    assert found["notices"] == ["each of these policies ignores depth=, which is for lru-stack"]
