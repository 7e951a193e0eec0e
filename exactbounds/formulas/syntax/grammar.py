"""The grammar, for Lark. It keeps products flat: `reading` decides what belongs to a function, or refuses."""

from functools import cache
from typing import TYPE_CHECKING, Any

from exactbounds.errors import InputError
from exactbounds.formulas.syntax.lexer import Word

if TYPE_CHECKING:
    from lark import Lark

_GRAMMAR = """
chain: sum (RELATION sum)*
sum: SIGN* term (SIGN+ term)*
term: run ((TIMES | OVER) SIGN* run)*
run: _item+
_item: scripted | function | series | integral
scripted: _atom (up | down | BANG)*
function: FUNCTION (up | down)*
series: SERIES (up | down)*
integral: _INTEGRAL (up | down)* sum DIFFERENTIAL
up: _UP SIGN* _atom | _UP SIGN* call
call: FUNCTION brackets
down: _DOWN _BEGIN (chain | member) _END
member: NAME _IN (_SQUARE | _OPEN) sum _COMMA sum (_UNSQUARE | _CLOSE)
_atom: NUMBER | NAME | INFINITY | brackets | group | fraction | binomial | radical | abs | floor | ceil
brackets: _OPEN chain (_COMMA chain)* _CLOSE | _SQUARE chain _UNSQUARE
group: _BEGIN sum (INFIX sum)? _END
fraction: _FRAC group group
binomial: _BINOM group group
radical: _SQRT (_SQUARE sum _UNSQUARE)? group
abs: _ABS sum _UNABS
floor: _FLOOR sum _UNFLOOR
ceil: _CEIL sum _UNCEIL

%declare RELATION SIGN TIMES OVER BANG FUNCTION SERIES DIFFERENTIAL NUMBER NAME INFINITY INFIX
%declare _INTEGRAL _UP _DOWN _IN _COMMA _FRAC _BINOM _SQRT _OPEN _CLOSE _SQUARE _UNSQUARE _BEGIN _END
%declare _ABS _UNABS _FLOOR _UNFLOOR _CEIL _UNCEIL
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


def parse(words: list[Word]) -> Any:
    from lark import UnexpectedToken

    try:
        return _parser().parse(words)
    except UnexpectedToken as error:
        if error.token.type == "$END":
            raise InputError("the formula ends too soon" if words else "the formula is empty") from None
        raise InputError(f"the formula cannot go on with '{error.token}'") from None
