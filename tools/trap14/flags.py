"""Command lines: flags and key=value words in any order, and then perhaps `-- PROGRAM ARG...`."""

import argparse
from typing import Callable, NoReturn, Optional, Sequence

from trap14 import is_flag, simulator
from trap14.errors import Failure

MOST_MEMORY_MIB = 4096
MOST_SWAP_MIB = 128 * 1024 - 1  # what 28 bits of sector number reach
MOST_SECONDS = 1e6


class Parser(argparse.ArgumentParser):
    def __init__(self, command: str, usage: str, description: str,
                 epilog: Optional[Callable[[], str]] = None) -> None:
        """The epilog is a function, so that only --help pays for it."""
        super().__init__(f"trap14 {command}", f"trap14 {command} {usage}", description,
                         formatter_class=argparse.RawDescriptionHelpFormatter, allow_abbrev=False)
        self._write_epilog = epilog

    def format_help(self) -> str:
        self.epilog = self._write_epilog() if self._write_epilog else None
        return super().format_help()

    def error(self, message: str) -> NoReturn:
        raise Failure(f"{message.removeprefix('argument ')} (see {self.prog} --help)")

    def read(self, arguments: Sequence[str]) -> argparse.Namespace:
        """The flags, with the key=value words as .words and what follows `--` as .program."""
        ours, program = _split(arguments)
        flags, words = self.parse_known_args(ours)
        for word in words:
            if is_flag(word):
                known = [flag for action in self._actions for flag in action.option_strings]
                hint = simulator.suggestion(word.partition("=")[0], known, "The flags are:")
                self.error(f"unknown flag '{word}'. {hint}")
        flags.words, flags.program = simulator.plain_words(words), program
        return flags

    def add_machine_flags(self) -> list[argparse.Action]:
        add = self.add_argument_group("the machine").add_argument
        return [
            add("--emulator", choices=("qemu", "bochs"), default="qemu", type=str.lower,
                help="which one to boot (qemu)"),
            add("--grub", action="store_true", help="boot QEMU through a GRUB ISO, as Bochs does"),
            add("--memory", metavar="MIB", type=whole_number(1, MOST_MEMORY_MIB),
                help="guest RAM (128, or more for a big trace or file)"),
            add("--swap", metavar="MIB", type=whole_number(0, MOST_SWAP_MIB),
                help="swap size (256, or more for a big trace or file); 0 attaches no disk"),
            add("--swap-image", metavar="PATH", help="swap to this image from mkswap, and keep it"),
            add("--swap-errors", metavar="RULES", help="inject disk errors by a blkdebug file"),
            add("--kernel-file", metavar="PATH", help="boot this kernel in place of our own"),
            add("--qemu-arg", metavar="ARG", action="append", default=[],
                help="pass an argument to QEMU; repeatable"),
            add("--file", metavar="PATH", action="append", default=[],
                help="give programs a copy of this file, under its base name; repeatable"),
            add("--stdin", metavar="PATH", help="the programs' standard input (default: our own)"),
        ]

    def add_result_flags(self) -> None:
        self.add_argument("--json", action="store_true", help="print the result as one JSON object")
        self.add_argument("--html", metavar="FILE", help="write a self-contained report")
        self.add_argument("--timeout", metavar="SECONDS", type=seconds,
                          help="end a run that takes longer, with status 124")

    def add_events_flag(self) -> None:
        self.add_argument("--events", metavar="FILE", help="save every event as JSON Lines")


def _split(arguments: Sequence[str]) -> tuple[list[str], list[str]]:
    ours: list[str] = []
    rest = iter(arguments)
    for word in rest:
        if word == "--":
            break
        following = next(rest, None) if word == "--qemu-arg" else None
        # Joined by =, a value may start with a dash.
        ours.append(word if following is None else f"{word}={following}")
    return ours, list(rest)


def whole_number(least: int, most: int) -> Callable[[str], int]:
    def convert(text: str) -> int:
        if not (text.isdecimal() and least <= int(text) <= most):
            raise argparse.ArgumentTypeError(
                f"'{text}' is not a whole number from {least} to {most}")
        return int(text)
    return convert


def seconds(text: str) -> float:
    try:
        if 0 < float(text) <= MOST_SECONDS:
            return float(text)
    except ValueError:
        pass
    raise argparse.ArgumentTypeError(
        f"'{text}' is not a number of seconds above 0 and up to {MOST_SECONDS:.0f}")
