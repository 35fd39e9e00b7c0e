"""Simple signs of a stock's health in the lengths of its catch."""

from dataclasses import dataclass, field
from itertools import product
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from scipy.signal import find_peaks

from workbench._base.checks import number
from workbench._text import Note, assumption, card, term, warning
from workbench.biology import Floats
from workbench.lengths._reading import frequencies


class _Sign(NamedTuple):
    """A value, or its ratio to a reference, is good from ``good`` upward, and fair from ``fair``."""

    value: str
    reference: str | None
    good: float
    fair: float = np.inf


_SIGNS = {
    Note("Froese: share mature"): _Sign("mature", None, 0.9, 0.5),
    Note("Froese: share near Lopt"): _Sign("optimal", None, 0.9, 0.5),
    Note("Froese and ICES: share of mega-spawners"): _Sign("mega_spawners", None, 0.3, 0.2),
    Note("ICES, young fish: Lc/Lmat"): _Sign("l_c", "maturity_length", 1),
    Note("ICES, young fish: L25/Lmat"): _Sign("l_25", "maturity_length", 1),
    Note("ICES, large fish: Lmax5/L∞"): _Sign("l_max5", "l_inf", 0.8),
    Note("ICES, large fish: L95/L∞"): _Sign("l_95", "l_inf", 0.8),
    Note("ICES, best yield: Lmean/Lopt"): _Sign("l_mean", "l_opt", 0.9),
    Note("ICES, best yield: Lmaxy/Lopt"): _Sign("l_max_yield", "l_opt", 0.9),
    Note("ICES, fishing pressure: Lmean/L(F=M)"): _Sign("l_mean", "l_f_equals_m", 1),
}
_LAMPS = {"good": ("✓", "#009E73"), "fair": ("~", "#E69F00"), "poor": ("✗", "#D55E00")}


@dataclass(frozen=True, kw_only=True, eq=False)
class Indicators:
    """What `indicators` finds.

    ``values`` has a row per indicator and a column per year, and ``lights`` judges each as "good", "fair" or "poor".
    ``estimates`` has a row per year, with the lengths in cm and the shares that they are made from.
    """

    values: pd.DataFrame
    lights: pd.DataFrame
    estimates: pd.DataFrame = field(repr=False)
    notes: tuple[str, ...]

    def _repr_html_(self) -> str:
        table = self.values.map(lambda value: Note("{value:.2f}", value=value)).astype(object)
        for sign, year in product(*table.axes):
            light = self.lights.at[sign, year]
            table.at[sign, year] = Note.join([_LAMPS[light][0], term(light), table.at[sign, year]])
        table.insert(0, Note("good from"), [Note("{good:g}", good=sign.good) for sign in _SIGNS.values()])
        html = card(Note("Length indicators"), table, *self.notes, theirs=["columns"])
        for mark, colour in _LAMPS.values():
            html = html.replace(f"<td>{mark} ", f'<td style="background: {colour}44">{mark} ')
        return html


