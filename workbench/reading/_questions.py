"""What only the user can settle, as a note that carries its answers."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from workbench._text import Note, assumption, changed, for_python, listed, place, to_pass


class Answer(NamedTuple):
    """``value`` is for the question's argument. One that is ``in_use`` is the guess that results rest on for now."""

    label: str
    value: Any
    in_use: bool = False
    effect: str = ""


def question(asked: str, argument: str, answers: Sequence[Answer], *, kind: str | None = None) -> Note:
    answers = sorted(answers, key=lambda answer: not answer.in_use)
    now = Note(" For now: {answer}.", answer=answers[0].label) if answers[0].in_use else ""
    note = Note(
        "{file}{asked}{now}{effects}{how}", file="", asked=asked, now=now, effects="",
        how=_how(argument, [place(argument, repr(answer.value)) for answer in answers]),
        level="question", argument=argument, options=[answer.value for answer in answers], kind=kind,
    )  # fmt: skip
    return changed(note, answers=tuple(answers))


def _how(argument: str, places: Sequence[str]) -> Note:
    in_python = Note(" To answer, pass {places}.", places=listed(places, "or", most=4))
    return for_python(in_python, Note(" To answer, {remedy}.", remedy=to_pass(**{argument: ""})))


def of_file(note: Note, key: Any, name: str, *, is_only: bool = False) -> Note:
    """A note of one among several files, which `describe_all` knows by ``key``."""
    if not getattr(note, "answers", ()):
        return note if is_only else name + ": " + note
    if is_only:
        return changed(note, file=key)
    how = _how(str(note.argument), [place("files", repr({key: {note.argument: value}})) for value in note.options])
    return changed(note, file=key, values=note.values | {"file": name + ": ", "how": how})


def with_effects(note: Note, effects: Sequence[str]) -> Note:
    """The question, with what each of its answers would do to the result."""
    answers = tuple(answer._replace(effect=effect) for answer, effect in zip(note.answers, effects, strict=True))
    said = (Note(" If “{answer}”: {effect}.", answer=one.label, effect=one.effect) for one in answers if one.effect)
    return changed(note, answers=answers, values=note.values | {"effects": Note.join("", said)})


def as_assumed(note: Note) -> Note:
    """A question whose answers all come to much the same."""
    return assumption(
        "{asked} It hardly matters, and the answer is taken to be: {answer}.",
        asked=bare(note),
        answer=note.answers[0].label,
    )


def answer_in_words(answer: Answer, *, with_label: bool = True) -> Note:
    said = Note.join(" ", filter(None, [answer.effect, answer.in_use and Note("(taken for now)")]))
    return Note.join(": ", filter(None, [with_label and answer.label, said]))


def bare(note: Note) -> Note:
    """What is asked, for a place that lists the answers by itself."""
    return Note.join("", [note.values["file"], note.values["asked"]])
