"""A Coq file that compiles only if Model.v gives the values that this package computes, on seeded instances."""

from collections.abc import Iterable, Iterator
from random import Random

from flint import fmpq

from exactbounds.bounds import eta, f_star, gamma
from exactbounds.matching.instance import as_instance, numbered
from exactbounds.matching.ocs import ocs_probabilities
from exactbounds.matching.ranking import ranking_probabilities

_INSTANCES = 12
_OPENING = """From ExactBounds Require Import Convexity Evaluation.
Ltac evaluate := cbv -[Rplus Rminus Rmult Rdiv Rinv Ropp IZR]; field.
"""


def agreement() -> str:
    random = Random(2510)
    cases = [line for index in range(_INSTANCES) for line in _one_instance(random, 2 + index % 3)]
    return _OPENING + "\n".join([*cases, *_closed_forms()]) + "\n"


def _one_instance(random: Random, d: int) -> Iterator[str]:
    servers = random.randint(d + 1, 5)
    rows = [random.sample(range(servers), random.choice([d - 1, d, d])) for _ in range(random.randint(3, 5))]
    weights = [random.randint(1, 9) for _ in range(servers)]
    f = [fmpq(1), *sorted(fmpq(random.randint(5, 40), 4) for _ in rows)]
    graph, weight = _list(map(_list, rows)) + "%nat", f"(fun s => nth s {_list(weights)}%Z 0%Z)"
    real_weight = f"(fun s => IZR ({weight} s))"

    plain = numbered(rows, servers)
    ratio = sum(ranking_probabilities(rows, servers), fmpq(0)) / int(plain.optimum)
    yield (
        f"Goal ranking_ratio {servers} {graph} = {ratio}. unfold ranking_ratio. "
        f"erewrite over_orders_total, (optimum_in_integers (fun _ => 1%Z)) by (vm_compute; reflexivity). field. Qed."
    )
    best = as_instance(plain, weights=dict(zip(plain.servers, weights, strict=True))).optimum
    yield f"Goal optimum {real_weight} {graph} = {best}. apply (optimum_in_integers {weight}). reflexivity. Qed."
    algorithms = {f"(ocs (fun l => nth l {_list(f)} 0))": f, **({"semi_ocs": None} if d == 2 else {})}
    for algorithm, table in algorithms.items():
        gain = sum(w * p for w, p in zip(weights, ocs_probabilities(rows, servers, table), strict=True))
        yield f"Goal gain {algorithm} {real_weight} {graph} = {gain}. evaluate. Qed."


def _closed_forms() -> Iterator[str]:
    for d in range(2, 6):
        yield f"Goal gamma {d + 1} {d} = {gamma.gamma(d, d + 1)}. evaluate. Qed."
        yield f"Goal eta {d} = {eta.eta(d)}. evaluate. Qed."
        yield (
            f"Goal f_star {d} 2 = {f_star.f_star(d, 2)}. cbn [f_star]. "
            f"rewrite (first_factor {d} 1), first_factor; simpl; lia || lra || field. Qed."
        )


def _list(items: Iterable[object]) -> str:
    return f"[{'; '.join(map(str, items))}]"
