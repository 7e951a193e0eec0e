"""The process in which SymPy runs. It reads one question a line, and writes one answer a line, both as JSON.

A formula is a list of steps [name, indices of earlier steps, detail]; no text is ever parsed. Each question gets a
fresh copy of this process, so its answer and its cost depend on nothing that was asked before.
"""

import faulthandler
import json
import os
import sys
from contextlib import suppress
from typing import Any

# SymPy's work is counted in expressions. Its polynomial code builds none, so these stand behind that count.
_MOST_SECONDS, _MOST_BYTES = 8, 3 << 30


class _Spent(BaseException):
    """Not an Exception, which SymPy would catch."""


def _built(sympy: Any, steps: list[Any]) -> list[Any]:
    made: list[Any] = []
    for name, indices, detail in steps:
        args = [made[i] for i in indices]
        if name == "Rational":
            made.append(sympy.Rational(int(detail[0], 16), int(detail[1], 16)))
        elif name == "unknown":
            symbol = f"u{len(made)}"
            made.append(sympy.Function(symbol, real=True)(*args) if args else sympy.Symbol(symbol, **{detail: True}))
        elif detail == "binds":
            made.append(getattr(sympy, name)(args[0], tuple(args[1:])))
        else:
            made.append(getattr(sympy, name)(*args) if args else getattr(sympy, name))
    return made


def _spelled(expr: Any, unknowns: dict[Any, int]) -> list[Any]:
    if expr in unknowns:
        return ["unknown", unknowns[expr]]
    if expr.is_Rational:
        return ["Rational", hex(expr.p), hex(expr.q)]
    return [type(expr).__name__ if expr.args else str(expr), *(_spelled(arg, unknowns) for arg in expr.args)]


def _is_zero(sympy: Any, expr: Any) -> bool:
    if expr == 0 or sympy.cancel(expr := expr.doit()) == 0:
        return True
    return bool(sympy.simplify(sympy.expand_log(expr, factor=True)) == 0)


def _limit(sympy: Any, expr: Any, x: Any, place: Any, direction: Any) -> Any:
    if place.is_infinite:
        return sympy.limit(expr, x, place)
    distance = sympy.Symbol("distance", positive=True)  # SymPy is much faster when it knows the sign
    top, bottom = sympy.fraction(expr.subs(x, place + direction * distance))
    if top.subs(distance, 0) == 0 == bottom.subs(distance, 0):  # l'Hôpital's rule avoids series at branch points
        top, bottom = top.diff(distance), bottom.diff(distance)
    return sympy.limit(top / bottom, distance, 0, "+")


def _answer(sympy: Any, question: dict[str, Any]) -> dict[str, Any]:
    cost, build = 0, sympy.Basic.__new__

    def counted(cls: type, *args: Any) -> Any:
        nonlocal cost
        if (cost := cost + 1) > question["most"]:
            raise _Spent
        return build(cls, *args)

    sympy.Basic.__new__ = counted
    try:
        made = _built(sympy, question["steps"])
        about = [made[i] for i in question["about"]]
        if question["ask"] == "is_zero":
            return {"found": _is_zero(sympy, *about), "cost": cost}
        found = sympy.factor(*about) if question["ask"] == "factor" else _limit(sympy, *about)
        unknowns = {made[i]: i for i, step in enumerate(question["steps"]) if step[0] == "unknown"}
        return {"found": _spelled(found, unknowns), "cost": cost}
    except (_Spent, Exception):
        return {"found": None, "cost": cost}


def _reply(sympy: Any, line: str) -> None:
    faulthandler.dump_traceback_later(10 * _MOST_SECONDS, exit=True)
    with suppress(ImportError, OSError, ValueError):
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_CPU, (_MOST_SECONDS, _MOST_SECONDS))
        resource.setrlimit(resource.RLIMIT_DATA, (_MOST_BYTES, _MOST_BYTES))
    sympy.core.random.seed(0)
    sys.stdout.write(json.dumps(_answer(sympy, json.loads(line))) + "\n")
    sys.stdout.flush()
    os._exit(0)


def _serve() -> None:
    import sympy
    import sympy.physics.units  # simplify loads it, and each copy would load it again

    sympy.Dummy._base_dummy_index = 10**6  # drawn at random otherwise, and it orders SymPy's sets
    for line in sys.stdin:
        if not hasattr(os, "fork") or not (copy := os.fork()):
            _reply(sympy, line)
        if os.waitpid(copy, 0)[1]:
            sys.stdout.write("{}\n")
            sys.stdout.flush()


if __name__ == "__main__":
    _serve()
