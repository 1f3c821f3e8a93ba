"""Has the simulator prepare a run, as the web page does, and adds what only a host can supply:
a compiler, and standard input from a pipe or a terminal."""

import argparse
import os
from pathlib import Path
from typing import NamedTuple, Optional, Sequence

from trap14 import compiler, external, paths, simulator, standard_input, words
from trap14.errors import Failure
from trap14.machine.description import Machine
from trap14.machine.live_input import LiveInput


class Program(NamedTuple):
    """One that the run starts."""

    name: str
    path: str  # on the host; empty for a bundled one
    offset: int  # from the addresses in the file to those in the guest
    guest_file: str

    @property
    def with_debug_info(self) -> str:
        return self.path or paths.bundled_with_debug_info(self.name)


class Workload(NamedTuple):
    options: list[str]  # for the kernel: they name guest files, not host files
    modules: list[str]
    settled: simulator.Settled
    references: int = 0  # of the string to replay, or of the future for opt
    pages: int = 0
    description: str = ""  # how a trace was read
    programs: Sequence[Program] = ()
    compiled: Sequence[Path] = ()  # the programs that were made from source files
    live_input: Optional[LiveInput] = None

    def with_options(self, options: Sequence[str]) -> "Workload":
        """The same files under other options, which are checked."""
        return self._replace(options=list(options), settled=simulator.settle(options))

    def with_file(self, key: str, path: Path) -> "Workload":
        """Adds a file of ours to the guest's, and the option that names it."""
        archive = str(path.with_suffix(".cpio"))
        reply = simulator.request("--add-file", archive, key, str(path))
        return self._replace(options=[*self.options, *reply["word"]],
                             modules=[*self.modules, archive])


def prepare(options: Sequence[str], flags: argparse.Namespace, scratch: Path) -> Workload:
    """Flags are those of Parser.add_machine_flags. The workload's files are put in scratch."""
    if flags.stdin and words.only(options, "stdin"):
        raise Failure("give only one of --stdin and stdin=")
    options = [*options, f"stdin={flags.stdin}"] if flags.stdin else options
    source = words.value(options, "stdin")
    is_stream = source is not None and (source == "-" or standard_input.is_stream(source))
    if is_stream:  # it is read below, once everything else has been checked
        options = [*words.without(options, "stdin"), f"stdin={os.devnull}"]
    workload = _from_simulator([*(f"--file={path}" for path in flags.file), *options],
                               flags.program, scratch)
    if workload.settled.replay or not (source is None or is_stream):
        return workload
    taken = standard_input.take(source)
    if isinstance(taken, LiveInput):
        return workload._replace(live_input=taken)
    if not taken:
        return workload
    (scratch / "stdin").write_bytes(taken)
    return workload.with_file("stdin", scratch / "stdin")


def _from_simulator(arguments: list[str], program: Sequence[str], scratch: Path) -> Workload:
    initrd, archive = external.built(paths.INITRD), str(scratch / "files.cpio")
    may_wait = bool(words.only(arguments, "trace", "stdin", "--file"))
    compiled: list[Path] = []
    while True:
        reply = simulator.request("--prepare", initrd, archive, *arguments, "--", *program,
                                  brief=not may_wait)
        if not reply["source"]:
            break
        for source in dict.fromkeys(reply["source"]):
            folder = scratch / "compiled" / str(len(compiled))
            compiled.append(compiler.compile_into(folder, source))
            arguments = ["--compiled", source, str(compiled[-1]), *arguments]

    def number(key: str) -> int:
        return int(reply[key][0]) if reply[key] else 0

    settled = simulator.Settled(reply["policy"][0], bool(number("exact")), bool(number("replay")),
                                bool(number("needs-future")))
    programs = map(Program, reply["program"], reply["program-path"],
                   map(int, reply["program-offset"]), reply["program-file"])
    return Workload(reply["word"], [initrd, archive] if number("files") else [initrd], settled,
                    number("references"), number("pages"), "".join(reply["description"]),
                    list(programs), compiled)


def machine_for(workload: Workload, flags: argparse.Namespace) -> Machine:
    if flags.swap_image and flags.swap is not None:
        raise Failure("give only one of --swap and --swap-image: an image has its own size")
    sizes = sum(map(os.path.getsize, workload.modules)), workload.references, workload.pages
    plan = simulator.request("--plan", *map(str, sizes), *workload.options)
    return Machine(
        options=plan["word"], modules=workload.modules, emulator=flags.emulator,
        grub=flags.grub, memory=flags.memory or int(plan["memory"][0]),
        swap=int(plan["swap"][0]) if flags.swap is None else flags.swap,
        swap_image=flags.swap_image, swap_errors=flags.swap_errors, timeout=flags.timeout,
        qemu_arguments=flags.qemu_arg, kernel=flags.kernel_file or paths.KERNEL,
        live_input=workload.live_input)
