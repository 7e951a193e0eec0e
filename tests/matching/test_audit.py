"""A misread file gets a note that names the label, in every format. A clean one gets none."""

import json
import re
import shlex
import warnings

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.io
from hypothesis import given
from hypothesis import strategies as st

from exactbounds import InputError, Instance, family, ratio, read_instance, write_instance


def notes_of(work):
    with warnings.catch_warnings(record=True) as notes:
        warnings.simplefilter("always")
        work()
    return "\n".join(str(note.message).rpartition("/graph: ")[2] for note in notes)


@pytest.fixture
def notes(tmp_path):
    def run(text, **options):
        (tmp_path / "graph").write_text(text, "utf-8")
        return notes_of(lambda: read_instance(tmp_path / "graph", **options))

    return run


def graph_of(rows):
    graph = nx.Graph()
    graph.add_nodes_from(rows, bipartite="0")
    graph.add_nodes_from((server for row in rows.values() for server in row), bipartite="1")
    graph.add_edges_from((request, server) for request, row in rows.items() for server in row)
    return graph


def pairs(rows):
    return pd.DataFrame([(r, s) for r, row in rows.items() for s in row], columns=["request", "server"])


def bits(rows):
    return pd.crosstab(*(column for _, column in pairs(rows).items()))


FORMS = {
    "native": lambda rows: "".join(f'"{r}": ' + " ".join(f'"{s}"' for s in row) + "\n" for r, row in rows.items()),
    "json": lambda rows: json.dumps({"requests": rows}),
    "edges": lambda rows: pairs(rows).to_csv(index=False, quoting=1),
    "matrix": lambda rows: bits(rows).to_csv(quoting=1),
    "graphml": lambda rows: "\n".join(nx.generate_graphml(graph_of(rows))),
    "gml": lambda rows: "\n".join(nx.generate_gml(graph_of(rows))),
    "pajek": lambda rows: "\n".join(nx.generate_pajek(graph_of(rows))),
    "node-link": lambda rows: json.dumps(nx.node_link_data(graph_of(rows))),
}
IN_PYTHON = {"mapping": dict, "networkx": graph_of, "frame": bits}


@pytest.fixture(params=[*FORMS, *IN_PYTHON])
def notes_on_labels(request, notes):
    def run(labels, as_requests):
        rows = {"one": [*labels, "hub"], "two": [labels[0], "port"]}
        if as_requests:
            rows = {label: ["one", "two", "three"][: 3 - i % 2] for i, label in enumerate([*labels, "hub", "port"])}
        if request.param in FORMS:
            return notes(FORMS[request.param](rows), header=request.param == "matrix" or None)
        return notes_of(lambda: ratio(IN_PYTHON[request.param](rows), "random"))

    return run


SUSPECT = {
    "bracket": [["[a"], ["b}"], ["(a"], ["['a', 'b']"], ["{a}"], ["(a, b)"]],
    "list": [["a,b"], ["s1; s2"], ["x|y"], ["s1 s2"], ["hub, port"], ["hub/port"], ["Rome, Oslo", "Oslo, Bern"]],
    "arrow": [["a->b"], ["a → b"], ["=>"], ["a <- b"]],
    "missing": [["NA"], ["null"], ["NaN"], ["None"], ["n/a"], ["\\N"], ["-"], ["<NA>"]],
    "case": [["Hub"], ["ÉCOLE", "école"]],
    "same number": [["7", "7.0"], ["007", "7"], ["2.50", "2.5"], ["0", "0.0"], ["1.2e+01", "12"]],
    "total": [["Total"], ["grand total"], ["Row_Sum"], ["Gesamt"]],
    "survey": [["Num. of hosts sampled"], ["Number.of.flowers"], ["Abundance"], ["Frequency of occurrences"]],
    "comment": [["a # the first"]],
}
CLEAN = [
    ["Smith, Ann", "Smith, Bo", "Jones, Cy"], ["Apis mellifera (Linnaeus, 1758)", "Bombus sp. [2]"],
    ["(0, 1)", "(1, 1)"], ["R&D", "O'Hara", "a-b"],
    ["C#", "C++", "C"], ["Na", "Nan", "Nil"], ["GO:0001", "GO:0002"], ["10", "100", "1", "1.5"],
    ["Total Recall", "All", "Summer"], ["Room 1", "Room 2"], ["1,2-dichloroethane"], ["f(x)", "x[1]"], ["<5", ">=5"],
]


