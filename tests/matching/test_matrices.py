"""Arrays, sparse matrices and data frames in Python."""

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse
from hypothesis import given
from hypothesis import strategies as st
from scipy.sparse.csgraph import maximum_bipartite_matching

from exactbounds import InputError, Instance, estimate, ratio

pytestmark = pytest.mark.filterwarnings("error", "ignore::PendingDeprecationWarning")

KINDS = ("csr", "csc", "coo", "lil", "dok", "dia", "bsr")
MATRICES = [
    *(getattr(scipy.sparse, f"{kind}_{form}") for kind in KINDS for form in ("array", "matrix")),
    *(lambda bits, kind=kind: bits.astype(kind) for kind in (bool, float, np.float16, complex)),
    *(lambda bits, kind=kind: pd.DataFrame(bits).astype(kind) for kind in (int, bool, float, "Int64", "boolean")),
    np.matrix,
]


@given(st.lists(st.lists(st.integers(0, 1), min_size=4, max_size=4), min_size=1, max_size=3))
def test_a_matrix_has_its_own_edges_and_scipys_optimum(rows):
    bits = np.array(rows)
    optimum = (maximum_bipartite_matching(scipy.sparse.csr_array(bits)) >= 0).sum()
    for make in MATRICES:
        instance = Instance(make(bits))
        assert instance.neighbours == tuple(tuple(np.flatnonzero(row)) for row in bits)
        assert (len(instance.servers), instance.optimum) == (4, optimum)


def test_the_identity_through_the_public_functions():
    for make in MATRICES:
        identity = make(np.eye(3, dtype=int))
        assert ratio(identity).optimum == estimate(identity, samples=10).optimum == 3
        assert ratio(identity, weights=[1, 2, 3]).optimum == 6


def test_names():
    frame = pd.DataFrame([[1, 0], [3, 1]], index=["ann", "bo"], columns=["x", "y"])
    assert Instance(frame) == Instance({"ann": ["x"], "bo": ["x", "y"]})
    assert Instance(frame, ["y", "x", "z"]).neighbours == ((1,), (1, 0))
    assert Instance(np.eye(2), ["x", "y"]).requests == (("x",), ("y",))


def test_a_stored_zero_is_no_edge_and_the_matrix_is_left_alone():
    matrix = scipy.sparse.csr_array(([0, 1], [0, 1], [0, 2]), shape=(1, 2))
    assert Instance(matrix).requests == (("s2",),) and matrix.nnz == 2


@pytest.mark.parametrize(
    "rows",
    [np.eye(3, dtype=int), np.eye(2, dtype=np.uint8), np.array([[3, 0, 0], [0, 2, 1]]), np.eye(3).tolist(),
     list(np.eye(3, dtype=bool))],
)
def test_integers_that_could_be_a_matrix_stay_labels_with_a_warning(rows):
    with pytest.warns(UserWarning, match=r"to pass a matrix.*astype\(bool\)"):
        assert Instance(rows).requests == tuple(tuple(dict.fromkeys(row)) for row in rows)


def test_plain_lists_of_labels_get_no_warning():
    for rows in (np.array([[0, 1], [1, 2]]), [[0, 1], [0, 1]], [[0], [0, 1]], np.array([["a", "b"], ["b", "c"]])):
        assert ratio(rows).optimum == 2


@pytest.mark.parametrize(
    ("graph", "note"),
    [
        (np.array([[1.0, 2], [2, 3]]), r"astype\(int\)"),
        (nx.to_scipy_sparse_array(nx.path_graph(5)), "adjacency matrix"),
        (pd.crosstab(pd.Series([*"aabb"]), pd.Series([*"xyxz"]), margins=True), "'All'.*sums"),
        ([["a", None], ["a"]], "None.*missing"),
        ([["a", float("nan")], [float("nan")]], "nan is read.*missing"),
        ([[7, 8], ["7"]], "same number"),
        (pd.crosstab(pd.Series([*"ab"], name="server"), pd.Series([*"xy"], name="request")), "transpose"),
        ([("r1", "a"), ("r1", "b"), ("r2", "a")], "pairs are edges"),
        ({"request": ["r1", "r2"], "server": ["a", "a"]}, "heading"),
        (np.array([["1", "0"], ["0", "1"]]), "to pass a matrix"),
    ],
)
def test_a_doubt_is_a_warning(graph, note):
    with pytest.warns(UserWarning, match=note):
        ratio(graph)


@pytest.mark.parametrize(
    ("graph", "cause"),
    [
        (np.array([[1, np.nan]]), "missing"),
        (np.ma.array([[1.0, 1.0]], mask=[[0, 1]]), "missing"),
        (pd.DataFrame({"x": [1, None]}, dtype="Int64"), "missing"),
        (pd.DataFrame({"request": ["r1"], "server": ["a"]}), "'request' holds text.*groupby"),
        (pd.DataFrame({"user": [1, 2], "item": [7, 8]}), "counts or edges"),
        (pd.DataFrame([[1, 0]], columns=["x", "x"]), "name of its own"),
        (pd.DataFrame(), "no edge"),
        (np.zeros((2, 2)), "no edge"),
        (np.ones((2, 2, 2)), "plain labels"),
    ],
)
def test_a_refusal_names_its_cause(graph, cause):
    with pytest.raises(InputError, match=cause):
        ratio(graph)
