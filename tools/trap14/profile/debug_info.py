"""Reads a program's debugging information, with binutils. Addresses are those of the file."""

import os
import re
import struct
from collections import Counter
from pathlib import Path
from typing import Iterator, NamedTuple, Optional, Sequence

from trap14 import external, paths

PAGE_SIZE = 4096
CALL_SIZE = 5
BASE_UNKNOWN, BASE_ESP, BASE_EBP, BASE_OUTERMOST = range(4)  # as in kernel/profile/debug_info.h

# Which of its arguments, from 1, are the size, the count and the place for the result.
ALLOCATORS = {
    "malloc": (1, 0, 0), "calloc": (2, 1, 0), "realloc": (2, 0, 0), "reallocarray": (3, 2, 0),
    "memalign": (2, 0, 0), "aligned_alloc": (2, 0, 0), "posix_memalign": (3, 0, 1),
    "valloc": (1, 0, 0), "pvalloc": (1, 0, 0)}

# Headers such as <vector> are compiled into the program, and libgcc comes with its line numbers.
LIBRARY_FILE = re.compile(r"^/(usr|opt|nix)/(.*/)?include/|/(libgcc|libstdc\+\+-v3|sysdeps)/")


class Line(NamedTuple):
    path: str
    number: int
    function: str


class Frame(NamedTuple):
    """How to find the caller; see struct frame_row."""

    base: int = BASE_UNKNOWN
    end: int = 0
    saved_ebp: int = 0


class Symbol(NamedTuple):
    address: int
    size: int
    name: str
    is_code: bool


class Allocation(NamedTuple):
    """A call of malloc or one of its relatives."""

    address: int
    file_offset: int
    target: int
    arguments: tuple[int, int, int]


def _ask(tool: str, *arguments: str, question: Optional[str] = None) -> str:
    """A tool that cannot read the file answers nothing, as for a stripped program."""
    answer = external.capture([external.find(tool), *arguments], env={**os.environ, "LC_ALL": "C"},
                              feed=None if question is None else question.encode())
    return os.fsdecode(answer.stdout)


def own_lines(program: str) -> list[tuple[int, Optional[Line]]]:
    """Where each stretch of code starts, and its line. Code of the library has None."""
    table = _ask("readelf", "--wide", "--debug-dump=decodedline", program)
    rows = re.findall(r"(?m)^(.+?) +(\d+|-) +(0x[0-9a-f]+)\b", table)
    file_at = {int(address, 16): "" for _, _, address in rows}  # "-" marks where some code ends
    file_at.update((int(address, 16), name) for name, number, address in rows if number != "-")
    if not file_at:
        return []
    addresses = sorted(file_at)
    answer = _ask("addr2line", "-afiC", "-e", program, question="\n".join(map(hex, addresses)))
    chains = [list(_inlined_calls(block)) for block in re.split(r"(?m)^0x[0-9a-f]+\n", answer)[1:]]
    _correct_files(program, list(zip(map(file_at.__getitem__, addresses), chains)))
    own = _own_files({line.path for chain in chains for line in chain})
    return [(address, next((line for line in chain if line.path in own), None))
            for address, chain in zip(addresses, chains)]


def _inlined_calls(block: str) -> Iterator[Line]:
    """The innermost comes first."""
    rows = block.split("\n")
    for function, place in zip(rows[::2], rows[1::2]):
        found = re.fullmatch(r"(.+):([1-9]\d*)(?: \(discriminator \d+\))?", place)
        if found:
            yield Line(found[1], int(found[2]), function)


def _correct_files(program: str, chains: Sequence[tuple[str, list[Line]]]) -> None:
    """In DWARF 5, addr2line 2.40 names file 0 of a line table where file 1 is meant. That is often
    a header. Each chain comes with readelf's name for it, which is right but has no folder."""
    wrong = [(os.path.basename(name), chain) for name, chain in chains
             if name and chain and os.path.basename(chain[0].path) != os.path.basename(name)]
    tables = _ask("readelf", "--wide", "--debug-dump=rawline", program) if wrong else ""
    first_files = {}
    for folders, files in re.findall(r"(?s)Directory Table(.*?)File Name Table(.*?)\n\n", tables):
        folder = dict(re.findall(r"(?m)^ +(\d+)\t.*?\): (.*)$", folders))
        for number, name in re.findall(r"(?m)^ +1\t(?:\(\w+\)\s+)?(\d+)\t.*?\): (.*)$", files):
            path = os.path.join(folder.get("0", ""), folder.get(number, ""), name)
            first_files[os.path.basename(name)] = path
    for name, chain in wrong:
        chain[0] = chain[0]._replace(path=first_files.get(name, chain[0].path))


def _own_files(files: set[str]) -> set[str]:
    """A library's source is seldom on this computer, and the program's own usually is."""
    bundled = tuple(os.path.join(paths.source_tree(), folder) for folder in ("user/lib/", "lib/"))
    own = {path for path in files if not LIBRARY_FILE.search(path)
           and not os.path.realpath(path).startswith(bundled)}
    return set(filter(os.path.isfile, own)) or own


