"""What a column's heading means, in English, Portuguese or Spanish, and in which unit."""

import re
from collections.abc import Iterable
from functools import lru_cache
from typing import Any, NamedTuple

from workbench._text import InputError, as_in
from workbench.reading._source import plain

# Where a table has two columns for one name, the group before the semicolon wins.
_HEADINGS = {
    "length": "length, total length, tl, len, size, comprimento, comprimento total, comp, comp total, compr, ct, lt, "
    "tamanho, longitud, longitud total, talla, largo, largo total; standard length, fork length, sl, fl, "
    "comprimento padrao, comprimento furcal, cp, cf, longitud estandar, longitud furcal, longitud horquilla",
    "mid_length": "mid length, midlength, ponto medio, comprimento medio da classe, marca de clase, punto medio",
    "weight": "weight, total weight, body weight, mean weight, wt, mass, peso, peso total, peso medio, pt, massa, masa",
    "age": "age, idade, edad, age class, age group, classe de idade, classe etaria, grupo de edad",
    "mature": "mature, maturity, maduro, madura, maturo, maturidade, maturacao, madurez",
    "sex": "sex, sexo",
    "species": "species, especie, especies",
    "date": "date, data, fecha, sampling date, data da coleta, data de coleta, data de captura, fecha de captura",
    "year": "year, ano, anio",
    "number": "number, count, frequency, freq, frequencia, frecuencia, contagem, quantidade, cantidad, "
    "numero de peixes, numero de individuos, number of fish, numero de peces",
    "catch": "catch, catches, captura, capturas; landings, desembarque, desembarques, producao",
    "effort": "effort, fishing effort, esforco, esforco de pesca, esfuerzo",
    "index": "cpue, cpue index, abundance index, indice de abundancia; index, indice",
    "temperature": "temperature, temp, water temperature, sst, temperatura, temperatura da agua, temperatura del agua",
    "price": "price, preco, precio",
    "F": "f, fishing mortality, mortalidade por pesca, mortalidad por pesca",
    "M": "m, natural mortality, mortalidade natural, mortalidad natural",
    "k": "k, growth rate, taxa de crescimento, tasa de crecimiento",
    "l_inf": "l inf, linf, l∞, loo, asymptotic length, comprimento assintotico, longitud asintotica",
    "w_inf": "w inf, winf, w∞, asymptotic weight, peso assintotico",
    "maturity_length": "maturity length; l mat, lmat, lm, l50, comprimento de maturacao",
    "maturity_age": "maturity age; t mat, tmat, tm, t50, idade de maturacao",
    "max_age": "max age; t max, tmax, maximum age, longevity, idade maxima, longevidade, edad maxima",
    "t0": "t0",
}
_MEANINGS = {
    heading.strip(): (name, rank)
    for name, groups in _HEADINGS.items()
    for rank, group in enumerate(groups.split(";"))
    for heading in group.split(",")
}


def _units(factors: dict[str, float]) -> dict[str, float]:
    return {unit: factor for spellings, factor in factors.items() for unit in spellings.split()}


_CM = _units({"cm centimetros centimetres centimeters centimetri zentimeter": 1,
              "mm milimetros millimetres millimeters millimetri millimeter": 0.1,
              "m metros metres meters": 100, "in inch inches pol polegadas pulgadas": 2.54})  # fmt: skip
_GRAMS = _units(
    {
        "g gr gramas gramos grams": 1,
        "kg quilos kilos kilograms quilogramas": 1000,
        "mg": 0.001,
        "lb lbs pounds libras": 453.59237,
        "oz ounces": 28.349523125,
    }
)
_YEARS = _units(
    {
        "years year yr yrs y anos ano a ans jahre anni": 1,
        "months month mo mon mos mth mths meses mes mois monate mesi": 1 / 12,
        "weeks week wk wks semanas semana semaines wochen": 7 / 365.25,
        "days day dias dia d jours tage giorni": 1 / 365.25,
    }
)
_COUNTS = _units({"n no ind individuos individuals number numbers numero fish peixes peces": 1})
_TONNES = _units(
    {"t ton tons tonnes toneladas mt": 1, "kt": 1000, "kg quilos kilos": 0.001, "g": 1e-6, "lb lbs": 0.00045359237}
)
UNITS = {
    **dict.fromkeys(("length", "mid_length", "l_inf", "maturity_length"), _CM),
    **dict.fromkeys(("weight", "w_inf"), _GRAMS),
    **dict.fromkeys(("age", "max_age", "maturity_age", "t0"), _YEARS),
    "catch": _TONNES | _COUNTS,
    "temperature": _units({"c oc celsius f of fahrenheit k kelvin": 1}),
    "mature": {"%": 0.01},
}
"""By column, what each unit is multiplied by to give cm, grams, years or tonnes."""

