"""A set of papers, and what can be counted in it."""

import re
from collections import Counter
from dataclasses import dataclass, field, replace
from typing import Any

import pandas as pd

from workbench._base.checks import one_of, whole
from workbench._text import InputError, Note, card, term
from workbench.bibliometrics._formats import Record, records_in
from workbench.bibliometrics._names import labels
from workbench.bibliometrics._network import Network, link
from workbench.reading import content_of, decode, plain

LISTS = ("authors", "keywords", "references", "cited_authors", "institutions", "countries")
_EXPORT_NEEDS = {
    "references": Note("cited references"),
    "cited_authors": Note("cited references"),
    "institutions": Note("addresses"),
    "countries": Note("addresses"),
    "citations": Note("citation counts"),
}


@dataclass(frozen=True, kw_only=True, eq=False)
class Bibliography:
    """Papers, from `read`.

    ``records`` has a row for each: title, year, journal, citations and doi, and tuples of authors, keywords,
    references, cited_authors, institutions and countries. ``duplicates`` holds the titles dropped as repeats.
    """

    records: pd.DataFrame = field(repr=False)
    duplicates: tuple[str, ...] = ()

    def __len__(self) -> int:
        return len(self.records)

    @property
    def unsupported(self) -> dict[str, str]:
        """Each field that no record has, and so cannot be counted or mapped, with the remedy."""
        empty = (name for name in self.records.columns.drop(["title", "doi"]) if not any(self._items(name)))
        return {name: Note("needs an export with {what}", what=_EXPORT_NEEDS.get(name, term(name))) for name in empty}

    def most_cited(self, number: int = 100) -> "Bibliography":
        """The papers with the most citations, in that order.

        >>> from workbench import bibliometrics
        >>> papers = bibliometrics.from_records([{"title": "A", "citations": 3}, {"title": "B", "citations": 40}])
        >>> papers.most_cited(1).records["title"].tolist()
        ['B']
        """
        self._require("citations")
        ranked = self.records.sort_values("citations", ascending=False, kind="stable")
        return replace(self, records=ranked.head(whole("number", number, 1)))

    def count(self, by: str) -> pd.Series:
        """Papers by "year", in order, or by "journal", "authors" or another field, most first.

        >>> from workbench import published
        >>> published.portfolio().count("journal").head(2).to_dict()
        {'ICES Journal of Marine Science': 33, 'Fishery Bulletin': 19}
        """
        self._require(one_of("by", by, ("year", "journal", *LISTS)))
        counts = pd.Series(Counter(item for items in self._items(by) for item in items), name="papers").sort_index()
        if by == "year":
            return counts.reindex(range(counts.index[0], counts.index[-1] + 1), fill_value=0).rename_axis(by)
        return counts.sort_values(ascending=False, kind="stable").rename_axis(by)

    def network(self, of: str, *, min_papers: int = 2, max_items: int = 60) -> Network:
        """Items linked by the papers that they share: the ``max_items`` commonest of those in ``min_papers`` or more.

        "keywords" gives co-occurrence; "cited_authors" and "references" give co-citation; "authors", "institutions" and
        "countries" give collaboration.

        >>> from workbench import published
        >>> len(published.portfolio().network("authors", max_items=20).items)
        20
        """
        counts = self.count(one_of("of", of, LISTS))
        kept = counts[counts >= whole("min_papers", min_papers, 1)].head(whole("max_items", max_items, 1, 2000))
        if kept.empty:
            raise InputError(
                "None of the {of} is in {n} papers; the most is {most}. Lower min_papers.",
                of=term(of),
                n=min_papers,
                most=counts.max(),
            )
        return link(of, kept, self._items(of))

    def _require(self, name: str) -> None:
        if not any(self._items(name)):
            raise InputError(
                "These records have no {name}: that {remedy}.",
                name=term(name.replace("_", " ")),
                remedy=self.unsupported[name],
            )

    def _items(self, name: str) -> list[tuple[Any, ...]]:
        """Each paper's items, with spellings that differ only in case or accents made one."""
        cells = self.records[name]
        papers = list(cells) if name in LISTS else [() if pd.isna(cell) or cell == "" else (cell,) for cell in cells]
        spellings = Counter(item for items in papers for item in items)
        usual = {plain(item): item for item, _ in reversed(spellings.most_common())}
        canonical = {item: usual[plain(item)] for item in spellings}
        return [tuple(dict.fromkeys(canonical[item] for item in items)) for items in papers]

    def _repr_html_(self) -> str:
        undated = self.records["year"].isna().sum()
        notes = [Note("{n} duplicates were dropped.", n=len(self.duplicates)) if self.duplicates else ""]
        notes.append(Note("{n} papers have no year.", n=undated) if undated else "")
        notes += [
            Note("Analysis of {name} {remedy}.", name=term(name.replace("_", " ")), remedy=remedy)
            for name, remedy in self.unsupported.items()
        ]
        return card(Note("{n} papers", n=len(self)), None, *notes)


def from_records(records: list[Record]) -> Bibliography:
    """From a dict for each paper, with the columns of `Bibliography`.

    Two records are one paper if they share a DOI, or else a title and year. The first is kept, and its gaps filled.

    >>> from workbench import bibliometrics
    >>> len(bibliometrics.from_records([{"title": "On mortality", "year": 1980}] * 2))
    1
    """
    papers: list[Record] = []
    seen: dict[Any, Record] = {}
    repeats = []
    for given in records:
        record = {
            "title": "",
            "journal": "",
            "doi": "",
            "year": None,
            "citations": None,
            **dict.fromkeys(LISTS, ()),
            **given,
        }
        title = re.sub(r"\W", "", plain(record["title"]))
        keys = [key for key in (record["doi"], title and (title, record["year"])) if key]
        twins = (seen[key] for key in keys if key in seen)
        first = next(
            (twin for twin in twins if "" in (twin["doi"], record["doi"]) or twin["doi"] == record["doi"]), None
        )
        if first is None:
            papers.append(first := record)
        else:
            first.update({name: value for name, value in record.items() if first[name] in ("", (), None)})
            repeats.append(record["title"])
        seen.update(dict.fromkeys(keys, first))
    return Bibliography(
        records=pd.DataFrame(papers).astype({"year": "Int64", "citations": "Int64"}), duplicates=tuple(repeats)
    )


def read(*sources: Any, encoding: str | None = None) -> Bibliography:
    """Web of Science (plain text or tab-delimited) and Scopus (CSV) exports, recognised by content, without duplicates.

    Each source is a path or an upload. Keywords are the authors' and the index's together.

    Authors are named by surname, suffix and initials. Namesakes whose full names or IDs differ are counted apart, as
    "Pacu A (Ana)" and "Pacu A (Abel)"; a plain "Pacu A" beside those could be either.

    >>> from pathlib import Path
    >>> from workbench import bibliometrics
    >>> _ = Path("scopus.csv").write_text("Authors,Title,Year,Source title\\nPauly D.,On mortality,1980,A journal")
    >>> bibliometrics.read("scopus.csv").count("year").to_dict()
    {1980: 1}
    """
    records: list[Record] = []
    for source in sources:
        name, content = content_of(source)
        records += records_in(name, decode(name, content, encoding))
    if not records:
        raise InputError("There are no records to read. Give one or more exported files that list papers.")
    label = labels(name for record in records for name in record["authors"])
    for record in records:
        record["authors"] = tuple(dict.fromkeys(label[name] for name in record["authors"]))
    return from_records(records)