@pytest.mark.parametrize("as_requests", [False, True])
def test_a_suspect_label_is_named_with_its_cause(notes_on_labels, as_requests):
    for cause, kinds in SUSPECT.items():
        for labels in kinds:
            found = notes_on_labels(labels, as_requests)
            assert cause in found and any(repr(label) in found for label in labels) and "\n" not in found, labels


@pytest.mark.parametrize("as_requests", [False, True])
def test_ordinary_names_get_no_note(notes_on_labels, as_requests):
    assert [found for labels in CLEAN if (found := notes_on_labels(labels, as_requests))] == []


@pytest.mark.parametrize(
    ("text", "note"),
    [
        ("r1: [a, b]\nr2: [a]\n", r"'\[a'.*bracket"),
        ("r1: {a b}\n", "bracket"),
        ("r1: a (2) b (3)\n", "bracket"),
        ("r1: a | b\n", "only a sign"),
        ("r1: a b // the first\n", "only a sign"),
        ("r1 s1,s2\nr2 s1,s3\n", "'r1 s1'.*may end in a server"),
        ("request,server\nr1,a\nrequest,server\nr2,a\n", "'request'.*repeats a heading.*--drop request server"),
        ("request,server\nr1,a\nRequest,Server\nr2,a\n", "repeats a heading"),
        ("machine,request\nm1,r1\nmachine,request\nm2,r1\n", "repeats a heading"),
        ("user,item\nu1,i1\nuser,item\nu2,i1\n", "'user'.*repeats a heading"),
        ("r1,a\nrequest,server\nr2,a\n", "repeat"),
        ("request: servers\nr1: a b\n", "may be a header"),
        ("6 4\n1 4\n1 5\n2 4\n3 4\n", "'6 4'.*size line"),
        ("5,4\n0,3\n0,4\n1,3\n2,3\n", "size line"),
        ("4 5\n1 4\n1 5\n2 4\n3 4\n", "size line"),
        ("3 2\n1 1\n1 2\n2 1\n3 1\n", "size line"),
        ("3 2 4\n1 1\n1 2\n2 1\n3 1\n", "size line"),
        ("3 2 4\n1 1 1\n1 2 5\n2 1 1\n3 1 2\n", "size line"),
        ("4\n1 4\n1 5\n2 4\n3 4\n", "size line"),
        ("5\n4\n1 4\n1 5\n2 4\n3 4\n", "size line"),
        ("ann: C# Java\nbob: C\n", "'C#'"),
        ("ann: issue#4\n", "'issue#4'"),
        ("ann: a #2 b\n", "'#2'"),
        ("ann: #news\nbob: a\n", "'#news'"),
        ("ann: a, #news\n", "'#news'"),
        ("#news: ann bob\nsport: ann\n", "'#news'"),
        ("ann: Cape Town, Oslo\n", "'Cape Town'.*quotes"),
        ("ann: Oslo; Rome\nbob: Cape Town\n", "'Cape Town' on line 2"),
        ("ann:\tCape Town\tOslo\n", "'Cape Town'"),
        ("ann: New York\nbob: Oslo\n", "'New York'"),
        ("ann: 'Cape Town' Oslo\n", "Cape Town"),
        ("ann: Room 1 Room 2\nbob: Room 2\n", "'Room 1'"),
        ("r1 Cape Town\nr1 Oslo\nr2 Oslo\n", "'Cape Town' is cut"),
        ("*Vertices 2 1\n1 ann\n2 Cape Town\n*Edges\n1 2\n", "'Cape Town' is cut"),
        ("geneA GO:0001\ngeneB GO:0001\n", "colon.*'GO:0001'"),
        ("GO:0001\tgeneA\nHP:0001\tgeneA\n", "colon.*'GO:0001'"),
        ("chr1:100,geneA\nchr2:250,geneA\n", "colon.*'chr1:100'"),
        ("ann http://a.example\nbob http://b.example\n", "colon"),
        (",a,b,X\nr1,1,1,2\nr2,1,0,1\n", "'X'.*sums"),
        (",a,b,c\nr1,1,1,1\nr2,1,0,1\nboth,2,1,2\n", "'both'.*sums"),
        (",a,b,X\nr1,1,2,3\nr2,4,0,4\nY,5,2,\n", "sums.*--drop X Y"),
        (";a;b;c;X\nr1;0,33;0,33;0,33;0,99\nr2;0,5;0;0,25;0,75\n", "'X'.*sums"),
        (",n_hosts,a,b\nr1,40,1,0\nr2,25,1,1\n", "'n_hosts'.*survey"),
        ("col_0  a  b\nrow_0      \nr1     1  1\nr2     1  0\n", "^'row_0'.*second line of the header"),
        ("server,a,b\nrequest,,\nr1,1,1\nr2,1,0\n", "^'request'.*second line of the header"),
        ("# server request\na r1\nb r1\na r2\n", "'server'.*--swap-sides"),
        ("# machine,request\na,r1\nb,r1\na,r2\n", "'request'.*--swap-sides"),
        ("server\\request,r1,r2\na,1,0\nb,1,1\n", "'server'.*--swap-sides"),
        ("3 3\n1 1\n1 2\n2 1\n3 2\n", "size line"),
        ("1 3\n1 4\n2 3\n-1 -1\n", "'-1 -1'.*end"),
        ("name,age,a,b\nAnn,31,1,0\nBo,45,1,1\nCy,28,0,1\n", "'age'.*survey"),
        (",a,b\nr1,1,-999\nr2,1,1\n", "-999.*missing"),
        ("r1: a b\nr2: a\nweights: 2 1\n", "'weights'.*heading"),
        ("requests:\n  r1: a b\n  r2: a c\n", "'requests'.*heading"),
        ("n: 3\nr1: a b\nr2: a\nr3: b\n", "'n'.*size"),
        ("r1: a=1 b=2\nr2: a=3\n", "'a=1'.*weight"),
        ("r1: a(2) b(3)\nr2: a(1)\n", "weight"),
        ("r1: a b\nr2: ∅\n", "missing"),
        ("request,server\nr1,a\n// note, more\n", "comment"),
        ("request,server\nr1,a\nr2,“a”\n", "look alike"),
        ('{"requests": [[1, 0, 1], [0, 1, 1]]}', "--format matrix"),
        ("1 2 0 0 3\n0 4 1 1 6\n", "'s5'.*sums"),
        ("request,server,n\nr1,a,2\nr1,b,3\nr1,X,5\nr2,a,1\nr2,X,1\n", "'X'.*sums"),
    ],
)
def test_a_misreading_gets_a_note(notes, text, note):
    assert re.search(note, notes(text))


