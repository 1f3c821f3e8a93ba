"""timer=steady: runs repeat, the ticks are the PIT's, and the disk has its stated speed."""

import json
import os
import re
import subprocess
from concurrent.futures import ThreadPoolExecutor

import pytest
from guests import built
from harness import BUILD, call, make_swap_image, trap14

ONE = ["frames=24", "run=hotcold 60 600"]
THREE = ["frames=40", "run=hotcold 60 400", "run=phases 12 4 100", "run=worker 16 3 2"]
TIMER_DRIVEN = ["nru", "nfu", "aging", "ws", "wsclock", "pff", "vsws"]


def steady(*arguments, **keywords):
    return trap14("run", "timer=steady", *arguments, **keywords)


def distinct_runs(count, *arguments):
    """They run side by side, on every processor."""
    with ThreadPoolExecutor(max(os.cpu_count(), 2)) as pool:
        runs = list(pool.map(lambda _: steady(*arguments), range(count)))
    assert runs[0]["ticks"] > 20 and runs[0]["faults"] > 100
    return {run.text for run in runs}


@pytest.mark.parametrize("options", [
    ["policy=nru", *ONE], ["load-control=on", "disk=hdd", *THREE]])
def test_a_run_repeats(options):
    assert len(distinct_runs(2, *options)) == 1


@pytest.mark.slow
@pytest.mark.parametrize("workload", [pytest.param(ONE, marks=pytest.mark.exhaustive), THREE],
                         ids=["one", "three"])
@pytest.mark.parametrize("policy", TIMER_DRIVEN)
def test_twenty_runs_are_the_same(policy, workload):
    assert len(distinct_runs(20, f"policy={policy}", *workload)) == 1


def test_the_kernels_own_work_changes_nothing(tmp_path):
    """Checking, logging and PIO all cost the kernel many instructions."""
    plain = steady("policy=aging", *THREE)
    watched = steady("check=on", "policy=aging", "ata=pio", "--events", tmp_path / "log", *THREE)
    assert plain.lines("result") == watched.lines("result")


@pytest.mark.parametrize("policy", ["aging", pytest.param("wsclock", marks=pytest.mark.slow)])
def test_torture_passes(policy):
    steady("check=on", f"policy={policy}", "frames=24", "disk=hdd", "--", "torture", 7)


def test_each_tick_is_an_interrupt_from_the_pit_in_ring_3(tmp_path):
    log = tmp_path / "interrupts"
    run = steady("policy=nru", *ONE, *(f"--qemu-arg={word}" for word in ("-d", "int", "-D", log)))
    assert len(re.findall(r" v=20 e=\w+ i=0 cpl=3 ", log.read_text())) == run["ticks"] > 20


def test_clocks_sleeps_and_alarms_repeat():
    first, second = (steady("policy=aging", "frames=48", "--", built("tests/clocks"))
                     for _ in range(2))
    assert first.text == second.text
    parent, child = first.lines("clocks")
    assert (parent["slept"] // 100000, child["slept"] // 100000) == (10000, 20000)
    assert 0 < parent["cpu"] < 100000


@pytest.mark.slow
def test_the_way_that_input_arrives_changes_nothing(tmp_path):
    (tmp_path / "count.c").write_text(
        "#include <stdio.h>\nint main(void) { int n = 0; while (getchar() >= 0) n++;"
        ' printf("%d", n); }')
    call("i686-linux-gnu-gcc", "-static", "-o", "count", "count.c", cwd=tmp_path)
    runs = []
    for script in ("printf 'ab\\ncd\\n'", "printf a; sleep 1; printf 'b\\ncd\\n'"):
        with subprocess.Popen(["sh", "-c", script], stdout=subprocess.PIPE) as source:
            runs.append(steady("frames=12", "--", tmp_path / "count", stdin=source.stdout))
    assert runs[0].out == "6" and runs[0].text == runs[1].text


@pytest.mark.parametrize("disk, microseconds", [("ssd", 108), ("hdd", 8040)])
def test_a_lone_process_waits_as_long_as_the_disk_is_said_to_take(disk, microseconds):
    run = steady("policy=fifo", f"disk={disk}", *ONE)
    assert run["disk_commands"] == run["swap_in"] + run["swap_out"] > 100
    computing = run["ticks"] / 5000 * 1000
    waiting = run["disk_commands"] * microseconds / 1000
    assert run["ms"] == pytest.approx(computing + waiting, abs=1.5)
    assert run["utilisation"] == pytest.approx(computing / run["ms"], rel=0.1)


def faults(policy, frames, program):
    return steady(f"policy={policy}", f"frames={frames}", "--", program)["faults"]


@pytest.mark.slow
def test_the_bundled_programs_show_what_the_lecture_says():
    assert faults("nru", 40, "hotcold") < 0.9 * faults("fifo", 40, "hotcold")
    lru = faults("lru", 32, "phases")
    # Where the ticks fall depends on the compiler, and moves aging's count by a few percent.
    assert faults("aging", 32, "phases") == pytest.approx(lru, rel=0.1)
    assert faults("nfu", 32, "phases") > 3 * lru


def test_compare_runs_the_kernel_steadily():
    row, = json.loads(trap14("compare", "--kernel", "--json", "policy=nru", *ONE).out)["results"]
    run = steady("policy=nru", *ONE)
    assert (row["faults"], row["ticks"], row["ms"]) == (run["faults"], run["ticks"], run["ms"])


@pytest.mark.parametrize("options, varies", [
    (["policy=nru", *ONE], True), (["policy=fifo", *THREE], True), (["policy=fifo", *ONE], False),
    (["policy=nru", "timer=steady", *ONE], False), (["policy=nru", "frames=1", "refs=1,2"], False)])
def test_counts_that_depend_on_the_real_timer_say_so(options, varies):
    notices = json.loads(trap14("run", "--json", *options).out).get("notices", [])
    assert any("timer=steady" in notice for notice in notices) == varies


def test_a_disks_speed_needs_steady_time():
    assert "add timer=steady" in trap14("run", "disk=hdd", *ONE, status=2).err


@pytest.mark.slow
def test_a_silent_disk_still_times_out(tmp_path):
    drive = f"file={make_swap_image(tmp_path / 'swap')},format=raw,if=ide,throttling.bps-write=1"
    run = steady("--swap=0", "--qemu-arg=-drive", f"--qemu-arg={drive}", "disk-timeout=1", *ONE,
                 status=135)
    assert "timed out" in run.err


@pytest.mark.parametrize("icount", [[], ["-icount", "shift=5,sleep=off"]], ids=["without", "with"])
def test_booted_by_hand_it_asks_for_icount(tmp_path, icount):
    run = call("qemu-system-i386", "-kernel", "trap14.elf", "-initrd", "initrd.cpio", "-append",
               'timer=steady policy=nru frames=24 run="hotcold 60 600"', *icount, "-drive",
               f"file={make_swap_image(tmp_path / 'swap')},format=raw,if=ide", "-display", "none",
               "-serial", "stdio", "-nic", "none", "-device", "isa-debug-exit,iobase=0xf4",
               cwd=BUILD, status=1)
    assert ("Give QEMU -icount" in run.out) == (not icount)


@pytest.mark.slow
def test_thrashing_has_the_textbooks_curve():
    rows = json.loads(trap14("experiment", "thrashing", "--json").out)["rows"]
    off, on = ([row[f"CPU % {setting}"] for row in rows] for setting in ("off", "on"))
    assert off[0] < off[1] < off[2] < off[3] > 80 and off[3] > off[4] > off[5] < 15
    assert on[:4] == off[:4] and min(on[4:]) > 60
