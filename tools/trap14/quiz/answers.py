"""Reads an answer as people write it, and lists the spellings that a course site should accept.

All of it follows from an Answer's form, unit and words, so a new kind of problem adds nothing here.
"""

import re
import unicodedata
from fractions import Fraction
from typing import Optional, Sequence

from trap14.quiz.problem import Answer

LONGEST = 1000
UNITS: dict[str, dict[str, int]] = {
    "ns": {"ns|nsec|nanoseconds?": 1, "us|μs|microseconds?": 10**3, "ms|milliseconds?": 10**6},
    "bytes": {"b|bytes?": 1, **{f"{prefix}(i?b)?": 1024**power
                                for power, prefix in enumerate("kmgtpe", 1)}}}
NOUNS = r"(page ?)?faults?|write[- ]?backs?|pages?|frames?|times?|bits?|entr(y|ies)|access(es)?"
SYNONYMS = {"∞": "inf", "infinity": "inf", "infinite": "inf", "oo": "inf",
            "page fault": "fault", "segmentation fault": "fault", "seg fault": "fault",
            "segfault": "fault", "tlb hit": "hit", "tlb miss": "miss"}
INDIAN_GROUPS = r"[1-9][0-9]?(?:,[0-9]{2})+,[0-9]{3}"  # 20,00,290
BASES = {"₁₆": "h", "₁₀": "", "₂": "b"}
SUPERSCRIPTS = "[⁰¹²³⁴⁵⁶⁷⁸⁹]+"


class Unreadable(Exception):
    """The text is not clearly right or wrong, so a person must decide. It says why."""


def is_right(answer: Answer, written: str) -> bool:
    text = _tidy(written)
    if answer.form == "list":
        return first_difference(answer, written) is None
    text = SYNONYMS.get(text, text)
    if answer.form == "word" or text in _words(answer):
        if text not in _words(answer):
            raise Unreadable(f"it is not {_expected(answer)}")
        return text == answer.text.casefold()
    values = (_hex(text) if answer.form == "hex" else _bits(text) if answer.form == "bits" else
              _quantity(text, answer))
    if not values:
        raise Unreadable(f"it is not {_expected(answer)}")
    if answer.text.casefold() in _words(answer):
        return False
    if answer.form == "decimal":
        half = Fraction(1, 2 * 10**_places(answer))
        return any(-half <= value - Fraction(answer.text) < half for value in values)
    right = int(answer.text, {"hex": 16, "bits": 2}.get(answer.form, 10))
    if right not in values and answer.form == "hex" and text == str(right):
        raise Unreadable("it is right in decimal, but the question asks for hexadecimal")
    return right in values


def _expected(answer: Answer) -> str:
    """What a readable answer would be."""
    shapes = {"number": "a whole number", "decimal": "a number", "hex": "a hexadecimal number",
              "bits": "a binary number"}
    return " or ".join(filter(None, [shapes.get(answer.form), *answer.words]))


def items(answer: Answer) -> list[str]:
    return answer.text.split(", ") if answer.text else []


def first_difference(answer: Answer, written: str) -> Optional[tuple[int, str]]:
    """The place where a list first goes wrong, from 0, and the item there ("" past its end)."""
    right = [_item(item.casefold(), answer) for item in items(answer)]
    text = re.sub(r"^pages? |^(none|empty|∅)$", "", _tidy(written))
    given = re.split(r"(?:[\s,;、→>()\[\]{}]|\band\b|\bthen\b|-+>|(?<=\w)-(?=\w))+", text)
    given = [item for item in given if item]
    if len(given) == 1 and len(right) > 1 and re.fullmatch(r"\d\d+", given[0]):
        if any(len(item) > 1 for item in right):
            raise Unreadable("it has no commas or spaces between its items")
        given = list(given[0])
    values = [_item(item, answer) for item in given]
    if values == right:
        return None
    place = next((place for place, (one, other) in enumerate(zip(values, right)) if one != other),
                 min(len(values), len(right)))
    return place, given[place] if place < len(given) else ""


def _item(text: str, answer: Answer) -> str:
    text = SYNONYMS.get(text, text)
    if text in _words(answer):
        return text
    if re.fullmatch(r"[0-9]+|0x[0-9a-f]+", text):
        is_hex = text.startswith("0x") or answer.text.startswith("0x")
        return str(int(text, 16 if is_hex else 10))
    if answer.text.startswith("0x") and (values := _hex(text)):
        return str(values[0])
    raise Unreadable(f"'{text}' cannot be an item of this list")


def _words(answer: Answer) -> list[str]:
    return [word.casefold() for word in answer.words]


