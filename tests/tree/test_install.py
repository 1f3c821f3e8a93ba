"""make run, make install and make deb, from a checkout that has no git and is then removed."""

import os
import shutil
import tempfile
from pathlib import Path

import pytest
from harness import BUILD, ROOT, call
from web_page import PAGE

BELADY = "refs=1,2,3,4,1,2,5,1,2,3,4,5"
NOBODY = 65534
COMPILED = ("trap14-sim", "trap14.elf", "initrd.cpio")


@pytest.fixture
def place():
    """Unlike pytest's own folders, this one is open to another user."""
    with tempfile.TemporaryDirectory() as folder:
        os.chmod(folder, 0o755)
        yield Path(folder)


@pytest.fixture
def make(place):
    """Runs make in a copy of the tree. To save time, the C is taken as already compiled."""
    checkout = place / "my checkout, copied"
    shutil.copytree(ROOT, checkout, ignore=shutil.ignore_patterns(".*", "build", "__pycache__"))
    (checkout / "build").mkdir()
    for name in COMPILED:
        shutil.copy(BUILD / name, checkout / "build")

    def run(*arguments):
        return call("make", *(f"-obuild/{name}" for name in COMPILED), *arguments, cwd=checkout,
                    env={"PATH": os.environ["PATH"]}, umask=0o077)
    run.checkout = checkout
    return run


def use_as_another_user(prefix, place):
    home = place / "home"
    home.mkdir()
    home.chmod(0o777)
    user = {"user": NOBODY, "group": NOBODY, "extra_groups": []} if os.getuid() == 0 else {}

    def run(*command):
        return call(*command, cwd=home, env={"PATH": "/usr/bin:/bin", "HOME": str(home)}, **user)

    trap14 = prefix / "bin/trap14"
    assert run(trap14, "run", "policy=fifo", "frames=3", BELADY)["faults"] == 9
    assert run(trap14, "run", "frames=16", "--", "scan", 32).out.endswith(": ok\n")
    assert "Belady" in run(trap14, "compare", "--html", "page.html", BELADY).out
    assert (home / "page.html").stat().st_size > 0

    run(trap14, "lab", "handout", "4", "lab 4")
    assert "not written" in (home / "lab 4/mm/policy/clock.c").read_text()
    run("make", "-C", "lab 4", "build/report.html")
    run("cat", prefix / "share/doc/trap14/docs/commands.md")


def test_make_run_shows_a_program_paging(make):
    run = make("run")
    assert ": ok" in run.out and run["swap_in"] > 0
    assert f"{run['swap_out']} pages were written to the disk" in run.out
    assert make("run", f"ARGS=policy=fifo frames=4 {BELADY}")["faults"] == 10


def test_an_installed_tree_needs_no_checkout(make, place):
    make("install", f"DESTDIR={place}/staged", "PREFIX=/my prefix, here")
    shutil.rmtree(make.checkout)
    use_as_another_user(place / "staged/my prefix, here", place)


def test_uninstall_removes_only_ours(make, place):
    (place / "prefix/bin").mkdir(parents=True)
    (place / "prefix/bin/other").touch()
    make("install", f"PREFIX={place}/prefix")
    assert (place / "prefix/bin/trap14").exists()
    make("uninstall", f"PREFIX={place}/prefix")
    assert [path.name for path in (place / "prefix").rglob("*") if not path.is_dir()] == ["other"]


@pytest.mark.skipif(not shutil.which("dpkg-deb"), reason="dpkg-deb is not installed")
def test_the_debian_package_needs_no_checkout(make, place):
    if not PAGE.exists():
        pytest.skip("the package holds the web page, and `make web` has not built it")
    shutil.copy(PAGE, make.checkout / "build")
    make("-obuild/trap14.html", "deb")
    package, = (make.checkout / "build").glob("trap14_0.1.0_*.deb")
    depends = call("dpkg-deb", "-f", package, "Depends").out
    names = [item.split()[0] for item in depends.split(",")]
    assert {"python3", "qemu-system-x86", "zlib1g", "binutils"} <= set(names)
    call("dpkg-query", "-W", *names)  # they are real packages
    call("dpkg-deb", "-x", package, place / "unpacked")
    shutil.rmtree(make.checkout)
    use_as_another_user(place / "unpacked/usr", place)
    assert (place / "unpacked/usr/share/trap14/trap14.html").read_bytes() == PAGE.read_bytes()
