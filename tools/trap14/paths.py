"""Where the built files are, in a build folder and in an installed tree alike.

These are plain strings because importing pathlib would double the time of a short `trap14 sim`.
"""

import os


def _find_home() -> str:
    above, folder = os.path.split(os.path.dirname(os.path.dirname(os.path.abspath(__file__))))
    if folder == "tools":  # imported from the source tree, as the tests do
        return os.path.abspath(os.environ.get("TRAP14_BUILD") or os.path.join(above, "build"))
    return above


HOME = _find_home()
KERNEL = os.path.join(HOME, "trap14.elf")
INITRD = os.path.join(HOME, "initrd.cpio")
LAB_TEMPLATE = os.path.join(HOME, "web", "lab.html")
REPORT_TEMPLATE = os.path.join(HOME, "report.html")
SIMULATOR = os.path.join(HOME, "trap14-sim")


def source_tree() -> str:
    """The checkout that this was built from, or the installed copy of it."""
    with open(os.path.join(HOME, "source-path"), "rb") as file:
        relative = os.fsdecode(file.read().rstrip(b"\n"))
    return os.path.realpath(os.path.join(HOME, relative))


def bundled_with_debug_info(name: str) -> str:
    """The copy in the initrd has no line numbers; this one has."""
    return os.path.join(HOME, "user", name)
