"""Authors' names: one form for each, and telling namesakes apart."""

import re
from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from workbench.reading import plain

_SUFFIXES = {
    **{suffix.lower(): suffix for suffix in ("Jr", "Sr", "Filho", "Neto", "Netto", "Sobrinho", "II", "III", "IV")},
    **{"junior": "Jr", "jnr": "Jr", "2nd": "II", "3rd": "III", "4th": "IV"},
}
_PARTICLES = {"da", "das", "de", "del", "do", "dos", "van", "von"}


class Name(NamedTuple):
    """``identifier`` is a pair such as ("Scopus", "123"), or empty."""

    surname: str
    suffix: str = ""
    initials: str = ""
    given: str = ""
    identifier: tuple[str, ...] = ()

    def __str__(self) -> str:
        return " ".join(filter(None, [self.surname, self.suffix, self.initials]))


def _suffix(word: str) -> str:
    return _SUFFIXES.get(plain(word).rstrip("."), "")


def _initials(word: str) -> str:
    """The letters of "JL", "J.-L." or "Yu.A."; nothing for any other word."""
    parts = re.findall(r"[^.\-]+", word)
    letters = "".join(parts)
    if not letters.isalpha():
        return ""
    if letters.isupper() and len(letters) <= 5:
        return letters
    dotted = "." in word and word[0].isupper() and max(map(len, parts)) <= 2 and not _suffix(word)
    return "".join(part[0] for part in parts).upper() if dotted else ""


def parse(text: str) -> Name:
    """From "Pacu, A.", "PACU A", "Pacu, Ana", "Pacu Jr., A.", "Pacu A., Jr." and the like."""
    for found in reversed(list(re.finditer(r"(?<=\S)[ ,\-]+([^ ,\-]+)", text := text.strip()))):
        if suffix := _suffix(found[1]):
            rest = _without_suffix(text[: found.start()] + text[found.end() :])
            if rest.initials:  # otherwise JR or IV were the initials
                return rest._replace(suffix=suffix)
    return _without_suffix(text)


def _without_suffix(text: str) -> Name:
    surname, _, given = (part.strip(" ,") for part in text.partition(","))
    if "," in text:
        words = [word for word in given.replace(",", " ").split() if plain(word) not in _PARTICLES or word.isupper()]
        spelt_out = any(not _initials(word) for word in words)
        initials = "".join(_initials(word) or "".join(part[:1] for part in word.split("-")) for word in words).upper()
        given = " ".join(words) if spelt_out else ""
    else:
        words, initials = surname.split(), ""
        # Before the last group of initials, a short word in capitals is part of the surname, as in VAN DAM J.
        while (
            len(words) > 1 and (more := _initials(words[-1])) and (not initials or len(more) == 1 or "." in words[-1])
        ):
            words, initials = words[:-1], more + initials
        surname = " ".join(words)
    return Name(surname.title() if surname.isupper() else surname, "", initials, given)


def split_at_commas(text: str) -> list[str]:
    """The names in a list such as "Pacu, A., Jaú Jr., E.", where commas also stand within names."""
    pieces = [piece.strip() for piece in text.split(",") if piece.strip()]
    only_initials = [all(map(_initials, piece.split())) for piece in pieces] + [False]
    names = pieces[:1]
    for place, piece in enumerate(pieces[1:], start=1):
        complete = bool(parse(names[-1]).initials)
        if _suffix(piece):
            belongs = not (complete and only_initials[place + 1])  # Neto is also a surname
        else:
            belongs = only_initials[place] and not complete
        if belongs:
            names[-1] += f", {piece}"
        else:
            names.append(piece)
    return names


def _detail(name: Name) -> tuple[bool, int, int, Name]:
    return bool(name.identifier), len(name.given), len(str(name)), name


def _may_be_one(first: Name, second: Name) -> bool:
    """For two names with the same surname and initials."""
    if first.identifier[:1] == second.identifier[:1] and first.identifier != second.identifier:
        return False
    ours, theirs = (re.findall(r"\w+", plain(name.given)) for name in (first, second))
    pairs = zip(ours, theirs, strict=False)
    return "".join(ours) == "".join(theirs) or all(a == b or a == b[0] or b == a[0] for a, b in pairs)


def labels(names: Iterable[Name]) -> dict[Name, str]:
    """A label for each name, the same for one person. Namesakes get their given names, and if need be their IDs.

    A name that could be either of two people is credited to neither, and keeps a label of its own.
    """
    fullest_first = sorted(set(names), key=_detail, reverse=True)
    by_identifier = {name.identifier: name for name in reversed(fullest_first) if name.identifier}
    namesakes: dict[str, list[list[Name]]] = defaultdict(list)
    unclear: dict[Name, str] = {}
    for name in fullest_first:
        usual = by_identifier.get(name.identifier, name)
        people = namesakes[plain(usual)]
        matches = [person for person in people if usual in person] or [
            person for person in people if all(_may_be_one(usual, other) for other in person)
        ]
        if len(matches) == 1:
            matches[0].append(name)
        elif matches and not name.identifier:
            unclear[name] = _label(name, name.given)
        else:
            people.append([name])
    found = {}
    for people in namesakes.values():
        givens = [plain(person[0].given) for person in people]
        for person, given in zip(people, givens, strict=True):
            first = person[0]
            identifier = first.identifier[1:] if givens.count(given) > 1 or not given else ()
            label = _label(first, first.given, *identifier) if len(people) > 1 else str(first)
            found.update(dict.fromkeys(person, label))
    return found | unclear


def _label(name: Name, *details: str) -> str:
    return f"{name} ({', '.join(filter(None, details))})" if any(details) else str(name)
