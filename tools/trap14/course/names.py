"""Compares names and ids, which each site spells in its own way."""

import functools
import html
import re

from trap14.course.class_list import bare
from trap14.typeset.blocks import one_line


def id_key(text: str) -> str:
    """A spreadsheet drops the zeros at the start of a number."""
    return (text.lstrip("0") or "0") if text.isdecimal() else one_line(text).casefold()


@functools.cache
def spellings(name: str) -> frozenset[str]:
    """Canvas writes Ada Lovelace as "Lovelace, Ada" in a list, and lovelaceada in a file name."""
    words = [bare(word) for word in re.split(r"[\s,]+", name)]
    return frozenset("".join(words[first:] + words[:first]) for first in range(len(words))) - {""}


def agree(one: str, other: str) -> bool:
    return not spellings(one).isdisjoint(spellings(other))


def is_moodle_folder_of(team: str, folder: str) -> bool:
    """Moodle escapes a team's name as HTML, and then removes what a file name cannot hold."""
    def cleaned(name: str) -> str:
        return one_line(re.sub(r"""[&<>"`|':\\/]""", "", name.replace("_", " ")))

    return cleaned(folder) in (cleaned(team), cleaned(html.escape(team, quote=False)))
