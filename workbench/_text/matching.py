"""Finding, for a finished English text, the catalogue's entries that it was made from.

An entry is a sentence or a phrase, with {0}, {1} where the code puts values. Those values are translated in their
turn. Of all the ways to read a text, the one that leaves the fewest letters untranslated wins. What no entry knows,
such as the name of a user's lake, stays as it is.
"""

import re
import textwrap
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

from workbench._text.numbers import QUOTED, Marks
from workbench._text.splitting import sentences

_PLACE = re.compile(r"\{(\d+)\}")
_WORD = re.compile(r"[A-Za-z]{2,}")
_NOT_ENGLISH = re.compile(rf"{QUOTED}|\$[^$]*\$|\b(?:[cm]m|kg|lb|ln|[A-Z]+)\b")
_ACRONYM = re.compile(rf"{QUOTED}|\b([A-Z]{{2,}})\b")
_EDGES = re.compile(r"(?s)([\s,;:]*)(.*?)([\s,;:≠]*\.?\s*)")
_BETWEEN_PHRASES = r"[,;:] | [=–÷×·|+−<>≤≥≈→] | ?\(|\)(?: (?![=–÷×]))?|\n|/(?=[a-z])|[“”]"
_BESIDE_VALUE = r"(?<=[\d%']) | (?=[-−+]?\d|')"
_JOINT = re.compile(rf"{QUOTED}|(?P<joint>{_BETWEEN_PHRASES}|{_BESIDE_VALUE})")
_FILE = re.compile(r"\w\.(?:csv|tsv|txt|xls[xm]?|ods|ipynb|html|png|toml|bib|ris)\b", re.IGNORECASE)
# A value stays as it is in quotes, in code to be typed, and in a reference.
_BEFORE_VERBATIM = re.compile(r"""(?:(?<!\w)['"`]|\w=(?:[(\[{][^)\]}]*)?|--[\w-]+ |\b(?:Tables?|Figures?) |§)$""")
_MOST_JOINTS = 14  # a longer list is taken item by item
_MOST_SENTENCES = 3  # in one entry, where a value holds a full stop, as in "S. salar"
_SLIGHT = 6  # characters
_LONGEST = 2_000  # characters in a sentence that could be ours


class Reading(NamedTuple):
    text: str
    unknown: tuple[str, ...] = ()  # the pieces that stay as they were

    @property
    def cost(self) -> int:
        return sum(len(word) for piece in self.unknown for word in _words(piece))


class _Entry(NamedTuple):
    fixed: list[str]  # the English before, between and after the values
    places: list[str]
    translation: str


def _words(text: str) -> list[str]:
    return _WORD.findall(_NOT_ENGLISH.sub(" ", text))


def _core(text: str) -> tuple[str, str, str]:
    """A phrase is the same entry whatever punctuation joins it to its neighbours."""
    found = _EDGES.fullmatch(text)
    assert found
    return found[1], found[2], found[3]


def _joined(*readings: Reading | str) -> Reading:
    parts = [Reading(one) if isinstance(one, str) else one for one in readings]
    return Reading("".join(part.text for part in parts), tuple(piece for part in parts for piece in part.unknown))


