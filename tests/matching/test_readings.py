"""Files from other tools: each is read rightly, or with a note that names the other reading, or refused."""

import bz2
import gzip
import io
import json
import lzma
import warnings
import zipfile
from fractions import Fraction
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
import scipy.io
import scipy.sparse

from exactbounds import InputError, Instance, ratio, read_instance
from exactbounds.matching import formats

GRAPHS = Path(__file__).parent / "graphs"
MARKET = "%%MatrixMarket matrix coordinate pattern general\n"
OPTIONS = {
    "json-matrix.json": ("--format matrix", {"format": "matrix"}),
    "mixed-direction.csv": ("--same-nodes", {"same_nodes": True}),
    "zero-rows.csv": ("--columns 1,2,3", {"columns": [1, 2, 3]}),
}


@pytest.fixture
def read(tmp_path):
    def run(content, name="graph", **options):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        with warnings.catch_warnings(record=True) as notes:
            warnings.simplefilter("always")
            return read_instance(tmp_path / name, **options), " ".join(str(note.message) for note in notes)

    return run


def is_the_fork(instance):
    shape = len(instance.requests), len(instance.servers), sum(instance.server_degrees)
    return shape == (2, 3, 4) and ratio(instance, "random").ratio.exact == Fraction(7, 8)


@pytest.mark.parametrize("path", sorted(set(GRAPHS.iterdir()) - {GRAPHS / "no-size-line.mtx"}), ids=lambda p: p.name)
@pytest.mark.parametrize("pack", [bytes, gzip.compress, bz2.compress, lzma.compress])
def test_stored_files(read, path, pack):
    flag, options = OPTIONS.get(path.name, ("", {}))
    assert flag in read(pack(path.read_bytes()))[1]
    assert is_the_fork(read(pack(path.read_bytes()), **options)[0])


@pytest.mark.parametrize(
    ("text", "note"),
    [
        ("% bip unweighted\n% 4 2 3\n1 1\n1 2\n2 1\n2 3\n", ""),
        ("% bip positive\n1 1\t5 1001\n1 2\t1 1002\n2 1\t1 1003\n2 3\t2 1004\n", "--columns 1,2"),
        ("% bip unweighted\n% 9 2 3\n1 1\n1 2\n2 1\n2 3\n", "cut short"),
        ("% sym unweighted\n1 3\n1 4\n3 2\n2 5\n", "--swap-sides"),
        ("# Nodes: 5 Edges: 4\n# FromNodeId\tToNodeId\n1\t3\n1\t4\n2\t3\n2\t5\n", ""),
        ("1 1 5\n1 2 3\n2 1 1\n2 3 4\n", "--format matrix"),
        ("3\t1\t0\n2\t0\t7\n", "--format edges"),
        ('"","V1","V2"\n"1","a","x"\n"2","a","y"\n"3","b","x"\n"4","b","z"\n', ""),
        ('"x" "y" "z"\n"a" 3 1 0\n"b" 2 0 7\n', ""),
        ("V1,V2\na,x\na,y\nb,x\nb,z\n", "--no-header"),
        ("user,item\n1,10\n1,11\n2,10\n2,12\n", "--no-header"),
        ("x,name,y,z\n1,a,1,0\n1,b,0,1\n", ""),
        (",name,x,y,z\n0,a,1,1,0\n1,b,1,0,1\n", ""),
        ("id,x,y,z\n101,4,1,0\n102,1,0,1\n", "counts"),
        ("*Vertices 5 2\n*Edgeslist\n1 3 4\n*Arcs\n2 3 1\n2 5 1\n", ""),
        ("a x {'weight': np.float64(2.0)}\na y {}\nx b {}\nb z {}\n", "attributes are ignored"),
    ],
)
def test_one_graph_from_many_tools(read, text, note):
    instance, notes = read(text)
    assert is_the_fork(instance)
    assert note in notes and bool(note) == bool(notes)


def test_sides_can_be_swapped(read):
    for name in ("graph.gml", "adjlist.txt", "counts.csv"):
        swapped, _ = read((GRAPHS / name).read_bytes(), swap_sides=True)
        assert swapped.neighbours == ((0, 1), (0,), (1,))


def test_an_adjacency_matrix_gets_a_note(read):
    text = nx.to_pandas_adjacency(nx.path_graph(5)).to_csv()
    assert "--same-nodes" in read(text)[1]
    assert is_the_fork(read(text, same_nodes=True, swap_sides=True)[0])