def frames(program: str) -> list[tuple[int, Frame]]:
    """Where each rule starts to hold. DWARF calls a frame's end the canonical frame address."""
    rules: dict[int, Frame] = {}
    common: dict[str, Frame] = {}
    for entry in _ask("readelf", "--wide", "--debug-dump=frames-interp", program).split("\n\n"):
        title, *table = entry.strip().split("\n")
        function = re.search(r" FDE cie=(\w+) pc=(\w+)\.\.(\w+)", title)
        if " CIE " in title:
            common[title.split()[0]] = next((frame for _, frame in _frame_rows(table)), Frame())
        elif function:
            rules[int(function[2], 16)] = common.get(function[1], Frame())
            rules.update(_frame_rows(table))
            rules.setdefault(int(function[3], 16), Frame())
    return sorted(rules.items())


def _frame_rows(table: Sequence[str]) -> Iterator[tuple[int, Frame]]:
    columns = table[0].split() if table else []
    for row in table[1:]:
        # A register that is kept in another is written in two words, as "r1 (ecx)".
        cells = dict(zip(columns, row.replace(" (", "(").split()))
        base, end = cells["CFA"][:3], cells["CFA"][3:]
        saved_ebp = cells.get("ebp", "u")
        if cells.get("ra") == "u":
            frame = Frame(BASE_OUTERMOST)
        elif base in ("esp", "ebp") and cells.get("ra") == "c-4":
            frame = Frame(BASE_ESP if base == "esp" else BASE_EBP, int(end),
                          int(saved_ebp[1:]) if saved_ebp.startswith("c") else 0)
        else:
            frame = Frame()
        yield int(cells["LOC"], 16), frame


def symbols(program: str) -> list[Symbol]:
    """The functions and the variables. GCC adds a number to a static local's name, as in `a.0`."""
    listing = _ask("nm", "--defined-only", "--print-size", "--demangle", program)
    rows = re.findall(r"(?m)^([0-9a-f]{8}) ([0-9a-f]{8}) (\w) (.+?)(?:\.\d+)?$", listing)
    return [Symbol(int(address, 16), int(size, 16), name, kind in "TtWwi")
            for address, size, kind, name in rows]


def variables(program: str, known: Sequence[Symbol]) -> list[Symbol]:
    """The variables that are worth a name: the program's own, and any other large one. If two have
    the same name, each gets the place of its definition too."""
    places = dict(_definitions(program))
    kept = [symbol for symbol in known if not symbol.is_code
            and (not places or symbol.address in places or symbol.size >= PAGE_SIZE)]
    uses = Counter(name for name, _ in {(symbol.name, symbol.address) for symbol in kept})
    return [symbol._replace(name=f"{symbol.name} ({places[symbol.address]})")
            if uses[symbol.name] > 1 and symbol.address in places else symbol for symbol in kept]


def _definitions(program: str) -> Iterator[tuple[int, str]]:
    """The address of each variable that has debugging information, and its FILE:LINE."""
    entries = _ask("readelf", "--wide", "--debug-dump=info", program).split("(DW_TAG_")
    unit = ""
    for entry in entries:
        if entry.startswith("compile_unit"):
            name = re.search(r"(?m)DW_AT_name .*[:)] (.+)$", entry)
            unit = re.sub("^/.*/", "", name[1]) if name else ""
        elif entry.startswith("variable") and (
                address := re.search(r"DW_OP_addr: (?:0x)?([0-9a-f]+)\)", entry)):
            line = re.search(r"(?m)DW_AT_decl_line .*?(\d+)$", entry)
            yield int(address[1], 16), f"{unit}:{line[1]}" if line else unit


def allocations(program: str, known: Sequence[Symbol]) -> list[Allocation]:
    """Only direct calls are found. A call at the end of a page is left out, because a breakpoint
    there would change the order in which the program touches its pages."""
    allocators = [symbol for symbol in known if symbol.is_code and symbol.name in ALLOCATORS]
    arguments = {symbol.address: ALLOCATORS[symbol.name] for symbol in allocators}
    return sorted(
        Allocation(address, offset, target, arguments[target])
        for address, offset, target in _possible_calls(Path(program).read_bytes())
        if target in arguments and address % PAGE_SIZE + CALL_SIZE < PAGE_SIZE
        and not any(0 <= address - symbol.address < symbol.size for symbol in allocators))


def _possible_calls(image: bytes) -> Iterator[tuple[int, int, int]]:
    """Each byte of code that could start a call: its address, its offset and the call's target."""
    loadable, executable = 1, 1
    table, = struct.unpack_from("<I", image, 28)
    entry_size, count = struct.unpack_from("<HH", image, 42)
    for entry in range(table, table + count * entry_size, entry_size):
        kind, start, address, _, size, _, flags = struct.unpack_from("<7I", image, entry)
        if kind == loadable and flags & executable:
            for call in re.finditer(rb"(?s)\xe8(?=(....))", image[start:start + size]):
                after = address + call.start() + CALL_SIZE
                yield (address + call.start(), start + call.start(),
                       after + int.from_bytes(call[1], "little", signed=True))