@pytest.mark.parametrize(
    "text",
    [
        "r1: a b  # two\nr2: a, c #the second\n#r3: a b\n# note: a is busy\nr4:  # none\n",
        'r1: "C#" "New York", Oslo\nr2: Oslo, Rome\nr3: Oslo Rome\n',
        "r1:a b\nrequest 2:a\n3:4 5\n",
        "1:4 5\n2:4\n",
        "first day: a b\nsecond day: b\n",
        "ann: Java Python\nbob: Java Python\n",
        "source,target\nann,Target\nbob,Aldi\n",
        "1 1\n1 2\n2 1\n",
        "# request,server\nr1,a\nr2,a\n",
        "m: 1\nn: 2\no: 1\n",
        "r1: x(1) x(2)\n",
        '{"requests": [[0, 1], [1]]}',
        ",a,b\nr1,,\nr2,1,\nr3,1,1\n",
        "3 9\n3 8\n2 9\n1 8\n",
        ",a,b\nr1,2,2\nr2,3,3\nr3,1,1\n",
        ",a,b,c\nr1,1,0,1\nr2,0,1,1\n",
        ",m,n,all\nr1,1,0,1\nr2,0,1,0\n",
        "*Vertices 3 1\n1 ann box ic Red\n2 b 0.1 0.2\n3 \"Cape Town\" ellipse\n*Edges\n1 2 1 c Blue\n1 3\n",
    ],
)
def test_a_clean_file_gets_no_note(notes, text):
    assert notes(text) == ""


