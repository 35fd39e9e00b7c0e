"""The three kinds of export, each turned into the same records."""

import csv
import io
import re
from collections.abc import Iterable, Iterator
from typing import Any

from workbench._checks import InputError
from workbench.reading._source import plain

Record = dict[str, Any]

_WOS_TAGS = {
    "TI": "title", "AU": "authors", "PY": "year", "SO": "journal", "TC": "citations", "DI": "doi",
    "DE": "keywords", "ID": "index_keywords", "CR": "references", "C1": "addresses",
}  # fmt: skip
_SCOPUS_COLUMNS = {
    "title": "title", "authors": "authors", "year": "year", "source title": "journal", "cited by": "citations",
    "doi": "doi", "author keywords": "keywords", "index keywords": "index_keywords", "references": "references",
    "affiliations": "addresses",
}  # fmt: skip
_COUNTRIES = {
    **dict.fromkeys(("England", "Scotland", "Wales", "North Ireland"), "United Kingdom"),
    "Peoples R China": "China",
    "Usa": "United States",
    "Brasil": "Brazil",
}
_BODY = re.compile(r"univ|institut|academ|cent(er|re|ro)|hospital|museu|agency|college", re.IGNORECASE)
_NAME = re.compile(r"(.+?),? ((?:[A-ZÀ-Þ][.\- ]*){1,5})")


def records_in(name: str, text: str) -> list[Record]:
    text = re.sub(r"^sep=.\n", "", text).lstrip()
    first = text.partition("\n")[0]
    headings = {plain(cell.strip('" ')) for cell in re.split("[,;\t]", first)}
    if "\t" in first and {"au", "ti"} <= headings:
        rows = _rows(name, text, "\t", csv.QUOTE_NONE)  # a title may open with a quotation mark that never closes
        return [
            _record(name, place, {_WOS_TAGS.get(tag.upper()): cell for tag, cell in row.items()}, False)
            for place, row in rows
        ]
    if re.match(r"(FN|VR|PT) ", first):
        return [_record(name, place, fields, False) for place, fields in enumerate(_tagged(name, text), start=1)]
    if {"title", "year"} <= headings:
        rows = _rows(name, text, max(",;\t", key=first.count), csv.QUOTE_MINIMAL)
        return [
            _record(name, place, {_SCOPUS_COLUMNS.get(key): cell for key, cell in row.items()}, True)
            for place, row in rows
        ]
    raise InputError(
        f"{name} begins {first[:40]!r}, which is no export known here. From Web of Science, export as a plain text or "
        "tab-delimited file; from Scopus, as CSV."
    )


def _rows(name: str, text: str, delimiter: str, quoting: Any) -> Iterator[tuple[int, dict[str, str]]]:
    csv.field_size_limit(max(csv.field_size_limit(), len(text)))  # a list of references can be very long
    headings, *rows = (
        row for row in csv.reader(io.StringIO(text), delimiter=delimiter, quoting=quoting) if "".join(row).strip()
    )
    for place, row in enumerate(rows, start=1):
        if "".join(row[len(headings) :]).strip():
            raise InputError(f"Record {place} of {name} has more cells than there are headings. Export it again.")
        cells = (_unquoted(cell) if quoting == csv.QUOTE_NONE else cell for cell in row)
        yield place, dict(zip((plain(_unquoted(heading)) for heading in headings), cells, strict=False))


def _unquoted(cell: str) -> str:
    """Without the quotes that a spreadsheet adds on saving."""
    return cell[1:-1].replace('""', '"') if re.fullmatch(r'"([^"]|"")*"', cell) else cell


def _tagged(name: str, text: str) -> Iterator[dict[Any, str]]:
    fields: dict[str, list[str]] = {}
    tag = ""
    for line in filter(str.strip, text.split("\n")):
        tag = line[:2].strip() or tag
        if tag == "ER":
            yield {
                _WOS_TAGS.get(key): ("; " if key in ("AU", "CR", "C1") else " ").join(parts)
                for key, parts in fields.items()
            }
            fields = {}
        else:
            fields.setdefault(tag, []).append(line[3:].strip())
    if "PT" in fields:
        raise InputError(f"{name} ends in the middle of a record. Export it again.")


def _distinct(items: Iterable[str]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(filter(None, (" ".join(item.split()) for item in items))))


def author(name: str) -> str:
    """Surname and initials in one form, whether given as "Pauly, D.", "Pauly D" or "PAULY D."."""
    parts = _NAME.fullmatch(name.strip())
    surname, initials = parts.groups() if parts else (name.strip(), "")
    return f"{surname.title() if surname.isupper() else surname} {re.sub('[. -]', '', initials)}".strip()


def _record(name: str, place: int, fields: dict[Any, str], scopus: bool) -> Record:
    def text(key: str) -> str:
        return " ".join(fields.get(key, "").split())

    def count(key: str) -> int | None:
        if text(key) and not re.fullmatch(r"\d+([.,]0+)?", text(key)):
            raise InputError(
                f"Record {place} of {name} has {text(key)[:30]!r} as its {key}, which must be a whole number."
            )
        return int(re.split("[.,]", text(key))[0]) if text(key) else None

    if "title" in fields and not text("title"):
        raise InputError(f"Record {place} of {name} has no title, so it is not a paper. Delete it.")
    # Older Scopus files part authors with commas; newer ones part a reference's authors with semicolons.
    names = re.split(r";|(?<=\.), " if scopus else ";", text("authors"))
    by_year = scopus and re.search(r"\(\d{4}\);", text("references"))
    references = _distinct(re.split(r"(?<=\d{4}\));" if by_year else ";", text("references")))
    addresses = [
        [part.strip(" .") for part in one.split(",")]
        for one in _distinct(re.sub(r"\[.*?\]", "", text("addresses")).split(";"))
    ]
    return {
        "title": text("title"),
        "authors": _distinct(author(one) for one in names if not one.strip().startswith("[")),
        "year": count("year"),
        "journal": text("journal"),
        "citations": count("citations") or (0 if scopus and "citations" in fields else count("citations")),
        "doi": re.sub(r"^https?://(dx\.)?doi\.org/", "", text("doi").lower()),
        "keywords": _distinct(f"{text('keywords')};{text('index_keywords')}".lower().split(";")),
        "references": _distinct(reference.split(", DOI ")[0] for reference in references),
        "cited_authors": _distinct(_first_author(reference, scopus) for reference in references),
        "institutions": _distinct(_institution(parts) if scopus else parts[0] for parts in addresses),
        "countries": _distinct(_country(parts[-1]) for parts in addresses if len(parts) > 1),
    }


def _first_author(reference: str, scopus: bool) -> str:
    first = (re.match(r"[^,;]+(, (?:[A-Z]\.-?)+(?=,))?", reference) or [""])[0]
    return author(first) if _NAME.fullmatch(first) or not (scopus or first.startswith(("[", "*"))) else ""


def _institution(parts: list[str]) -> str:
    """Scopus puts the department first, and the body it belongs to after."""
    universities = [part for part in parts if "univ" in part.lower()]
    return (universities or [part for part in parts if _BODY.search(part)] or parts[:1])[-1]


def _country(last_part: str) -> str:
    if last_part.endswith("USA") or re.fullmatch(r"[A-Z]{2}( \d{5}(-\d{4})?)?", last_part):  # a state, in old records
        return "United States"
    country = last_part.title() if last_part.isupper() else last_part
    return _COUNTRIES.get(country, country)
