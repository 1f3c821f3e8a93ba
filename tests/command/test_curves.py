"""compare's whole curves: every point of the one pass is what a single run gives."""

import json
import random

import oracle
import pytest
from harness import sim, trap14


def compare(*arguments, **keywords):
    return json.loads(trap14("compare", "--json", *arguments, **keywords).out)


def references(shape, count, pages, seed):
    dice = random.Random(seed)
    page_at = {
        "uniform": lambda _: dice.randrange(pages),
        "skewed": lambda _: int(pages ** dice.random()),
        "loop": lambda time: time % pages,
        "sawtooth": lambda time: abs(time % (2 * pages) - pages),
        "phases": lambda time: time * pages // count + dice.randrange(pages // 4),
    }[shape]
    return [(page_at(time), dice.random() < 0.3) for time in range(count)]


def written(string, folder):
    path = folder / "trace"
    path.write_text("".join(f"{page}{'w' * write}\n" for page, write in string))
    return f"trace={path}"


SHAPES = ["uniform", "skewed", "loop", "sawtooth", "phases"]


@pytest.mark.parametrize("shape", SHAPES)
def test_every_point_equals_a_single_run(shape, tmp_path):
    trace = written(references(shape, 3000, 60, seed=1), tmp_path)
    arguments = ("policy=lru,opt", "frames=1-80", "tick=7", trace)
    curves = compare(*arguments)["results"]
    assert curves == compare("check=on", *arguments)["results"]  # which needs the policy itself
    assert len({row["writebacks"] for row in curves}) > 20
    for row in curves[16::80]:
        single = sim(f"policy={row['policy']}", "frames=17", "tick=7", trace).lines("result")[0]
        assert single.items() <= row.items()


@pytest.mark.parametrize("shape", SHAPES)
def test_the_independent_model_agrees(shape, tmp_path):
    string = references(shape, 150, 16, seed=2)
    for row in compare("policy=lru,opt", "frames=1-21", written(string, tmp_path))["results"]:
        model = oracle.simulate(string, {"policy": row["policy"], "frames": row["frames"]})
        assert (row["faults"], row["writebacks"]) == (model.faults, model.writebacks)


@pytest.mark.parametrize("options", [
    "tlb=2 refs=1,2,3w,1,4,2,5,1,2w,3,4,5",
    "tick=marked refs=1,2,3w|1,4,2|5,1,2w",
    "preload=4w,1 refs=1,2,3w,1,4,2,5,1,2w",
    "refs=1:1,2:1,1:2w,2:2,1:1,2:3,1:2,2:1",
])
def test_what_one_pass_does_not_cover_is_run_singly(options):
    for row in compare("policy=lru,opt,fifo", "frames=2,4", *options.split())["results"]:
        single = sim(f"policy={row['policy']}", f"frames={row['frames']}", *options.split())
        assert single.lines("result")[0].items() <= row.items()


def test_runs_that_share_a_reading_do_not_disturb_each_other(tmp_path):
    trace = written(references("phases", 2500, 40, seed=3), tmp_path)
    rows = compare("--jobs=3", "policy=all", "frames=9,5", "tau=30", trace)["results"]
    for row in rows[1::6]:
        single = sim(f"policy={row['policy']}", "frames=9", "tau=30", trace)
        assert single.lines("result")[0].items() <= row.items()


def test_the_default_is_the_whole_curve_with_its_knees(tmp_path):
    """A loop over 37 pages, and then one over 150: LRU misses every time until a loop fits."""
    trace = written([(page, False) for page in [*range(37)] * 300 + [*range(37, 187)] * 20],
                    tmp_path)
    found = compare("policy=lru,fifo", trace)
    faults = {policy: {row["frames"]: row["faults"] for row in found["results"]
                       if row["policy"] == policy} for policy in ("lru", "fifo")}
    assert list(faults["lru"].values()) == [14100] * 36 + [3037] * 113 + [187] * 38
    assert [knee["frames"][1] for knee in found["knees"]] == [37, 150]
    assert {37, 150, 187} < faults["fifo"].keys()

    text = trap14("compare", "policy=lru,fifo", trace).out
    assert "A knee at 37 frames: lru has 3037 faults there, and 14100 with 29." in text
    assert len(text.splitlines()) < 25 and "--html FILE draws" in text
    assert "--html" not in trap14("compare", "policy=lru,fifo", trace, "--html", tmp_path / "r").out


def test_a_smooth_curve_has_no_knee_on_its_way(tmp_path):
    trace = written(references("uniform", 20000, 100, seed=4), tmp_path)
    assert [knee["frames"][1] for knee in compare("policy=lru", trace)["knees"]] == [100]


def test_a_long_curve_is_thinned():
    sizes = [row["frames"] for row in compare("policy=lru", "refs=1..50000")["results"]]
    assert sizes[:1000] == list(range(1, 1001)) and sizes[-1] == 50000 and len(sizes) < 2000
