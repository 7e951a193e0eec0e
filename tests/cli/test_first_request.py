"""The first line of `ratio` shows how the first request was read."""

import json
from pathlib import Path

import pytest


@pytest.mark.parametrize(
    ("requests", "shown"),
    [
        ({"r1": ["a", "b"]}, "r1: a b"),
        ({"job 1": ["a b", "[c", 'd"', "e\nf"]}, r'"job 1": "a b" "[c" "d""" "e\nf"'),
        ({"r1": [], "r2": ["a"]}, "r1: (no server)"),
        ({"r1": list("abcdefghij")}, "r1: a b c d e f g h (and 2 more)"),
        ({"r1": ["x" * 500]}, f'r1: "{"x" * 39}…"'),
    ],
)
def test_the_first_request(cli, requests, shown):
    Path("g.json").write_text(json.dumps({"requests": requests}))
    assert cli("ratio g.json --algorithm random").out.splitlines()[0].endswith(f"; first request {shown}")