@pytest.mark.parametrize("suffix", ["txt", "json"])
@pytest.mark.parametrize("name", ["grid", "ranking-small", "ranking-general"])
def test_what_the_package_writes_gets_no_note(tmp_path, name, suffix):
    write_instance(family(name, 3), path := tmp_path / f"graph.{suffix}")
    assert notes_of(lambda: read_instance(path)) == ""


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("6 4\n1 4\n1 5\n2 4\n3 4\n", {"header": True}),
        ("6 4\n1 4\n1 5\n2 4\n3 4\n", {"header": False}),
        ("geneA GO:0001\ngeneB GO:0001\n", {"format": "edges"}),
        ("geneA GO:0001\ngeneB GO:0001\n", {"format": "native"}),
    ],
)
def test_the_option_that_a_note_names_ends_it(notes, text, options):
    assert notes(text) and notes(text, **options) == ""


def test_a_size_line_in_other_lists_of_edges(notes):
    assert "size line" in notes("[[6, 4], [1, 4], [1, 5], [2, 4], [3, 4]]", format="edges")
    assert "size line" in notes("6 4\n1 4\n1 5\n2 4\n3 4\n", format="edgelist")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("GO:0001 geneA\nGO:0002 geneA\n", "colon in 'GO:0001'.*--format edges"),
        ("geneA GO:0001\ngeneA GO:0002\n", "colon in 'GO:0001'"),
        ("gene term\ngeneA GO:0001\ngeneB GO:0002\n", "colon in 'GO:0001'"),
        ("user:1,item:2\nuser:2,item:2\n", "colon in 'user:1'"),
        (",a,b\nr1,1,0\nr2,1,1\nr3,0,1\n,a,b\nr4,1,1\n", "repeats line 1"),
        ("3 4\n1 0 0 1\n0 1 1 0\n1 1 0 0\n", "size line"),
        ("2\nr1: a b\nr2: a\n", "size line"),
        (",a,b\nr1,1,0\nr2,NA,1\nr3,0,1\n", "'NA'.*missing"),
        ("r1 Oslo\nr1 Cape Town\nr2 Oslo\n", "double quotes"),
        (",a,b,Total\nr1,3,1,4\nr2,2,0,2\n", "total.*--drop Total"),
    ],
)
def test_a_refusal_names_the_likely_cause(notes, text, cause):
    with pytest.raises(InputError, match=cause):
        notes(text)


@given(st.lists(st.lists(st.integers(1, 50), min_size=3, max_size=3), min_size=2, max_size=4), st.booleans())
def test_sums_are_found_in_every_form_that_holds_counts(tmp_path_factory, rows, swap_sides):
    counts = np.column_stack([rows, np.sum(rows, axis=1)])
    path = tmp_path_factory.getbasetemp() / "graph"

    def market(form):
        with open(path, "wb") as file:
            scipy.io.mmwrite(file, form, symmetry="general")

    weighted = graph_of({f"r{i}": ["s1", "s2", "s3", "s4"] for i in range(len(rows))})
    weighted.add_weighted_edges_from((f"r{i}", f"s{j + 1}", int(n)) for (i, j), n in np.ndenumerate(counts))
    for write, format in [
        (lambda: market(counts), None),
        (lambda: market(scipy.sparse.coo_array(counts)), None),
        (lambda: path.write_text(json.dumps(counts.tolist())), "matrix"),
        (lambda: np.savetxt(path, counts), "matrix"),
        (lambda: nx.write_graphml(weighted, path), None),
    ]:
        write()
        found = notes_of(lambda: read_instance(path, format, swap_sides=swap_sides))  # noqa: B023
        assert re.search("'s4'.*sums", found)
    assert re.search("'s4'.*sums", notes_of(lambda: Instance(scipy.sparse.csr_array(counts))))


