#!/bin/sh
# arm64.sh lists      checks that our package lists resolve on arm64
# arm64.sh simulator  builds the simulator for arm64, and tests it under qemu-aarch64
set -eu
cd "$(dirname "$0")/.."

# The system's sources, with lists and an empty package database of our own.
work=$PWD/build/arm64
mkdir -p "$work/lists/partial" "$work/apt/archives/partial"
cat >"$work/apt.conf" <<END
APT::Architecture "arm64";
APT::Architectures { "arm64"; };
APT::Sandbox::User "$(id -un)";
Dir::State::Lists "$work/lists";
Dir::State::status "/dev/null";
Dir::Cache "$work/apt";
END
export APT_CONFIG="$work/apt.conf"

lists() {
    apt-get -qq update
    packages=$(tools/setup/deps.sh --list arm64 container run test bench lint fuzz clang toolchain)
    # shellcheck disable=SC2086 # one word for each package
    apt-get --simulate install --no-install-recommends $packages >"$work/plan"
    grep '^Inst qemu-system-x86 .*\[arm64\]' "$work/plan"
    echo "The lists resolve, to $(grep -c ^Inst "$work/plan") packages"
}

simulator() {
    [ -d "$work/zlib" ] || (cd "$work" && apt-get -qq update && apt-get -qq download zlib1g-dev &&
        dpkg-deb -x zlib1g-dev_*.deb zlib)
    zlib=build/arm64/zlib/usr
    make -s -j"$(getconf _NPROCESSORS_ONLN)" BUILD=build/arm64/real build/arm64/real/trap14-sim \
        HOST_CC="aarch64-linux-gnu-gcc -static -I$zlib/include -L$zlib/lib/aarch64-linux-gnu"
    make -s BUILD=build/arm64 build/arm64/trap14
    # shellcheck disable=SC2016 # for the wrapper to expand
    printf '#!/bin/sh\nexec qemu-aarch64 "${0%%/*}/real/trap14-sim" "$@"\n' >"$work/trap14-sim"
    chmod 755 "$work/trap14-sim"
    TRAP14_BUILD=$work /usr/bin/python3 -m pytest -q -n auto tests/policies/test_policies.py \
        -k 'published_answer or textbook_string'
}

case ${1:-} in
lists | simulator) "$1" ;;
*) echo "usage: arm64.sh lists | simulator" >&2; exit 2 ;;
esac
