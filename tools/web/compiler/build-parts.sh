#!/bin/sh
# Builds the page's compiler (TinyCC, for WebAssembly) and C library (musl, for the i386), and
# copies them into the folder given. Sources and results are kept in a cache outside the checkout.
# TCC_SOURCE may name a folder with another TinyCC, which is then built in place of the pinned one.
set -eu

usage='usage: build-parts.sh CACHE OUTPUT WASM_CC [FLAG...]'
cache=${1:?$usage}/compiler output=${2:?$usage}
shift 2
here=$(cd "$(dirname "$0")" && pwd)

TCC=t/tcc/tcc_0.9.27+git20200814.62c30a4a.orig.tar.bz2
TCC_SHA256=d63c113bcdd657f51c8ee197a0b0a24203603313e19a52b5f678d40ab7f5df35
MUSL=m/musl/musl_1.2.5.orig.tar.gz
MUSL_SHA256=a9a118bbe84d8764da0ea0d28b3ab3fae8477fc7e4085d90102b8596fc7c75e4
MUSL_CC=${MUSL_CC:-i686-linux-gnu-gcc}

# Frame pointers lead from a fault in the library to the program's line that called it.
MUSL_FLAGS='-w -O1 -march=i686 -fno-pic -fno-pie -fno-stack-protector -fcf-protection=none
    -fno-omit-frame-pointer -fno-shrink-wrap -fno-asynchronous-unwind-tables -fno-ident
    -fexcess-precision=standard -frounding-math -fno-strict-aliasing'
# The kernel or TinyCC cannot use most of these. The assembly routines have no frame pointers.
MUSL_LEFT_OUT='aio complex crypt ipc ldso/dl[a-z]* locale/iconv* mq network/[!hn]* network/h_*
    network/herror.c network/hstrerror.c network/ne* network/ns* passwd string/i386'

fail() {
    echo "build-parts.sh: $*" >&2
    exit 1
}

digest() {
    sha256sum | cut -d ' ' -f 1
}

# The pool of each source that apt uses also holds the source packages, whatever deb-src says.
fetch() {
    archive=$cache/${1##*/}
    if [ ! -e "$archive" ]; then
        echo "Fetching ${1##*/}"
        # shellcheck disable=SC2016 # apt expands it
        for place in $(apt-get indextargets --format '$(ORIGIN),$(REPO_URI)pool/$(COMPONENT)' \
            2>/dev/null | sed -n 's/^\(Debian\|Ubuntu\),//p' | sort -u); do
            rm -f "$archive.part"
            /usr/lib/apt/apt-helper -o APT::Sandbox::User="$(id -un)" download-file \
                "$place/$1" "$archive.part" "SHA256:$2" >"$cache/log" 2>&1 || continue
            mv "$archive.part" "$archive"
            break
        done
    fi
    [ -e "$archive" ] || fail "cannot fetch ${1##*/} from apt's sources. Run apt-get update, or" \
        "copy pool/main/$1 from a Debian mirror into $cache"
    [ "$(digest <"$archive")" = "$2" ] ||
        fail "$archive has the wrong checksum: remove it, and it will be fetched again"
}

build_tcc() {
    if [ -n "${TCC_SOURCE:-}" ]; then
        cp -R "$TCC_SOURCE/." "$work"
    else
        fetch $TCC $TCC_SHA256
        tar -xf "$archive" -C "$work"
        cp "$archive" "$made" # to be published beside the page
    fi
    echo "Building TinyCC (once)"
    for name in libtcc tccpp tccgen tccelf tccasm i386-gen i386-link i386-asm; do
        set -- "$@" "$work/$name.c"
    done
    "$@" -Os -w -s -DONE_SOURCE=0 -I"$here/tcc" -I"$work" "$here/tcc/main.c" -o "$made/tcc.wasm" \
        -lc-printscan-long-double -Wl,--wrap=gen_opf,--wrap=next \
        -Wl,--stack-first,-z,stack-size=1048576,--max-memory=268435456
    cp "$work/COPYING" "$made"
}

build_musl() {
    fetch $MUSL $MUSL_SHA256
    tar -xf "$archive" -C "$work" --strip-components=1
    command -v "$MUSL_CC" >/dev/null || fail "the page's C library needs $MUSL_CC: make deps web"
    echo "Building musl (once, in about a minute)"
    # shellcheck disable=SC2086 # they are patterns
    (cd "$work/src" && rm -r $MUSL_LEFT_OUT)
    # shellcheck disable=SC2086,SC2116 # this puts the flags on one line
    MAKEFLAGS='' make -s -C "$work" -j"${JOBS:-$(getconf _NPROCESSORS_ONLN)}" ARCH=i386 \
        CC="$MUSL_CC" CFLAGS_AUTO="$(echo $MUSL_FLAGS)" COMPAT_SRC_DIRS= AR=true RANLIB=true \
        includedir="$made/include" install-headers lib/libc.a obj/crt/crt1.o
    cp -R "$work/obj/src" "$work/obj/crt/crt1.o" "$work/COPYRIGHT" "$made"
}

# Builds the part, unless the cache has one that was made from the same things.
provide() {
    part=$1 kept=$cache/$1-$(echo "$2" | digest | cut -c 1-16)
    shift 2
    if [ ! -e "$kept" ]; then
        work=$cache/work made=$cache/made
        rm -rf "$work" "$made"
        mkdir "$work" "$made"
        "build_$part" "$@"
        mv "$made" "$kept"
        rm -rf "$work"
    fi
    rm -rf "${output:?}/$part"
    cp -R "$kept" "$output/$part"
}

mkdir -p "$cache" "$output"
cache=$(cd "$cache" && pwd)
exec 9>"$cache/lock"
if command -v flock >/dev/null; then flock 9; fi

recipe_of() {
    sed -n "/^$1() {/,/^}/p" "$here/build-parts.sh"
}

changed_tcc=$([ -z "${TCC_SOURCE:-}" ] || cat "$TCC_SOURCE"/*.[ch])
provide tcc "$TCC_SHA256 $changed_tcc $* $(recipe_of build_tcc; cat "$here"/tcc/*)" "$@"
provide musl "$MUSL_SHA256 $MUSL_CC $MUSL_FLAGS $MUSL_LEFT_OUT $(recipe_of build_musl)"
