"""The formulas. Each takes the traits that its arguments name."""

import re
from collections.abc import Callable
from functools import cache
from inspect import signature
from math import exp, expm1, log, nan
from typing import NamedTuple

from scipy.optimize import brentq

from workbench._text import Note
from workbench._text.labels import LABELS

# How far a formula was verified: against FSA, TropFishR, fishmethods, FLife or Maunder et al. (2023).
CHECKED, CORRECTED, UNCHECKED = Note("checked"), Note("corrected"), Note("as printed, unchecked")
ONE_SOURCE, DISPUTED = Note("checked against one source"), Note("sources differ")
CORRECTED_ONCE = Note("corrected from one source")


class Estimator(NamedTuple):
    name: str
    source: str
    equation: int | None  # in Campos (2021), Appendix A
    family: str
    standing: str
    formula: str
    function: Callable[..., float]
    kind: str = "M"
    made_for: str = ""  # a group of fishes

    @property
    def needs(self) -> list[str]:
        return list(_parameters(self.function))


@cache  # every draw of M asks again
def _parameters(function: Callable[..., float]) -> tuple[str, ...]:
    return tuple(signature(function).parameters)


def _chen_watanabe(k: float, t0: float, age: float) -> float:
    if t0 >= 0:
        return nan
    senescence = t0 - log(-expm1(k * t0)) / k
    if age <= senescence:
        return k / -expm1(-k * (age - t0))
    past = k * (age - senescence)
    return k / (1 - exp(-k * (senescence - t0)) * (1 - past + past**2 / 2))


def _kenchington(max_age: float, t_c: float, sample_size: float) -> float:
    return brentq(lambda Z: log(1 - 2 * sample_size * expm1(-Z)) / Z + t_c - max_age, 1e-9, 1e3)


def _age_at_95_percent(k: float, t0: float) -> float:
    return t0 - log(0.05) / k


