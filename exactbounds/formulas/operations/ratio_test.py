"""The tail of a series over the terms of a recurrence, by a ratio test that is proved for all later terms."""

from contextlib import suppress

from flint import arb, fmpq

from exactbounds.certified.balls import ball, endpoints
from exactbounds.formulas.operations.user_names import TERM
from exactbounds.formulas.proving.cells import Range
from exactbounds.formulas.proving.counterexamples import Claim, counterexample
from exactbounds.formulas.proving.polynomials import polynomial
from exactbounds.formulas.proving.values import NO_VALUE, value
from exactbounds.formulas.tree import INFINITY, ONE, TWO, ZERO, Node, number, parts, rewrite, substitute, variable
from exactbounds.formulas.work import on_trial

_RATIO, _TRIAL_STEPS, _LATEST_START = fmpq(15, 16), 150_000, 5000


def recurrent_tail(body: Node, index: Node, start: int) -> arb | None:
    """For a series in one term of a recurrence that steps from each term to the next, and has no other variable."""
    term = _only_term(body)
    if term is None or start > _LATEST_START or body.free != {index} or not term.value.rule:
        return None
    rule = term.value.cores[-1]
    (n,), previous = rule.patterns, _only_term(rule.body)
    shift = polynomial(term.args[0] - index, index)
    if previous is None or previous.value is not term.value or shift is None or shift.degree() > 0:
        return None
    if polynomial(previous.args[0] - n, n) != -1:
        return None
    if any(base.patterns[0].value > start + shift[0] for base in term.value.cores[:-1]):
        return None
    u = variable("the term")
    following = substitute(_with(rule.body, previous, u), {n: term.args[0] + ONE})
    here = _with(body, term, u)
    there = substitute(here, {index: index + ONE, u: following})
    with suppress(*NO_VALUE):
        first, second = (abs(ball(value(body, {index: fmpq(i)}))) for i in (start, start + 1))
        if not second <= _RATIO * first:
            return None
        for values in _around(u, ball(value(term, {index: fmpq(start)}))):
            ranges = [Range(index, number(start), INFINITY), values]
            stays = [Claim(following, ">=" if values.has_low else ">", values.low)]
            stays += [] if values.high.is_infinite else [Claim(following, "<=", values.high)]
            with on_trial(_TRIAL_STEPS), suppress(*NO_VALUE):
                claims = [*stays, Claim(there**TWO, "<=", number(_RATIO**2) * here**TWO)]
                if not any(counterexample(claim._replace(ranges=ranges)) for claim in claims):
                    return first / (1 - _RATIO) * arb(0, 1)
    return None


def _only_term(formula: Node) -> Node | None:
    """Its one term of a recurrence in one argument, if no operator of the formula binds a variable."""
    terms = [part for part in parts(formula) if part.op is TERM or part.binds]
    return terms[0] if len(terms) == 1 and len(terms[0].args) == 1 else None


def _with(formula: Node, term: Node, u: Node) -> Node:
    return rewrite(formula, lambda part: u if part is term else part)


def _around(u: Node, first: arb) -> list[Range]:
    """Ranges that hold the first term, and may hold all later ones."""
    if not first > 0:
        return []
    if first > 2**64:
        return [Range(u, number(2**64), INFINITY)]
    low, high = map(number, endpoints(first.union(first + arb(2) ** -64) if first < 2**-64 else first))
    rising = [Range(u, low, INFINITY), *[Range(u, low, ONE)] * (first < 1)] if first > 2**-64 else []
    return [Range(u, ZERO, high, has_low=False), *rising]
