"""The real Bochs debugger and the real GDB, driven through the stages of a fault.

The walkthrough replays 1w,2w,3,1w,2 with Clock in two frames. By hand:

  faults 1, 2  pages 1 and 2 take frames 0 and 1, and are written
  fault 3      the hand clears both R bits and evicts page 1, which goes to slot 1
  fault 4      a write to page 1 evicts page 2 (R=0, M=1) to slot 2, and reads slot 1 into frame 1
  fault 5      a read of page 2

Page N is at 0x10000000 + N * 4096. The bits are those of the Intel SDM, 3A, 4.3 and 4.7.
"""

import os
import pty
import re
import select
import shlex
import shutil
import stat
import subprocess
import sys
import time
from pathlib import Path

import pytest
from harness import BUILD, PATIENCE, ROOT, TRAP14, call, trap14

P, W, U, A, D = 0x1, 0x2, 0x4, 0x20, 0x40
HIDDEN, SWAPPED = 0x200, 0x400
USER_READ, USER_WRITE = 4, 6  # the error codes for a page that is not present
PAGE_1, PAGE_2 = 0x10001000, 0x10002000
FIRST_STORE = 16  # user/replay.c begins a write with the byte after four 32-bit words

STAGES = ["trap entry", "victim chosen", "written to swap", "page read", "PTE updated",
          "TLB flushed", "instruction about to restart"]
FUNCTIONS = ["stage_trap_entry", "stage_victim_chosen", "stage_written_to_swap", "stage_page_read",
             "stage_pte_updated", "stage_tlb_flushed", "stage_restart"]
PROMPTS = {"bochs": r"<bochs:\d+> ", "gdb": r"\(gdb\) "}
HEADING = re.compile(r"^== Fault (\d+), stage (\d) of 7: (.*) ==$", re.M)


@pytest.fixture(autouse=True)
def scratch(tmp_path, monkeypatch):
    """No display and no .gdbinit; a TMPDIR too long for a socket's path, which must end empty."""
    folder = tmp_path / ("temporary, files " + "x" * 100)
    folder.mkdir()
    monkeypatch.setenv("TMPDIR", str(folder))
    monkeypatch.setenv("HOME", str(tmp_path))
    monkeypatch.delenv("DISPLAY", raising=False)
    yield folder
    assert not list(folder.iterdir())


class Session:
    """answers[i] is what followed the i-th command, and opening what came before the first."""

    def __init__(self, debugger, arguments, commands, command=(TRAP14, "debug"), **keywords):
        self.commands = commands
        self.run = call(*command, debugger, *arguments,
                        input="".join(line + "\n" for line in commands).encode(), **keywords)
        assert "Python Exception" not in self.run.text and "Traceback" not in self.run.text
        self.opening, *self.answers = re.split(PROMPTS[debugger], self.run.out)
        self.stops = [(int(fault), int(stage)) for fault, stage, _ in HEADING.findall(self.run.out)]

    def at(self, fault, stage, command):
        """The answer to a command at a stop."""
        now = HEADING.findall(self.opening)[-1]
        for typed, answer in zip(self.commands, self.answers):
            if (int(now[0]), int(now[1]), typed) == (fault, stage, command):
                return answer
            now = (HEADING.findall(answer) or [now])[-1]
        pytest.fail(f"{command} was not typed at stage {stage} of fault {fault}:\n{self.run.text}")


def number(pattern, text):
    found = re.search(pattern, text, re.M)
    assert found, f"no {pattern} in:\n{text}"
    return int(found[1], 16)


def entry(kind, answer):
    """The PDE or PTE, as either debugger prints it."""
    return number(kind + r"(?::|.* =) (0x\w+)", answer)


def rows(answer):
    return [re.split(r"  +", line) for line in answer.splitlines() if line[:1].isdigit()]


def walkthrough(debugger):
    """The manual's own arguments and commands, and the lines that it shows in answer."""
    manual = (ROOT / "docs/debugging.md").read_text()
    section = re.search(rf"^## [^\n]* in {debugger}\n(.*?)^## ", manual, re.I | re.M | re.S)[1]
    shown = "".join(re.findall(r"^```\n(.*?)^```$", section, re.M | re.S))
    start, = re.findall(r"^\$ (make .*)", shown, re.M)
    commands = re.findall(f"^{PROMPTS[debugger]}(.*)", shown, re.M)
    output = [line for line in shown.splitlines()
              if not re.match(rf"\$ |{PROMPTS[debugger]}", line)]
    return shlex.split(start), commands, output


