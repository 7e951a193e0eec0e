"""What SymPy is asked: whether a formula is zero, its factors, and its limit at the end of a range.

It sees no abs, floor or minimum: each is an unknown to it. Whoever relies on an answer calls `trust`.
"""

import atexit
import json
import os
import subprocess
import sys
from contextlib import suppress
from pathlib import Path
from typing import Any

from flint import fmpq

from exactbounds.errors import TooLarge
from exactbounds.formulas.proving.values import NO_VALUE
from exactbounds.formulas.tree import (
    INFINITY,
    MINUS_INFINITY,
    OPERATIONS,
    PI,
    E,
    Node,
    apply,
    number,
    parts,
    substitute,
    variable,
)
from exactbounds.formulas.work import ALGEBRA, current, remembered

_MOST_EXPRESSIONS, _STEPS_EACH = 20_000, 60  # SymPy's work is counted in the expressions that it builds
_MOST_PARTS = 3000
_CONSTANTS = {"pi": PI, "E": E, "oo": INFINITY, "-oo": MINUS_INFINITY}
_workers: dict[int, subprocess.Popen[str]] = {}  # by process, since a fork must not share its parent's


def trust() -> None:
    current().basis = ALGEBRA


@remembered
def is_zero(node: Node, positive: frozenset[Node]) -> bool:
    """Whether SymPy finds the formula to be 0 wherever it is defined and these variables are positive."""
    return _Question(positive).ask("is_zero", node) is True


@remembered
def factored(node: Node) -> Node | None:
    """SymPy takes exp(1000x) for a polynomial of that degree, so it gets no large number in an exponent."""
    powers = [part for part in parts(node) if part.name == "exp" or part.op.unfolded(part) is not part]
    is_long = any(x.rational is not None and x.rational.height_bits() > 8 for power in powers for x in parts(power))
    return None if is_long else _Question().formula("factor", node)


@remembered
def limit(node: Node, x: Node, end: Node, from_above: bool) -> Node | None:
    return _Question().formula("limit", node, x, end, number(1 if from_above else -1))


class _Question:
    def __init__(self, positive: frozenset[Node] = frozenset()) -> None:
        self._positive = positive
        self._steps: list[tuple[str, list[int], Any]] = []
        self._indices: dict[Node, int] = {}
        self._unknowns: dict[int, Node] = {}

    def ask(self, what: str, *about: Node) -> Any:
        work = current()
        if not work.may_ask_sympy or work.left < _MOST_EXPRESSIONS * _STEPS_EACH // 4:
            return None
        try:
            indices = [self._index(node) for node in about]
        except NO_VALUE:
            return None
        reply = _exchange({"ask": what, "steps": self._steps, "about": indices, "most": _MOST_EXPRESSIONS})
        work.left -= _STEPS_EACH * (300 + reply.get("cost", 2 * _MOST_EXPRESSIONS))
        return reply.get("found")

    def formula(self, what: str, *about: Node) -> Node | None:
        found = self.ask(what, *about)
        with suppress(KeyError, TooLarge):  # SymPy answered with something that is no operation of ours
            return found and self._back(found)
        return None

    def _index(self, node: Node) -> int:
        if node not in self._indices:
            if len(self._steps) > _MOST_PARTS:
                raise TooLarge
            if (same := node.op.unfolded(node)) is not node:
                self._indices[node] = self._index(same)
            else:
                self._steps.append(step := self._step(node))
                self._indices[node] = len(self._steps) - 1
                self._unknowns |= {len(self._steps) - 1: node} if step[0] == "unknown" else {}
        return self._indices[node]

    def _step(self, node: Node) -> tuple[str, list[int], Any]:
        if node.rational is not None:
            return "Rational", [], (hex(int(node.rational.p)), hex(int(node.rational.q)))
        if node.is_infinite:
            return ("oo", [], None) if node is INFINITY else ("Mul", [*map(self._index, (number(-1), INFINITY))], None)
        if not node.op.suits_sympy(node):
            inner = [self._index(x) for x in node.variables if x is not node]
            return "unknown", inner, "positive" if node in self._positive else "real"
        if not node.binds:
            return node.op.sympy, [*map(self._index, node.args)], None
        body, bound, *ends = node.args
        fresh = variable(bound.value)  # nested operators may share a variable, and SymPy would mix them up
        return node.op.sympy, [*map(self._index, (substitute(body, {bound: fresh}), fresh, *ends))], "binds"

    def _back(self, spelled: list[Any]) -> Node:
        name, *args = spelled
        if name == "unknown":
            return self._unknowns[args[0]]
        if name == "Rational":
            return number(fmpq(int(args[0], 16), int(args[1], 16)))
        if name in _CONSTANTS:
            return _CONSTANTS[name]
        op = {op.sympy: op for op in OPERATIONS.values() if not op.binds}[name]
        nodes = [self._back(arg) for arg in args]
        if op.arity not in (None, len(nodes)):
            raise KeyError(name)
        return op.core(apply(op.name, *nodes))


def _exchange(question: dict[str, Any]) -> dict[str, Any]:
    """An empty reply if the worker gave none. The lock on the precision keeps threads apart."""
    # The worker is kept only after a whole exchange, so an interrupt cannot leave an answer for the next question.
    worker, line = _workers.pop(os.getpid(), None), ""
    try:
        if worker and worker.poll() is not None:
            _end(worker)
            worker = None
        worker = worker or _started()
        assert worker.stdin and worker.stdout
        worker.stdin.write(json.dumps(question) + "\n")
        worker.stdin.flush()
        line = worker.stdout.readline()
    except OSError:
        pass
    finally:
        if worker and line.endswith("\n") and hasattr(os, "fork"):
            _workers[os.getpid()] = worker
        elif worker:
            _end(worker)
    return json.loads(line) if line.endswith("\n") else {}


def _started() -> subprocess.Popen[str]:
    # SymPy's answers depend on the order of its sets, and so on the seed of Python's hashes.
    environment = os.environ | {"PYTHONHASHSEED": "0", "PYTHONPATH": os.pathsep.join(filter(None, sys.path))}
    return subprocess.Popen(
        [sys.executable, "-P", Path(__file__).with_name("sympy_worker.py")],
        stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True, env=environment,
    )


def _end(worker: subprocess.Popen[str]) -> None:
    worker.kill()
    with suppress(OSError), worker:  # closes its pipes, and waits
        pass


@atexit.register
def _end_at_exit() -> None:
    if worker := _workers.pop(os.getpid(), None):
        _end(worker)
