"""Random numbers that follow from a seed, and are the same on every machine."""

import hashlib
import json
import unicodedata
from typing import Iterable, Sequence, TypeVar

Item = TypeVar("Item")


class Dice:
    """Roll number N is SHA-256 of the seed's hash and N, so no roll gives a secret seed away."""

    def __init__(self, *seed: str) -> None:
        parts = [unicodedata.normalize("NFC", part) for part in seed]
        self._key = hashlib.sha256(json.dumps(parts).encode()).digest()
        self._rolls = 0

    def below(self, limit: int) -> int:
        self._rolls += 1
        digest = hashlib.sha256(self._key + self._rolls.to_bytes(8, "big")).digest()
        return int.from_bytes(digest, "big") % limit

    def between(self, least: int, most: int) -> int:
        return least + self.below(most - least + 1)

    def percent(self, chance: int) -> bool:
        return self.below(100) < chance

    def choice(self, items: Sequence[Item]) -> Item:
        return items[self.below(len(items))]

    def sample(self, items: Iterable[Item], count: int) -> list[Item]:
        left = list(items)
        return [left.pop(self.below(len(left))) for _ in range(count)]

    def string(self, length: int, pages: int) -> list[int]:
        """A reference string with some locality, and no page twice in a row."""
        string = self.sample(range(pages), 3)
        while len(string) < length:
            page = self.choice(string[-5:-2]) if self.percent(30) else self.below(pages)
            if page != string[-1]:
                string.append(page)
        return string