def without_addresses(line):
    """Where the code and the kernel's tables lie depends on the compiler, and spacing on Bochs."""
    line = re.sub(r"(?<=\+0\):).*", "", line)  # Clang gives a stage's function a prologue
    return re.sub(r"0x(?!0*(?:1000\w{4}|\w{0,4})\b)\w+|0008:\w+|(?<=t=)\d+|<.*>|(?<=\.c:)\d+", "_",
                  " ".join(line.split()))


def follow_walkthrough(debugger):
    (make, target, *arguments), commands, shown = walkthrough(debugger)
    assert target == debugger
    session = Session(debugger, arguments, commands, cwd=ROOT,
                      command=(make, "-s", "-oall", f"BUILD={BUILD}"))
    assert HEADING.findall(session.run.out) == [
        *(("4", str(stage), title) for stage, title in enumerate(STAGES, 1)), ("5", "1", STAGES[0])]
    reached = re.findall(r"(?:\(|Breakpoint \d, )(stage_\w+)", session.run.out)
    assert reached == [*FUNCTIONS, FUNCTIONS[0]]

    real = iter(map(without_addresses, re.sub(PROMPTS[debugger], "", session.run.out).splitlines()))
    for line in shown:
        assert line in ("", "...") or without_addresses(line) in real, f"out of date: {line}"

    def pte(fault, stage, page):
        answer = session.at(fault, stage, f"page {page:#x}")
        assert entry("PDE", answer) & (P | W | U) == P | W | U
        return entry("PTE", answer)

    frame = pte(4, 2, PAGE_2) & ~0xfff
    assert frame
    assert pte(4, 1, PAGE_1) == 1 << 12 | SWAPPED
    assert pte(4, 2, PAGE_2) == frame | P | W | U | D
    assert pte(4, 3, PAGE_2) == 2 << 12 | SWAPPED
    assert pte(4, 4, PAGE_1) == frame | HIDDEN
    assert pte(4, 5, PAGE_1) == frame | P | W | U
    assert pte(5, 1, PAGE_1) == frame | P | W | U | A | D
    return session, frame


def test_bochs_follows_the_walkthrough():
    session, _ = follow_walkthrough("bochs")
    assert number(r"^CR2=.*(0x\w+)", session.at(4, 1, "creg")) == PAGE_1 + FIRST_STORE
    assert number(r">:\s+(0x\w+)", session.at(4, 1, "x /2wx eax+52")) == USER_WRITE
    contents, = (answer for answer in session.answers if answer.startswith("xp "))
    assert contents.split()[-3:] == ["0x00000001", "0x34315254", "0x00000001"]  # back from the disk
    assert "D a pcd pwt U W P" in session.at(4, 2, f"page {PAGE_2:#x}")
    assert "D A pcd pwt U W P" in session.at(5, 1, f"page {PAGE_1:#x}")


def test_gdb_follows_the_walkthrough():
    session, frame = follow_walkthrough("gdb")
    assert number(r"= (0x\w+)", session.at(4, 1, "p/x $cr2")) == PAGE_1 + FIRST_STORE
    assert number(r":\s+(0x\w+)", session.at(4, 1, "x/2wx &trap->error")) == USER_WRITE
    assert rows(session.at(4, 2, "frames")) == [
        ["0", f"{frame - 4096:#010x}", "in use", "1", "0x10003000", "1", "0", "-"],
        ["1", f"{frame:#010x}", "in use", "1", "0x10002000", "0", "1", "-"]]
    assert rows(session.at(4, 3, "slots")) == [["1", "1", "the PTE for 0x10001000 of pid 1"],
                                               ["2", "1", "the PTE for 0x10002000 of pid 1"]]


def test_bochs_in_a_window_sees_a_pde_appear_and_the_run_end():
    if not shutil.which("Xvfb"):
        pytest.skip("Xvfb is not installed")
    with subprocess.Popen(["Xvfb", "-displayfd", "1", "-nolisten", "tcp"], stdout=subprocess.PIPE,
                          stderr=subprocess.DEVNULL) as server:
        try:
            display = ":" + server.stdout.readline().decode().strip()
            look = "page 0x10007000"
            session = Session("bochs", ["refs=7"], [look, "c", look, "c", "c", "c", "c", "creg"],
                              env={**os.environ, "DISPLAY": display})
        finally:
            server.terminate()
    assert "cannot open a window" not in session.run.text
    assert session.stops == [(1, 1), (1, 4), (1, 5), (1, 6), (1, 7)]
    assert entry("PDE", session.at(1, 1, look)) == 0
    assert entry("PDE", session.at(1, 4, look)) & 0xfff == P | W | U
    assert session.run.out.splitlines()[-1].startswith("result ") and session.run["faults"] == 1