CATCH_WEIGHTS = frozenset(_TONNES)
ANY_UNIT = {unit for units in UNITS.values() for unit in units}
_IDLE_WORDS = (
    r"\b((do|dos|del|de|of|of the) )?(peixes?|pez|peces|fish|individuos?|exemplar|ejemplar|specimen|animal)\b"
    r"|\b(body|corporal|do corpo|mean|average|medio|promedio|estimated|estimada|at capture|sexual)\b"
    r"|^(classes?|clases?) de\b|(?<=length )class(es)?\b"
)
_STAGE = (
    r"^((estadio|estagio|estado)( gonadal| de (maturacao|maturidade|madurez)( gonadal)?)"
    r"|estadio|emg|(gonad|maturity) stage)$"
)
_ENGLISH = re.compile(r"length|weight|age\b|date|year|catch|species|mature|sex\b")


class Heading(NamedTuple):
    text: str
    name: str
    known: bool = False
    rank: int = 0
    unit: str = ""  # all that follows the name


def with_kilotonnes(text: str) -> str:
    """As `plain`, with "kt" for the likes of "mil toneladas" and "'000 t"."""
    thousand = r"\b(mil|milhares de|miles de|thousands?( of)?)|(x ?)?(\b1[., ]?|'|\b)000s?|\b10\^?3"
    return re.sub(rf"({thousand}) ?(t|mt|tons?|tonnes|toneladas)\b", " kt", plain(text))


@lru_cache(4096)
def heading(text: str) -> Heading:
    words = re.findall(r"[^\W_]+∞?|%", with_kilotonnes(text))
    bare = len(re.findall(r"[^\W_]+∞?|%", with_kilotonnes(re.split(r"[(\[]", text)[0])))
    for size in range(min(bare, 5), 0, -1):
        meaning, rest = _MEANINGS.get(" ".join(words[:size])), words[size:bare]
        units = UNITS.get(meaning[0], ANY_UNIT) if meaning else ()
        is_unit = all(word in units or word in ("in", "em", "en", "per", "por") for word in rest)
        if meaning and is_unit and (not rest or meaning[0] in (*UNITS, "price", "effort", "index")):
            return Heading(text, meaning[0], True, meaning[1], " ".join(words[size:]))
    name = " ".join(text.split()).casefold()
    return Heading(text, re.sub("^f[_ ]", "F_", name))


def unit_in(title: str, name: str) -> str:
    """The unit for this standard name that ends an unusual heading, or stands in its brackets. Empty if none does."""
    if name == "mature":
        return "%" if "%" in title else ""
    text = with_kilotonnes(re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", title))
    inside = " ".join(re.findall(r"[(\[]([^)\]]*)", text))
    words = re.findall(r"[a-z]+", text)
    candidates = [*re.findall(r"[a-z]+", inside), *(word for word in words[-1:] if words[1:] or len(word) > 1)]
    found = [word for word in candidates if word in UNITS.get(name, {}) and "/" not in inside]
    return found[-1] if found else ""


def loose_heading(text: str) -> Heading:
    """As `heading`, but passing over idle words, as in "Peso total do peixe (g)" or "% mature"."""
    words = re.sub(r"[._]", " ", plain(text))
    words = re.sub(r"^(%|percent|porcentagem)( de)? (\w+?)s?$", r"\3 (%)", words)
    words = re.sub(_STAGE, "maturity", words)
    return heading(re.sub(_IDLE_WORDS, " ", words))._replace(text=text)


def recognised_in(row: Iterable[Any]) -> int:
    """How many cells are known headings. A lone letter could be a sex."""
    return sum(isinstance(cell, str) and 1 < len(cell.strip()) < 80 and heading(cell).known for cell in row)


def in_english(headings: Iterable[Heading]) -> bool:
    return any(one.known and _ENGLISH.search(plain(one.text)) for one in headings)


def unit_of(one: Heading, units: dict[str, float]) -> str:
    """The one known unit in a heading; empty if it states none."""
    words = [word for word in one.unit.split() if word not in ("em", "en", "per", "por")]
    words = words[1:] if words[:1] == ["in"] and len(words) > 1 else words
    found = [word for word in words if word in units]
    others = [word for word in words if word not in units and word not in _MEANINGS]
    if one.name in ("mature", "price") or (len(set(found)) <= 1 and not others):
        return found[-1] if found else ""
    raise InputError(
        "The unit in the heading {text!r} is not known. State it{how}.",
        text=one.text,
        how=as_in(units={one.name: next(iter(units))}),
    )
