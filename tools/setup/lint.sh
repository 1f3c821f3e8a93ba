#!/bin/sh
# Runs every linter on every source file, tests included. Call it from the top of the tree.
set -eu
if command -v apt-get >/dev/null; then "$(dirname "$0")/deps.sh" run test lint web; fi
python=${PYTHON:-python3}

sources() {
    pattern=$1
    shift
    find "$@" -name "$pattern" -not -path './build/*' -not -path './.git/*' | sort
}

# Checks the files on standard input with the compiler flags given.
tidy() {
    xargs -P "$(getconf _NPROCESSORS_ONLN)" -I FILE \
        clang-tidy --quiet --warnings-as-errors='*' FILE -- -std=gnu11 -I. "$@" 2>/dev/null
}

echo clang-format
sources '*.[ch]' . | xargs clang-format --dry-run -Werror

echo clang-tidy
hosted='^#include (<|"[a-z_]*cases.h")'
sources '*.c' boot drivers kernel labs/rules labs/11-project/*/ lib mm user tools/clang tests/programs |
    xargs grep -EL "$hosted" |
    tidy --target=i686-elf -ffreestanding
headers=$(tools/setup/i386-packages.sh libsqlite3-dev liblua5.4-dev)/usr/include
sources '*.c' tests/programs tools/bench | xargs grep -El "$hosted" |
    tidy --target=i686-linux-gnu -D_GNU_SOURCE -isystem "$headers" -isystem "$headers/lua5.4" \
        -isystem "$headers/i386-linux-gnu"
sources '*.c' tools/sim tests | grep -Ev '^tests/(programs|data)/' | tidy
sources '*.c' tools/web/examples | tidy --target=i686-linux-gnu -Imm/policy
sources '*.c' tools/web | grep -v /examples/ | tidy --target=wasm32-wasi

echo flake8
$python -m flake8 .

echo mypy
sources '*.py' tools iso |
    MYPYPATH=tools xargs "$python" -m mypy --strict --explicit-package-bases --python-version 3.9

echo tsc and ESLint
make -s web-lint

echo shellcheck
{ sources '*.sh' .; echo .ci/run labs/gradescope/run_autograder; } | xargs shellcheck