def stops_of(*options):
    """The notes go to the log without a debugger too."""
    run = trap14("run", *options)
    return [(int(fault), int(stage)) for fault, stage, _ in HEADING.findall(run.text)], run


# FIFO in two frames. Reference 3 is a hit; fault 3 evicts the clean page 1, and fault 4 page 2.
@pytest.mark.parametrize("stop, expected", [
    ("first", "1:14567 2:14567 3:124567 4:1234567"),
    ("2", "2:14567 3:124567 4:1234567"),
    ("Eviction", "3:124567 4:1234567"),
    ("dirty", "4:1234567"),
    ("0x10003abc", "3:124567 4:1234567"),
    ("5", ""),
    ("0x0", ""),
])
def test_stop_chooses_the_first_fault(stop, expected):
    stops, run = stops_of("policy=fifo", "frames=2", "refs=1,2w,1,3,4", f"stop={stop}")
    assert stops == [(int(word[0]), int(stage)) for word in expected.split() for stage in word[2:]]
    assert (f"stop={stop} matched none of the run's 4 faults" in run.err) == (not expected)


def test_traps_that_only_observe_are_passed_over():
    stops, run = stops_of("stop=1", "policy=lru", "frames=8", "--", "scan", 12)
    assert run["traps"] > 0
    assert [fault for fault, stage in stops if stage == 1] == list(range(1, run["faults"] + 1))


def test_stepping_turns_off_the_daemon_and_read_ahead():
    stops, run = stops_of("stop=dirty", "frames=16", "--", "scan", 24)
    assert [stage for _, stage in stops[:7]] == [1, 2, 3, 4, 5, 6, 7]
    assert run["reclaims"] == 0 and run["disk_commands"] == run["swap_in"] + run["swap_out"]


def test_the_faults_of_several_processes_do_not_mix():
    stops, _ = stops_of("stop=eviction", "frames=16", "run=scan 16 2", "run=scan 16 2")
    faults = re.findall("1[2-7]*", "".join(str(stage) for _, stage in stops))
    assert len(faults) > 10 and all(re.fullmatch("1(23?)*4567", fault) for fault in faults)
    assert all(now[0] == before[0] for before, now in zip(stops, stops[1:]) if now[1] != 1)


@pytest.mark.parametrize("arguments, complaint", [
    ([], "name the debugger"),
    (["lldb"], "name the debugger"),
    (["gdb", "stop=0"], "stop=0 is not valid"),
    (["gdb", "stop=0x100000000"], "is not valid"),
    (["bochs", "stop=soon"], "use first, eviction, dirty"),
    (["gdb", "trace=-"], "standard input"),
    (["gdb", "--emulator", "bochs"], "gdb runs on qemu"),
    (["gdb", "--", "missing"], "no program 'missing'"),
])
def test_bad_input_is_refused(arguments, complaint):
    assert complaint in trap14("debug", *arguments, status=2).err


def test_a_program_stops_at_its_first_instruction_with_its_own_symbols(tmp_path):
    (tmp_path / "a b.c").write_text("int frames = 41;\nint main(void) { return ++frames; }\n")
    call("i686-linux-gnu-gcc", "-static", "-g", "-o", "my program", "a b.c", cwd=tmp_path)
    commands = ["info symbol $cr2", "p/x trap->error", "delete", "break main", "c", "p frames",
                "frames", "c"]
    session = Session("gdb", ["--", "./my program"], commands, cwd=tmp_path, status=42)
    assert session.answers[0].startswith("_start in section .text")
    assert number(r"= (0x\w+)", session.answers[1]) == USER_READ
    assert "a b.c:2" in session.answers[4] and "= 41" in session.answers[5]
    assert "0x08049000" in session.answers[6] and session.run["exit"] == 42


