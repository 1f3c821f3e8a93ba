"""Picks out key=value words. Judging them is left to the one option table, in lib/options.c."""

from typing import Optional, Sequence


def plain_name(name: str) -> str:
    return name.lower().replace("_", "-")


def key_of(word: str) -> str:
    return plain_name(word.partition("=")[0])


def only(words: Sequence[str], *keys: str) -> list[str]:
    return [word for word in words if key_of(word) in keys]


def without(words: Sequence[str], *keys: str) -> list[str]:
    return [word for word in words if key_of(word) not in keys]


def values(words: Sequence[str], key: str) -> list[str]:
    return [word.partition("=")[2] for word in only(words, key)]


def value(words: Sequence[str], key: str) -> Optional[str]:
    return next(iter(values(words, key)), None)


def with_default(words: Sequence[str], word: str) -> list[str]:
    return list(words) if only(words, key_of(word)) else [*words, word]


def is_on(words: Sequence[str], key: str) -> bool:
    return (value(words, key) or "").lower() == "on"
