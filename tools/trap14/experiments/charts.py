"""A bar chart in plain text."""

from typing import Iterator, Sequence

STEP = 10  # per cent
FILLS = ("##", "::")


def bars(pairs: Sequence[Sequence[float]], labels: Sequence[int], unit: str) -> Iterator[str]:
    """Two bars for each label. Their heights are percentages, drawn to the nearest step."""
    for level in range(100, 0, -STEP):
        cells = ("".join(fill if height >= level - STEP / 2 else "  "
                         for height, fill in zip(pair, FILLS)) for pair in pairs)
        yield f"{level:3}% |  {'    '.join(cells)}".rstrip()
    yield "     +" + "-" * 8 * len(labels)
    yield "  " + "".join(f"{label:8}" for label in labels) + f"   {unit}"
