"""Small programs that a release got wrong. Each checks its own result, and prints ok."""

import pytest
from harness import ROOT, kernel

FOLDER = ROOT / "tests/programs/regressions"

# The options under which each went wrong.
OPTIONS = {
    "fallocate": "",
    "huge_pages": "",
    "local_files": "policy=clock frames=64 replacement=local timer=steady",
    "many_files": "",
    "other_folder": "",
    "realloc_exact": "policy=lru frames=32",
    "shared_hog": "--swap 1 frames=64 timer=steady",
    "shrink_when_full": "--swap 1",
    "spin_load": "policy=lru frames=32 load-control=on",
    "swapcontext": "",
    "truncate_race": "policy=fifo frames=16 timer=steady",
    "writev_hang": "policy=fifo frames=8 timer=steady",
    "writev_torn": "policy=fifo frames=32 timer=steady",
}


@pytest.mark.parametrize("name", sorted(path.stem for path in FOLDER.glob("*.c")))
def test_it_prints_ok(name):
    assert kernel(*OPTIONS[name].split(), "--", FOLDER / f"{name}.c").out == "ok\n"