def indicators(
    samples: Any,
    *,
    l_inf: float,
    maturity_length: float,
    m_over_k: float = 1.5,
    weight_b: float = 3,
    l_c: float | None = None,
    **choices: Any,
) -> Indicators:
    """The indicators of Froese (2004) and of ICES for each year's catch, as traffic lights.

    ``l_c`` is the length at first capture: by default the first class with half as many fish as the first mode. The
    ``choices`` are those of `frequencies`.

    >>> from workbench import lengths
    >>> found = lengths.indicators(lengths.simulated_samples(), l_inf=50, maturity_length=28)
    >>> found.lights.loc["Froese: share mature"].item()
    'poor'
    """
    samples = frequencies(samples, **choices)
    l_inf, m_over_k = samples._checked_l_inf(l_inf), number("m_over_k", m_over_k, 0.1, 10)
    maturity_length = number("maturity_length", maturity_length, above=0, below=l_inf)
    weight_b, above_l_inf = number("weight_b", weight_b, 1, 6), samples._share_above(l_inf)
    mids, l_opt, rows = samples._mids, 3 * l_inf / (3 + m_over_k), {}
    fish = pd.Series(samples._measured.sum(axis=0)).groupby(samples._years).sum()
    for year in samples._years.unique():
        counts = samples.counts.loc[:, samples._years == year].sum(axis=1).to_numpy()
        shares = counts / counts.sum()
        first = _first_capture(mids, shares * fish[year]) if l_c is None else l_c
        first = number("l_c", first, high=mids[shares > 0].max(), above=0)
        running = np.cumsum(shares) + 1e-12
        largest = np.diff(np.maximum(running, 0.95), prepend=0.95)
        rows[year] = {
            "mature": shares[mids >= maturity_length].sum(),
            "optimal": shares[(mids >= 0.9 * l_opt) & (mids < 1.1 * l_opt)].sum(),
            "mega_spawners": shares[mids >= 1.1 * l_opt].sum(),
            "l_c": first,
            "l_25": mids[np.argmax(running >= 0.25)],
            "l_95": mids[np.argmax(running >= 0.95)],
            "l_mean": np.average(mids, weights=shares * (mids >= first)),
            "l_max5": np.average(mids, weights=largest),
            "l_max_yield": mids[np.argmax(shares * mids**weight_b)],
            "l_opt": l_opt,
            "l_f_equals_m": (2 * m_over_k * first + l_inf) / (2 * m_over_k + 1),
        }
    estimates = pd.DataFrame.from_dict(rows, orient="index").rename_axis("year")
    known = estimates.assign(l_inf=l_inf, maturity_length=maturity_length)
    values, lights = {}, {}
    for name, sign in _SIGNS.items():
        values[name] = known[sign.value] / (known[sign.reference] if sign.reference else 1)
        lights[name] = np.select([values[name] >= sign.good, values[name] >= sign.fair], ["good", "fair"], "poor")

    captures = Note.join(", ", (Note("{length:g}", length=length) for length in estimates["l_c"]))
    notes = [
        *samples.notes,
        Note(
            "With l_inf {l_inf:.4g} cm and M/K {m_over_k:.3g}, a cohort weighs most at Lopt = {l_opt:.3g} cm. Lmat is "
            "{maturity_length:.4g} cm.",
            l_inf=l_inf,
            m_over_k=m_over_k,
            l_opt=l_opt,
            maturity_length=maturity_length,
        ),
        Note(
            "Froese's aim for the first two shares is 1; the steps at 0.9 and 0.5 are this package's. Few "
            "mega-spawners are no fault where the gear or the law spares large fish. A strong young cohort looks like "
            "overfishing."
        ),
    ]
    if l_c is None:
        notes.append(
            assumption(
                "Lc, read from the first mode, is {captures} cm. Noise can make a false first mode.", captures=captures
            )
        )
    if above_l_inf > 0:
        notes.append(
            warning(
                "{percent:.2g}% of the fish exceed l_inf. If it is too low, the lights are too kind.",
                percent=100 * above_l_inf,
            )
        )
    if few := list(map(str, fish.index[fish < 100])):
        notes.append(
            warning("Under 100 fish stand for {few}, so those lights may be chance.", few=Note.join(", ", few))
        )
    return Indicators(
        values=pd.DataFrame(values).T.rename_axis(columns=None),
        lights=pd.DataFrame(lights, estimates.index).T.rename_axis(columns=None),
        estimates=estimates,
        notes=tuple(notes),
    )


def _first_capture(mids: Floats, counts: Floats) -> float:
    """A bump that chance could have made is not the first mode."""
    padded = np.pad(counts, 1)
    modes, _ = find_peaks(padded, height=0.1 * counts.max(), prominence=3 * np.sqrt(padded))
    height = padded[modes[0]] if len(modes) else counts.max()
    return float(mids[np.argmax(counts >= height / 2)])
