"""A whole assessment as one page, which opens with a summary for a manager."""

import base64
from collections.abc import Callable, Mapping
from dataclasses import replace
from html import escape
from pathlib import Path
from typing import Any

from workbench import figures, management, reading, report
from workbench._text import InputError, Note, as_html, changed, translated
from workbench.assessment import Assessment, Settings, in_words
from workbench.cli._assess_flags import flags_for, reword
from workbench.figures import assessment as steps


def write(stock: Assessment, choices: Mapping[str, Any], first: Path, out: Path) -> Path:
    """The page is named after the ``first`` file."""
    settings, files = Settings(**stock.settings), choices.get("more", [])
    temperature, first_capture = settings.temperature, settings.first_capture / 100
    sections = [
        _step(Note("Data and fits"), (2, 3), steps.fits, stock),
        _step(Note("Natural mortality"), (1, 1), steps.natural_mortality, stock, temperature),
        _step(Note("Yield per recruit"), (1, 2), steps.per_recruit, stock, temperature, first_capture),
        _step(Note("A check from the lengths"), (1, 3), steps.length_check, stock, temperature),
    ]
    try:
        advice = replace(stock.advise(**settings.wishes()), questions=())  # they have a part of their own
    except InputError as error:
        parts = _without_advice(stock, error.note).items()
        summary = "".join(
            f"<p><strong>{_text(management.HEADINGS[name])}.</strong> {_text(text)}</p>" for name, text in parts
        )
    else:
        summary = advice._repr_html_()
        if not advice.is_withheld:
            summary = _with_second_opinion(advice, stock, temperature, steps.rules_to_compare(advice))._repr_html_()
            sections += [
                _step(Note("Status and rules"), (2, 2), lambda axes: steps.advice(axes, advice)[:1]),
                _step(Note("The years ahead"), (1, 3), steps.future, advice),
                _step(
                    Note("A second opinion"),
                    (1, 3),
                    steps.second_opinion,
                    stock,
                    temperature,
                    steps.rules_to_compare(advice),
                ),
            ]
    read_as = Note("How the files were read: {choices}.", choices=in_words(choices))
    opening = [_questions(stock, len(files) > 1), "<h2>" + as_html(Note("Summary")) + "</h2>", summary]
    return report.write_page(
        f"{first.stem}-assessment",
        out,
        title=translated(Note("Assessment of {name}", name=first.stem)),
        body="".join([*opening, *sections, f"<p><small>{as_html(read_as)}</small></p>"]),
        files=list(dict.fromkeys([str(first), *files])),
        seeds=[settings.seed],
    )


def _questions(stock: Assessment, has_others: bool) -> str:
    parts = []
    for question in stock.questions:
        named = changed(question, file=question.file and Path(question.file).name)  # a page is made to be handed on
        answers = (
            f"<li>{as_html(reading.answer_in_words(answer))}<br>"
            f"<code>{escape(flags_for(named, answer.value, has_others=has_others))}</code></li>"
            for answer in question.answers
        )
        parts.append(f"<p><strong>{_text(reading.bare(question))}</strong></p><ul>{''.join(answers)}</ul>")
    how = as_html(Note("To answer one, run the command again with the flag under your answer."))
    heading = as_html(Note("Open questions"))
    return f"<h2>{heading}</h2>{''.join(parts)}<p>{how}</p>" if parts else ""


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
    notes = [note for note in stock.notes if note not in warnings and getattr(note, "level", "") != "question"]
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