@pytest.mark.parametrize("form", FORMS)
def test_the_drop_that_a_note_gives_leaves_a_clean_graph(cli, tmp_path, form):
    rows = {"r1": ["a", "Num. of hosts", "b"], "r2": ["a", "NA", "c"], "r3": ["-"], "Total": ["a", "b", "c"]}
    (tmp_path / "graph").write_text(FORMS[form](rows))
    remedies = re.findall("(--drop .*) leaves", cli("ratio graph --algorithm random").err)
    done = cli(["ratio", "graph", "--algorithm", "random", *shlex.split(" ".join(remedies))])
    assert "3 requests, 3 servers, 4 edges" in done.out and (done.status, done.err) == (0, "")


@pytest.mark.parametrize(
    ("text", "drop", "left"),
    [
        (",a,b,Total\nr1,3,1,4\nr2,2,0,2\nTotal,5,1,6\n", "Total", Instance([["a", "b"], ["a"]])),
        (",n,a,b\nmean,#,2.5,1\nr1,9,1,1\nr2,7,1,0\n", ["n", "mean"], Instance([["a", "b"], ["a"]])),
        (",a,b,remark\nr1,1,1,late\nr2,1,0,\n", "remark", Instance([["a", "b"], ["a"]])),
        ("r1: a\nr2: a b\n", ["request=r2", "b"], Instance([["a"]])),
        ("1 1\n1 2\n2 2\n", "server=1", Instance({"1": ["2"], "2": ["2"]})),
        ('{"requests": [[1, 2, 3]], "weights": [5, 6, 7]}', 2, Instance([["1", "3"]], weights=[5, 7])),
        ("r1: a Jos\u00e9\n", "Jose\u0301", Instance([["a"]])),
    ],
)
@pytest.mark.filterwarnings("error")
def test_drop(tmp_path, text, drop, left):
    (tmp_path / "graph").write_text(text, "utf-8")
    assert read_instance(tmp_path / "graph", drop=drop) == left


def test_drop_is_never_passed_over(cli, notes):
    with pytest.raises(InputError, match=r"'Totl'.*did you mean Total"):
        notes("r1: a Total\n", drop=["Totl"])
    assert "both left out" in notes("1 1\n1 2\n2 2\n", drop=[1])
    assert "3 requests, 4 servers" in cli("ratio --family cycle --n 4 --drop r1").out
    assert cli("search --d 2 --servers 4 --drop r1").status == 2


def test_a_dropped_node_does_not_spoil_the_sides(notes):
    text = "\n".join(nx.generate_gml(nx.Graph([("a", "x"), ("a", "NA"), ("x", "NA")])))
    assert "2-colouring" in notes(text, drop="NA")


@pytest.mark.parametrize(
    ("text", "counts"),
    [
        *((f",a,b,c,{name}\nr1,1,0,0,1\nr2,1,1,1,3\nr3,0,1,1,2\n", (3, 3, 6)) for name in ("Total", "deg", "mean")),
        (",a,b,X\nr1,1,0,1\nr2,0,1,1\nY,1,1,2\n", (2, 2, 2)),
        ("request,server\nr1,a\nr2,--\n", (2, 1, 1)),
        ("request,server\nr1,a\nr2,NA\nr2,null\nr2,-\nr2,?\nr2,N/A\nr2,None\nr2,nan\n", (2, 1, 1)),
        ("request,server\nr1,a\nr2,b\nTotal,2\n", (2, 2, 2)),
        ("server  a  b\nrequest\nr1  1  1\nr2  1  0\n", (2, 2, 3)),
        (
            'graph [ node [ id 0 name "s" type 1 ] node [ id 1 name "r" type 0 ] node [ id 2 name "Total" type 0 ] '
            "edge [ source 0 target 1 ] edge [ source 0 target 2 ] ]",
            (1, 1, 1),
        ),
    ],
)
def test_a_remedy_can_be_pasted_and_drops_no_real_node(cli, tmp_path, text, counts):
    (tmp_path / "graph").write_text(text)
    (remedy,) = re.findall("; (--drop.*) leaves", cli("ratio graph --algorithm random").err)
    done = cli(["ratio", "graph", "--algorithm", "random", *shlex.split(remedy)])
    assert "{} requests, {} servers, {} edges".format(*counts) in done.out and done.err == ""
