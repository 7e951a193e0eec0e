"""Slow series, improper integrals and the like, where mpmath's own summation and quadrature are not to be trusted.

Each has a closed form, which mpmath evaluates, or has no value. The parameters are drawn: a and b are positive,
s is above 1, q lies in (0, 1), m is a small positive integer, and n is a large one.
"""

from fractions import Fraction

from formulas.generated.asking import SKIPPED, Outcome, Question
from formulas.generated.notations import OURS, printed
from formulas.generated.reference import NoValue, Unsure
from formulas.generated.statements import Span, below_the_highest, judged
from formulas.generated.trees import rational, tree
from formulas.generated.values import NO_VALUE, compared, truth_of

from exactbounds.formulas.syntax.printing import plain_text
from exactbounds.formulas.tree import parts, variable

SERIES = {
    "sum(1/k^s, k, m, oo)": "zeta(s) - sum(1/k^s, k, 1, m - 1)",
    "sum((-1)^(k + 1)/k^a, k, 1, oo)": "cases(log(2), a = 1, (1 - 2^(1 - a))*zeta(a))",
    "sum(1/(k*(k + a)), k, 1, oo)": "harmonic(a)/a",
    "sum(1/(k^2 + a^2), k, -oo, oo)": "pi*coth(pi*a)/a",
    "sum((-1)^k/(k + a), k, 0, oo)": "(harmonic((a - 1)/2) - harmonic(a/2 - 1))/2",
    "sum(1/log(k + a) - 1/log(k + a + 1), k, 1, oo)": "1/log(1 + a)",
    "sum(log(k)/k^a - log(k + 1)/(k + 1)^a, k, m, oo)": "log(m)/m^a",
    "sum((-1)^k*log(k)/k, k, 1, oo)": "euler_gamma*log(2) - log(2)^2/2",
    "sum(a/k - log(1 + a/k), k, 1, oo)": "log(Gamma(1 + a)) + euler_gamma*a",
    "sum(harmonic(k)*q^k, k, 1, oo)": "-log(1 - q)/(1 - q)",
    "sum(harmonic(k)/k^2, k, 1, oo)": "2*zeta(3)",
    "sum(k*(-q)^k, k, 0, oo)": "-q/(1 + q)^2",
    "sum((1 - 1/n)^k, k, m, oo)": "n*(1 - 1/n)^m",
    "sum(binomial(2*k, k)*(q/4)^k, k, 0, oo)": "1/sqrt(1 - q)",
    "sum((-20*a)^k/factorial(k), k, 0, oo)": "exp(-20*a)",
    "sum(n^k/factorial(k), k, 0, oo)": "exp(n)",
    "sum(q^k*cos(a*k), k, 0, oo)": "(1 - q*cos(a))/(1 - 2*q*cos(a) + q^2)",
    "sum(q^k + cases(a, k = n, 0), k, 0, oo)": "1/(1 - q) + a",
    "sum(q^k + max(0, 1 - abs(k - n)), k, 0, oo)": "1/(1 - q) + 1",
    "sum(q^k + exp(-(k - n)^2), k, 0, oo)": "1/(1 - q) + sum(exp(-k^2), k, -12, 12)",
    "sum(1/k^2 + exp(-(k - n)^2)/10^6, k, 1, oo)": "zeta(2) + sum(exp(-k^2), k, -12, 12)/10^6",
    "prod(1 + a^2/k^2, k, 1, oo)": "sinh(pi*a)/(pi*a)",
    "prod(1 - a^2/k^2, k, 1, oo)": "sin(pi*a)/(pi*a)",
    "prod(1 + q^(2^k), k, 0, oo)": "1/(1 - q)",
    "prod(cos(a/2^k), k, 1, oo)": "sin(a)/a",
    "prod((1 + a/k)*exp(-a/k), k, 1, oo)": "exp(-euler_gamma*a)/Gamma(1 + a)",
    "root(sum(x^k, k, 1, oo) - q, x, 0, 9/10)": "q/(1 + q)",
    "minimum(k + n^2/k, integer k in [1, oo))": "2*n",
    "maximum(-(k - n - 1/3)^2, integer k in [0, oo))": "-1/9",
    "sum(1/k^q, k, 1, oo)": None,
    "sum(q^k + 10^(-40)/k, k, 1, oo)": None,
    "sum(1/(k*log(k)^q), k, 2, oo)": None,
    "sum((-1)^k*(1 + 1/k), k, 1, oo)": None,
    "sum((-1)^k/(sqrt(k) + (-1)^k), k, 2, oo)": None,
    "sum(q^k*exp(k^2/n^2), k, 0, oo)": None,
    "sum(q^k/(k - n), k, 0, oo)": None,
    "sum(q^k*sqrt(n - k), k, 0, oo)": None,
    "prod(1 + a/k, k, 1, oo)": None,
}
INTEGRALS = {
    "integral(x^(a - 1)*exp(-b*x), x, 0, oo)": "Gamma(a)/b^a",
    "integral(x^(a - 1)*(1 - x)^(b - 1), x, 0, 1)": "Gamma(a)*Gamma(b)/Gamma(a + b)",
    "integral(x^(a - 1)*log(x)^m, x, 0, 1)": "(-1)^m*factorial(m)/a^(m + 1)",
    "integral(x^(q - 1)/(1 + x), x, 0, oo)": "pi/sin(pi*q)",
    "integral(x^(-s), x, a, oo)": "a^(1 - s)/(s - 1)",
    "integral(1/(x*log(x)^s), x, 2, oo)": "log(2)^(1 - s)/(s - 1)",
    "integral(x^a/(exp(x) - 1), x, 0, oo)": "Gamma(a + 1)*zeta(a + 1)",
    "integral(1/cosh(a*x), x, 0, oo)": "pi/(2*a)",
    "integral(1/(a^2 + x^2), x, oo, -oo)": "-pi/a",
    "integral(exp(-a*x)*cos(b*x), x, 0, oo)": "a/(a^2 + b^2)",
    "integral(exp(-a*(x - n)^2), x, -oo, oo)": "sqrt(pi/a)",
    "integral(exp(-x^2), x, 10*a, oo)": "sqrt(pi)*erfc(10*a)/2",
    "integral(exp(x)/x, x, -oo, -a)": "Ei(-a)",
    "integral(exp(-x) + exp(-(x - n)^2), x, 0, oo)": "1 + sqrt(pi)",
    "integral(1/(1 + n^4*(x - q)^2), x, 0, 1)": "(atan(n^2*(1 - q)) + atan(n^2*q))/n^2",
    "integral(1/sqrt(a^2 - x^2), x, -a, a)": "pi",
    "integral(log(a*sin(x)), x, 0, pi/2)": "pi*log(a/2)/2",
    "integral(1/log(x), x, 0, q)": "li(q)",
    "integral(abs(x - q), x, 0, 1)": "(q^2 + (1 - q)^2)/2",
    "integral(abs(sin(x)), x, 0, m*pi)": "2*m",
    "integral(floor(x), x, 0, m + q)": "m*(m - 1)/2 + m*q",
    "integral(max(0, 1 - n*abs(x - q)), x, -1, 2)": "1/n",
    "integral(cases(x, x < q, 1), x, 0, 1)": "q^2/2 + 1 - q",
    "integral(min(a, 1/x^2), x, 0, oo)": "2*sqrt(a)",
    "integral(integral(exp(-y), y, 0, x), x, 0, a)": "a - 1 + exp(-a)",
    "root(integral(t^(x - 1), t, 0, 1) - s, x, 1/10, 1)": "1/s",
    "minimum(x + a/x, x in (0, oo))": "2*sqrt(a)",
    "maximum((1 + a/x)^x, x in [1, oo))": "exp(a)",
    "minimum(1 - exp(-(x - n)^2), x in [0, oo)) + a": "a",
    "integral(x^(-q), x, 1, oo)": None,
    "integral(x^(-s), x, 0, 1)": None,
    "integral(exp(-x) + 10^(-40)/x, x, 1, oo)": None,
    "integral(1/(x - q), x, 0, 1)": None,
    "integral(1/(x - q)^2, x, 0, 1)": None,
    "integral(1/(x*log(x)), x, 0, q)": None,
    "integral(exp(-x)/(x - n), x, 0, oo)": None,
    "integral(exp(x^2/n^2 - x), x, 0, oo)": None,
    "integral(x/(a + x^2), x, -oo, oo)": None,
    "integral(sin(a*x), x, 0, oo)": None,
    "root((x - q)*(x - q - 1/n^2)*(x + 1/2), x, -1, 2)": None,
    "root(1/(x - q), x, 0, 1)": None,
    "minimum(log(x) + a, x in (0, 1])": None,
}


