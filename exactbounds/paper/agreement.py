"""A Coq file that compiles only if Model.v gives the values that this package computes, on seeded instances.

Coq also tests the smaller tailored certificates against its own conditions (A) to (C).
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from random import Random
from typing import NamedTuple

from flint import fmpq

from exactbounds.bounds import eta, f_star, gamma, last_step, marking, tailored
from exactbounds.bounds.rule_file import SCHEDULE_SCALE, BadCertificate, Certificate, layout
from exactbounds.certified.balls import Real, endpoints
from exactbounds.coq import Rejected
from exactbounds.matching.instance import as_instance, numbered
from exactbounds.matching.marking import marking_probabilities
from exactbounds.matching.ocs import ocs_probabilities, tailored_probabilities
from exactbounds.matching.ranking import ranking_probabilities
from exactbounds.matching.tailored import Part, Type

_INSTANCES = 12
_TAILORED_DEGREES = (3, 4, 5)  # each further degree has six times as many rows
_EPSILONS = (fmpq(0), fmpq(1, 3))
# Server 0 may reach level 3 free. It then meets a request with a lower neighbour, which may be taken.
_PAST_THE_LAST_LEVEL = [[0, 1, 2], [0, 3, 4], [0, 5, 6], [0, 1]]
_OPENING = """From Interval Require Import Tactic.
From ExactBounds Require Import Certificates Convexity Evaluation Model.
Open Scope R_scope.
Ltac unfold_all := cbv -[Rplus Rminus Rmult Rdiv Rinv Ropp Rle sqrt IZR].
Ltac evaluate := unfold_all; field.
"""


class _Case(NamedTuple):
    subject: str
    statement: str
    tactic: str


def agreement() -> str:
    """Its last definition, `agreed`, holds every case. Raises Rejected if a tailored certificate is damaged."""
    try:
        certificates = [tailored.checked(d).certificate for d in _TAILORED_DEGREES]
    except BadCertificate as damage:
        raise Rejected(str(damage)) from None
    random = Random(2510)
    cases = [case for index in range(_INSTANCES) for case in _one_instance(random, 2 + index % 3)]
    cases += [case for d in (2, 3) for case in _marking(random, d)]
    cases += [case for certificate in certificates for case in _tailored(random, certificate)]
    cases += _closed_forms()
    lemmas = [
        f'Lemma case_{index} : {case.statement}.\n'
        f'solve [{case.tactic}] || fail "Coq and Python differ on {case.subject}". Qed.'
        for index, case in enumerate(cases)
    ]
    agreed = f"Definition agreed := ({', '.join(f'case_{index}' for index in range(len(cases)))})."
    return "\n".join([_OPENING, *map(_tables, certificates), *lemmas, agreed, ""])


def _one_instance(random: Random, d: int) -> Iterator[_Case]:
    servers = random.randint(d + 1, 5)
    rows = [random.sample(range(servers), random.choice([d - 1, d, d])) for _ in range(random.randint(3, 5))]
    weights = [random.randint(1, 9) for _ in range(servers)]
    f = [fmpq(1), *sorted(fmpq(random.randint(5, 40), 4) for _ in rows)]
    graph, weight = _graph(rows), f"(fun s => nth s {_list(weights)}%Z 0%Z)"
    real_weight = f"(fun s => IZR ({weight} s))"

    plain = numbered(rows, servers)
    ratio = sum(ranking_probabilities(rows, servers), fmpq(0)) / int(plain.optimum)
    yield _Case(
        "Ranking", f"ranking_ratio {servers} {graph} = {ratio}",
        "unfold ranking_ratio; "
        "erewrite over_orders_total, (optimum_in_integers (fun _ => 1%Z)) by (vm_compute; reflexivity); field",
    )
    best = as_instance(plain, weights=dict(zip(plain.servers, weights, strict=True))).optimum
    yield _Case("the optimum", f"optimum {real_weight} {graph} = {best}", f"now apply (optimum_in_integers {weight})")
    algorithms = {f"(ocs (fun l => nth l {_list(f)} 0))": f, **({"semi_ocs": None} if d == 2 else {})}
    for algorithm, table in algorithms.items():
        gain = _gain(weights, ocs_probabilities(rows, servers, table))
        yield _Case("OCS", f"gain {algorithm} {real_weight} {graph} = {gain}", "evaluate")


def _marking(random: Random, d: int) -> Iterator[_Case]:
    """On four requests of a d-regular graph with five servers. They overlap enough to need the coins."""
    rows = [[(first + step) % 5 for step in range(d)] for first in random.sample(range(5), 4)]
    for epsilon in _EPSILONS:
        size = sum(marking_probabilities(rows, 5, d, epsilon), fmpq(0))
        statement = f"marking {_real(epsilon)} {d} [] [] {_graph(rows)} = {_real(size)}"
        yield _Case("Marking", statement, "apply marking_size; vm_compute; reflexivity")


def _tailored(random: Random, certificate: Certificate) -> Iterator[_Case]:
    d = certificate.d
    rule = f"(real_rule (rule_of chances_{d}))"
    yield _Case(
        f"the certificate for d = {d}", f"certified {d} (fun l => Q2R (entry schedule_{d} l)) {rule}",
        f"apply (test_is_sound _ _ _ lines_{d}); vm_compute; reflexivity",
    )
    guarantee = f"1 - Q2R (entry schedule_{d} {d}) = {tailored.tailored_guarantee(d)}"
    yield _Case("the tailored guarantee", guarantee, "evaluate")
    # Short requests bring imaginary servers.
    graphs = [[random.sample(range(5), random.randint(2, d)) for _ in range(4)] for _ in range(2)]
    for rows in [*graphs, _PAST_THE_LAST_LEVEL] if d == 3 else graphs:
        servers = 1 + max(map(max, rows))
        weights = [random.randint(1, 9) for _ in range(servers)]
        gain = _gain(weights, tailored_probabilities(rows, servers, certificate.rule()))
        statement = f"gain (tailored {d} {rule}) (fun s => Q2R (entry {_list(weights)}%Q s)) {_graph(rows)}"
        yield _Case("the tailored rule", f"{statement} = {_real(gain)}", "apply tailored_gain; vm_compute; reflexivity")


def _tables(certificate: Certificate) -> str:
    """The certificate in the form of Computing/Certificates.v, where a census has a place for every level."""
    d = certificate.d
    chances, lines = [], []
    for levels, entry in certificate.entries.items():
        slots, distinct = layout(levels), sorted(set(levels))
        y: dict[Part, list[int]] = defaultdict(lambda: [0] * d)
        for (a, place), number in zip(slots.y, entry.y, strict=True):
            y[a][distinct[place]] = number
        line = {t: [alpha] + [0] * d for t, alpha in zip(slots.alpha, entry.alpha, strict=True)}
        for (t, place), number in zip(slots.beta, entry.beta, strict=True):
            line[t][1 + distinct[place]] = number
        chances.append(_rows(levels, y, entry.scale))
        lines.append(_rows(levels, line, entry.scale))
    return (
        f"Definition schedule_{d} := {_rationals(certificate.schedule, SCHEDULE_SCALE)}.\n"
        f"Definition chances_{d} : table := {_list(chances)}.\nDefinition lines_{d} : table := {_list(lines)}."
    )


def _rows(levels: Type, numbers: Mapping[Part, list[int]], scale: int) -> str:
    def census(part: Part) -> str:
        counts = dict(zip(sorted(set(levels)), part, strict=True))
        return _list(counts.get(level, 0) for level in range(len(levels))) + "%nat"

    rows = _list(f"({census(part)}, {_rationals(row, scale)})" for part, row in numbers.items())
    return f"({census(layout(levels).counts)}, {rows})"


def _closed_forms() -> Iterator[_Case]:
    for d in range(2, 6):
        yield _Case("gamma", f"gamma {d + 1} {d} = {gamma.gamma(d, d + 1)}", "evaluate")
        yield _Case("eta", f"eta {d} = {eta.eta(d)}", "evaluate")
        w = f_star.f_star(d, 2)
        yield _Case(
            "f_star", f"f_star {d} 2 = {w}",
            f"cbn [f_star]; rewrite (first_factor {d} 1), first_factor; simpl; lia || lra || field",
        )
        yield _Case("the last step", f"last_step {d} ({w}) = {last_step.ocs_last_step(d, 3)}", "evaluate")
        yield _near(f"1 - sqrt ((harmonic {d} - 1) / {d}) / 2", marking.marking_sharp(d))
        yield _near(f"marking_guarantee (1 / 3) {d}", marking.marking_guarantee(d, fmpq(1, 3)))


def _near(guarantee: str, value: Real) -> _Case:
    low, high = endpoints(value)
    statement = f"{low} - 1e-12 <= {guarantee} <= {high} + 1e-12"
    return _Case("Marking's guarantee", statement, "unfold_all; split; interval with (i_prec 80)")


def _gain(weights: Iterable[int], probabilities: Iterable[Real]) -> Real:
    return sum((w * p for w, p in zip(weights, probabilities, strict=True)), fmpq(0))


def _real(x: Real) -> str:
    return f"(Q2R ({str(x).replace('/', ' # ')}))"


def _rationals(numerators: Iterable[int], scale: int) -> str:
    return _list(f"{numerator} # {scale}" if numerator else 0 for numerator in numerators) + "%Q"


def _graph(rows: Iterable[Iterable[int]]) -> str:
    return _list(map(_list, rows)) + "%nat"


def _list(items: Iterable[object]) -> str:
    return f"[{'; '.join(map(str, items))}]"
