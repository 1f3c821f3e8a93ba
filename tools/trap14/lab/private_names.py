"""Makes the global names of a pager's object file local, except the functions of pager.h.
Then no name that a student chooses can clash with one of the kernel's, in this release or a later.

`objcopy --keep-global-symbol` does the same, but a machine with only Clang and LLD lacks it.
The structures are those of the System V ABI, chapter 4, for 32 bits.
"""

import re
import struct
import sys
from pathlib import Path

SECTION, SYMBOL, RELOCATION = (struct.Struct(each) for each in ("<10I", "<IIIBBH", "<II"))
SYMBOL_TABLE, RELOCATIONS = 2, 9  # kinds of section
UNDEFINED, COMMON = 0, 0xfff2  # in place of a symbol's section
BINDING = 0xf0  # in a symbol's info; 0 is local


def hide(path: Path, header: Path) -> None:
    public = set(re.findall(rb"(?m)^\w.* (pager_\w+)\(", header.read_bytes()))
    data = bytearray(path.read_bytes())
    first_section, section_count = struct.unpack_from("<I12xH", data, 32)
    places = [first_section + index * SECTION.size for index in range(section_count)]
    sections = [SECTION.unpack_from(data, place) for place in places]
    table = next(index for index, section in enumerate(sections) if section[1] == SYMBOL_TABLE)
    start, size, names = sections[table][4:7]

    symbols = [list(symbol) for symbol in SYMBOL.iter_unpack(data[start:start + size])]
    for symbol in symbols:
        at = sections[names][4] + symbol[0]
        if symbol[5] not in (UNDEFINED, COMMON) and bytes(data[at:data.index(0, at)]) not in public:
            symbol[3] &= ~BINDING

    # Local symbols must come first, and the table's header says how many there are.
    order = sorted(range(len(symbols)), key=lambda index: bool(symbols[index][3] & BINDING))
    data[start:start + size] = b"".join(SYMBOL.pack(*symbols[index]) for index in order)
    local_count = sum(not symbol[3] & BINDING for symbol in symbols)
    SECTION.pack_into(data, places[table], *sections[table][:7], local_count, *sections[table][8:])

    new_index = {old: new for new, old in enumerate(order)}
    for start, size in (section[4:6] for section in sections if section[1] == RELOCATIONS):
        for at in range(start, start + size, RELOCATION.size):
            offset, info = RELOCATION.unpack_from(data, at)
            RELOCATION.pack_into(data, at, offset, new_index[info >> 8] << 8 | info & 0xff)
    path.write_bytes(data)


if __name__ == "__main__":
    hide(Path(sys.argv[1]), Path(sys.argv[2]))
