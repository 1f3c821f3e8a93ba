#!/bin/sh
# Runs the users' commands under Python 3.9, which macOS ships. The status is 77 if there is none.
set -eu
cd "$(dirname "$0")/.."

installed=${XDG_CACHE_HOME:-$HOME/.cache}/trap14/python39
python=$(python3.9 -c 'import sys; print(sys.executable)' 2>/dev/null) ||
    python=$installed/bin/python3.9
if [ ! -x "$python" ]; then
    if ! command -v micromamba >/dev/null; then
        echo "This stage needs python3.9 or micromamba on PATH."
        exit 77
    fi
    micromamba create -q -y -p "$installed" -c conda-forge python=3.9
fi

# Only the command depends on Python. The rest comes from the gcc stage's build.
export CROSS=i686-linux-gnu- TRAP14_BUILD=build/python39
compiled=${COMPILED:-build/debian}
make -s -j"$(getconf _NPROCESSORS_ONLN)" BUILD="$compiled"
rm -rf "$TRAP14_BUILD"
make -s BUILD="$TRAP14_BUILD" PYTHON="$python" "$TRAP14_BUILD/trap14"
for file in "$compiled"/*; do
    [ -e "$TRAP14_BUILD/${file##*/}" ] || ln -s "$PWD/$file" "$TRAP14_BUILD/"
done

# An annotation such as `int | None` fails when its module is imported. GDB has its own Python.
PYTHONPATH=$TRAP14_BUILD/python "$python" -c '
import importlib, pkgutil, trap14
for module in pkgutil.walk_packages(trap14.__path__, "trap14."):
    if ".in_gdb." not in module.name:
        importlib.import_module(module.name)'
.ci/first-steps.sh textbook compile profile compare quiz lab class
