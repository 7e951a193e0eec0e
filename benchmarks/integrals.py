"""`evaluate` beside a direct call of Arb's quadrature, on the real integrals among FLINT's examples/integrals.c.

Both get 20 digits. The direct call is told where to cut off an improper end, and bounds no tail.
"""

from statistics import median

from flint import acb, arb, ctx
from measure import seconds

from exactbounds import evaluate

ctx.prec = 84
FIFTH, SCALE, TINY = acb(1) / 5, acb("0.0002").rsqrt() / 2, arb(2) ** -84


def spikes(x: acb, _: bool) -> acb:
    return (10 * (x - FIFTH)).sech() ** 2 + (100 * (x - 2 * FIFTH)).sech() ** 4 + (1000 * (x - 3 * FIFTH)).sech() ** 6


INTEGRALS = [
    ("sin(x), x, 0, 100", lambda x, _: x.sin(), 0, 100),
    ("4/(1 + x^2), x, 0, 1", lambda x, _: 4 / (1 + x * x), 0, 1),
    ("2/(1 + x^2), x, 0, oo", lambda x, _: 2 / (1 + x * x), 0, 1 / TINY),
    ("4*sqrt(1 - x^2), x, 0, 1", lambda x, a: 4 * (1 - x * x).real_sqrt(a), 0, 1),
    ("sin(x + exp(x)), x, 0, 8", lambda x, _: (x + x.exp()).sin(), 0, 8),
    ("floor(x), x, 1, 101", lambda x, a: x.real_floor(a), 1, 101),
    (
        "abs(x^4 + 10*x^3 + 19*x^2 - 6*x - 6)*exp(x), x, 0, 1",
        lambda x, a: (x**4 + 10 * x**3 + 19 * x**2 - 6 * x - 6).real_abs(a) * x.exp(), 0, 1,
    ),
    ("x^1000*exp(-x), x, 0, 10000", lambda x, _: x**1000 * (-x).exp(), 0, 10_000),
    ("exp(-x^2), x, 0, oo", lambda x, _: (-x * x).exp(), 0, 9),
    ("sech(10*(x - 0.2))^2 + sech(100*(x - 0.4))^4 + sech(1000*(x - 0.6))^6, x, 0, 1", spikes, 0, 1),
    ("sech(x), x, 0, oo", lambda x, _: x.sech(), 0, 60),
    ("sech(x)^3, x, 0, oo", lambda x, _: x.sech() ** 3, 0, 21),
    ("-log(x)/(1 + x), x, 0, 1", lambda x, a: -x.log(a) / (1 + x), TINY, 1),
    ("x*exp(-x)/(1 + exp(-x)), x, 0, oo", lambda x, _: x * (-x).exp() / (1 + (-x).exp()), 0, 64),
    ("lambertw(x), x, 0, 1000", lambda x, _: x.lambertw() if x.real > -0.36 else acb("nan"), 0, 1000),
    ("max(sin(x), cos(x)), x, 0, pi", lambda x, a: x.sin().real_max(x.cos(), a), 0, arb.pi()),
    ("erf(x/sqrt(0.0002)*0.5 + 1.5)*exp(-x), x, -1, 1", lambda x, _: (x * SCALE + 1.5).erf() * (-x).exp(), -1, 1),
    (
        "(frac(x) - 1/2)*max(sin(x), cos(x)), x, 0, 10",
        lambda x, a: (x - x.real_floor(a) - 0.5) * x.sin().real_max(x.cos(), a), 0, 10,
    ),
    ("x*sin(x)/(1 + cos(x)^2), x, 0, pi", lambda x, _: x * x.sin() / (1 + x.cos() ** 2), 0, arb.pi()),
    ("1/Gamma(x), x, 0, oo", lambda x, _: x.rgamma(), 0, 30),
]

if __name__ == "__main__":
    ratios = []
    for text, *call in INTEGRALS:
        formula, direct = f"integral({text})", lambda call=call: acb.integral(*call, eval_limit=10**7)
        found = evaluate(formula)
        assert abs(direct().real / arb(str(found.lower)) - 1) < 1e-15, formula
        ours, theirs = seconds(evaluate, formula), seconds(direct)
        ratios.append(ours / theirs)
        print(f"{1000 * ours:8.1f} ms {1000 * theirs:8.2f} ms {ratios[-1]:5.1f}×  {text}", flush=True)
    print(f"{len(ratios)} integrals: {median(ratios):.1f}× the direct call in the median, {max(ratios):.1f}× at worst")
