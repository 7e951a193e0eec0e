"""The time in which Coq confirms twenty closed relations, beside the time in which it only loads its libraries."""

from time import perf_counter

from exactbounds import evaluate
from exactbounds.formulas import Decision, confirm

RELATIONS = [
    "1 - 1/e >= 0.632", "pi ~= 3.14159265358979", "exp(pi) > pi^e", "sqrt(2) + sqrt(3) > pi", "log(2) = 0.693147...",
    "1 - (1 - 1/3)^3 = 19/27", "2^(1/3) < 1.26", "sin(1)^2 < cos(1/2)", "atan(2) != 1.1", "asin(1/3) ~= 0.3398",
    "tanh(1) < sinh(1)/1.5", "abs(e - pi) < min(1/2, log(2))", "floor(100*pi) = 314", "binomial(20, 10) < 4^10/5",
    "20! > (20/e)^20", "sum(1/k^2, k, 1, 50) < pi^2/6", "prod(1 - 1/2^k, k, 1, 10) ~= 0.289",
    "integral(exp(-x^2), x, 0, 1) ~= 0.746824", "integral(x/(1 + x), x, 0, 1) < 0.307",
    "exp(pi*sqrt(163)) < 262537412640768744",
]


def wall_seconds(relations: list[str]) -> float:
    start = perf_counter()
    obstacles = confirm([(text, found) for text in relations if isinstance(found := evaluate(text), Decision)])
    assert obstacles == [""] * len(relations), obstacles
    return perf_counter() - start


if __name__ == "__main__":
    loading, whole = (min(wall_seconds(relations) for _ in range(3)) for relations in ([], RELATIONS))
    print(f"{len(RELATIONS)} relations: {whole:.1f} s, or {whole / loading:.1f} times the {loading:.1f} s for none")
