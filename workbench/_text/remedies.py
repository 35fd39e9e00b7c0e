"""What to do about a note, in the words of whoever reads it: Python's arguments, a form's fields or a command's flags.

A note is made with the Python, and an `Audience` puts its own words in place of these parts of it.
"""

from collections.abc import Mapping
from dataclasses import dataclass

from workbench._text.notes import Note, changed


def for_python(text: str, otherwise: str = "") -> Note:
    """``text``, where those who write no Python read ``otherwise``."""
    return Note("{text}", text=text, otherwise=otherwise, kind="for_python")


def place(name: str, code: object = "") -> Note:
    """Where an argument is set: ``name=code``, or its field, or its flag."""
    return Note("{name!s}={code!s}", name=name, code=code, kind="place", argument=name)


def to_pass(**code: object) -> Note:
    """As "pass sheet='A'", from ``sheet="'A'"``."""
    ((name, value),) = code.items()
    return Note("pass {place}", place=place(name, value), kind="to_pass")


def as_in(**code: object) -> Note:
    """As ", as in sheet='A'", which follows "Choose one"."""
    ((name, value),) = code.items()
    return Note(", as in {place}", place=place(name, value), kind="as_in")


@dataclass(frozen=True, eq=False)
class Audience:
    """Those who set arguments in these ``places``, and are told to with this ``verb``."""

    places: Mapping[str, str]
    verb: Note

    def __call__(self, text: str) -> str:
        """The note in their words."""
        if not isinstance(text, Note):
            return text
        if text.kind == "for_python":
            return self(text.values["otherwise"])
        if text.kind == "place":
            return self.places.get(text.values["name"], text)
        if text.kind in ("to_pass", "as_in") and (there := self.places.get(text.values["place"].values["name"])):
            return Note(" with {place}", place=there) if text.kind == "as_in" else Note.join([self.verb, there])
        return changed(text, values={name: self(value) for name, value in text.values.items()})
