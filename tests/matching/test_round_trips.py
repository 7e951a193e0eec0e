"""What NetworkX, pandas and SciPy write comes back as the same graph, or with a note, or is refused."""

import json
import re
import warnings

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.io
import scipy.sparse
from hypothesis import example, given, settings
from hypothesis import strategies as st

from exactbounds import InputError, read_instance


def graph_of(requests, servers, edges):
    graph = nx.Graph()
    graph.add_nodes_from(requests, bipartite=0)
    graph.add_nodes_from(servers, bipartite=1)
    graph.add_edges_from(edges)
    return graph


def weighted(graph):
    nx.set_edge_attributes(graph, 2.5, "weight")
    return graph


def sides(graph):
    return [[node for node, side in graph.nodes(data="bipartite") if side == wanted] for wanted in (0, 1)]


def frame(graph, scale=1):
    requests, servers = sides(graph)
    entries = [[scale * graph.has_edge(r, s) for s in servers] for r in requests]
    return pd.DataFrame(entries, index=requests, columns=servers)


def pairs(graph, *names):
    return pd.DataFrame(list(graph.edges), columns=names or None)


def market(graph, path, form):
    with open(path, "wb") as file:
        scipy.io.mmwrite(file, form(frame(graph, 3).to_numpy()))


def names_last(graph, path):
    frame(graph).assign(request=sides(graph)[0]).to_csv(path, index=False)


LABELLED = {
    "graphml": nx.write_graphml,
    "gml": nx.write_gml,
    "node-link": lambda g, path: path.write_text(json.dumps(nx.node_link_data(g))),
    "pajek": nx.write_pajek,
    "adjlist": nx.write_adjlist,
    "multiline-adjlist": nx.write_multiline_adjlist,
    "edgelist": nx.write_edgelist,
    "edgelist-attributes": lambda g, path: nx.write_edgelist(weighted(g), path, delimiter=","),
    "edgelist-weights": lambda g, path: nx.write_weighted_edgelist(weighted(g), path),
    "pandas-edges": lambda g, path: nx.to_pandas_edgelist(g).to_csv(path),
    "pandas-tabs": lambda g, path: nx.to_pandas_edgelist(g).to_csv(path, sep="\t", index=False),
    "pandas-index": lambda g, path: pairs(g, "user", "item").to_csv(path),
    "pandas-default": lambda g, path: pairs(g).to_csv(path),
    "pandas-default-alone": lambda g, path: pairs(g).to_csv(path, index=False),
    "r-table": lambda g, path: pairs(g, "V1", "V2").to_csv(path, sep=" ", index_label=False, quoting=1),
    "pandas-matrix": lambda g, path: frame(g).to_csv(path),
    "pandas-counts": lambda g, path: frame(g, 7).to_csv(path, sep=";"),
    "pandas-names-last": names_last,
    "edgelist-bare": lambda g, path: nx.write_edgelist(g, path, data=False),
}
UNLABELLED = {
    "graph6": lambda g, path: path.write_bytes(nx.to_graph6_bytes(g, header=False)),
    "sparse6": lambda g, path: path.write_bytes(nx.to_sparse6_bytes(nx.convert_node_labels_to_integers(g))),
    "mtx-sparse": lambda g, path: market(g, path, scipy.sparse.coo_matrix),
    "mtx-dense": lambda g, path: market(g, path, np.asarray),
    "savetxt": lambda g, path: np.savetxt(path, frame(g, 3)),
    "pandas-unnamed": lambda g, path: pd.DataFrame(frame(g, 2).to_numpy()).to_csv(path),
    "pandas-index-alone": lambda g, path: pd.DataFrame(frame(g).to_numpy()).to_csv(path, header=False),
}
WRITERS = LABELLED | UNLABELLED
# Unquoted text cannot hold a label that is a comment sign alone, or that is in quotes itself.
awkward = st.text("ab01 é#%:,;'\"{[*", min_size=1, max_size=3).filter(
    lambda text: text == text.strip() and not re.fullmatch(r'[#%]( .*)?|".*"', text)
)


@st.composite
def graphs(draw):
    labels = draw(st.lists(awkward | st.integers(0, 12), min_size=5, max_size=8, unique_by=str))
    cut = draw(st.integers(2, len(labels) - 3))
    requests, servers = labels[:cut], labels[cut:]
    edges = st.tuples(st.sampled_from(requests), st.sampled_from(servers))
    return graph_of(requests, servers, sorted(draw(st.sets(edges, min_size=3)), key=str))


def round_trip(graph, form, folder):
    """(whether the edges and the order of arrival came back, the notes)."""
    with warnings.catch_warnings(record=True) as notes:
        warnings.simplefilter("always")
        WRITERS[form](graph.copy(), folder / "graph")
        notes.clear()
        instance = read_instance(folder / "graph")
    requests, servers = sides(graph)
    if form in UNLABELLED:
        expected = [{servers.index(s) for s in graph[r]} for r in requests if graph[r]]
        return [set(row) for row in instance.neighbours if row] == expected, notes
    found = [(name, set(row)) for name, row in zip(instance.request_names, instance.requests, strict=True) if row]
    return found == [(str(r), set(map(str, graph[r]))) for r in requests if graph[r]], notes


@pytest.mark.parametrize("form", WRITERS)
@pytest.mark.parametrize("label", [str, int], ids=["text", "numbers"])
def test_plain_labels_come_back(tmp_path, form, label):
    requests, servers = (["r1", "r2", "r3"], ["s1", "s2", "s3", "s4"]) if label is str else ([7, 8, 9], range(10, 14))
    edges = [(requests[r], servers[s]) for r, s in [(0, 0), (0, 1), (1, 0), (1, 2), (2, 2), (2, 3)]]
    same, notes = round_trip(graph_of(requests, servers, edges), form, tmp_path)
    assert same or ((form, label) == ("pandas-default-alone", int) and "--header" in str(notes[0].message))


@pytest.mark.parametrize("form", WRITERS)
@settings(max_examples=15)
@given(graph=graphs())
@example(graph=graph_of(["#a", "b"], ["x", "y", "z"], [("#a", "x"), ("b", "x"), ("b", "y"), ("b", "z")]))
def test_awkward_labels_are_never_misread_in_silence(tmp_path_factory, form, graph):
    try:
        same, notes = round_trip(graph, form, tmp_path_factory.getbasetemp())
    except InputError:
        return
    assert same or notes