def zipped(member):
    with zipfile.ZipFile(data := io.BytesIO(), "w") as archive:
        archive.writestr(member, "x")
    return data.getvalue()


def saved_by_numpy():
    np.save(data := io.BytesIO(), np.eye(2))
    return data.getvalue()


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("\n".join(nx.generate_gml(nx.cycle_graph(3))), "not bipartite"),
        (nx.to_graph6_bytes(nx.petersen_graph()), "not bipartite"),
        (nx.to_graph6_bytes(nx.path_graph(4)) * 2, "2 graphs"),
        ((GRAPHS / "graph.gml").read_text()[:-9], "not valid GML"),
        ("graph [ node [ id 1 ] edge [ source 1 target 2 ] ]", "not listed"),
        ("graph [ node [ id 1 ] node [ id 1 ] ]", "repeated"),
        ("graph [ node [ id 1 label two words ] ]", "out of place"),
        ("graph [ ] graph [ ]", "must hold one"),
        ((GRAPHS / "no-size-line.mtx").read_text(), "size line is missing"),
        (MARKET + "2 2 1\n0 1\n", "numbered from 0"),
        (zipped("xl/workbook.xml"), "xlsx.*CSV"),
        (zipped("indices.npy"), "npz.*mmwrite"),
        (saved_by_numpy(), "npy.*savetxt"),
        (gzip.compress(b"r1: a b\n" * 99, mtime=0)[:-9], "cut short"),
        ("graph G {\n a -- b\n}\n", "DOT"),
        ("a x y\nb x z\n", "--format adjlist"),
        ("1 5 6 7\n2 5\n3 6 7\n", "--format adjlist"),
        (",x,y,Total\na,3,1,4\nb,2,0,2\n", "total"),
        (",x,y\na,1,NaN\nb,0,1\n", "both hold text"),
        ("*Vertices 2\n*Matrix\n0 1\n1 0\n", "not read"),
    ],
    ids=lambda x: x if len(x) < 20 and isinstance(x, str) else "",
)
def test_a_refusal_names_its_cause(read, content, cause):
    with pytest.raises(InputError, match=cause):
        read(content)


def test_a_shape_does_not_turn_keywords_or_comments_into_edges(read):
    assert is_the_fork(read((GRAPHS / "percent-comments.txt").read_text(), format="edges")[0])
    with pytest.raises(InputError, match="--format gml"):
        read((GRAPHS / "graph.gml").read_text(), format="edges")
    assert "ignored" in read((GRAPHS / "adjlist.txt").read_text(), format="edges")[1]


def test_the_size_limit_applies_after_unpacking(read, monkeypatch):
    monkeypatch.setattr(formats, "MAX_BYTES", 1000)
    with pytest.raises(InputError, match="unpacked, it is past"):
        read(lzma.compress(b"r1: a" + b" " * 1000))


def test_the_first_line_says_how_the_file_was_read(cli):
    assert cli(f"ratio {GRAPHS / 'graph.graphml'}").out.startswith("GraphML: 2 requests, 3 servers, 4 edges")


def test_indexed_pairs_of_floats_get_a_note(read):
    assert "--format edges" in read(",user,item\n0,1.0,10.0\n1,1.0,11.0\n")[1]


@pytest.mark.parametrize("arrow", ["->", "=>", "-->", "→", "--", "="])
def test_an_arrow_is_not_passed_as_a_label(read, arrow):
    with pytest.raises(InputError, match="holds arrows"):
        read(f"r1 {arrow} a\nr2 {arrow} a\nr2 {arrow} b\n")
    assert "name of one request" in read(f"r1 {arrow} s1, s2\nr2 {arrow} s1, s3\n")[1]


def test_a_label_may_hold_an_arrow(read):
    instance, notes = read("request,server\nA -> B,s1\nC,s2\n")
    assert instance.request_names == ("A -> B", "C") and "has an arrow" in notes


@pytest.mark.parametrize("table", ["request server\n------ ------\nr1 s1\n", "|request|server|\n|:---|---|\n|r1|s1|\n"])
def test_the_rule_under_a_header_is_no_edge(read, table):
    with pytest.raises(InputError, match=r":2: .*rule under a header"):
        read(table)


