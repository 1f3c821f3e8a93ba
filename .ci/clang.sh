#!/bin/sh
# Builds and installs with Clang, LLD, make, Python and BusyBox's POSIX tools, and nothing else on
# PATH: a Mac has no more. Then tests that kernel.
set -eu
cd "$(dirname "$0")/.."

build=$PWD/build/clang
rm -rf "$build/path"
mkdir -p "$build/path"
for tool in clang ld.lld make sh; do
    ln -s "$(command -v $tool)" "$build/path/"
done
for tool in awk cat chmod cmp cp dirname echo find grep ln mkdir mktemp mv printf rm sed sort \
    touch tr uname; do
    ln -s "$(command -v busybox)" "$build/path/$tool"
done

jobs=$(getconf _NPROCESSORS_ONLN)
env -u CROSS -u HOST_CC PATH="$build/path" make -s -j"$jobs" BUILD=build/clang TOOLCHAIN=none \
    install PREFIX="$build/installed"
grep -q '^clang clang ' "$build/settings"

export CROSS=clang HOST_CC=clang
TRACES="" TRAP14_BUILD=$build /usr/bin/python3 -m pytest -q -n auto -m 'not slow' \
    tests/paging/test_replay.py tests/paging/test_torture.py \
    'tests/labs/test_labs.py::test_the_checkout_gets_full_marks[4]' \
    tests/watching/test_debuggers.py::test_bochs_follows_the_walkthrough
