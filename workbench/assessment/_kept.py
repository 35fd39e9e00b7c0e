"""What a user has said of a stock: the questions that are still open, their answers, and its file."""

from collections.abc import Callable, Mapping, Sequence
from functools import cached_property, partial
from pathlib import Path
from typing import Any, Self, cast

from workbench import reading
from workbench._text import InputError, Note
from workbench.assessment._choices import arguments_of, changed_files, with_options
from workbench.assessment._effects import Weighed, weighed
from workbench.assessment._fitted import Fitted
from workbench.assessment._saving import save_stock
from workbench.assessment._settings import Settings
from workbench.assessment._stock_file import read_stock

NO_VERDICT = Note(
    "No verdict is given while a question is open whose answer could reverse it. The questions stand above the first "
    "step."
)


class Kept(Fitted):
    """The part of `Assessment` that asks, saves and loads."""

    _changed: Sequence[str] = ()
    settings: Mapping[str, Any] = {}

    @property
    def _settings(self) -> Settings:
        return Settings(**self.settings)

    @property
    def files(self) -> list[str]:
        """The paths of those of its tables that are files."""
        return [key for place, table in enumerate(self._tables) if isinstance(key := reading.key_of(table, place), str)]

    @cached_property
    def _weighed(self) -> list[Weighed]:
        asked = dict.fromkeys(question for one in self.descriptions for question in one.questions)
        in_order = sorted(asked, key=lambda question: question.argument != "units")  # the others' effects rest on it
        return [weighed(question, self, partial(self.answered, question)) for question in in_order]

    @property
    def questions(self) -> list[Note]:
        """What only the user can settle about the tables, and would move a result by over 3% or shows odd fish.

        Each is a `Note` that names an ``argument``, its ``options``, and what each would do. See `answered`.
        """
        return [cast(Note, self._reword(one.question)) for one in self._weighed if one.matters]

    def require_answers(self) -> None:
        """Raise an `InputError` while one of the `questions` is open whose answer could reverse a verdict.

        >>> from workbench import fitting
        >>> from workbench.assessment import Assessment
        >>> Assessment(fitting.simulated_sample()).require_answers()
        """
        if any(one.is_decisive for one in self._weighed):
            raise InputError(NO_VERDICT)

    def answered(self, question: Note, option: Any) -> Self:
        """This stock read again, with one of a question's ``options``, or another value of its ``argument``.

        >>> from workbench.assessment import Assessment
        >>> stock = Assessment({"length": [20, 25, 30, 35], "number": [12, 30, 9, 2]})
        >>> (question,) = stock.questions
        >>> question.argument, question.options
        ('length_marks', ('lower', 'middle'))
        >>> stock.answered(question, "middle").questions
        []
        """
        arguments, answer = dict(self._arguments), {str(question.argument): option}
        typed, own = arguments.pop("typed"), reading.options_by_table(self._tables, arguments.pop("files"), arguments)
        files = {reading.key_of(table, place): own[place] for place, table in enumerate(self._tables)}
        if question.file is None:
            shared = {name: arguments.pop(name) for name in reading.OPTIONS if name in arguments}
            arguments |= with_options(shared, answer)
        else:
            files[question.file] = with_options(files[question.file], answer)
        stock = type(self)(self._tables, files=files, **arguments, **typed)
        stock.settings, stock._changed = self.settings, self._changed
        return stock

    def save(self, path: str | Path, **settings: Any) -> Path:
        """Write a stock file: the data files, how each is read, the group, the typed traits and the ``settings``.

        Those are the advice's, named and given as the command's flags are, as in ``temperature=27, min_spr=35``. A
        table that is only in memory is written beside the file. An earlier stock file keeps only its comments.

        >>> from workbench import fitting
        >>> from workbench.assessment import Assessment
        >>> Assessment(fitting.simulated_sample(), M=0.3).save("catfish.toml", temperature=27).name
        'catfish.toml'
        """
        save_stock(Path(path), self._tables, self._arguments, {**self.settings, **settings})
        return Path(path)

    @classmethod
    def load(cls, path: str | Path) -> Self:
        """The stock that a file describes, with a warning for any data file that has changed. No code is run.

        `advise` then takes the file's settings, where it is given no others.

        >>> from workbench.assessment import Assessment
        >>> _ = Assessment(l_inf=100, k=0.22).save("catfish.toml", temperature=27)
        >>> stock = Assessment.load("catfish.toml")
        >>> stock.traits["k"], stock.settings
        (0.22, {'temperature': 27.0})
        """
        return cls._from_choices(read_stock(path), None, None)

    @classmethod
    def _from_choices(cls, choices: Mapping[str, Any], reword: Callable[[str], str] | None, table: Any) -> Self:
        try:
            changed = list(map(reword or str, changed_files(choices).values()))
            stock = cls(choices.get("more") or table, audience=reword, **arguments_of(choices))
        except InputError as error:
            raise InputError((reword or str)(error.note)) from None
        stock.settings, stock._changed = dict(choices.get("advice", {})), changed
        return stock
