"""Random formulas. Every function that has a name is drawn from its declaration; the rest is in `SPECIAL`."""

from fractions import Fraction
from functools import cache

from formulas.generated.reference import COMPARE, QUANTITIES, NoValue, Unsure, reference
from formulas.generated.trees import rational, tree

from exactbounds.formulas import Definition
from exactbounds.formulas.operations.declaration import core
from exactbounds.formulas.operations.extrema import Shape
from exactbounds.formulas.operations.user_names import Clause
from exactbounds.formulas.tree import INFINITY, OPERATIONS, apply, number, parts, variable

BINDERS = [name for name, op in OPERATIONS.items() if op.binds]
_FAST_DECAY = ["3^(-k)", "(-1/4)^k", "1/factorial(k)", "exp(-2*k)", "exp(-k^2)", "(-1)^k/factorial(2*k)", "k/5^k"]
_EXTREMES = ["10^n", "10^(-n)", "2^(-n)", "exp(-n)", "exp(n)", "1 + 10^(-n)", "1 - 2^(-n)", "n"]


class Draw:
    """A `scope` maps names to variables, so an inner variable hides an outer one of the same name.

    `binders` are those that may be drawn, at most `nesting` deep. `extremes` is the share of huge and tiny numbers.
    """

    def __init__(self, random, binders=(), nesting=2, extremes=0.0, smooth=False, for_sympy=False, tame=False):
        self.random, self.nesting, self.extremes, self.smooth = random, nesting, extremes, smooth
        self.binders = [name for name in binders if OPERATIONS[name].sympy or not for_sympy]
        self.for_sympy, self.tame, self.definitions = for_sympy, tame, []

    def formula(self, depth, scope=None):
        scope, roll = scope or {}, self.random.random()
        if depth <= 0:
            return self.leaf(scope)
        if self.definitions and roll < 0.3:
            return self.call(self.random.choice(self.definitions), depth, scope)
        if self.binders and self.nesting and roll > 0.8:
            return self.binder(depth, scope)
        if self.random.random() < 0.55:
            return self.arithmetic(depth, scope)
        return self.function(self.random.choice(functions(self.smooth, self.tame)), depth, scope)

    def using(self, x, depth, scope):
        """A formula that has the variable."""
        found = self.formula(depth, {**scope, x.value: x})
        return found if x in found.free else tree(self.random.choice(["f + x", "f*x", "x - f"]), f=found, x=x)

    def leaf(self, scope):
        random = self.random
        if random.random() < self.extremes:
            return self.extreme()
        if scope and random.random() < 0.65:
            return random.choice(list(scope.values()))
        roll = random.random()
        if roll < 0.15:
            return apply(random.choice([op.name for op in OPERATIONS.values() if op.names and op.arity == 0]))
        if roll < 0.3:
            return apply("literal", value=random.choice([f"{random.uniform(0, 3):.{random.randint(1, 4)}f}", "12.5%"]))
        if roll < 0.31 and not self.for_sympy:
            return apply("quantity", rational(random.randint(2, 9)), value=(random.choice(list(QUANTITIES)), ("d",)))
        return rational(self.fraction() if roll < 0.6 else random.choice([0, 1, 1, 2, 2, 2, 3, 3, 4, 5, 7, 10, 12]))

    def fraction(self):
        return Fraction(self.random.randint(-4, 9), self.random.randint(2, 7))

    def extreme(self):
        n = self.random.choice([17, 25, 40, 80, 310, 1000] + [200_000] * (not self.for_sympy))
        if n < 400 and self.random.random() < 0.25:
            return apply("literal", value=f"{self.random.choice(['1', '2.5', '7'])}e{self.random.choice([n, -n])}")
        return tree(self.random.choice(_EXTREMES), n=n)

    def integer(self, scope, least=0, most=6):
        """Often a computed one, or an outer index."""
        n, indices = self.random.randint(least, most), [x for name, x in scope.items() if name in "ijkn"]
        if indices and self.random.random() < 0.5:
            return tree(self.random.choice(["k", "k + 1", "2*k"]), k=self.random.choice(indices))
        computed = ["(n + 2) - 2", "2*n/2"] + ["floor(n + 1/pi)", "ceil(n - log(2))"] * (not self.smooth)
        return tree(self.random.choice(computed), n=n) if self.random.random() < 0.25 else rational(n)

    def arithmetic(self, depth, scope):
        template = self.random.choice([
            "a + b", "a - b", "a*b", "a/b", "a + b", "a - b", "a*b", "a/b", "-a", "a^n", "a^n", "a^b",
            "a - b + c", "a*b/c", "a/b/c", "-a*b", "a^(1/m)",
        ])
        a, b, c = (self.formula(depth - drop, scope) for drop in (1, self.random.randint(1, 2), 2))
        return tree(template, a=a, b=b, c=c, n=self.random.choice([2, 2, 3, -1, -2, 0, 5]), m=self.random.randint(2, 4))

    def function(self, op, depth, scope):
        if op.name in SPECIAL:
            return apply(op.name, *SPECIAL[op.name](self, depth - 1, scope))
        return apply(op.name, *(self.formula(depth - 1, scope) for _ in range(op.arity or self.random.randint(2, 3))))

    def cases(self, depth, scope):
        items = []
        for _ in range(self.random.randint(1, 2)):
            relations = tuple(self.random.choices(list(COMPARE), k=self.random.choice([1, 1, 1, 2])))
            sides = [self.formula(min(depth, 1), scope), *(self.leaf(scope) for _ in relations)]
            items += [self.formula(depth, scope), apply("condition", *sides, value=relations)]
        return items + [self.formula(depth - 1, scope)] * (self.random.random() < 0.85)

    def binder(self, depth, scope):
        name, before = self.random.choice(self.binders), (self.nesting, self.tame)
        self.nesting, self.tame = self.nesting - 1, self.tame or self.random.random() < 0.7
        found = SPECIAL[name](self, name, depth - 1, scope)
        self.nesting, self.tame = before
        return found

    def fold(self, name, depth, scope):
        k = variable(self.random.choice("ijk"))
        low, body = self.integer({}, 0, 2), self.using(k, depth, scope)
        if "integral" not in self.binders or self.random.random() < 0.6:  # infinite ones go with the slow binders
            return apply(name, body, k, low, self.integer(scope, 1, 6), binds=True)
        decay = tree(self.random.choice(_FAST_DECAY), k=k)
        return apply(name, tree("f*d" if name == "sum" else "1 + f*d", f=body, d=decay), k, low, INFINITY, binds=True)

    def ends(self, scope):
        low = self.random.choice([rational(0), rational(1), rational(self.fraction()), tree("1/e"), tree("log(2)")])
        low = self.random.choice(list(scope.values())) if scope and self.random.random() < 0.3 else low
        width = tree(self.random.choice(["1", "1/2", "2", "pi/4", "sqrt(2)"]))
        return low, width if low is rational(0) else tree("a + w", a=low, w=width)

    def integral(self, name, depth, scope):
        x, (low, high), roll = variable(self.random.choice("xyt")), self.ends(scope), self.random.random()
        body = self.using(x, depth, scope)
        if roll < 0.15:
            decay = self.random.choice(["f*exp(-x)", "f*exp(-x^2)", "f/cosh(2*x)"])
            return apply(name, tree(decay, f=body, x=x), x, low, INFINITY, binds=True)
        return apply(name, body, x, *((high, low) if roll > 0.93 else (low, high)), binds=True)

    def extremum(self, name, depth, scope):
        shape = Shape(*(self.random.random() < share for share in (0.7, 0.7, 0.4)))
        x = variable(self.random.choice("ijk" if shape.integer else "xyt"))
        ends = (self.integer({}, -2, 1), self.integer(scope, 3, 12)) if shape.integer else self.ends(scope)
        return apply(name, self.using(x, depth, scope), x, *ends, value=None if shape == Shape() else shape, binds=True)

    def root(self, name, depth, scope):
        x = variable(self.random.choice("xyt"))
        body = tree("x + x^3 - atan(f)", x=x, f=self.formula(depth, {**scope, x.value: x}))
        return apply(name, body, x, rational(-2), rational(2), binds=True)

    def define(self, count):
        """Each may call the earlier ones. Their parameters have the names that binders use too."""
        for name in self.random.sample(["a", "b", "p", "q", "u", "v", "w"], count):
            if self.random.random() < 0.3:
                clauses = self._recurrence(Definition(name, ()))
            else:
                scope = {x: variable(x) for x in self.random.sample("xyt", self.random.choice([0, 1, 1, 2]))}
                body = self.binder(2, scope) if self.binders and self.random.random() < 0.4 else self.formula(2, scope)
                clauses = [Clause(tuple(scope.values()), body)]
            self.definitions.append(Definition(name, tuple(clauses)))

    def _recurrence(self, itself):
        n, order = variable("n"), self.random.randint(1, 2)
        last, earlier = (apply("call", tree("n - j", n=n, j=j), value=itself) for j in (1, order))
        step = self.random.choice(["a + f*b", "(1 + a*b)/2 - f/9", "a/2 + atan(b + f)", "f - a/(1 + b^2)"])
        clauses = [Clause((number(i),), self.formula(1)) for i in range(order)]
        clauses.append(Clause((n,), tree(step, a=last, b=earlier, f=self.formula(1, {"n": n}))))
        return self.random.sample(clauses, len(clauses))

    def call(self, definition, depth, scope):
        if len(definition.clauses) > 1:
            return apply("call", self.integer(scope, 0, 9), value=definition)
        return apply("call", *(self.formula(depth - 1, scope) for _ in definition.parameters), value=definition)


