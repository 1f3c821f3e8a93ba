"""Everything that decides one boot of the kernel."""

from pathlib import Path
from typing import NamedTuple, Optional, Sequence

from trap14 import paths, words
from trap14.machine.live_input import LiveInput

MIB = 1 << 20
PAGE_SIZE = 4096
KERNEL_BASE = 0xC0000000
DEFAULT_MEMORY = 128
DEFAULT_SWAP = 256
STEADY_SHIFT = 5  # under timer=steady an instruction takes 2 ** 5 ns
EMULATOR_PROGRAMS = {"qemu": "qemu-system-i386", "bochs": "bochs"}


class Machine(NamedTuple):
    options: Sequence[str]  # key=value words for the kernel, unquoted
    modules: Sequence[str] = (paths.INITRD,)  # cpio archives
    kernel: str = paths.KERNEL

    emulator: str = "qemu"
    grub: bool = False
    memory: int = DEFAULT_MEMORY  # MiB
    swap: int = DEFAULT_SWAP  # MiB; 0 for no disk
    swap_image: Optional[str] = None  # used in place of a new disk
    swap_errors: Optional[str] = None  # a file of blkdebug rules
    screen: Optional[str] = None  # the emulator's name for a display; None for no screen
    qemu_arguments: Sequence[str] = ()
    timeout: Optional[float] = None

    live_input: Optional[LiveInput] = None  # the programs' standard input, if no file is
    terminal_outputs: Sequence[int] = ()  # which of descriptors 1 and 2 lead to a terminal

    events: Optional[Path] = None  # receives the events, from "start" on
    recording: Optional[Path] = None  # receives the raw references of record=on

    @property
    def boots_from_iso(self) -> bool:
        return self.grub or self.emulator == "bochs"

    @property
    def has_disk(self) -> bool:
        return bool(self.swap_image or self.swap)

    @property
    def draws_screen(self) -> bool:
        return words.is_on(self.options, "screen")

    @property
    def is_steady(self) -> bool:
        return (words.value(self.options, "timer") or "").lower() == "steady"

    @property
    def is_stepped_by_gdb(self) -> bool:
        return "debugger=gdb" in self.options

    @property
    def kernel_words(self) -> list[str]:
        terminals = sum(1 << descriptor for descriptor in self.terminal_outputs)
        terminals += bool(self.live_input and self.live_input.is_terminal)
        options = self.options if self.has_disk else words.with_default(self.options,
                                                                        "swap=optional")
        return ["host=on", *(["live-input=on"] if self.live_input else []),
                *([f"terminals={terminals}"] if terminals else []), *options]
