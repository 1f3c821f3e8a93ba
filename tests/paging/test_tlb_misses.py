"""The TLB that the kernel fills. The simulator, which tests/simulator checks against an
independent model, is the oracle."""

import random

import pytest
from harness import trap14

SHAPES = ["tlb=16", "tlb=8", "tlb=16 tlb-policy=fifo", "tlb=32 tlb-ways=4", "tlb=4",
          "tlb=16 tlb-ways=1"]
PAGING = ["policy=fifo", "frames=48"]


@pytest.mark.parametrize("seed, options", enumerate([
    "policy=lru tlb=4", "policy=clock tlb=6 tlb-ways=2 tlb-policy=fifo",
    "policy=ws-window tau=9 tick=1 tlb=8 tlb-ways=4", "policy=fifo tlb=8 tlb-flush=on"]))
def test_a_replay_has_the_simulators_misses(seed, options):
    dice, process, references = random.Random(seed), 1, []
    for _ in range(300):
        process = dice.choice([1, 2]) if dice.random() < 0.1 else process
        references.append(f"{process}:{dice.randrange(9)}{dice.choice(['', 'w'])}")
    words = [*options.split(), "frames=12", "refs=" + ",".join(references)]
    kernel, simulator = trap14("run", *words), trap14("sim", *words)
    assert kernel["faults"] < kernel["tlb_misses"] == simulator["tlb_misses"]
    assert "is a model" in kernel.err


@pytest.mark.parametrize("program", [
    "phases", *(pytest.param(name, marks=pytest.mark.slow)
                for name in ("sort", "hotcold", "matrix", "scan"))])
def test_a_program_has_nearly_the_misses_of_its_recording_and_the_same_faults(program, tmp_path):
    recording = tmp_path / "recording"
    trap14("run", *PAGING, "--record", recording, "--", program)
    faults = trap14("run", *PAGING, "--", program)["faults"]
    for shape in SHAPES:
        expected = trap14("sim", *PAGING, *shape.split(), f"trace={recording}")["tlb_misses"]
        run = trap14("run", *PAGING, *shape.split(), "--", program)
        assert run["tlb_misses"] == pytest.approx(expected, rel=0.02), shape
        assert run["faults"] == faults, shape


def test_mprotect_costs_no_miss_in_the_kernel_as_in_the_simulator(tmp_path):
    options, recording = [*PAGING, "tlb=16"], tmp_path / "recording"
    trap14("run", *PAGING, "--record", recording, "--", "barrier", 16)
    expected = trap14("sim", *options, f"trace={recording}")["tlb_misses"]
    assert trap14("run", *options, "--", "barrier", 16)["tlb_misses"] == pytest.approx(
        expected, rel=0.02)


def test_an_exact_run_has_the_misses_of_its_own_recording(tmp_path):
    options, recording = ["policy=lru", "frames=48", "tlb=8"], tmp_path / "recording"
    run = trap14("run", *options, "--record", recording, "--", "phases")
    assert run["tlb_misses"] == trap14("sim", *options, f"trace={recording}")["tlb_misses"]


def test_a_byte_in_every_four_megabytes_costs_a_page_table_each(tmp_path):
    source = tmp_path / "sparse.c"
    source.write_text("""
        #include <stdlib.h>
        int main(int count, char **words)
        {
            volatile char *area = malloc(1 << 30);
            for (int i = 0; i < atoi(words[1]); i++)
                area[i << 22] = 1;
        }""")
    few, many = (trap14("run", "--", source, tables)["page_tables"] for tables in (1, 201))
    assert (few, many) == (3, 203)  # the code and the stack have one each


def test_a_flush_at_each_switch_costs_misses_that_tags_do_not():
    workers = ["policy=fifo", "timer=steady", "tlb=64", *["run=worker 20 30 1"] * 2]
    tagged, flushed = trap14("run", *workers), trap14("run", *workers, "tlb-flush=on")
    assert tagged["tlb_misses"] == tagged["faults"]  # both fit, so only first touches miss
    assert flushed["tlb_misses"] > 20 * 30


@pytest.mark.parametrize("shape", ["tlb=8 tlb-flush=on", "tlb=8 tlb-ways=4", "tlb=2"])
def test_torture_is_not_disturbed(shape):
    run = trap14("run", *shape.split(), "frames=12", "check=on", "hz=2000", "--",
                 "torture", 5, 60, 3, "all")
    assert run.out.endswith("ok\n") and run["tlb_misses"] > 0
