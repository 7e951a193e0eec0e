import codecs

import pytest
from hypothesis import given
from hypothesis import strategies as st

from exactbounds import InputError, Instance, read_instance, write_instance

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")  # test_readings.py tests the notes

SQUARE = (("a", "b"), ("a", "c"), ("b", "José B"), ("c", "José B"))
NATIVE = '# a square\nr1: a b\n\nr2: a, c  # two\nr3: b "José B" b\nr 4 : c "José B"\n'
EDGES = "request,server\nr1,a\nr1,b\nr2,a\nr2,c\nr3,b\nr3,José B\nr4,c\nr4,José B\n"
MATRIX = ",a,b,c,José B\nr1,1,1,0,0\nr2,1,0,1,0\nr3,0,1,0,1\nr4,0,0,1,1\n"
BODY = EDGES.partition("\n")[2]
MARKET = "%%MatrixMarket matrix coordinate pattern general\n"


@pytest.fixture
def read(tmp_path):
    def run(content, name="graph", **options):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return read_instance(tmp_path / name, **options)

    return run


@pytest.mark.parametrize(
    "text",
    [
        NATIVE,
        EDGES,
        MATRIX,
        BODY,
        '{"requests": [["a", "b"], ["a", "c"], ["b", "José B"], ["c", "José B"]], "name": "square"}',
        EDGES.replace(",", ";"),
        EDGES.replace(",", "\t"),
        EDGES.replace(",", " , ").replace("José B", '"José B"'),
        EDGES.replace(",", " ").replace("José B", '"José B"'),
        EDGES.replace("\n", ",,\n"),
        EDGES.replace("request,server", "Request ID,Servers") + "r1,a\n",
        EDGES.replace("José B", "Jose\u0301\xa0B", 1),
        "sep=;\n" + EDGES.replace(",", ";"),
        "My graph: 2026\n\n" + EDGES + "# the end\n,\n",
        "```csv\n" + EDGES + "```\n",
        "\n".join(",".join([str(i or ""), *line.split(",")[::-1]]) for i, line in enumerate(EDGES.splitlines())),
        "My graph,,,,\n" + MATRIX,
        "My graph, second draft\n" + MATRIX,
        "My graph, second draft\nby us\n" + EDGES,
        "request" + MATRIX,
        MATRIX[1:],
        MATRIX.replace(",0", ","),
        MATRIX.replace(",", ";").replace(";1", ";1,0"),
        MATRIX.replace(",1", ",TRUE").replace(",0", ",FALSE"),
        "a,b,c,José B\n1,1,0,0\n1,0,1,0\n0,1,0,1\n0,0,1,1\n",
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be"])
def test_one_graph_as_people_save_it(read, text, encoding):
    assert read(text.encode(encoding)).requests == SQUARE
    assert read(text.replace("\n", "\r\n").encode(encoding)).requests == SQUARE


def test_a_legacy_code_page_is_never_silent(read):
    with pytest.warns(UnicodeWarning, match="cp1252"):
        assert read(EDGES.encode("cp1252")).requests == SQUARE
    assert read("r1: Łódź".encode("cp1250"), encoding="cp1250").servers == ("Łódź",)


@pytest.mark.parametrize(
    ("text", "neighbours"),
    [
        ("2,1\n1,1\n2,2\n", ((0, 1), (0,))),  # the same numbers on both sides; first appearance is arrival
        ("from,to\n0,0\n0,1\n1,1\n", ((0, 1), (1,))),
        ("r1,s1\nr2,\nr3\nr4,s1\n", ((0,), (), (), (0,))),
        ("r0,\nr1,s1\nr2,s2\n", ((), (0,), (1,))),
        ("1 0 1\n0 0 0\n0 1 1\n", ((0, 2), (), (1, 2))),
        (",0,1\n0,1,0\n1,1,1\n", ((0,), (0, 1))),
        ("0,1,2\n1,0,0\n1,1,0\n", ((0,), (0, 1))),
        ("x,1,0\ny,1,1\n", ((0,), (0, 1))),
        (MARKET + "% note\n2 3 3\n2 1\n1 3\n1 3\n", ((2,), (0,))),
        ("%MatrixMarket matrix coordinate real symmetric\n3 3 3\n2 1 -1.5\n3 3 2e0\n3 1 0.0\n", ((1,), (0,), (2,))),
        ("%%MatrixMarket matrix array integer general\n2 2\n1\n1\n0\n1\n", ((0,), (0, 1))),
        ("%%MatrixMarket matrix array real skew-symmetric\n3 3\n1\n0\n1\n", ((1,), (0, 2), (1,))),
        ('[[1, 2], [], ["2"]]', ((0, 1), (), (1,))),
    ],
)
def test_shapes(read, text, neighbours):
    assert read(text).neighbours == neighbours


def test_weights_are_exact(read):
    assert list(map(str, read('{"requests": [[1, 2]], "weights": {"1": 0.1}}').weights)) == ["1/10", "1"]
    assert list(map(str, read("request,server,weight\nr1,a,1/3\nr1,b,1\nr2,a,1/3\n").weights)) == ["1/3", "1"]


@pytest.mark.parametrize(
    ("text", "flag", "readings"),
    [
        ("1,0\n1,1\n", "--format", [({"format": "edges"}, 1), ({"format": "matrix"}, 2)]),
        ("rider,driver\nann,bo\ncy,di\n", "--no-header", [({"header": True}, 2), ({"header": False}, 3)]),
    ],
)
def test_an_ambiguous_file_names_the_flag_that_settles_it(read, text, flag, readings):
    with pytest.raises(InputError, match=flag):
        read(text)
    for options, requests in readings:
        assert len(read(text, **options).requests) == requests


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("r1: a\nr2 a b\nr3: b\n", "graph:2: expected"),
        ("r1: a\nr2 a\nr3 b\n", "graph:2: expected"),
        ("r1: a\nr1: b\n", "graph:2: the request 'r1'"),
        ('r1: a\nr2: "b\n', "graph:2: cannot read"),
        ("r1: a r2: b\n", "graph:1: cannot read"),
        (EDGES + "r5,a,b\n", "graph:10: "),
        (EDGES + ",a\n", "graph:10: the request is missing"),
        (EDGES + "#5,a\n", "graph:10: this may be a comment"),
        (EDGES + 'r5,"a\n', "graph:10: cannot be split"),
        (MATRIX + "r5,1,NA,0,0\n", "graph:6: expected 0 or 1"),
        (MATRIX + "r5,1,1\n", "graph:6: expected 4 entries"),
        (MATRIX + "r1,1,1,0,0\n", "graph:6: each row"),
        (MARKET + "2 2 2\n1 1\n", "graph:2: this line announces 2"),
        (MARKET + "2 2 1\n0 1\n", "graph:3: expected a whole number"),
        (MARKET + "999999999999 2 1\n1 1\n", "graph:2: expected a whole number"),
        ('{"requests":\n[[1,]]}', "graph:2: not valid JSON"),
        ('{"requests": [[null]]}', "a label must be"),
        ('{"requests": [[1]], "weight": [2]}', "did you mean weights"),
        ('{"requests": [[1]], "servers": [2]}', "not in the list of servers"),
        ("[" * 100000, "nested too deeply"),
        ("# nothing\n", "holds no instance"),
        (b"PK\3\4\0\0", "not a text file"),
        (codecs.BOM_UTF16_LE + b"a", "cannot be decoded"),
    ],
    ids=lambda x: repr(x)[-25:],
)
def test_a_fault_is_named(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text)


labels = st.text('ab1 é#:,;"%{[\t', max_size=4)


@given(st.lists(st.lists(labels, min_size=1, max_size=3), min_size=1, max_size=4), st.sampled_from(["g.txt", "g.json"]))
def test_what_is_written_reads_back(tmp_path_factory, rows, name):
    path = tmp_path_factory.getbasetemp() / name
    write_instance(rows, path)
    assert read_instance(path) == Instance(rows)


def test_the_native_form_refuses_to_lose_weights(tmp_path):
    weighted = Instance([["a"]], ["a", "b"], ["1/3", 2])
    with pytest.raises(InputError, match="JSON"):
        write_instance(weighted, tmp_path / "g.txt")
    write_instance(weighted, tmp_path / "g.json")
    assert read_instance(tmp_path / "g.json") == weighted


@given(st.text('01r,;\t\n "#:%[{', max_size=40))
def test_any_text_is_read_or_refused_cleanly(tmp_path_factory, text):
    (path := tmp_path_factory.getbasetemp() / "any").write_text(text)
    try:
        assert isinstance(read_instance(path), Instance)
    except InputError as error:
        assert str(path) in str(error)