def test_no_tick_makes_a_step_stand_still(tmp_path):
    """GDB also steps to leave a breakpoint. A nop is one byte long, and these share a page."""
    (tmp_path / "nops.c").write_text(
        'int main(void) { __asm__(".balign 4096; nop; nops: .fill 4000, 1, 0x90"); }\n')
    call("i686-linux-gnu-gcc", "-static", "-g", "-o", "nops", "nops.c", cwd=tmp_path)
    steps = 'python for _ in range(2000): gdb.execute("stepi", to_string=True)'
    commands = ["delete", "break *&nops", "c", steps, "p (int)$pc - (int)&nops"]
    session = Session("gdb", ["hz=5000", "--", "./nops"], commands, cwd=tmp_path)
    assert session.answers[4].strip() == "$1 = 2000"


def test_symbols_follow_the_running_process():
    commands = ["delete", "break stage_trap_entry if current_process->pid == 2 && trap->cs & 3",
                "c", "list main", "page $cr2 1", "page $cr2 9"]
    session = Session("gdb", ["run=scan 4", "run=sort 4"], commands)
    assert "four records each" in session.answers[3]
    assert "no process has pid 9" in session.run.err


def test_time_spent_stopped_is_no_disk_time_out():
    commands = ["tbreak ide_dma_start", "c", "c", "finish", "shell sleep 2", "delete", "c"]
    session = Session("gdb", ["stop=dirty", "disk-timeout=1"], commands)
    assert "ide_dma_start" in session.answers[2] and session.run["swap_out"] == 2


def test_a_panic_leaves_the_machine_to_be_looked_at():
    commands = ["set var 'trap.c'::handlers[14] = 0", "delete", "c", "bt"]
    session = Session("gdb", [], commands, status=125)
    assert "nothing handles trap 14" in session.run.err
    assert re.search(r"panic .*trap_dispatch.* main .*user/replay\.c", session.answers[3], re.S)


def test_an_installed_gdb_session_has_symbols_and_sources(tmp_path):
    call("make", "-s", "-oall", "install", f"BUILD={BUILD}", f"PREFIX={tmp_path}/my prefix",
         cwd=ROOT)
    commands = ["list bring_in", "info source", "list main", "info source", "frames"]
    session = Session("gdb", ["--", "sort", "4"], commands, cwd=tmp_path,
                      command=(tmp_path / "my prefix/bin/trap14", "debug"))
    source = (tmp_path / "my prefix/share/trap14/source").resolve()
    assert f"Located in {source}/mm/fault.c" in session.answers[1]
    assert f"Located in {source}/user/sort.c" in session.answers[3]
    assert rows(session.answers[4])[0][4] == "0xbffff000"  # the arguments


def read_until(terminal, text, pressing=b""):
    """The key is pressed whenever all is quiet: GDB misses a Ctrl-C that comes as it resumes."""
    seen, deadline = b"", time.monotonic() + PATIENCE
    while text not in seen:
        assert time.monotonic() < deadline, seen
        if select.select([terminal], [], [], 1)[0]:
            seen += os.read(terminal, 4096)
        else:
            os.write(terminal, pressing)
    return seen.decode()


def sockets_of(pid):
    links = (os.readlink(path) for path in Path(f"/proc/{pid}/fd").iterdir())
    return {link[8:-1] for link in links if link.startswith("socket:")}


@pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")
def test_gdb_at_a_terminal_has_a_private_stub_and_survives_ctrl_c(scratch):
    ours, theirs = pty.openpty()
    command = ["setsid", "-wc", TRAP14, "debug", "gdb", "--", "hotcold", "16", "4000000000"]
    with subprocess.Popen(command, stdin=theirs, stdout=theirs, stderr=theirs,
                          env={**os.environ, "TERM": "dumb"}) as process:
        try:
            read_until(ours, b"(gdb) ")
            stub, = scratch.glob("*/gdb.socket")
            assert stat.S_IMODE(stub.parent.stat().st_mode) == 0o700
            children = Path(f"/proc/{process.pid}/task/{process.pid}/children").read_text().split()
            local = {line.split()[6] for line in Path("/proc/net/unix").read_text().splitlines()}
            assert len(children) == 2 and all(set() < sockets_of(pid) <= local for pid in children)

            os.write(ours, b"delete\nc\n")
            read_until(ours, b"Continuing.")
            read_until(ours, b"SIGINT", pressing=b"\x03")
            os.write(ours, b"q\n")
            read_until(ours, b"Left the debugger")
            assert process.wait(PATIENCE) == 0
        finally:
            process.terminate()
            os.close(ours)
            os.close(theirs)
    assert not any(Path(f"/proc/{pid}").exists() for pid in children)
