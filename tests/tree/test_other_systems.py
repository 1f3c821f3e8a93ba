"""What differs between systems, with stand-ins for the tools of those that we are not on."""

import os
import random
import shutil
import struct

import pytest
from guests import built, emulated
from harness import ROOT, call, trap14
from trap14.errors import Failure
from trap14.machine import grub

REPLAY = ("run", "policy=fifo", "frames=1", "refs=1,2")


def stand_in(prefix, name, script):
    """Returns an environment in which the script is found first."""
    path = prefix / "bin" / name
    path.parent.mkdir(exist_ok=True)
    path.write_text(f"#!/bin/sh\n{script}\n")
    path.chmod(0o755)
    return {**os.environ, "PATH": f"{path.parent}:{os.environ['PATH']}"}


def install_packages(folder, offered, installed, *groups):
    """Runs deps.sh where apt has every package that the first pattern matches. Returns apt's calls.
    """
    stand_in(folder, "sudo", 'exec "$@"')
    stand_in(folder, "dpkg", "echo arm64")
    stand_in(folder, "dpkg-query", f"case $4 in {installed}) echo install ok installed;; esac")
    stand_in(folder, "apt-cache", f"""shift; for name; do echo "$name:"; case $name in
        {offered}) echo '  Candidate: 1.0';; *) echo '  Candidate: (none)';; esac; done""")
    environment = stand_in(folder, "apt-get", f"""case $1 in indextargets) echo lists;;
        *) echo "$@" >>'{folder}/calls';; esac""")
    (folder / "calls").write_text("")
    run = call("sh", ROOT / "tools/setup/deps.sh", *groups, env=environment)
    return (folder / "calls").read_text().split(), run.err


def test_packages_that_a_system_lacks_are_left_out_and_named(tmp_path):
    asked, said = install_packages(tmp_path, "[!cg]*|g[cd]*", "none", "run", "test")
    assert {"qemu-system-x86", "libc6-dev-i386-cross", "bochs", "gdb-multiarch"} <= set(asked)
    assert not {"grub-pc-bin", "chromium", "chromium-driver"} & set(asked)
    assert "no grub-pc-bin" in said and "no chromium-driver" in said


def test_apt_is_not_called_for_what_it_cannot_have(tmp_path):
    assert install_packages(tmp_path, "none", "[!g]*|g[cd]*", "run") == ([], "")


@pytest.mark.parametrize("goals, wanted", [(["deps"], False), (["deps", "web"], True)])
def test_make_deps_web_installs_what_the_page_needs_first(tmp_path, goals, wanted):
    planned = call("make", "-n", "--no-print-directory", *goals, f"BUILD={tmp_path}", cwd=ROOT).out
    groups = planned.splitlines()[0].partition("deps.sh")[2].split()
    asked, _ = install_packages(tmp_path, "*", "none", *groups)
    assert ({"clang", "lld", "wasi-libc", "libclang-rt-dev-wasm32"} <= set(asked)) == wanted


def test_an_iso_without_grubs_pc_modules_says_where_to_get_them(tmp_path):
    environment = {**stand_in(tmp_path, "grub-mkrescue", ""), "XDG_CACHE_HOME": str(tmp_path)}
    assert "i386-packages.sh grub-pc-bin" in trap14(*REPLAY, "--grub", env=environment,
                                                    status=2).err


def test_grubs_pc_modules_can_come_from_the_i386_package(tmp_path):
    try:
        modules = grub._bios_modules()
    except Failure as failure:
        pytest.skip(str(failure))
    environment = stand_in(tmp_path, "grub-mkrescue", f'exec {shutil.which("grub-mkrescue")} "$@"')
    (tmp_path / grub.UNPACKED_LIBRARY).mkdir(parents=True)
    (tmp_path / grub.UNPACKED_LIBRARY / "i386-pc").symlink_to(modules)
    environment["XDG_CACHE_HOME"] = str(tmp_path)
    assert trap14(*REPLAY, "--grub", env=environment)["faults"] == 2


def homebrews_bochs(prefix, flags):
    """It has Bochs 3's names for its ROMs, no sound card, and panics with what it was given."""
    (prefix / "share/bochs").mkdir(parents=True)
    for name in ("BIOS-bochs-legacy", "VGABIOS-lgpl-latest.bin"):
        (prefix / "share/bochs" / name).touch()
    return stand_in(prefix, "bochs", f"""[ "$1" != --help ] || exec echo '{flags}'
        echo ">>PANIC<< given: $* $(grep -c sound bochsrc)." """)


@pytest.mark.parametrize("flags, given", [
    ("-q -rc -debugger", "-q -f bochsrc -debugger -rc script 0."),
    ("-q -rc sb16", "-q -f bochsrc -rc script 1."),
    ("-q", "-q -f bochsrc 0."),
])
def test_bochs_is_given_only_what_it_knows(flags, given, tmp_path):
    run = trap14(*REPLAY, "--emulator", "bochs", env=homebrews_bochs(tmp_path, flags), status=None)
    assert f"given: {given}" in run.err


def test_a_bochs_without_its_debugger_is_named(tmp_path):
    run = trap14("debug", "bochs", env=homebrews_bochs(tmp_path, "-q"), status=2)
    assert "built without its debugger" in run.err


def test_our_own_64_bit_division_agrees_with_pythons():
    def signed(number):
        return number - (number >> 63 << 64)

    def expected(a, b):
        x, y = signed(a), signed(b)
        quotient = abs(x) // abs(y) * (1 if (x < 0) == (y < 0) else -1)
        return f"{a // b} {a % b} {signed(quotient % 2**64)} {x - quotient * y}"

    dice = random.Random(1)
    numbers = [*(2**bits + step for bits in (1, 31, 32, 33, 63) for step in (-1, 0, 1)), 2**64 - 1,
               *(dice.getrandbits(bits) + 1 for bits in range(1, 64))]
    pairs = [(a, b) for a in [0, *numbers] for b in numbers]
    run = emulated(built("tests/division"), input=b"".join(struct.pack("<QQ", *p) for p in pairs))
    assert run.out.splitlines() == [expected(*pair) for pair in pairs]
