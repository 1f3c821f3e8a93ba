"""Lists folders and archives alike. Nothing is unpacked to the disk, and links are left out: one
could point at the answer."""

import bz2
import calendar
import contextlib
import functools
import gzip
import io
import lzma
import os
import re
import stat
import tarfile
import zipfile
import zlib
from pathlib import Path
from typing import IO, Callable, Iterator, NamedTuple, Optional, Sequence, cast

MOST_BYTES = 256 << 20  # of all that one student's archives unpack to
MOST_MEMBERS = 50_000
SUFFIXES = (".zip", ".tar", ".tar.gz", ".tgz", ".tar.xz", ".tar.bz2", ".7z", ".rar")
DAMAGE = (OSError, EOFError, RuntimeError, ValueError, zipfile.BadZipFile, tarfile.TarError,
          zlib.error, lzma.LZMAError)
MOST_NESTING = 4
UTF8_FLAG = 0x800

# What Canvas and browsers add to the name of a file that comes a second time.
COPY_MARK = re.compile(r"(?:-[0-9a-f-]{36}|-(\d{1,3})| ?\((\d{1,3})\))(?=(?:\.\w+)+$)")


class Refused(Exception):
    """An archive that no honest student would make."""


class Member(NamedTuple):
    name: str  # a folder's ends in /
    size: int = 0
    time: float = 0
    open: Callable[[], Optional[IO[bytes]]] = io.BytesIO

    @property
    def is_archive(self) -> bool:
        return self.name.lower().endswith(SUFFIXES)

    @property
    def escapes(self) -> bool:
        return bool(re.search(r"^/|^[A-Za-z]:/|(^|/)\.\.(/|$)", self.name))

    def read(self, most: int) -> bytes:
        """One byte more than `most` if there is more. Small steps keep a bomb small."""
        data = bytearray()
        with self.open() or io.BytesIO() as file:
            while len(data) <= most and (block := file.read(4096)):
                data += block
        return bytes(data[:most + 1])


class Pile(NamedTuple):
    """Files that came together: loose, or in one archive."""

    label: str
    members: Sequence[Member]
    upload: int = 0  # a later one has a higher number, where the course's site tells
    nesting: int = 0


def copy_number(name: str) -> int:
    mark = COPY_MARK.search(name)
    return int(mark[1] or mark[2] or 1) if mark else 0


def stem(name: str) -> str:
    return next((name[:-len(suffix)] for suffix in SUFFIXES if name.lower().endswith(suffix)), name)


def of_file(path: Path, name: str) -> Member:
    return Member(name, path.stat().st_size, path.stat().st_mtime, lambda: path.open("rb"))


def in_folder(top: Path) -> Iterator[Member]:
    for folder, folders, names in os.walk(top):
        folders[:] = [name for name in folders if name != "build" and not name.startswith(".")]
        for path in (Path(folder, name) for name in sorted(names)):
            if path.is_file() and not path.is_symlink():
                yield of_file(path, str(path.relative_to(top)))


def in_archive(file: IO[bytes], compressed: bool = False) -> Iterator[Member]:
    # A tar file that ends in a zip file would pass for one.
    with contextlib.suppress(tarfile.ReadError):
        tar = tarfile.open(fileobj=file) if compressed else tarfile.TarFile(fileobj=file)
        return (Member(_tidy(member.name + "/" * member.isdir()), member.size, member.mtime,
                       functools.partial(tar.extractfile, member))
                for member in tar if member.isfile() or member.isdir())
    if not zipfile.is_zipfile(file):
        raise OSError("it is neither a zip nor a tar file")
    zipped = zipfile.ZipFile(file)
    return (Member(_tidy(_zip_name(member)), member.file_size, _zip_time(member),
                   functools.partial(_open_zipped, zipped, member))
            for member in zipped.infolist() if not stat.S_ISLNK(member.external_attr >> 16))


def _tidy(name: str) -> str:
    return re.sub(r"^(\./)+", "", name.replace("\\", "/"))


def _zip_name(member: zipfile.ZipInfo) -> str:
    """macOS writes names in UTF-8 without the flag that says so."""
    with contextlib.suppress(UnicodeError):
        if not member.flag_bits & UTF8_FLAG:
            return member.filename.encode("cp437").decode()
    return member.filename


def _zip_time(member: zipfile.ZipInfo) -> float:
    return calendar.timegm(member.date_time) if 1 <= member.date_time[1] <= 12 else 0


def _open_zipped(zipped: zipfile.ZipFile, member: zipfile.ZipInfo) -> IO[bytes]:
    if member.compress_type == zipfile.ZIP_BZIP2:  # zipfile would unpack it with no limit
        raise OSError("its zip file uses bzip2")
    return zipped.open(member)


class Allowance:
    """Opens one student's archives, which together may unpack to only so much."""

    def __init__(self) -> None:
        self._bytes, self._members = MOST_BYTES, MOST_MEMBERS

    def unpack(self, archive: Member) -> list[Member]:
        left, members = self._bytes, []
        data = archive.read(left) if archive.size <= left else None
        if data is not None and (plain := _decompressed(data)):
            data = Member("", open=lambda: plain).read(left)
        if data is None or len(data) > left:
            raise Refused(f"it unpacks to more than {MOST_BYTES >> 20} MiB")
        for member in in_archive(io.BytesIO(data)):
            left -= max(member.size, 0)
            self._members -= 1
            if left < 0 or self._members < 0:
                raise Refused(f"it unpacks to more than {MOST_BYTES >> 20} MiB, or to more than "
                              f"{MOST_MEMBERS} files")
            if member.escapes:
                raise Refused(f"{member.name} would lie outside its folder")
            members.append(member)
        self._bytes = min(left, self._bytes - len(data))
        return members


def with_inner_piles(pile: Pile, allowance: Allowance, notes: list[str]) -> Iterator[Pile]:
    for member in pile.members:
        if member.escapes:
            notes.append(f"the files are refused: {member.name} would lie outside their folder")
            return
    members = [member for member in pile.members
               if not re.search(r"(^|/)(\.|__MACOSX/)|/$|^$", member.name)]
    yield pile._replace(members=members)
    for archive in filter(lambda member: member.is_archive, members):
        label = f"{pile.label}/{archive.name}" if pile.nesting else archive.name
        try:
            if pile.nesting == MOST_NESTING:
                raise Refused(f"it lies inside {MOST_NESTING} other archives")
            inner = Pile(label, allowance.unpack(archive), pile.upload, pile.nesting + 1)
        except Refused as refusal:
            notes.append(f"{label} is refused: {refusal}")
        except DAMAGE as error:
            notes.append(f"{label} cannot be read as an archive: {error}")
        else:
            yield from with_inner_piles(inner, allowance, notes)


def _decompressed(data: bytes) -> Optional[IO[bytes]]:
    """tarfile would do this itself, but with no limit."""
    openers: dict[bytes, Callable[..., object]] = {
        b"\x1f\x8b": gzip.open, b"BZh": bz2.open, b"\xfd7zXZ": lzma.open}
    for magic, opener in openers.items():
        if data.startswith(magic):
            return cast(IO[bytes], opener(io.BytesIO(data)))
    return None
