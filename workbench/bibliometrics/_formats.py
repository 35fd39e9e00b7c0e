"""The three kinds of export, each turned into the same records."""

import csv
import io
import re
from collections.abc import Iterable, Iterator
from typing import Any

from workbench._text import InputError, term
from workbench.bibliometrics._countries import country
from workbench.bibliometrics._names import Name, parse, split_at_commas
from workbench.reading import plain

Record = dict[str, Any]

_WOS_TAGS = {
    "TI": "title", "AU": "authors", "PY": "year", "SO": "journal", "TC": "citations", "DI": "doi",
    "DE": "keywords", "ID": "index_keywords", "CR": "references", "C1": "addresses",
    "AF": "full_names", "OI": "orcids",
}  # fmt: skip
_SCOPUS_COLUMNS = {
    "title": "title", "authors": "authors", "year": "year", "source title": "journal", "cited by": "citations",
    "doi": "doi", "author keywords": "keywords", "index keywords": "index_keywords", "references": "references",
    "affiliations": "addresses", "author full names": "full_names", "author(s) id": "ids",
}  # fmt: skip
_BODY = re.compile(r"univ|institut|academ|cent(er|re|ro)|hospital|museu|agency|college", re.IGNORECASE)
# Up to the next semicolon that is not within a DOI, such as those that end in "3.0.CO;2-K".
_REFERENCE = re.compile(r"(?:10\.\d+/\S*[^\s;]|(?<=\.CO); 2\b|[^;])+", re.IGNORECASE)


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
        "{name} begins {first!r}, which is no export known here. From Web of Science, export as a plain text or "
        "tab-delimited file; from Scopus, as CSV.",
        name=name,
        first=first[:40],
    )


def _rows(name: str, text: str, delimiter: str, quoting: Any) -> Iterator[tuple[int, dict[str, str]]]:
    csv.field_size_limit(max(csv.field_size_limit(), len(text)))  # a list of references can be very long
    headings, *rows = (
        row for row in csv.reader(io.StringIO(text), delimiter=delimiter, quoting=quoting) if "".join(row).strip()
    )
    for place, row in enumerate(rows, start=1):
        if "".join(row[len(headings) :]).strip():
            raise InputError(
                "Record {place} of {name} has more cells than there are headings. Export it again.",
                place=place,
                name=name,
            )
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
                _WOS_TAGS.get(key): ("; " if key in ("AU", "AF", "CR", "C1") else " ").join(parts)
                for key, parts in fields.items()
            }
            fields = {}
        else:
            fields.setdefault(tag, []).append(line[3:].strip())
    if "PT" in fields:
        raise InputError("{name} ends in the middle of a record. Export it again.", name=name)


def _distinct(items: Iterable[str]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(filter(None, (" ".join(item.split()) for item in items))))


def _authors(short: str, full: str, ids: str, orcids: str, scopus: bool) -> tuple[Name, ...]:
    """Each author, with the given names and the identifier that the export holds."""
    # Older Scopus files part authors with commas.
    listed = split_at_commas(short) if scopus and ";" not in short else short.split(";")
    names = [parse(one) for one in listed if one.strip() and not one.strip().startswith("[")]
    full_names = [parse(re.sub(r"\(\d+\)", "", one)) for one in full.split(";") if one.strip()]
    if len(full_names) == len(names):
        names = [
            name._replace(given=whole.given, suffix=name.suffix or whole.suffix)
            for name, whole in zip(names, full_names, strict=True)
        ]
    numbers = re.findall(r"\d+", ids) or re.findall(r"\((\d+)\)", full)
    if len(numbers) == len(names):
        names = [name._replace(identifier=("Scopus", number)) for name, number in zip(names, numbers, strict=True)]
    for owner, orcid in re.findall(r"([^;]+)/([\dX-]{19})", orcids):  # only some authors have one, in any order
        places = [place for place, name in enumerate(names) if _outline(name) == _outline(parse(owner))]
        if len(places) == 1:
            names[places[0]] = names[places[0]]._replace(identifier=("ORCID", orcid))
    return tuple(names)


def _outline(name: Name) -> str:
    return plain(f"{name.surname} {name.initials[:1]}")


def _record(name: str, place: int, fields: dict[Any, str], scopus: bool) -> Record:
    def text(key: str) -> str:
        return " ".join(fields.get(key, "").split())

    def count(key: str) -> int | None:
        if text(key) and not re.fullmatch(r"\d+([.,]0+)?", text(key)):
            raise InputError(
                "Record {place} of {name} has {value!r} as its {field}, which must be a whole number.",
                place=place,
                name=name,
                value=text(key)[:30],
                field=term(key),
            )
        return int(re.split("[.,]", text(key))[0]) if text(key) else None

    if "title" in fields and not text("title"):
        raise InputError(
            "Record {place} of {name} has no title, so it is not a paper. Delete it.", place=place, name=name
        )
    cited = text("references")
    by_year = scopus and re.search(r"\(\d{4}\)(;|$)", cited)  # newer files part a reference's authors with semicolons
    references = _distinct(re.split(r"(?<=\d{4}\));", cited) if by_year else _REFERENCE.findall(cited))
    addresses = [
        [part.strip(" .") for part in one.split(",")]
        for one in _distinct(re.sub(r"\[.*?\]", "", text("addresses")).split(";"))
    ]
    return {
        "title": text("title"),
        "authors": _authors(text("authors"), text("full_names"), text("ids"), text("orcids"), scopus),
        "year": count("year"),
        "journal": text("journal"),
        "citations": count("citations") or (0 if scopus and "citations" in fields else count("citations")),
        "doi": re.sub(r"^https?://(dx\.)?doi\.org/", "", text("doi").lower()),
        "keywords": _distinct(f"{text('keywords')};{text('index_keywords')}".lower().split(";")),
        "references": _distinct(reference.split(", DOI ")[0] for reference in references),
        "cited_authors": _distinct(_first_author(reference, scopus) for reference in references),
        "institutions": _distinct(_institution(parts) if scopus else parts[0] for parts in addresses),
        "countries": _distinct(country(parts[-1]) for parts in addresses if len(parts) > 1),
    }


def _first_author(reference: str, scopus: bool) -> str:
    first, *_ = split_at_commas(",".join(reference.partition(";")[0].split(",")[:4])) or [""]
    if not scopus and (before_year := re.match(r"([^,]+, [^,\d]+), \d{4}\b", reference)):
        first = before_year[1]
    name = parse(first)
    anonymous = re.match(r"[\d\[*]", first)
    # Without initials it is a title in Scopus, and in Web of Science a body such as FAO.
    return "" if anonymous or (scopus and not name.initials) else str(name)


def _institution(parts: list[str]) -> str:
    """Scopus puts the department first, and the body it belongs to after."""
    universities = [part for part in parts if "univ" in part.lower()]
    return (universities or [part for part in parts if _BODY.search(part)] or parts[:1])[-1]
