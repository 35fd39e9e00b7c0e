"""Networks of items that share papers."""

import json
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import combinations
from pathlib import Path

import networkx as nx
import pandas as pd

from workbench._base.files import write_whole
from workbench._text import Note, card, term
from workbench._text.speech import local_country


@dataclass(frozen=True, kw_only=True, eq=False)
class Network:
    """From `Bibliography.network`. In ``graph``, a link's ``weight`` is the number of papers shared.

    ``items`` gives each node's papers, links, Louvain ``cluster`` (1 is the largest) and place ``x``, ``y`` on the map.
    """

    of: str
    graph: nx.Graph = field(repr=False)
    items: pd.DataFrame = field(repr=False)

    def save_vosviewer(self, path: str | Path) -> Path:
        """Write the map as VOSviewer JSON, which VOSviewer 1.6.17 and later, and VOSviewer Online, open.

        >>> from workbench import published
        >>> published.portfolio().network("authors").save_vosviewer("map.json").name
        'map.json'
        """
        ids = {name: place for place, name in enumerate(self.items.index, start=1)}
        items = [
            {"id": ids[name], "label": name, "x": row["x"], "y": row["y"], "cluster": row["cluster"]}
            | {"weights": {"Documents": row["papers"], "Links": row["links"]}}
            for name, row in self.items.to_dict("index").items()
        ]
        links = [
            {"source_id": ids[a], "target_id": ids[b], "strength": n} for a, b, n in self.graph.edges(data="weight")
        ]
        write_whole(Path(path), json.dumps({"network": {"items": items, "links": links}}, indent=1).encode())
        return Path(path)

    def _repr_html_(self) -> str:
        title = Note(
            "{n} {of} in {clusters} clusters; the commonest",
            n=len(self.items),
            of=term(self.of.replace("_", " ")),
            clusters=self.items["cluster"].max(),
        )
        commonest = self.items[["papers", "links", "cluster"]].head(10).rename_axis(None)
        commonest = commonest.rename(local_country) if self.of == "countries" else commonest
        return card(title, commonest, theirs=["index"])


def link(of: str, counts: pd.Series, papers: Iterable[tuple[str, ...]]) -> Network:
    graph = nx.Graph()
    graph.add_nodes_from(counts.index)
    shared = Counter(pair for items in papers for pair in combinations(sorted(filter(graph.has_node, items)), 2))
    graph.add_weighted_edges_from((*pair, count) for pair, count in shared.items())
    # Numbered nodes make the clusters repeatable: sets of text change order from run to run.
    numbered = nx.convert_node_labels_to_integers(graph)
    clusters = sorted(
        nx.community.louvain_communities(numbered, seed=0), key=lambda members: (-len(members), min(members))
    )
    cluster_of = {node: rank for rank, members in enumerate(clusters, start=1) for node in members}
    # Distances that stop growing keep separate groups close, and leave no knot too tight to label.
    steps = dict(nx.all_pairs_shortest_path_length(numbered, cutoff=2))
    distances = {
        a: {b: 0 if a == b else steps[a].get(b, 2.4) + 0.8 * (cluster_of[a] != cluster_of[b]) for b in numbered}
        for a in numbered
    }
    places = nx.kamada_kawai_layout(
        numbered, dist=distances, pos=nx.circular_layout(sorted(numbered, key=cluster_of.__getitem__))
    )
    rows = [(numbered.degree[node], cluster_of[node], *places[node]) for node in numbered]
    return Network(
        of=of,
        graph=graph,
        items=counts.to_frame().join(pd.DataFrame(rows, counts.index, ["links", "cluster", "x", "y"])),
    )
