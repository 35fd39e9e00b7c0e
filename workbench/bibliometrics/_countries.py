"""One name for each country, however an export spells it."""

import re
from functools import cache

from babel import Locale

from workbench.reading import plain

# By ISO code, the spellings of Web of Science, Scopus and older records that Babel lacks. The first is the one shown.
_SPELLINGS = {
    "AE": "United Arab Emirates; U Arab Emirates; UAE",
    "AG": "Antigua and Barbuda; Antigua & Barbu",
    "BA": "Bosnia and Herzegovina; Bosnia & Herceg",
    "BN": "Brunei; Brunei Darussalam",
    "BO": "Bolivia; Plurinational State of Bolivia",
    "BY": "Belarus; Byelarus",
    "CD": "Democratic Republic of the Congo; Dem Rep Congo; DR Congo; Zaire",
    "CF": "Central African Republic; Cent Afr Republ",
    "CG": "Republic of the Congo; Congo",
    "CI": "Côte d'Ivoire; Cote Ivoire; Ivory Coast",
    "CN": "China; Peoples R China; PR China; People's Republic of China",
    "CV": "Cape Verde; Cabo Verde",
    "CZ": "Czechia; Czech Republic",
    "DE": "Germany; Fed Rep Ger; Ger Dem Rep; West Germany",
    "FK": "Falkland Islands; Falkland Islands (Malvinas)",
    "FM": "Micronesia; Federated States of Micronesia",
    "GB": "United Kingdom; UK; Great Britain; England; Scotland; Wales; North Ireland; Northern Ireland",
    "GE": "Georgia; Rep of Georgia",
    "GQ": "Equatorial Guinea; Equat Guinea",
    "HK": "Hong Kong",
    "IR": "Iran; Islamic Republic of Iran",
    "KN": "Saint Kitts and Nevis; St Kitts & Nevi",
    "KP": "North Korea; Democratic People's Republic of Korea",
    "KR": "South Korea; Korea; Republic of Korea",
    "LA": "Laos; Lao People's Democratic Republic; Lao PDR",
    "LY": "Libya; Libyan Arab Jamahiriya",
    "MD": "Moldova; Republic of Moldova",
    "MK": "North Macedonia; Macedonia",
    "MM": "Myanmar; Burma",
    "MO": "Macao; Macau",
    "PG": "Papua New Guinea; Papua N Guinea",
    "PF": "French Polynesia; Fr Polynesia",
    "PS": "Palestine; State of Palestine",
    "RU": "Russia; Russian Federation",
    "ST": "São Tomé and Príncipe; Sao Tome & Prin",
    "SY": "Syria; Syrian Arab Republic",
    "SZ": "Eswatini; Swaziland",
    "TC": "Turks and Caicos Islands; Turks & Caicos",
    "TL": "Timor-Leste; East Timor",
    "TR": "Türkiye; Turkey",
    "TT": "Trinidad and Tobago; Trinid & Tobago",
    "TZ": "Tanzania; United Republic of Tanzania",
    "US": "United States; USA; United States of America",
    "VC": "Saint Vincent and the Grenadines; St Vincent",
    "VE": "Venezuela; Bolivarian Republic of Venezuela",
    "VG": "British Virgin Islands; British Virgin Isl; Virgin Islands (British)",
    "VI": "U.S. Virgin Islands; Virgin Islands (U.S.)",
}
_SHORT_WORDS = {"saint": "st", "republic": "rep", "islands": "island", "and": "", "of": "", "the": ""}


def _key(name: str) -> str:
    return "".join(_SHORT_WORDS.get(word, word) for word in re.findall(r"\w+", plain(name)))


@cache
def _names() -> dict[str, str]:
    shown = {**Locale("en").territories, **{code: names.split("; ")[0] for code, names in _SPELLINGS.items()}}
    spellings = [pair for language in ("de", "fr", "es", "pt", "en") for pair in Locale(language).territories.items()]
    spellings += [(code, name) for code, names in _SPELLINGS.items() for name in names.split("; ")]
    return {_key(name): shown[code] for code, name in spellings if code in shown}


def country(last_part: str) -> str:
    """The country that ends an address. One that is not known, such as the USSR, stays as written."""
    if known := _names().get(_key(last_part)):
        return known
    if last_part.endswith("USA") or re.fullmatch(r"[A-Z]{2}( \d{5}(-\d{4})?)?", last_part):  # a state, in old records
        return "United States"
    return last_part.title() if last_part.isupper() else last_part
