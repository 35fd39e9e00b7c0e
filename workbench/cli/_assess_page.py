"""A whole assessment as one page, which opens with a summary for a manager."""

import argparse
import base64
from collections.abc import Callable
from dataclasses import replace
from html import escape
from pathlib import Path
from typing import Any

from workbench import climate, figures, management, report
from workbench._base.checks import number, whole
from workbench._course.choices import assessed, in_words
from workbench._text import InputError, Note, as_html, changed, translated
from workbench.assessment import Assessment
from workbench.cli._assess_flags import choices_of, reword
from workbench.figures import assessment as steps


def write(flags: argparse.Namespace) -> Path:
    """A file that cannot be read, or a wrong flag, is an error. A step that the data cannot support is a sentence."""
    wishes, choices = _wishes(flags), choices_of(flags)
    stock = assessed(flags.files[0], choices, reword)
    temperature, first_capture = flags.temperature, number("--first-capture", flags.first_capture, 0, 95) / 100
    sections = [
        _step(Note("Data and fits"), (2, 3), steps.fits, stock),
        _step(Note("Natural mortality"), (1, 1), steps.natural_mortality, stock, temperature),
        _step(Note("Yield per recruit"), (1, 2), steps.per_recruit, stock, temperature, first_capture),
        _step(Note("A check from the lengths"), (1, 3), steps.length_check, stock, temperature),
    ]
    try:
        advice = stock.advise(**wishes)
    except InputError as error:
        parts = _without_advice(stock, error.note).items()
        summary = "".join(
            f"<p><strong>{_text(management.HEADINGS[name])}.</strong> {_text(text)}</p>" for name, text in parts
        )
    else:
        rules = _to_compare(advice)
        summary = _with_second_opinion(advice, stock, temperature, rules)._repr_html_()
        sections += [
            _step(Note("Status and rules"), (2, 2), lambda axes: steps.advice(axes, advice)[:1]),
            _step(Note("The years ahead"), (1, 3), steps.future, advice),
            _step(Note("A second opinion"), (1, 3), steps.second_opinion, stock, temperature, rules),
        ]
    read_as = Note("How the files were read: {choices}.", choices=in_words(choices))
    name = Path(flags.files[0]).stem
    return report.write_page(
        f"{name}-assessment",
        flags.out,
        title=translated(Note("Assessment of {name}", name=name)),
        body="".join(
            ["<h2>", as_html(Note("Summary")), "</h2>", summary, *sections, f"<p><small>{as_html(read_as)}</small></p>"]
        ),
        files=flags.files,
        seeds=[flags.seed],
    )


def _wishes(flags: argparse.Namespace) -> dict[str, Any]:
    """The arguments of `Assessment.advise`, checked now so that a slip is not taken for a lack of data."""

    def share(name: str, least: float = 0) -> float:
        return number(f"--{name.replace('_', '-')}", getattr(flags, name), least, 100) / 100

    climate.warming(flags.scenario)
    wishes = {
        "scenario": flags.scenario,
        "draws": whole("--draws", flags.draws, 20, 100_000),
        "seed": whole("--seed", flags.seed, 0),
        "probability": share("probability", 50),
        "conditions": management.Conditions(min_spr=share("min_spr"), max_shift=share("max_shift")),
        "release_mortality": share("release_mortality"),
        "prices": management.Prices(cost_share=share("cost")),
    }
    for name, low, high in (("temperature", 0.5, 45), ("steepness", 0.21, 1), ("heritability", 0, 1)):
        if getattr(flags, name) is not None:
            wishes[name] = number(f"--{name}", getattr(flags, name), low, high)
    return wishes


def _to_compare(advice: management.Advice) -> list[Any] | None:
    return [advice.rule, management.Rule(effort=0.5)] if advice.best not in (None, advice.present) else None


def _with_second_opinion(
    advice: management.Advice, stock: Assessment, temperature: Any, rules: Any
) -> management.Advice:
    try:
        agree = stock.second_opinion(rules, temperature=temperature).agree
    except InputError:
        return advice
    said = Note("A second model, of clones, agrees on the direction and rough size of the changes.")
    if not agree:
        said = Note(
            "A second model, of clones, gives other changes in catch or spawners: see the second opinion below."
        )
    return replace(advice, checks=(said,))


def _without_advice(stock: Assessment, reason: Note) -> dict[str, str]:
    warnings = stock.warnings
    notes = [note for note in stock.notes if note not in warnings]
    if "needs" in reason.values:
        reason = changed(reason, values=reason.values | {"needs": Note("Advice needs")})
    status = Note("The data cannot tell how hard the stock is fished.")
    if stock.Z:
        status += Note(
            " Total mortality Z, from fishing and other causes together, is about {Z:.2f} a year.", Z=stock.Z
        )
    return {
        "status": Note.join(dict.fromkeys([*stock.cautions, *warnings, status])),
        "advice": Note("These data are not enough for advice on effort or size limits."),
        "confidence": Note("Nothing below is advice by itself."),
        "next": reason,
        "assumed": Note.join(notes) or Note("Nothing beyond what each fit below states."),
    }


def _step(heading: str, grid: tuple[int, int], draw: Callable[..., tuple[Any, ...]], *arguments: Any) -> str:
    figure, axes = figures.new(*grid)
    try:
        sentence, *results = draw(axes, *arguments)
    except InputError as error:
        return f"<h2>{as_html(heading)}</h2><p>{_text(str(error))}</p>"
    source = f"data:image/png;base64,{base64.b64encode(figure.png()).decode()}"
    picture = f'<img src="{source}" alt="{escape(figure.describe())}">'
    details = "".join(result._repr_html_() for result in results)
    captioned = f'<figure class="panel">{picture}<figcaption>{_text(sentence)}</figcaption></figure>'
    return f"<h2>{as_html(heading)}</h2>{captioned}{details}"


def _text(text: str) -> str:
    return as_html(reword(text))