class Translator:
    def __init__(self, catalogue: Mapping[str, str], marks: Marks) -> None:
        self.catalogue, self.marks = catalogue, marks
        self._whole: dict[str, str] = {}
        self._by_word: dict[str, list[_Entry]] = defaultdict(list)
        for english, translation in catalogue.items():
            english, translation = _core(english)[1], _core(translation)[1]
            pieces = _PLACE.split(english)
            if len(pieces) == 1:
                self._whole[english] = translation
            elif words := _WORD.findall(english):
                self._by_word[max(words, key=len).lower()].append(_Entry(pieces[::2], pieces[1::2], translation))
        self._phrase = lru_cache(20_000)(self._read_phrase)

    def read(self, text: str) -> Reading:
        parts, read = sentences(text), []
        while parts:
            count, best = 1, self._phrase(parts[0])
            for more in range(2, min(_MOST_SENTENCES, len(parts)) + 1) if best.unknown else ():
                together = self._phrase("".join(parts[:more]))
                if together.cost < best.cost + sum(self._phrase(part).cost for part in parts[count:more]):
                    count, best = more, together
            read.append(best)
            parts = parts[count:]
        return _joined(*read)

    def _read_phrase(self, text: str) -> Reading:
        before, core, after = _core(text)
        best = Reading(core if _FILE.search(core[-7:]) else self.marks.in_text(core), (core,) if _words(core) else ())
        if not best.unknown:
            best = Reading(_ACRONYM.sub(lambda found: self._whole.get(found[1], found[0]), best.text))
        if (best.unknown or core in self._whole) and len(core) <= _LONGEST:
            for reading in self._readings(core):
                if not reading.unknown:
                    return _joined(before, reading, after)
                if reading.cost < best.cost:
                    best = reading
        return _joined(before, best, after)

    def _readings(self, text: str) -> Iterator[Reading]:
        """The likeliest first."""
        yield from self._as_entry(text)
        if re.match("[A-Z][a-z ]", text):
            for reading in self._as_entry(text[0].lower() + text[1:]):
                yield reading._replace(text=reading.text[:1].upper() + reading.text[1:])
        elif re.match("[a-z].* ", text):
            for reading in self._as_entry(text[0].upper() + text[1:]):
                yield reading._replace(text=reading.text[:1].lower() + reading.text[1:])
        if "\n" in text:  # wrapped to fit a figure
            unwrapped = self.read(text.replace("\n", " "))
            width = max(map(len, text.splitlines())) + 2
            yield unwrapped._replace(text=textwrap.fill(unwrapped.text, width, break_long_words=False))
        yield from self._in_parts(text)

    def _as_entry(self, text: str) -> Iterator[Reading]:
        if text in self._whole:
            yield Reading(self._whole[text])
        words = dict.fromkeys(_WORD.findall(text.lower()))
        entries = [entry for word in words for entry in self._by_word.get(word, ())]
        entries = [entry for entry in entries if text.startswith(entry.fixed[0]) and text.endswith(entry.fixed[-1])]
        for entry in sorted(entries, key=lambda entry: -sum(map(len, entry.fixed))):
            first, *between, last = entry.fixed
            if len(first) + len(last) > len(text):
                continue
            for values in _values(text[len(first) : len(text) - len(last)], between):
                if any(
                    " " in value and after[:1] in ("%", "-")
                    for value, after in zip(values, entry.fixed[1:], strict=True)
                ):
                    continue  # in "3-month", the value is the 3 and not all that goes before it
                reading = self._filled(entry, values)
                # "{0} of {1}" alone is no reason to think that a long text, such as a paper's title, is ours.
                if sum(map(len, entry.fixed)) > _SLIGHT or all(len(_words(piece)) <= 2 for piece in reading.unknown):
                    yield reading

    def _filled(self, entry: _Entry, values: Sequence[str]) -> Reading:
        readings = {}
        for count, (place, value) in enumerate(zip(entry.places, values, strict=True), start=1):
            is_verbatim = _BEFORE_VERBATIM.search("0".join(entry.fixed[:count]))
            readings[place] = Reading(value) if is_verbatim else self.read(value)
        text = _PLACE.sub(lambda found: readings[found[1]].text, entry.translation)
        return Reading(text, _joined(*readings.values()).unknown)

    def _in_parts(self, text: str) -> Iterator[Reading]:
        joints = [found.span() for found in _JOINT.finditer(text) if found["joint"]]
        if _FILE.search(text):  # its name may hold any of the others
            joints = [span for span in joints if text[span[0]] in ";:"]
        # The joints between clauses first, and those beside numbers last.
        joints.sort(key=lambda span: (text[span[0]] == " " and span[1] - span[0] == 1, text[span[0]] not in ";:"))
        for start, end in joints[: 1 if len(joints) > _MOST_JOINTS else None]:
            yield _joined(self._phrase(text[:start]), text[start:end], self._phrase(text[end:]))


def _values(text: str, between: Sequence[str]) -> Iterator[list[str]]:
    """Each way to cut ``text`` at these fixed words."""
    if not between:
        yield [text]
        return
    start = text.find(between[0])
    while start >= 0:
        for rest in _values(text[start + len(between[0]) :], between[1:]):
            yield [text[:start], *rest]
        start = text.find(between[0], start + 1)
