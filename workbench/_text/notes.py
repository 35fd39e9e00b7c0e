"""Sentences that keep what they were made from: a template, its values and a level."""

import re
import sys
from collections.abc import Callable, Iterable
from functools import partial
from typing import Any, Self

LEVELS = ("info", "assumed", "warning", "question")


class Note(str):
    """A sentence or a label for a reader. It is the English text, and keeps its ``template`` and ``values``.

    ``level`` is "info", "assumed" (a guess that changes a result), "warning" or "question". ``kind`` is a short name
    for code that looks for one note. ``argument`` names what the user can set about it, and ``options`` its choices.

    When a note is shown, its template is translated, numbers take the language's marks, and notes among its values are
    translated in turn. Any other value is the user's own, and is left alone.

    >>> from workbench import Note
    >>> note = Note("Only {n} fish are aged.", n=31, level="warning", argument="rows")
    >>> note == "Only 31 fish are aged.", note.values, note.level
    (True, {'n': 31}, 'warning')
    """

    template: str
    values: dict[str, Any]
    level: str
    kind: str | None
    argument: str | None
    options: tuple[Any, ...]
    answers: tuple[Any, ...] = ()  # of a question: each option's label, value and effect, and whether it is in_use
    file: Any = None  # that a question is about, where there are several
    _is_joined = False
    _reshape: Callable[[str], str] | None = None
    _english: str | None = None  # of a note that has been translated

    def __new__(
        cls,
        template: str,
        /,
        *,
        level: str = "info",
        kind: str | None = None,
        argument: str | None = None,
        options: Iterable[Any] = (),
        **values: Any,
    ) -> Self:
        if level not in LEVELS:
            raise InputError("level is {given!r}, but must be one of {levels}.", given=level, levels=LEVELS)
        try:
            note = super().__new__(cls, template.format(**values) if values else template)
        except (KeyError, IndexError) as error:
            raise InputError(
                "{template!r} has a field with no value. Name each field, and pass its value by that name.",
                template=template,
            ) from error
        note.template, note.values = str.__str__(template), values
        note.level, note.kind, note.options = level, kind, tuple(options)
        note.argument = argument or next((one.argument for one in _notes(values.values()) if one.argument), None)
        return note

    def __str__(self) -> str:
        # matplotlib keeps str(label), and so must get the note. pathlib and namedtuple need a plain str.
        frame = sys._getframe().f_back  # there is none when Python prints its last words
        caller = frame and frame.f_globals.get("__name__", "").partition(".")[0]
        return self if caller in ("matplotlib", "mpl_toolkits", "workbench") else str.__str__(self)

    def __reduce__(self) -> tuple[Any, ...]:
        return _restored, (str.__str__(self), vars(self))

    def __deepcopy__(self, _: Any) -> Self:
        return self  # pandas copies a table's attrs at every step

    def __add__(self, other: str) -> "Note":
        return Note.join("", [self, other]) if isinstance(other, str) else NotImplemented

    def __radd__(self, other: str) -> "Note":
        return Note.join("", [other, self]) if isinstance(other, str) else NotImplemented

    def join(self: Any, parts: Iterable[Any] | None = None, /) -> "Note":
        """Like ``str.join``, but it keeps the ``parts``, and has their gravest level. The usual separator is a space.

        >>> from workbench import Note
        >>> few, old = Note("Few fish.", level="warning"), Note("The oldest is {age}.", age=9)
        >>> Note.join([few, old]).level, Note.join("; ", [few, old]).parts
        ('warning', ('Few fish.', 'The oldest is 9.'))
        """
        separator, parts = (" ", self) if parts is None else (self, parts)
        values = {f"part{place}": part for place, part in enumerate(parts, start=1)}
        between = str.replace(separator, "{", "{{").replace("}", "}}")
        levels = [part.level for part in _notes(values.values())]
        template = between.join(f"{{{name}}}" for name in values)
        joined = Note(template, level=max(levels, key=LEVELS.index, default="info"), **values)
        joined._is_joined = True
        return joined

    @property
    def parts(self) -> tuple[Any, ...]:
        """What was joined to make this note, or else the note itself."""
        if not self._is_joined:
            return (self,)
        return tuple(one for part in self.values.values() for one in (part.parts if isinstance(part, Note) else [part]))


def warning(template: str, /, **values: Any) -> Note:
    """A reason to doubt a result. It reaches the summary of every result that rests on that one."""
    return Note(template, level="warning", **values)


def assumption(template: str, /, **values: Any) -> Note:
    """A guess that changes a result."""
    return Note(template, level="assumed", **values)


def as_warning(text: str) -> Note:
    return changed(text, level="warning") if isinstance(text, Note) else warning("{text}", text=text)


def at_level(level: str, texts: Iterable[str]) -> list[Note]:
    return list(dict.fromkeys(note for note in _notes(texts) if note.level == level))


def kind_of(text: str) -> str | None:
    return getattr(text, "kind", None)


def _notes(values: Iterable[Any]) -> list[Note]:
    return [value for value in values if isinstance(value, Note)]


def _restored(text: str, attributes: dict[str, Any]) -> Note:
    note = str.__new__(Note, text)
    vars(note).update(attributes)
    return note


def changed(note: Note, **attributes: Any) -> Note:
    """A copy with another ``level``, ``kind``, ``argument`` or ``values``."""
    new = _restored(note, vars(note) | attributes | {"_english": None})
    text = new.template.format(**new.values) if new.values else new.template
    return _restored(new._reshape(text) if new._reshape else text, vars(new))


def reshaped(text: str, reshape: Callable[[str], str]) -> str:
    """``text`` capitalised or wrapped, in whatever language it is shown. ``reshape`` must pickle."""
    if not isinstance(text, Note):
        return reshape(text)
    return changed(text, template="{text}", values={"text": text}, _reshape=reshape, _is_joined=False)


def capitalised(text: str) -> str:
    return reshaped(text, _with_capital)


def without_unit(label: str) -> str:
    """As "Biomass", from "Biomass (t)"."""
    return reshaped(label, partial(re.sub, r" \(.*", ""))


def _with_capital(text: str) -> str:
    return text[:1].upper() + text[1:]


def term(name: Any) -> Any:
    """One of our own words or identifiers, held in a variable, such as "l_inf" or "years". Never the user's text."""
    return Note(name) if isinstance(name, str) and not isinstance(name, Note) else name


class InputError(ValueError):
    """A value the user gave cannot be used. The message names it and the remedy.

    It is made as a `Note` is, or from one, and carries it as ``note``.

    >>> from workbench import InputError
    >>> InputError("{n} is too few.", n=2).note.values
    {'n': 2}
    """

    def __init__(self, message: Any = "", /, *others: Any, **values: Any) -> None:
        if isinstance(message, Note):
            message = as_warning(message) if message.level == "info" else message
        elif isinstance(message, str):
            message = Note(message, **{"level": "warning", **values})
        self.note = message
        super().__init__(self.note, *others)

    def __str__(self) -> str:
        return super().__str__()  # from here, it is still the note
