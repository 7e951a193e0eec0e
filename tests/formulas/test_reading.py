import pytest

from exactbounds import InputError, evaluate


@pytest.mark.parametrize(
    ("formula", "read_as"),
    [
        (r"\log{\left(3 \right)}^{2}", "log(3)^2"),
        (r"\Gamma^{2}\left(\frac{1}{4}\right) + W\left(1\right)", "Gamma(1/4)^2 + lambertw(1)"),
        (r"\sum_{i=1}^{3} - i", "sum((-1)*i, i, 1, 3)"),
        (r"\sum_{\substack{1 \leq j \leq i\\1 \leq i \leq 3}} i j", "sum(sum(i*j, j, 1, floor(i)), i, 1, 3)"),
        ("Sum(i*j, (j, 1, i), (i, 1, 3)) + E + Abs(-1)", "sum(sum(i*j, j, 1, i), i, 1, 3) + e + abs(-1)"),
        (r"\int_{1/2}^1 \frac{dx}{x}", "integral(1/x, x, 1/2, 1)"),
        (r"\frac{\int_0^1 x\,dx}{2}", "integral(x, x, 0, 1)/2"),
        (r"\max_{x\in\{0,1\}} x(1-x)", "max(0*(1 - 0), 1*(1 - 1))"),
        (r"\max_{x\in[0,1)} \lfloor x\rfloor", "maximum(floor(x), x in [0, 1))"),
        (r"\min_{n\in\{1,2,\dots,9\}} n", "minimum(n, integer n in [1, 9])"),
        (r"\prod_{i=1}^{3} i \cdot \prod_{j=1}^{2} j", "prod(i, i, 1, 3)*prod(j, j, 1, 2)"),
        (r"\prod_{i=1}^{3} i \cdot \prod_{j=1}^{i} j", "prod(i*prod(j, j, 1, i), i, 1, 3)"),
        (r"\sum_{x=1}^3 x + \int_0^1 x\,dx", "sum(x, x, 1, 3) + integral(x, x, 0, 1)"),
        (r"\sum_{i=1}^2 \sum_{e=1}^2 i + e", "sum(sum(i + e, e, 1, 2), i, 1, 2)"),
        (r"\prod_{k=1}^2 - \sum_{i=1}^2 i", "prod((-1)*sum(i, i, 1, 2), k, 1, 2)"),
        (r"\sum_{i=1}^3 i + i^2", "sum(i + i^2, i, 1, 3)"),
        (r"\sum_{j=1}^{2} j \prod_{j=2}^{j + 1} j", "sum(j*prod(j, j, 2, j + 1), j, 1, 2)"),
        (r"\max_{x\in[0,1]} x - \min_{x\in[0,1]} x", "maximum(x, x, 0, 1) - minimum(x, x, 0, 1)"),
        (r"1 + 2 \\ &\quad - 1 \\ &= 2", "1 + 2 - 1 = 2"),
        (r"$1$ + $2$", "1 + 2"),
        (r"2\left\{1 + 2\right\} + \exp\{-1\}", "2*(1 + 2) + exp(-1)"),
        (r".7/2 \geq 0.1\overline{6}", ".7/2 >= 1/6"),
        (r"2 \neq 3 \not= 4", "2 != 3 != 4"),
        ("5!=120", "factorial(5) = 120"),
        (r"1.23 \times 10^{-9} = \num{1.2e-9}", "1.23*10^(-9) = 1.2e-9"),
        (r"\num{1e-1} e \approx 27\%", "1e-01*e ~= 27%"),
        (r"(3-5)^+ + H_{10}", "max(3 - 5, 0) + harmonic(10)"),
        (r"\root 3\of 8", "real_root(8, 3)"),
        (
            r"\begin{cases} 1, & \text{if $0 \le 2 < 1$,} \\[2pt] 3 & \text{otherwise.} \end{cases}",
            "cases(1, 0 <= 2 < 1, 3)",
        ),
    ],
)
def test_what_is_read_reads_back(formula, read_as):
    found = evaluate(formula)
    assert found.read_as == read_as and evaluate(read_as).to_json() == found.to_json()


@pytest.mark.parametrize(
    ("formula", "let", "read_as"),
    [
        ("2^f(2)", ["f(x) = x + 1"], "2^(2 + 1)"),
        ("sum(f(e), e, 1, 2)", ["f(y) = y*e"], "sum(e_2*e, e_2, 1, 2)"),
        ("c + pi", ["c = pi", "pi = 3"], "c + pi"),
        ("1/3 <= c", ["c = 0.333"], "1/3 <= 333/1000"),
        (r"a_n + \sum_{n=1}^3 a_n", ["n = 3", "a_n = n^2"], "3^2 + sum(n^2, n, 1, 3)"),
        (r"\sum_{e=1}^3 w_e", ["w_e = e^2"], "sum(e^2, e, 1, 3)"),
        ("v_{3}", ["v_0 = 1", "v_{n+1} = 2v_n"], "v(3)"),
        (r"\zeta + \log(2)", ["zeta = 1", "log(x) = x"], "1 + 2"),
    ],
)
def test_definitions_are_written_out_where_that_is_safe(formula, let, read_as):
    found = evaluate(formula, let=let)
    assert found.read_as == read_as and evaluate(read_as, let=let).to_json() == found.to_json()


@pytest.mark.parametrize(
    ("formula", "cause"),
    [
        (r"\sum_{0<|k|\le 3} \frac{1}{k^2}", "cannot read the range"),
        (r"\sum_{k \in \{1,3,\ldots,9\}} k", "steps of 1"),
        (r"\sum_{k\in\{1,1\}} k", "distinct"),
        (r"\min_{n\in\mathbb{N}} n", "0 or at 1"),
        (r"\prod_{i=1}^3 i \prod_{j=1}^2 j", "not clear"),
        (r"2\min_{x\in[0,2]} e^x - 2x + 1", "not clear"),
        (r"\sum_{i=1}^2 \sum_{j=1}^2 j + i", "not clear"),
        (r"\sum_{x=1}^2 \left(\min_{x\in[0,1]} x^2 - x\right)", "not clear"),
        (r"\sum_{k=1}^3 \{k/2\}", "fractional part"),
        (r"\prod_{k=1}^2 \sum_{0 \le k \le 3, 0 \le j \le k} j", "two ways"),
        (r"\int_0^1 dx\, 2", "may belong to the integral"),
        (r"e < 3 \qquad \pi > 4", "two formulas"),
        (r"1 < 2 \\ -3 > 0", "two formulas"),
        (r"$2$ $\pi$", "two formulas"),
        (r"\{\pi\} < 1", "fractional part"),
        (r"1 + \{\pi + 1\}", "fractional part"),
        ("e/(2e-1)", "two ways"),
        (r"\frac42 != 2", "two ways"),
        ("H_2(0.11)", "no harmonic number"),
        (r"H_3^{(2)}", "no harmonic number"),
        (r"1 < 2 % and more", "cannot read"),
        ("gamma(1/3)", r"Gamma\(x\)"),
        ("cases(1, 2)", "conditions"),
        (r"\begin{cases} 1 & 1 < 2", "no end"),
    ],
)
def test_what_means_something_is_not_dropped(formula, cause):
    with pytest.raises(InputError, match=cause):
        evaluate(formula)


def test_bars_in_a_subscript_make_another_name():
    with pytest.raises(InputError, match="unknown name"):
        evaluate("x_{|1|}", let=["x_1 = 2"])