def _places(answer: Answer) -> int:
    return len(answer.text.partition(".")[2])


def _tidy(written: str) -> str:
    """Removes what an editor or a habit adds: bold type, quotation marks, the blank's line."""
    if len(written) > LONGEST:
        raise Unreadable("it is too long")
    # Normalising would join these to the number: 2 to the 10th must not become 210.
    text = re.sub(SUPERSCRIPTS, r"^\g<0>", written)
    text = re.sub("[₀-₉]+", lambda base: BASES.get(base[0], "?"), text)
    text = "".join(letter for letter in unicodedata.normalize("NFKC", text)
                   if unicodedata.category(letter) != "Cf")
    return " ".join(text.casefold().split()).strip("_*`'\"“”‘’ ").rstrip(".,;。_*`'\"”’ ")


def _result(text: str) -> str:
    """The end of a sum such as 5 + 70 = 75."""
    return re.sub(r"^(?=[(\d])[\s\d.,+*/×x()^a-f=-]*= ?|^[≈~] ?", "", text)


def _hex(text: str) -> Sequence[Fraction]:
    found = re.fullmatch(r"(?:0[x×] ?|\$)?([0-9a-f]+(?:[ _][0-9a-f]{4})*)(?: ?(?:h|hex|\(hex\)))?",
                         _result(text))
    return [Fraction(int(re.sub("[ _]", "", found[1]), 16))] if found else []


def _bits(text: str) -> Sequence[Fraction]:
    found = re.fullmatch(r"(?:0b)?([01]+(?:[ _][01]+)*) ?b?", text)
    return [Fraction(int(re.sub("[ _]", "", found[1]), 2))] if found else []


def _quantity(text: str, answer: Answer) -> Sequence[Fraction]:
    text = re.sub(r"^(page|frame|set) (?=\d)", "", _result(text))
    for names, size in {**UNITS.get(answer.unit, {}), NOUNS: 1, "": 1}.items():
        if found := re.fullmatch(f"(.*?[0-9]|0x[0-9a-f]+|[0-9a-f]+h) ?(?:{names})", text):
            values = [value * size for value in _number(found[1])]
            # 1,2 may be two answers, unless a fraction is expected.
            is_a_pair = answer.form == "number" and "," in text and all(
                value.denominator > 1 for value in values)
            if values and not is_a_pair:
                return values
    return []


def _number(text: str) -> Sequence[Fraction]:
    """Every value that it can have. 1,200 is twelve hundred in Britain, and 1.2 in Germany."""
    if re.fullmatch(r"0x[0-9a-f]+|[0-9a-f]+h", text):
        return _hex(text)
    if power := re.fullmatch(r"2 ?(?:\^|\*\*) ?([0-9]{1,2})", text):
        return [Fraction(2**int(power[1]))]
    text = re.sub(r" ?[x×*] ?10\^", "e", text)
    values = []
    for point, gaps in ((".", ", '’_"), (",", ". '’_")):
        whole = rf"[0-9]+|[1-9][0-9]?[0-9]?(?:[{gaps}][0-9]{{3}})+|{INDIAN_GROUPS}"
        found = re.fullmatch(rf"([+-]?(?:{whole}))(?:[{point}]([0-9]+))?(e[+-]?[0-9][0-9]?)?", text)
        if found:
            values.append(Fraction(f"{re.sub('[^0-9-]', '', found[1])}.{found[2] or 0}"
                                   f"{found[3] or ''}"))
    return values


def spellings(answer: Answer) -> list[str]:
    """For a site that compares text, ignoring only letter case and the spaces at its ends."""
    text = answer.text
    found = [text]
    if answer.form == "list":
        found = [text.replace(", ", between) or "none" for between in (", ", ",", " ", ";", "; ")]
    elif text in answer.words:
        found += [synonym for synonym, word in SYNONYMS.items() if word == text]
    elif answer.form == "hex":
        found = [pattern.format(text[2:].zfill(width)) for width in (0, 2, 3, 4, 8)
                 for pattern in ("0x{}", "{}", "{}h")]
    elif answer.form == "bits":
        found += [f"0b{text}", re.sub(r"\B(?=(.{4})+$)", " ", text)]
    else:
        whole, point, places = text.partition(".")
        ends = [point + places, *["," + places] * bool(point), *[""] * (not places.strip("0"))]
        found = [f"{int(whole):,}".replace(",", gap) + end for end in ends
                 for gap in ("", "," * ("," not in end), " ")]
        found += [f"{number}{gap}{answer.unit}" for number in found if answer.unit
                  for gap in (" ", "")]
    return list(dict.fromkeys([text, *found] if text else found))
