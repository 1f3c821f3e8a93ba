#!/bin/sh
# Builds i686-elf binutils and GCC from Debian's source packages into the folder given.
set -eu

prefix=${1:?usage: toolchain.sh PREFIX}
if [ -x "$prefix/bin/i686-elf-gcc" ] && [ -e "$prefix/complete" ]; then
    echo "The i686-elf toolchain is already in $prefix"
    exit 0
fi

sh "$(dirname "$0")/deps.sh" toolchain

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
trap 'exit 130' INT TERM
jobs=$(getconf _NPROCESSORS_ONLN)
PATH=$prefix/bin:$PATH
unset MAKEFLAGS MAKELEVEL

# A compiler that only ever builds a small kernel gains little from optimising itself.
export CFLAGS=-O1 CXXFLAGS=-O1

quietly() {
    "$@" >>"$work/log" 2>&1 || { tail -n 40 "$work/log" >&2; exit 1; }
}

# Unpacks the last of the archives given, and enters an empty build folder beside it.
unpack() {
    name=$1
    for archive; do :; done
    mkdir "$work/$name" "$work/$name-build"
    tar -xf "$archive" -C "$work/$name" --strip-components=1
    cd "$work/$name-build"
}

echo "Building binutils (a few minutes)"
unpack binutils /usr/src/binutils/binutils-*.tar.xz
quietly ../binutils/configure --target=i686-elf --prefix="$prefix" --disable-nls \
    --disable-werror --disable-gprof --disable-gprofng --disable-gdb --disable-sim
quietly make -j"$jobs" MAKEINFO=true
quietly make install MAKEINFO=true

echo "Building GCC (about ten minutes on two cores)"
unpack gcc /usr/src/gcc-*/gcc-[0-9]*.tar.xz
quietly ../gcc/configure --target=i686-elf --prefix="$prefix" --disable-nls \
    --enable-languages=c --without-headers --disable-lto --disable-plugin --disable-gcov \
    --disable-analyzer
# Debian strips GCC's manual, and the step that checks it would fail.
mkdir -p gcc
make -j"$jobs" -k all-gcc MAKEINFO=true >>"$work/log" 2>&1 || true
touch gcc/s-tm-texi
quietly make -j"$jobs" all-gcc all-target-libgcc MAKEINFO=true
quietly make install-gcc install-target-libgcc MAKEINFO=true

touch "$prefix/complete"
echo "The i686-elf toolchain is in $prefix; make now uses it."