# For a function, how to draw its arguments; for a binder, how to draw all of it.
SPECIAL = {
    "factorial": lambda draw, depth, scope: [draw.integer(scope, 0, 12)],
    "binomial": lambda draw, depth, scope: [draw.formula(depth, scope), draw.integer(scope, -1, 5)],
    "real_root": lambda draw, depth, scope: [draw.formula(depth, scope), rational(draw.random.choice([3, 5]))],
    "cases": Draw.cases,
    "sum": Draw.fold, "prod": Draw.fold, "integral": Draw.integral,
    "minimum": Draw.extremum, "maximum": Draw.extremum, "root": Draw.root,
}


@cache
def functions(smooth=False, tame=False):
    """Those with a name. A `tame` one has a value on the whole line, as far as a few points show."""
    found = [op for op in OPERATIONS.values() if op.names and op.arity != 0 and not op.binds]
    return [op for op in found if (not smooth or _is_smooth(op)) and (not tame or _is_tame(op))]


def _is_smooth(op):
    if op.has_branches or op.arity != 1:
        return op.arity is not None and not op.has_branches
    return not any(part.op.has_branches for part in parts(core(apply(op.name, variable("x")))))


def _is_tame(op):
    if op.name in SPECIAL:
        return True
    try:
        for x in (-3, -1, 0, 1, 3):
            reference(apply(op.name, *[rational(x)] * (op.arity or 2)))
    except (NoValue, Unsure):
        return False
    return True
