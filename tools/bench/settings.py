"""The benchmark's command line."""

import argparse
import os
from typing import NamedTuple, Optional, Sequence

from bench.workloads import WORKLOADS, Workload

FORMER_SECTIONS = {"levers": "optimisations"}
OUR_OWN_OPTIONS = ("frames=", "run=", "refs=", "trace=")


class Settings(NamedTuple):
    sections: list[str]
    options: list[str]  # for trap14's kernel
    workloads: list[str]
    repeats: int
    kernel: Optional[str]
    trap14_only: bool
    linux_from: Optional[str]
    linux_setup: list[str]
    json: Optional[str]

    def chosen(self, usual: Sequence[str]) -> list[Workload]:
        return [WORKLOADS[name] for name in self.workloads or usual]


def _parser(sections: Sequence[str]) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        "make bench", "make bench BENCH='[SECTION...] [key=value...] [FLAG...]'",
        f"Sections: {', '.join(sections)} (default: all). key=value goes to trap14's kernel. "
        "Tables go to standard output, and progress to standard error.")
    parser.add_argument("words", nargs="*", help=argparse.SUPPRESS)
    parser.add_argument("--workloads", metavar="A,B", default="",
                        help=f"for linux and optimisations: {', '.join(WORKLOADS)}")
    parser.add_argument("--repeats", metavar="N", type=int, default=3,
                        help="runs behind each median (3)")
    parser.add_argument("--kernel", metavar="FILE", help="measure another build of trap14.elf")
    peer = parser.add_mutually_exclusive_group()
    peer.add_argument("--trap14-only", action="store_true", help="do not run Linux")
    peer.add_argument("--linux-from", metavar="FILE",
                      help="take Linux's runs from an earlier --json file")
    peer.add_argument("--linux-setup", metavar="COMMAND", action="append", default=[],
                      help="a shell command for Linux to run first, to tune it; repeatable")
    parser.add_argument("--json", metavar="FILE", help="also save every run and every verdict")
    return parser


def read(arguments: Sequence[str], sections: Sequence[str]) -> Settings:
    parser = _parser(sections)
    flags = parser.parse_intermixed_args(arguments)
    named = list(dict.fromkeys(FORMER_SECTIONS.get(word, word) for word in flags.words
                               if "=" not in word))
    workloads = list(dict.fromkeys(name for name in flags.workloads.split(",") if name))
    for kind, given, valid in (("section", named, sections), ("workload", workloads, WORKLOADS)):
        for name in given:
            if name not in valid:
                parser.error(f"there is no {kind} '{name}': choose from {', '.join(valid)}")
    for word in flags.words:
        if word.lower().startswith(OUR_OWN_OPTIONS):
            parser.error(f"{word} would change what is measured; the benchmark sets it itself")
    if flags.repeats < 1:
        parser.error("--repeats must be at least 1")
    for path in (flags.kernel, flags.linux_from):
        if path and not os.path.isfile(path):
            parser.error(f"there is no file {path}")
    return Settings(named or list(sections), [word for word in flags.words if "=" in word],
                    workloads, flags.repeats, flags.kernel and os.path.abspath(flags.kernel),
                    flags.trap14_only, flags.linux_from, flags.linux_setup, flags.json)
