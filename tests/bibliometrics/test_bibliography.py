import json

import pandas as pd
import pytest

from workbench import InputError, bibliometrics, figures, published

# Made-up records, whose authors are fish.
TAGGED = """FN Clarivate
VR 1.0
PT J
AU Pacu, A
   Dourado, BC
TI Growth of
   catfish
SO RIVER NOTES
DE growth; Natural mortality
C1 [Pacu, A; Dourado, BC] Univ Rio, Dept Zool, Manaus, Brazil.
   Fish Inst, Seattle, WA 98195 USA.
CR PIRANHA D, 1980, J CONSEIL, V39, P175, DOI 10.1/a
   Tucunare WE, 1975, B FISH RES BOARD
TC 5
PY 2001
DI 10.1/X
ER

PT J
AU Pacu, A
TI Age of catfish
SO River Notes
ID GROWTH
CR Piranha D., 1983, FAO
TC 9
PY 2003
ER
EF
"""
SCOPUS = """Authors,Title,Year,Source title,Cited by,DOI,Affiliations,References
"Pacu A., Dourado B.C.",GROWTH OF CATFISH!,2001,River Notes,7,10.1/x,,
Jaú E.,Age of catfish,2003,River Notes,,,"Department of Zoology, Univ Rio, Manaus, Brazil",
Jaú E.; Pacu A.,Diet $ of catfish,2004,Lake Notes,,,,"Piranha D.; Pacu A., On M, J Cons, (1980); Jaú E., Diets, (1999)"
"""


def test_three_forms_of_one_export_give_the_same_ten_records(outside):
    files = [outside / f"wos_{form}.txt" for form in ("plain", "tab_utf8", "tab_utf16")]
    plain, *others = (bibliometrics.read(file).records for file in files)
    assert len(plain) == 10
    for records in others:
        pd.testing.assert_frame_equal(records, plain)
    together = bibliometrics.read(*files)
    assert (len(together), len(together.duplicates), together.unsupported) == (10, 20, {})
    assert together.count("countries").index[0] == "United States"


def test_a_scopus_export(outside):
    papers = bibliometrics.read(outside / "scopus.csv")
    assert len(papers) == 8
    first = papers.records.iloc[0]
    assert (first.authors, first.countries) == (("Liu F", "Li C", "Liu Y", "Li Y"), ("China",))
    assert first.cited_authors[:2] == ("Cheng M", "Li T")


def test_fields_are_parsed_and_spellings_joined():
    papers = bibliometrics.read(TAGGED.replace("\n", "\r\n").encode("utf-16"))
    first = papers.records.iloc[0]
    assert (first.title, first.institutions) == ("Growth of catfish", ("Univ Rio", "Fish Inst"))
    assert first.countries == ("Brazil", "United States")
    assert papers.count("cited_authors").to_dict() == {"Piranha D": 2, "Tucunare WE": 1}
    assert papers.count("keywords").to_dict() == {"growth": 2, "natural mortality": 1}
    assert papers.count("journal").tolist() == [2]
    assert papers.count("year").to_dict() == {2001: 1, 2002: 0, 2003: 1}
    assert papers.most_cited(1).records.title.tolist() == ["Age of catfish"]


def test_duplicates_across_databases_are_dropped_and_fill_gaps():
    papers = bibliometrics.read(TAGGED.encode(), SCOPUS.encode("cp1252"))
    assert (len(papers), len(papers.duplicates)) == (3, 2)
    assert papers.count("institutions")["Univ Rio"] == 2
    assert papers.records.cited_authors[2] == ("Piranha D", "Jaú E")


def test_an_export_says_what_it_cannot_support():
    papers = bibliometrics.read(b'PT\tAU\tTI\tPY\nJ\tPacu, A\t"Open quote\t2001\nJ\tJau, E\tOther\t2002\n')
    assert len(papers) == 2
    assert set(papers.unsupported) >= {"keywords", "references", "countries", "citations"}
    with pytest.raises(InputError, match="needs an export with addresses"):
        papers.network("countries")


@pytest.mark.parametrize(
    ("content", "message"),
    [(b"length,age\n1,2", "no export known"), (b" \n", "empty"), (TAGGED[:150].encode(), "middle of a record"),
     (TAGGED.replace("2003", "soon").encode(), "Record 2 .* 'soon' as its year")],
)  # fmt: skip
def test_a_bad_file_is_refused(content, message):
    with pytest.raises(InputError, match=message):
        bibliometrics.read(content)


def test_the_portfolios_network_links_those_who_wrote_together(tmp_path):
    network = published.portfolio().network("authors")
    assert network.graph["Dieckmann U"]["Heino M"]["weight"] == 3  # A04, A07 and A39
    assert (
        network.items.cluster["Dieckmann U"] == network.items.cluster["Heino M"] != network.items.cluster["Gislason H"]
    )
    saved = json.loads(network.save_vosviewer(tmp_path / "map.json").read_text())["network"]
    names = {item["id"]: item["label"] for item in saved["items"]}
    links = {(names[link["source_id"]], names[link["target_id"]], link["strength"]) for link in saved["links"]}
    assert links == set(network.graph.edges(data="weight"))


def test_names_on_the_map_do_not_overlap():
    figure, (ax,) = figures.new(height=5)
    figures.bibliometrics.network(ax, published.portfolio().network("authors", min_papers=1))
    figure.canvas.draw()
    boxes = [text.get_window_extent() for text in ax.texts]
    assert len(boxes) > 30
    assert max(box.count_overlaps(boxes) for box in boxes) == 1
