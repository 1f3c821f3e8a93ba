"""What a lecturer brings just runs: a C file as it is, and programs in C++ and Rust."""

import os
import shutil

import pytest
from guests import debian_root, emulated
from harness import ROOT, call, kernel, trap14

SOURCES = ROOT / "tests/programs"
FAULTY = """\
#include <math.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
static void greet(void) { puts("once"); }
int main(int argc, char **argv) {
    static pthread_once_t flag = PTHREAD_ONCE_INIT;
    pthread_once(&flag, greet), pthread_once(&flag, greet);
    printf("%s %g\\n", argv[0], sqrt(atof(argv[1]))), fflush(stdout);
    *(int *)0 = 1;
}
"""


def test_a_c_file_is_compiled_and_its_crash_is_given_a_line(tmp_path):
    (tmp_path / "matrix.c").write_text(FAULTY)  # a bundled program has the same name
    run = trap14("run", "--", "matrix.c", 49, cwd=tmp_path, status=139)
    assert run.out == "once\nmatrix 7\n" and "main at matrix.c:10" in run.err
    assert "ENOSYS" not in run.err and os.listdir(tmp_path) == ["matrix.c"]


def test_the_compilers_complaint_is_shown(tmp_path):
    (tmp_path / "typo.c").write_text("int main(void)\n{\n    return nothing;\n}\n")
    run = trap14("run", "--", "typo.c", cwd=tmp_path, status=2)
    assert "typo.c:3" in run.err and "typo.c does not compile" in run.err
    assert "no program 'gone.c'" in trap14("run", "--", "gone.c", cwd=tmp_path, status=2).err


@pytest.mark.parametrize("stand_in", [None, "/bin/false"])
def test_a_missing_compiler_or_library_is_named(stand_in, tmp_path):
    for tool in ("dirname", "readlink", "python3"):
        (tmp_path / tool).symlink_to(shutil.which(tool))
    if stand_in:
        (tmp_path / "g++").symlink_to(stand_in)
    run = trap14("run", "--", SOURCES / "containers.cc", env={"PATH": str(tmp_path)}, status=2)
    assert "apt install g++-i686-linux-gnu" in run.err


def assert_agrees(program, oracle_program):
    wanted = emulated(oracle_program, input=b"300\n", status=3)
    run = kernel("frames=40", "--", program, input=b"300\n", status=3)
    assert run.out == wanted.out and run["swap_in"] > 0 and "ENOSYS" not in run.err


@pytest.mark.slow
def test_cpp(tmp_path):
    if not shutil.which("i686-linux-gnu-g++"):
        pytest.skip("g++-i686-linux-gnu is not installed")
    call("i686-linux-gnu-g++", "-static", "-o", tmp_path / "program", SOURCES / "containers.cc")
    assert_agrees(SOURCES / "containers.cc", tmp_path / "program")


@pytest.mark.slow
def test_rust(tmp_path):
    """Only Debian's own compiler fits Debian's library."""
    if not os.path.exists("/usr/bin/rustc"):
        pytest.skip("Debian's rustc is not installed")
    call("/usr/bin/rustc", "--target=i686-unknown-linux-gnu", "-Ctarget-feature=+crt-static",
         "-Clinker=i686-linux-gnu-gcc", f"--sysroot={debian_root('libstd-rust-dev')}/usr",
         "-o", tmp_path / "program", SOURCES / "collections.rs")
    assert_agrees(tmp_path / "program", tmp_path / "program")
