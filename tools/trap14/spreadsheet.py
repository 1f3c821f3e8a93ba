"""Users' text in a CSV file, and the files that their spreadsheets save."""

import codecs
import csv
import io
import re
from typing import Iterable, Optional

from trap14 import console
from trap14.errors import Failure

MOST_BYTES = 16 << 20
SEPARATORS = "\t;,|"

# UTF-32 goes first, because its mark begins with UTF-16's.
MARKS = ((codecs.BOM_UTF32_LE, "utf-32"), (codecs.BOM_UTF32_BE, "utf-32"),
         (codecs.BOM_UTF16_LE, "utf-16"), (codecs.BOM_UTF16_BE, "utf-16"),
         (codecs.BOM_UTF8, "utf-8-sig"))
OTHER_FILES = {b"PK\3\4": "a workbook or a zip archive", b"\xd0\xcf\x11\xe0": "an Office document",
               b"%PDF-": "a PDF document", b"{\\rtf": "a rich-text document",
               b"\x1f\x8b": "compressed"}


def text_cell(text: str) -> str:
    """A spreadsheet would run a cell that starts like a formula."""
    text = re.sub(r"[\x00-\x1f\x7f-\x9f]", "?", " ".join(text.split()))
    return "'" + text if text.startswith(("=", "+", "-", "@")) and text != "-" else text


def as_csv(rows: Iterable[Iterable[str]]) -> str:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(map(text_cell, row) for row in rows)
    return text.getvalue()


def read_text(path: str, encoding: Optional[str] = None) -> str:
    """The path may be -."""
    with open(0 if path == "-" else path, "rb", closefd=path != "-") as file:
        return decode(path, file.read(MOST_BYTES + 1), encoding)


def decode(path: str, data: bytes, encoding: Optional[str] = None, lenient: bool = False) -> str:
    """A code page cannot be recognised, so it is a guess, with a notice. Be lenient only if
    nothing but ASCII matters."""
    if len(data) > MOST_BYTES:
        raise Failure(f"{path} has more than {MOST_BYTES >> 20} MiB, which is the limit")
    for start, kind in OTHER_FILES.items():
        if data.startswith(start):
            raise Failure(f"{path} is {kind}: save it as CSV or plain text")
    known = next((name for mark, name in MARKS if data.startswith(mark)), encoding)
    name = known or _unmarked_encoding(data)
    try:
        text = data.decode(name, "replace" if lenient else "strict")
    except LookupError:
        raise Failure(f"unknown encoding '{name}': use a name such as cp1250 or gbk") from None
    except UnicodeError:
        raise Failure(f"{path} is not in {name}: give its --encoding, such as cp1250, gbk or "
                      "shift_jis, or save it as UTF-8") from None
    if "\0" in text:
        raise Failure(f"{path} is not text: save it as CSV or plain text")
    if not known and name == "cp1252" and not lenient:
        sample = re.search(r"\w*[^\x00-\x7f]\w*", text)
        console.notice(f"{path} is not UTF-8, and was read as Western European, which gives "
                       f"'{sample[0] if sample else ''}'. If that is wrong, give its --encoding, "
                       "such as cp1250, cp1251, gbk or shift_jis")
    return text.replace("\ufeff", "").rstrip("\x1a")


def _unmarked_encoding(data: bytes) -> str:
    if data.count(0) > len(data) // 20:  # the high bytes of its separators and line ends
        order = "le" if data[1::2].count(0) > data[::2].count(0) else "be"
        return f"utf-{32 if bytes(3) in data else 16}-{order}"
    try:
        data.decode()
        return "utf-8"
    except UnicodeDecodeError:
        return "cp1252"


def split(text: str, separator: str) -> list[tuple[int, list[str]]]:
    """The rows that hold a letter or a digit, each with the number of its line."""
    reader = csv.reader(io.StringIO(text, newline=None), delimiter=separator, skipinitialspace=True)
    try:
        return [(reader.line_num, row) for row in reader if any(map(str.isalnum, "".join(row)))]
    except csv.Error as error:
        raise Failure(f"line {reader.line_num} cannot be read as CSV: {error}") from None