FORK = [("a", "x"), ("a", "y"), ("b", "x"), ("b", "z")]


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("arrival,request,server", "{n},{r},{s}"),
        ("source,to,Server ID,requests", "web,me,{s},{r}"),
        ("machine,request", "{s},{r}"),
        ("server,job", "{s},{r}"),
        ("request,machine", "{r},{s}"),
        ("source,request", "{s},{r}"),
        ("server,target", "{s},{r}"),
        ("id,machine,request,seconds", "{n},{s},{r},9"),
        ("machine,request,status", "{s},{r},done"),
        ("time,request,machine", "2024-01-1{n},{r},{s}"),
        (",machine,request", "{n},{s},{r}"),
    ],
)
def test_a_column_headed_request_or_server_is_that_side(read, header, row):
    instance, notes = read("\n".join([header, *(row.format(n=n, r=r, s=s) for n, (r, s) in enumerate(FORK))]))
    assert instance.request_names == ("a", "b") and instance.requests == (("x", "y"), ("x", "z"))
    assert notes == "" or (header.count(",") > 1 and "is ignored" in notes)


def test_a_node_may_be_called_server(read):
    assert read("r1,server\nr2,server\nr2,laptop\n")[0].requests == (("server",), ("server", "laptop"))


def test_the_rows_of_a_matrix_may_be_headed_as_servers(read):
    instance, notes = read("server,a,b\nx,1,1\ny,1,0\nz,0,1\n")
    assert is_the_fork(instance) and "the rows are the servers" in notes


def typed_fork(request, server):
    graph = nx.Graph()
    graph.add_nodes_from("xyz", type=server)
    graph.add_nodes_from("ab", type=request)
    graph.add_edges_from(FORK)
    return graph


@pytest.mark.parametrize("types", [(False, True), (0, 1), (0.0, 1.0)])
@pytest.mark.parametrize("lines", [nx.generate_graphml, nx.generate_gml, lambda g: [json.dumps(nx.node_link_data(g))]])
def test_the_type_attribute_gives_the_sides(read, types, lines):
    instance, notes = read("\n".join(lines(typed_fork(*types))))
    assert is_the_fork(instance) and notes == ""
    assert ratio(typed_fork(*types), "random").ratio.exact == Fraction(7, 8)


@pytest.mark.parametrize("types", [("person", "event"), (1, 1)])
def test_another_kind_of_type_is_not_taken_for_the_sides(read, types):
    assert "2-colouring" in read("\n".join(nx.generate_gml(typed_fork(*types))))[1]


@pytest.mark.parametrize("heading", ["", "directed 1", "multigraph 0"])
def test_a_repeated_edge_in_gml_counts_once(read, heading):
    nodes = [f'node [ id {ord(v)} label "{v} &amp; co" bipartite {int(v > "b")} ]' for v in "abxyz"]
    edges = [f"edge [ source {ord(u)} target {ord(v)} graphics [ width 2 ] ]" for u, v in [*FORK, *FORK, "xa"]]
    instance, notes = read("\n".join(['Creator "a # [" graph [ # remark', heading, *nodes, *edges, "]"]))
    assert is_the_fork(instance) and instance.request_names == ("a & co", "b & co") and notes == ""


def test_an_unsigned_matrix_from_scipy(read):
    scipy.io.mmwrite(data := io.BytesIO(), scipy.sparse.coo_array(np.array([[1, 4, 0], [2, 0, 9]], dtype=np.uint64)))
    assert b"unsigned-integer" in data.getvalue() and is_the_fork(read(data.getvalue())[0])


def test_pajek_labels_keep_their_apostrophes_and_backslashes(read):
    text = '*Vertices 3 1\n1 O\'Hara 0.1 0.2 box\n2 "a\\b c" ic Red\n*Edges\n1 2\n1 3\n'
    assert read(text)[0] == Instance({"O'Hara": ["a\\b c", "3"]})


@pytest.mark.parametrize(
    "header",
    [",north,main hub,east", "request,server", "# empty\nuser\titem", "source,target,weight", "name,s1,s2,s3", "V1,V2",
     '"","V1","V2"', "machine,request", "from to", "u,v", "*Vertices 3 1"],
)
def test_a_header_alone_is_refused(read, header):
    with pytest.raises(InputError, match="header"):
        read(header + "\n")
