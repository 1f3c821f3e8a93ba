#!/bin/sh
# Installs the Debian or Ubuntu packages that are missing from the groups named.
# With --list ARCHITECTURE first, it prints those that apt has for such a machine instead.
set -eu

# A package with a "?" is left out where the system has none: what needs it then says so.
packages_of() {
    case $1 in
    base) echo make gcc libc6-dev zlib1g-dev gcc-i686-linux-gnu python3 qemu-system-x86 ;;
    run) packages_of base
        echo libc6-dev-i386-cross esbuild? node-d3-scale? node-d3-shape? "$debugger?" \
            grub-pc-bin? grub-common? xorriso? bochs? bochs-term? bochs-x? bochsbios? vgabios? ;;
    test) echo python3-pytest python3-pytest-xdist qemu-user libc6-dev-i386-cross util-linux \
        cpio unzip xvfb? chromium? chromium-driver? firefox-esr? python3-selenium? \
        texlive-latex-base? lmodern? poppler-utils? cmark-gfm? ;;
    languages) echo g++-i686-linux-gnu? rustc? ;;
    bench) echo libc6-dev-i386-cross qemu-user time util-linux ;;
    fuzz) echo clang libclang-rt-dev? zlib1g-dev ;;
    lint) echo clang-format clang-tidy flake8 mypy python3-typeshed? shellcheck ;;
    toolchain) echo g++ binutils-source gcc-12-source flex bison texinfo libgmp-dev libmpfr-dev \
        libmpc-dev xz-utils ;;
    clang) echo clang lld ;;
    web) echo clang lld wasi-libc libclang-rt-dev-wasm32 gcc-i686-linux-gnu bzip2
        command -v npm >/dev/null || echo nodejs npm ;; # Debian's would conflict with another
    container) echo ca-certificates git less ;;
    ci) echo debootstrap debian-archive-keyring git busybox gcc-aarch64-linux-gnu \
        libc6-dev-arm64-cross ;;
    *) echo "deps.sh: there is no group '$1'" >&2; exit 2 ;;
    esac
}

is_installed() {
    dpkg-query -W -f '${Status}' "$1" 2>/dev/null | grep -q 'ok installed'
}

# Ubuntu's chromium is only a name for a snap's stub, and so has no candidate of its own.
available() {
    # shellcheck disable=SC2046 # one word for each package
    offered=$(LC_ALL=C apt-cache policy $(echo "$*" | tr -d '?') |
        awk '/^[^ ]/ { sub(/:.*/, ""); name = $0 } /Candidate: [0-9]/ { printf " %s ", name }')
    for package; do
        case $package:$offered in
        *\?:*" ${package%\?} "*) echo "${package%\?}" ;;
        *\?:*) echo "This system has no ${package%\?}, which is optional." >&2 ;;
        *) echo "$package" ;;
        esac
    done
}

apt_as_root() {
    set -- env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=600 \
        -o DPkg::Use-Pty=0 "$@"
    if [ "$(id -u)" -eq 0 ]; then "$@"; else sudo "$@"; fi
}

set -f
architecture=$(dpkg --print-architecture 2>/dev/null) || true
listing=
if [ "${1:-}" = --list ]; then
    listing=yes architecture=$2
    shift 2
fi
case $architecture in
amd64 | i386) debugger=gdb ;;
*) debugger=gdb-multiarch ;;
esac

wanted=
for group; do
    wanted="$wanted $(packages_of "$group")"
done

if ! command -v apt-get >/dev/null; then
    echo "This is not Debian or Ubuntu. See docs/setup.md, and install the likes of:$wanted" |
        tr -d '?' >&2
    exit 1
fi

set --
for package in $wanted; do
    if [ -n "$listing" ] || ! is_installed "${package%\?}"; then set -- "$@" "$package"; fi
done
[ $# -gt 0 ] || exit 0
if [ -n "$listing" ]; then
    available "$@"
    exit
fi

# Do not ask for a password again and again for packages that apt knows it cannot have.
if [ -n "$(apt-get indextargets 'Identifier: Packages')" ] &&
    [ -z "$(available "$@" 2>/dev/null)" ]; then
    exit 0
fi

apt_as_root update
missing=$(available "$@" | sort -u | tr '\n' ' ')
[ -n "$missing" ] || exit 0
echo "Installing: $missing"
# shellcheck disable=SC2086 # one word for each package
apt_as_root install -y --no-install-recommends $missing
