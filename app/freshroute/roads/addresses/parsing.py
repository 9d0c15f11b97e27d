"""The ways in which a typed address can be read. The map decides between them."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from freshroute.text.folding import plain

_POSTCODE = re.compile(
    r"""(?<![\w/-]) (?:[A-Za-z]{1,3}\ ?-\ ?|(?:FL|CH|LI)\ ?)? (?P<code>
        \d{4}-\d{3} | \d{2}-\d{3} | \d{5}(?:-\d{3,4})?     # Portugal, Poland, five digits
      | \d{4}\ ?[A-Z]{2}(?=\ \w|$|,) | \d{3}\ \d{2}(?=\ \D) | \d{4,6}     # the Netherlands, Sweden, digits
      | (?i:[A-Z]{1,2}\d[A-Z\d]?\ ?\d[A-Z]{2} | [A-Z]\d[A-Z]\ ?\d[A-Z]\d)     # Britain, Canada
    ) (?![\w/])""",
    re.VERBOSE,
)
_NUMBER_SIGN = re.compile(r"(?:\b(?:nr|no|n|num|nummer)\b\.?\s*[o°]?\.?|#)\s*(?=\d)", re.IGNORECASE)
_HOUSE_NUMBER = re.compile(
    r"(?<![\d/-])\d{1,5}(?:\s?(?:bis|ter|[a-z])(?![\w.']))?(?:\s?[-/+]\s?(?:\d{1,4}[a-z]?|[a-z])\b)*(?!\w)",
    re.IGNORECASE,
)
_MOST_PARTS, _MOST_TOWN_WORDS = 6, 4


class Reading(NamedTuple):
    """Any of `towns` may be the town; the others are a district, a country or the like."""

    street: str
    number: str
    postcode: str
    towns: tuple[str, ...]


def readings_of(address: str) -> list[Reading]:
    """The likeliest first. There is always at least one, which may have no street."""
    text = _NUMBER_SIGN.sub(" ", plain(re.sub(r"[\r\n;|]+|\s-\s(?=\D|\d{4})", ",", address)))
    found = [code for code in _POSTCODE.finditer(text) if not _is_house_number(code, text)]
    if not found:
        return _readings(text, "")
    rest = f"{text[: found[-1].start()]},{text[found[-1].end() :]}"
    may_be_the_house = found[-1][0].isdigit() and rest.count(",,") and not any(map(str.isdigit, rest))
    return [*_readings(rest, found[-1]["code"]), *(_readings(text, "") if may_be_the_house else ())]


def _readings(text: str, postcode: str) -> list[Reading]:
    parts = [part for piece in text.split(",") if (part := piece.strip(" -"))][:_MOST_PARTS]
    readings = [
        Reading(street, number, postcode, tuple(town for town in towns if not _HOUSE_NUMBER.fullmatch(town)))
        for street, number, towns in _splits(parts)
        if any(map(str.isalpha, street))
    ]
    readings.sort(key=lambda reading: not reading.number)
    return list(dict.fromkeys([*readings, Reading("", "", postcode, tuple(reversed(parts)))]))


def _is_house_number(code: re.Match[str], text: str) -> bool:
    """As in "1200 Main Street, Springfield" or "Rua Nova 1200, Porto"."""
    before, after = text[: code.start()], text[code.end() :]
    if not code[0].isdigit() or "," in before or any(map(str.isdigit, before)):
        return False
    return after.startswith(",") if before else "," in after and not any(map(str.isdigit, after))


def _splits(parts: list[str]) -> Iterator[tuple[str, str, list[str]]]:
    for index, part in enumerate(parts):
        others = [*parts[index + 1 :], *reversed(parts[:index])]
        beside = [p for p in (*parts[index + 1 : index + 2], *parts[:index][-1:]) if _HOUSE_NUMBER.fullmatch(p)]
        if beside:
            yield part, beside[0], others
        numbers = list(_HOUSE_NUMBER.finditer(part))
        for number in reversed(numbers):
            before, after = part[: number.start()].strip(), part[number.end() :].strip(" .")
            if before:
                yield before, number[0], others or [after] * bool(after)
            else:
                yield from ((street, number[0], towns) for street, towns in _with_town(after, others))
        # Beside a street, a last part with no number is the town, even if some street bears the same name.
        if not beside and (index == 0 or index < len(parts) - 1):
            yield from ((street, "", towns) for street, towns in _with_town(part, others))


def _with_town(text: str, others: list[str]) -> Iterator[tuple[str, list[str]]]:
    """With no comma to go by, the last words may be the town."""
    yield text, others
    words = text.split()
    for count in range(1, min(_MOST_TOWN_WORDS, len(words) - 1) + 1) if not others else ():
        yield " ".join(words[:-count]), [" ".join(words[-count:])]
