"""Runs each notebook once, for all the tests, and ties the numbers in its text to computed ones."""

import ast
import re
import warnings
from contextlib import chdir, contextmanager, redirect_stdout
from functools import cache
from io import StringIO
from tempfile import TemporaryDirectory

import nbformat

from workbench import report
from workbench.panel import Panel

NUMBER = r"\d+(?:,\d{3})*(?:\.\d+)?"
CODE_BLOCK = r"(?s)```python\n(.*?)```"
ANSWER = r"(?s)<details><summary>Answer</summary>(.*?)</details>"
_PART = r"[A-Z]*\.?\d+(?:\.\d+)*"
_NOT_QUANTITIES = [
    CODE_BLOCK,
    r"\[\d[\d.–]*\. ",  # a link named after a chapter
    r"\]\([^)]*\)",  # a link's target
    r"(?<![\d.,])(?:1[89]|20)\d\d(?![\d,]\d|\.\d)",  # a year
    rf"(?i:tables?|figures?|eqs?\.|equations?|chapters?|sections?|examples?|§) ?{_PART}(?:(?:–|, | and | to ){_PART})*",
    r"_\{[^}]*\}|(?<=[A-Za-z])\d+(?:\.\d+)?",  # part of a name, as in L50 or F0.1
]


def plain(text):
    """Text as a test would type it: one kind of space and of minus, and no marks of emphasis or of formulas."""
    text = text.replace("−", "-").replace("{,}", ",").replace("\\%", "%")
    return " ".join(re.sub(r"[*$]", "", text).split())


class Lesson:
    """A notebook that has been run. ``lesson["name"]`` is one of its variables."""

    def __init__(self, path):
        self.path = path
        self.cells = nbformat.read(path, 4).cells
        self.text = "\n\n".join(cell.source for cell in self.cells if cell.cell_type == "markdown")
        self.variables, self.shown, self.checked, self.said = {"print": self._print}, [], set(), []
        with (
            TemporaryDirectory() as folder,
            chdir(folder),
            warnings.catch_warnings(),
            redirect_stdout(StringIO()) as out,
        ):
            warnings.simplefilter("error", RuntimeWarning)  # a student would see them
            warnings.simplefilter("error", UserWarning)
            for cell in self.cells:
                if cell.cell_type == "code":
                    self.shown.append(self._run(cell.source))
        self.printed = out.getvalue()
        self.panels = [output for output in self.shown if isinstance(output, Panel)]

    def _print(self, *values, **options):
        self.said += [value for value in values if isinstance(value, str)]
        print(*values, **options)

    def _run(self, source):
        """Run a cell, and return what it ends with."""
        *body, last = ast.parse(source).body
        if not isinstance(last, ast.Expr):
            return exec(compile(source, self.path.name, "exec"), self.variables)
        exec(compile(ast.Module(body, []), self.path.name, "exec"), self.variables)
        return eval(compile(ast.Expression(last.value), self.path.name, "eval"), self.variables)

    def __getitem__(self, name):
        return self.variables[name]

    def panel(self, name, preset=None, **settings):
        """The panel of that drawing function, as a reader has it after Reset, a preset and these moves."""
        (panel,) = (panel for panel in self.panels if panel.name == name)
        wanted = panel._defaults | (panel.presets[preset] if preset else {}) | settings
        if wanted != panel.settings:
            panel.set(**wanted)
        return panel

    def answer(self, number):
        """Run the code in an exercise's answer, as if in a new last cell, and return the variables."""
        exercise = re.split(r"(?m)^\*\*\d\.", self.text.partition("## Exercises")[2])[number]
        variables = dict(self.variables)
        with TemporaryDirectory() as folder, chdir(folder):
            for code in re.findall(CODE_BLOCK, re.search(ANSWER, exercise)[1]):
                exec(code, variables)
        return variables

    def says(self, *phrases):
        """Each phrase is in the text. Build it from computed values: ``says(f"falls to {catch:.1f} t")``."""
        for phrase in map(plain, phrases):
            whole = rf"(?<![\d.])(?<!\d,){re.escape(phrase)}(?![.,]?\d)"
            assert re.search(whole, plain(self.text)), f"{self.path.name} does not say: {phrase}"
            self.checked.update(re.findall(NUMBER, phrase))

    def given(self, *numbers):
        """Numbers that are not results: settings, and facts from the publication. Text, as in "60 0.5 100,000"."""
        self.checked.update(re.findall(NUMBER, " ".join(map(str, numbers))))

    def unchecked(self):
        """The text's numbers of more than one digit that neither `says` nor `given` has met."""
        text = self.text
        for pattern in _NOT_QUANTITIES:
            text = re.sub(pattern, " ", text)
        quoted = dict.fromkeys(re.findall(NUMBER, plain(text)))
        return [number for number in quoted if len(number) > 1 and number not in self.checked]


@cache
def _lesson_at(path):
    return Lesson(path)


def run(name_or_path):
    """The lesson, run at most once in this process."""
    return _lesson_at(report.find_notebook(name_or_path))


@contextmanager
def every_number_of(name):
    """Yield the lesson, and fail if the block leaves one of its numbers unchecked."""
    lesson = run(name)
    lesson.checked.clear()
    yield lesson
    assert not lesson.unchecked(), f"{lesson.path.name} quotes numbers that nothing checks: {lesson.unchecked()}"