# fmt: off
ESTIMATORS = (
    Estimator("tanaka_1960", "Tanaka (1960)", 1, "longevity", CHECKED, "−ln(P)/tmax",
              lambda max_age, surviving_share: -log(surviving_share) / max_age),
    Estimator("bayliff_1967", "Bayliff (1967)", 2, "longevity", UNCHECKED, "6.384/tmax",
              lambda max_age: 6.384 / max_age, "Z", Note("anchovies")),
    Estimator("ursin_1967", "Ursin (1967)", 3, "size", UNCHECKED, "W^(−1/3)", lambda weight: weight ** (-1 / 3)),
    Estimator("alverson_carney_1975", Note("Alverson and Carney (1975)"), 4, "longevity", CHECKED,
              "3k/(exp(0.38·k·tmax) − 1)", lambda k, max_age: 3 * k / expm1(0.38 * k * max_age)),
    Estimator("sekharan_1975", "Sekharan (1975)", 5, "longevity", CHECKED, "4.6/tmax", lambda max_age: 4.6 / max_age),
    Estimator("rikhter_efanov_1976_growth", Note("Rikhter and Efanov (1976)"), 6, "maturity", CORRECTED,
              "b·k/(exp(k·(tm − t0)) − 1)",
              lambda weight_b, k, maturity_age, t0: weight_b * k / expm1(k * (maturity_age - t0))),
    Estimator("rikhter_efanov_1976", Note("Rikhter and Efanov (1976)"), 7, "maturity", CHECKED, "1.521/tm^0.72 − 0.155",
              lambda maturity_age: 1.521 / maturity_age**0.72 - 0.155),
    Estimator("pauly_1980_length", "Pauly (1980)", 8, "growth", CHECKED, "10^−0.0066·L∞^−0.279·k^0.6543·T^0.4634",
              lambda l_inf, k, temperature: 10**-0.0066 * l_inf**-0.279 * k**0.6543 * temperature**0.4634),
    Estimator("pauly_1980_weight", "Pauly (1980)", 8, "growth", CORRECTED, "10^−0.2107·W∞^−0.0824·k^0.6757·T^0.4627",
              lambda w_inf, k, temperature: 10**-0.2107 * w_inf**-0.0824 * k**0.6757 * temperature**0.4627),
    Estimator("hoenig_1983_geometric", "Hoenig (1983)", 9, "longevity", CHECKED, "6.99·tmax^−1.22",
              lambda max_age: 6.99 * max_age**-1.22, "Z"),
    Estimator("alagaraja_1984", "Alagaraja (1984)", 10, "growth", UNCHECKED, Note("3/t, with t the age at 95% of L∞"),
              lambda k, t0: 3 / _age_at_95_percent(k, t0)),
    Estimator("peterson_wroblewski_1984", Note("Peterson and Wroblewski (1984)"), 11, "size", CHECKED, "1.28·W^−0.25",
              lambda weight: 1.28 * weight**-0.25),
    Estimator("peterson_wroblewski_1984_dry", Note("Peterson and Wroblewski (1984)"), 11, "size", CHECKED,
              Note("1.92·(dry W)^−0.25"), lambda dry_weight: 1.92 * dry_weight**-0.25),
    Estimator("roff_1984", "Roff (1984)", 12, "maturity", CHECKED, "3k/(exp(k·tm) − 1)",
              lambda k, maturity_age: 3 * k / expm1(k * maturity_age)),
    Estimator("roff_1984_simple", "Roff (1984)", 12, "maturity", UNCHECKED, Note("3/tm, the limit for small k"),
              lambda maturity_age: 3 / maturity_age),
    Estimator("roff_1984_length", "Roff (1984)", 13, "maturity", CORRECTED, "3k·L∞·(1 − Lm/L∞)/Lm",
              lambda k, l_inf, maturity_length: 3 * k * l_inf * (1 - maturity_length / l_inf) / maturity_length),
    Estimator("ralston_1987", "Ralston (1987)", 14, "growth", CORRECTED, "−0.0666 + 2.52k",
              lambda k: -0.0666 + 2.52 * k, made_for=Note("snappers and groupers")),
    Estimator("chen_watanabe_1989", Note("Chen and Watanabe (1989)"), 15, "size", CORRECTED,
              Note("k/(1 − exp(−k·(t − t0))), then senescence; needs t0 < 0"), _chen_watanabe),
    Estimator("charnov_berrigan_1990", Note("Charnov and Berrigan (1990)"), 16, "maturity", DISPUTED,
              Note("2.2/tm; Maunder et al. (2023) have 2/tm"), lambda maturity_age: 2.2 / maturity_age),
    Estimator("djabali_1994_length", "Djabali (1994)", 17, "growth", CORRECTED_ONCE,
              "1.0661·L∞^−0.1172·k^0.5092", lambda l_inf, k: 1.0661 * l_inf**-0.1172 * k**0.5092),
    Estimator("djabali_1994_weight", "Djabali (1994)", 17, "growth", UNCHECKED, "10^−0.0656·W∞^−0.0302·k^0.528",
              lambda w_inf, k: 10**-0.0656 * w_inf**-0.0302 * k**0.528),
    Estimator("jensen_1996_maturity", "Jensen (1996)", 18, "maturity", CHECKED, "1.65/tm",
              lambda maturity_age: 1.65 / maturity_age),
    Estimator("jensen_1996_growth", "Jensen (1996)", 19, "growth", CHECKED, "1.5k", lambda k: 1.5 * k),
    Estimator("lorenzen_1996", "Lorenzen (1996)", 20, "size", CHECKED, "3·W^−0.288", lambda weight: 3 * weight**-0.288),
    Estimator("cubillos_1999", "Cubillos et al. (1999)", 21, "growth", CHECKED, "4.31·(t0 − ln(0.05)/k)^−1.01",
              lambda k, t0: 4.31 * _age_at_95_percent(k, t0) ** -1.01),
    Estimator("groeneveld_2000", "Groeneveld (2000)", 22, "maturity", CORRECTED,
              Note("k·(3L∞/Lm − 3), equal to eq. 13"),
              lambda k, l_inf, maturity_length: k * (3 * l_inf / maturity_length - 3)),
    Estimator("frisk_2001", "Frisk et al. (2001)", 23, "growth", CORRECTED_ONCE, "exp(−0.83)·k^0.42",
              lambda k: exp(-0.83) * k**0.42, made_for=Note("sharks and rays")),
    Estimator("jensen_2001", "Jensen (2001)", 24, "growth", UNCHECKED, "k^0.66·T^0.45",
              lambda k, temperature: k**0.66 * temperature**0.45),
    Estimator("zhang_megrey_2006_pelagic", Note("Zhang and Megrey (2006)"), 25, "longevity", CORRECTED,
              "b·k/(exp(k·(0.302·tmax − t0)) − 1)",
              lambda weight_b, k, max_age, t0: weight_b * k / expm1(k * (0.302 * max_age - t0)),
              made_for=Note("pelagic fishes")),
    Estimator("zhang_megrey_2006_demersal", Note("Zhang and Megrey (2006)"), 25, "longevity", CORRECTED,
              "b·k/(exp(k·(0.44·tmax − t0)) − 1)",
              lambda weight_b, k, max_age, t0: weight_b * k / expm1(k * (0.44 * max_age - t0)),
              made_for=Note("demersal fishes")),
    Estimator("griffiths_harrod_2007", Note("Griffiths and Harrod (2007)"), 26, "growth", ONE_SOURCE,
              "1.406·W∞^−0.096·k^0.78", lambda w_inf, k: 1.406 * w_inf**-0.096 * k**0.78),
    Estimator("jennings_dulvy_2008", Note("Jennings and Dulvy (2008)"), 27, "size", UNCHECKED,
              "W^−0.25·exp(26.25 − 6960/(T + 273))",
              lambda weight, temperature: weight**-0.25 * exp(26.25 - 6960 / (temperature + 273))),
    Estimator("gislason_2010", "Gislason et al. (2010)", 28, "size", CORRECTED, "exp(0.55)·L^−1.61·L∞^1.44·k",
              lambda length, l_inf, k: exp(0.55) * length**-1.61 * l_inf**1.44 * k),
    Estimator("charnov_2013", "Charnov et al. (2013)", 29, "size", CHECKED, "k·(L/L∞)^−1.5",
              lambda length, l_inf, k: k * (length / l_inf) ** -1.5),
    Estimator("kenchington_2013", "Kenchington (2013)", 30, "longevity", UNCHECKED,
              Note("the Z for which tmax = ln(2n·(1 − exp(−Z)) + 1)/Z + tc"), _kenchington, "Z"),
    Estimator("hoenig_1983_fish", "Hoenig (1983)", None, "longevity", CHECKED, "exp(1.46)·tmax^−1.01",
              lambda max_age: exp(1.46) * max_age**-1.01, "Z"),
    Estimator("hoenig_1983_all_taxa", "Hoenig (1983)", None, "longevity", CHECKED, "exp(1.44)·tmax^−0.982",
              lambda max_age: exp(1.44) * max_age**-0.982, "Z"),
    Estimator("hewitt_hoenig_2005", Note("Hewitt and Hoenig (2005)"), None, "longevity", CHECKED, "4.22/tmax",
              lambda max_age: 4.22 / max_age),
    Estimator("then_2015_longevity", "Then et al. (2015)", None, "longevity", CHECKED, "4.899·tmax^−0.916",
              lambda max_age: 4.899 * max_age**-0.916),
    Estimator("then_2015_growth", "Then et al. (2015)", None, "growth", CHECKED, "4.118·k^0.73·L∞^−0.33",
              lambda k, l_inf: 4.118 * k**0.73 * l_inf**-0.33),
    Estimator("hamel_2015", "Hamel (2015)", None, "gonads", CHECKED, "1.817·GSI", lambda gsi: 1.817 * gsi),
    Estimator("hamel_cope_2022_longevity", Note("Hamel and Cope (2022)"), None, "longevity", CHECKED,
              Note("5.40/tmax, with a log-sd of 0.31"), lambda max_age: 5.40 / max_age),
    Estimator("hamel_cope_2022_growth", Note("Hamel and Cope (2022)"), None, "growth", CHECKED,
              Note("1.55k, with a log-sd of 0.85"), lambda k: 1.55 * k),
)
# fmt: on


def _label(estimator: Estimator) -> str:
    """The source, and whatever follows the year in the name: "Hoenig (1983), all taxa"."""
    variant = re.split(r"\d{4}", estimator.name, maxsplit=1)[-1].replace("_", " ").strip()
    return f"{estimator.source}, {variant}" if variant else estimator.source


LABELS.update({estimator.name: _label(estimator) for estimator in ESTIMATORS})

# By Maunder et al. (2023).
RECOMMENDED = ("hamel_cope_2022_longevity", "hamel_cope_2022_growth", "then_2015_growth")
