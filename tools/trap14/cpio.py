"""`newc` cpio archives, the form in which the kernel takes its files."""

from pathlib import Path
from typing import BinaryIO, Iterator, Mapping, Sequence

MAGIC = b"070701"
HEADER_SIZE = 110
TRAILER = b"TRAILER!!!"
READ_ONLY_FILE = 0o100555


def write(target: Path, files: Mapping[bytes, bytes]) -> None:
    with target.open("wb") as archive:
        for inode, (name, contents) in enumerate(files.items(), 1):
            _write_entry(archive, inode, READ_ONLY_FILE, name, contents)
        _write_entry(archive, 0, 0, TRAILER, b"")


def _write_entry(archive: BinaryIO, inode: int, mode: int, name: bytes, contents: bytes) -> None:
    # inode, mode, user, group, links, time, size, four device numbers, name size, checksum
    fields = (inode, mode, 0, 0, 1, 0, len(contents), 0, 0, 0, 0, len(name) + 1, 0)
    for part in (MAGIC + b"%08X" * len(fields) % fields + name + b"\0", contents):
        archive.write(part)
        archive.write(bytes(-len(part) % 4))


def _entries(archive: BinaryIO) -> Iterator[tuple[bytes, int, int]]:
    """Each file's name, and the offset and size of its contents."""
    while (header := archive.read(HEADER_SIZE)).startswith(MAGIC):
        size, name_size = int(header[54:62], 16), int(header[94:102], 16)
        name = archive.read(name_size)[:-1]
        offset = archive.tell() + -archive.tell() % 4
        if name != TRAILER:
            yield name, offset, size
        archive.seek(offset + size + -size % 4)


def find(paths: Sequence[str], wanted: bytes) -> bytes:
    """The contents of a file in the last archive that has it; nothing if none has."""
    for path in reversed(paths):
        with open(path, "rb") as archive:
            for name, offset, size in _entries(archive):
                if name == wanted:
                    archive.seek(offset)
                    return archive.read(size)
    return b""
