"""Gives the kernel the debugging information. kernel/profile/debug_info.h has the format."""

import itertools
import os
import struct
from pathlib import Path, PurePath
from typing import Iterable, NamedTuple, Optional, Sequence, TypeVar

from trap14 import simulator
from trap14.machine.description import MIB, PAGE_SIZE, Machine
from trap14.profile import debug_info
from trap14.profile.debug_info import Line
from trap14.workload import Program

MAGIC = 0x31343154
HEADER_SIZE = 20
MIB_FOR_LINES = 4  # without objects, the kernel needs little more than its copies of the stacks

Row = Sequence[int]
Value = TypeVar("Value")


class ProgramInfo(NamedTuple):
    program: Program
    lines: list[tuple[int, Optional[Line]]]
    frames: list[tuple[int, debug_info.Frame]]
    variables: list[debug_info.Symbol]
    allocations: list[debug_info.Allocation]

    @property
    def source_paths(self) -> set[str]:
        return {line.path for _, line in self.lines if line}


def read(program: Program, objects: bool, allocations: bool) -> ProgramInfo:
    path = os.path.abspath(program.with_debug_info)
    lines = debug_info.own_lines(path)
    has_lines = any(line for _, line in lines)
    symbols = debug_info.symbols(path) if objects else []
    # A bundled program has no malloc, and its file in the guest is another than this one.
    watches = has_lines and allocations and bool(program.path)
    return ProgramInfo(program, lines, debug_info.frames(path) if has_lines else [],
                       debug_info.variables(path, symbols) if symbols else [],
                       debug_info.allocations(path, symbols) if watches else [])


def source_names(programs: Sequence[ProgramInfo]) -> dict[str, str]:
    """A short name for each path: its last part, and more parts only to tell two files apart."""
    parts = {path: PurePath(os.path.normpath(path)).parts
             for program in programs for path in program.source_paths}
    names = {}
    for path, own in parts.items():
        length = next(length for length in itertools.count(1) if not any(
            other[-length:] == own[-length:] for other in parts.values() if other != own))
        names[path] = str(PurePath(*own[-length:]))
    return names


def attach(machine: Machine, programs: Sequence[ProgramInfo], scratch: Path) -> Machine:
    """The machine gets more RAM, all of which the profile takes. So the run has what it had."""
    path, archive = scratch / "debug-info", scratch / "debug-info.cpio"
    path.write_bytes(_Packer(source_names(programs)).pack(programs))
    words = simulator.request("--add-file", str(archive), "profile", str(path))["word"]
    file_size = -(-archive.stat().st_size // PAGE_SIZE) * PAGE_SIZE
    has_objects = any(program.variables or program.allocations for program in programs)
    added = file_size // MIB + MIB_FOR_LINES + machine.memory // (8 if has_objects else 64)
    return machine._replace(
        options=[*machine.options, *words, f"profile-memory={added * MIB - file_size}"],
        modules=[*machine.modules, str(archive)], memory=machine.memory + added)


def _changes(rows: Iterable[tuple[int, Value]]) -> list[tuple[int, Value]]:
    """A row holds until the next, so one that repeats the row before it says nothing."""
    return [next(run) for _, run in itertools.groupby(rows, key=lambda row: row[1])]


class _Packer:
    def __init__(self, names: dict[str, str]) -> None:
        self._names = names
        self._bytes = bytearray(HEADER_SIZE)
        self._texts: dict[str, int] = {}
        self._lines: dict[Optional[Line], int] = {None: 0}

    def pack(self, programs: Sequence[ProgramInfo]) -> bytes:
        listed = self._table([self._program(program) for program in programs])
        lines = self._table([
            (self._text(self._names[line.path]), line.number, self._text(line.function)) if line
            else (self._text(""), 0, self._text("")) for line in self._lines])
        struct.pack_into("<5I", self._bytes, 0, MAGIC, *lines, *listed)
        return bytes(self._bytes + b"\0")

    def _program(self, info: ProgramInfo) -> Row:
        moved = info.program.offset
        code = [(address + moved, self._lines.setdefault(line, len(self._lines)))
                for address, line in _changes(info.lines)]
        frames = [(address + moved, *frame) for address, frame in _changes(info.frames)]
        variables = sorted((symbol.address + moved, symbol.size, self._text(symbol.name))
                           for symbol in info.variables)
        calls = [(call.address + moved, call.file_offset, call.target + moved, *call.arguments)
                 for call in info.allocations]
        return (self._text(info.program.guest_file), *self._table(code), *self._table(frames),
                *self._table(variables), *self._table(calls))

    def _text(self, text: str) -> int:
        if text not in self._texts:
            self._texts[text] = len(self._bytes)
            self._bytes += os.fsencode(text) + b"\0"
        return self._texts[text]

    def _table(self, rows: Sequence[Row]) -> tuple[int, int]:
        self._bytes += bytes(-len(self._bytes) % 4)
        offset, words = len(self._bytes), [word & 0xFFFFFFFF for row in rows for word in row]
        self._bytes += struct.pack(f"<{len(words)}I", *words)
        return offset, len(rows)
