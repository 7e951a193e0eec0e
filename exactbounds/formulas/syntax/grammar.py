"""The grammar, for Lark. It keeps products flat: `reading` decides what belongs to a function, or refuses."""

from functools import cache
from typing import TYPE_CHECKING, Any

from exactbounds.errors import InputError
from exactbounds.formulas.syntax.words import Word

if TYPE_CHECKING:
    from lark import Lark

Syntax = Any  # a tree or a token of Lark's
_GRAMMAR = """
chain: sum (RELATION sum)*
sum: SIGN* term (SIGN+ term)*
term: run ((TIMES | OVER) SIGN* run)*
run: _item+
_item: scripted | function | series | integral
scripted: _atom (up | down | BANG | PLUS_PART)*
function: FUNCTION (up | down)*
series: SERIES (up | down)*
integral: _INTEGRAL (up | down)* sum DIFFERENTIAL
up: _UP SIGN* _atom | _UP SIGN* call
call: FUNCTION brackets
down: _DOWN _BEGIN _argument (_COMMA _argument)* _END
_argument: chain | member
member: INTEGER? NAME _IN (_interval | braces | NUMBER_SET)
_interval: closed | open | left_open | right_open | up_to
closed: _SQUARE sum _COMMA sum _UNSQUARE
open: _OPEN sum _COMMA sum _CLOSE
left_open: _OPEN sum _COMMA sum _UNSQUARE
right_open: _SQUARE sum _COMMA sum _CLOSE
up_to: _SQUARE sum _UNSQUARE
_atom: NUMBER | NAME | INFINITY | brackets | braces | group | fraction | binomial | radical | abs | floor | ceil
brackets: _OPEN _argument (_COMMA _argument)* _CLOSE | _SQUARE chain _UNSQUARE
braces: _SET chain (_COMMA (chain | DOTS))* _UNSET
group: _BEGIN sum (INFIX sum)? _END
fraction: _FRAC group group
binomial: _BINOM group group
radical: _SQRT (_SQUARE sum _UNSQUARE)? group
abs: _ABS sum _UNABS
floor: _FLOOR sum _UNFLOOR
ceil: _CEIL sum _UNCEIL

%declare RELATION SIGN TIMES OVER BANG PLUS_PART FUNCTION SERIES DIFFERENTIAL NUMBER NAME INFINITY INFIX
%declare INTEGER NUMBER_SET DOTS _INTEGRAL _UP _DOWN _IN _COMMA _FRAC _BINOM _SQRT
%declare _OPEN _CLOSE _SQUARE _UNSQUARE _BEGIN _END _SET _UNSET _ABS _UNABS _FLOOR _UNFLOOR _CEIL _UNCEIL
"""


@cache
def _parser() -> "Lark":
    from lark import Lark, Token
    from lark.lexer import Lexer

    class Given(Lexer):
        def __init__(self, _: object) -> None:
            pass

        def lex(self, words: Any) -> Any:  # type: ignore[override]
            return (Token(word.kind, word.text) for word in words)

    return Lark(_GRAMMAR, start="chain", parser="lalr", lexer=Given, maybe_placeholders=False)


def parse(words: list[Word]) -> Syntax:
    from lark import UnexpectedToken

    try:
        return _parser().parse(words)
    except UnexpectedToken as error:
        if error.token.type == "$END":
            raise InputError("the formula ends too soon" if words else "the formula is empty") from None
        raise InputError(f"the formula cannot go on with '{error.token}'") from None


def is_a(syntax: Syntax, *kinds: str) -> bool:
    """Whether it is a tree of one of these rules, or a token of one of these kinds."""
    return getattr(syntax, "type" if isinstance(syntax, str) else "data", None) in kinds


def items_of(term: Syntax) -> list[Syntax]:
    """Its factors, and the signs between them."""
    return [item for child in term.children for item in ([child] if isinstance(child, str) else child.children)]


def alone(syntax: Syntax) -> Syntax:
    """The one atom that a formula consists of, or else the smallest tree that holds all of it."""
    while is_a(syntax, "chain", "sum", "term", "run", "scripted", "group", "down") and len(syntax.children) == 1:
        syntax = syntax.children[0]
    return syntax


def spelled(syntax: Syntax) -> str:
    return str(syntax) if isinstance(syntax, str) else "".join(syntax.scan_values(lambda _: True))


def name_of(syntax: Syntax) -> str:
    if not is_a(found := alone(syntax), "NAME"):
        raise InputError(f"expected the name of a variable, not '{spelled(syntax)[:30]}'")
    return str(found)


def scripts_of(owner: str, scripts: list[Syntax]) -> dict[str, Syntax]:
    found = {script.data: script for script in scripts}
    if len(found) < len(scripts):
        raise InputError(f"{owner} has two scripts of one kind")
    return found