def parameters(random):
    a, b = (Fraction(random.randint(1, 12), random.randint(1, 4)) for _ in range(2))
    s, q = 1 + Fraction(random.randint(1, 9), 4), Fraction(random.randint(1, 9), random.choice([10, 11, 12]))
    return {"a": a, "b": b, "s": s, "q": q, "m": random.randint(1, 4), "n": random.choice([40, 100, 700, 2500, 5000])}


def value(table, random, notation):
    given, (formula, closed_form) = parameters(random), random.choice(list(table.items()))
    node = tree(formula, **given)
    suits = notation in OURS or all(part.op.sympy for part in parts(node) if part.binds)
    question = Question(printed(node, notation, random).text if suits else plain_text(node), digits=10)
    truth = truth_of(tree(closed_form, **given)) if closed_form else NO_VALUE
    return compared(question, question.answer(500_000), truth)


def on_a_range(random, notation):
    """One parameter runs over a range, and a bound fails narrowly."""
    given, name, p = parameters(random), random.choice("asq"), variable("p")
    span = Span(p, rational(given[name]), rational(given[name] + Fraction(1, 20)))
    points = [{p: given[name] + Fraction(i, 60)} for i in range(4)]
    pairs = [[tree(text, **given | {name: p}) for text in pair] for pair in (SERIES | INTEGRALS).items() if pair[1]]
    node, closed_form = random.choice([pair for pair in pairs if p in pair[0].free])
    try:
        statement = below_the_highest(random, closed_form, (span,), points, (2, 3, 6))
    except (NoValue, Unsure):
        return Outcome(SKIPPED)
    text = f"{printed(node, notation, random).text} {statement.relation} {plain_text(statement.right)}"
    question = Question(text, ranges=(str(span),))
    return judged(statement, question, question.answer(200_000))
