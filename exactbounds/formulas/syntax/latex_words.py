"""From TeX's tokens to words. Only what cannot change a meaning is dropped; what may part two formulas is kept."""

import re
from collections.abc import Container, Iterator

from exactbounds import tex
from exactbounds.errors import InputError
from exactbounds.formulas.syntax.words import ELLIPSES, FUNCTIONS, GREEK, KINDS, Ambiguous, Word, named, symbol

_PIECE = re.compile(r"\d+\.\d+|\d+|\.\.\.|\.\d+|[A-Za-z]+|\s+|[<>]=|.", re.ASCII | re.DOTALL)
_SIZES = re.compile(r"\\(?:left|right|middle|[bB]igg?[lrm]?)")
_STYLES = {
    r"\displaystyle", r"\textstyle", r"\scriptstyle", r"\limits", r"\nolimits", r"\mathbf", r"\bm", r"\boldsymbol",
    r"\boxed", r"\ensuremath", r"\mathop", r"\nonumber", r"\notag", r"\allowbreak",
}
_THIN_SPACES = {r"\,", r"\;", r"\:", r"\!", "~"}
_GAPS = {r"\quad", r"\qquad", "\\\\", "&", "$", r"\(", r"\)", r"\[", r"\]"}
_UPRIGHT = {
    r"\operatorname", r"\mathrm", r"\mathit", r"\mathsf", r"\text", r"\textrm", r"\textsc", r"\textit", r"\textsf",
    r"\mbox", r"\textnormal",
}
_CASES = ("cases", "dcases")


def latex_words(text: str, known: Container[str]) -> list[Word]:
    """`known` holds the names that may stand as a run of letters."""
    pieces = [piece for token in tex.tokens(_without_grouping(text)) for piece in _pieces(token)]
    return _Scanner(_trimmed(pieces), known).words()


def _without_grouping(text: str) -> str:
    text = re.sub(r"(?<=\d)\\,(?=\d{3}(?!\d))", "", text)
    text = re.sub(r"(?<=\.\d{3})\\,(?=\d{1,2}(?![\d^]))", "", text)
    text = re.sub(r"(?<![\d.])0\{,\}(?=\d)", "0.", text)
    # 1{,}000{,}000 groups its digits; 1{,}000 alone may also be a decimal, unless the group is all zeros.
    grouped = r"(?<![\d.])\d{1,3}(?:(?:\{,\}\d{3}){2,}|\{,\}000|\{,\}\d{3}(?=\.\d))(?!\d)"
    return re.sub(grouped, lambda found: found[0].replace("{,}", ""), text)


def _pieces(token: str) -> list[str]:
    return [token] if tex.is_macro(token) else _PIECE.findall(token)


def _is_space(piece: str) -> bool:
    return piece.isspace() or piece in _THIN_SPACES or (len(piece) == 2 and tex.is_macro(piece) and piece[1].isspace())


def _trimmed(pieces: list[str]) -> list[str]:
    """Without the one stop or comma that may end it."""
    end = len(pieces)
    while end and (_is_space(pieces[end - 1]) or pieces[end - 1] in _GAPS):
        end -= 1
    before = next((piece for piece in reversed(pieces[: end - 1]) if not piece.isspace()), "")
    is_stop = end and pieces[end - 1] in (".", ",", ";") and before != "." and not _SIZES.fullmatch(before)
    return pieces[: end - 1] if is_stop else pieces


def _is_digits(piece: str) -> bool:
    return piece.isascii() and piece.replace(".", "", 1).isdecimal()


class _Scanner:
    def __init__(self, pieces: list[str], known: Container[str]) -> None:
        self._pending, self._known = pieces[::-1], known
        self._found: list[Word] = []
        self._gap, self._spaced = "", False

    def words(self) -> list[Word]:
        while self._pending:
            piece = self._pending.pop()
            if piece in _GAPS:
                self._gap += piece
                if piece == "\\\\":
                    self._skip_row_height()
            elif not (_is_space(piece) or piece in _STYLES):
                for word in self._read(piece):
                    self._found.append(word._replace(gap=self._gap + word.gap))
                    self._gap = ""
            elif piece == "~" and self._pending[-1:] == ["="] and self._pending[-2:-1] != ["~"]:
                raise Ambiguous(r"in LaTeX, ~= can be read in two ways; write \approx or =")
            self._spaced = _is_space(piece)
        return self._found

    def _ahead(self) -> str:
        """The next piece that is no space."""
        return next((piece for piece in reversed(self._pending) if not _is_space(piece)), "")

    def _take(self) -> str:
        while self._pending and _is_space(self._pending[-1]):
            self._pending.pop()
        return self._pending.pop() if self._pending else ""

    def _group(self, macro: str) -> list[str]:
        """The pieces of a macro's argument."""
        if (first := self._take()) != "{":
            if len(first) != 1:
                raise InputError(f"{macro} needs its argument in braces")
            return [first]
        found, depth = [], 1
        while self._pending:
            found.append(piece := self._pending.pop())
            if not (depth := depth + (piece == "{") - (piece == "}")):
                return found[:-1]
        raise InputError("the formula ends too soon")

    def _skip_row_height(self) -> None:
        height = re.match(r"\[-?[\d.]+(?:pt|ex|em|mm|cm)\]", "".join(self._pending[:-6:-1]))
        while height and self._pending.pop() != "]":
            pass

    def _read(self, piece: str) -> list[Word]:
        if _is_digits(piece) or (piece == "." and self._ahead() in (r"\overline", r"\bar")):
            return [self._number(piece)]
        if piece.isascii() and piece.isalpha():
            return self._letters(piece)
        if _SIZES.fullmatch(piece):
            return self._sized(piece)
        if piece in _UPRIGHT:
            return [self._upright(piece)]
        if piece == "!" and self._spaced and self._pending[-1:] == ["="]:
            raise Ambiguous(r"in LaTeX, != can be read in two ways; write \ne, or put the ! right after its number")
        if piece in KINDS or not tex.is_macro(piece):
            return [symbol(piece)]
        return self._macro(piece)

    def _macro(self, piece: str) -> list[Word]:
        name = piece[1:]
        if name == "num" and re.fullmatch(r"(\d*\.)?\d+([eE][-+]?\d+)?", text := "".join(self._group(piece))):
            return [Word("NUMBER", text)]
        if name == "mathbb" and (letter := "".join(self._group(piece)).strip()) in ("Z", "N", "R"):
            return [Word("NUMBER_SET", letter)]
        if name == "not" and self._ahead() == "=":
            return [symbol(self._take().replace("=", "≠"))]
        if name == "substack":
            rows = _split(self._group(piece), "\\\\")
            return [word for row in rows for word in (symbol(","), *self._inner(row))][1:]
        if name == "begin" and (environment := "".join(self._group(piece))) in _CASES:
            return list(self._cases(environment))
        if name == "root" and r"\of" in self._pending:
            self._pending[len(self._pending) - 1 - self._pending[::-1].index(r"\of")] = "]"
            return [symbol(r"\sqrt"), symbol("[")]
        if name in GREEK or name in FUNCTIONS or name in ("inf", "sup"):
            return [named({"inf": "min", "sup": "max"}.get(name, name))]
        return [symbol(piece)]

    def _inner(self, pieces: list[str]) -> list[Word]:
        return _Scanner(_trimmed(pieces), self._known).words()

    def _number(self, digits: str) -> Word:
        if digits.isdecimal() and self._pending[-1:] == ["."] and self._pending[-2:-1] in ([r"\overline"], [r"\bar"]):
            digits += self._pending.pop()
        if "." in digits and self._ahead() in (r"\overline", r"\bar"):
            if not (period := "".join(self._group(self._take())).strip()).isdecimal() or not period.isascii():
                raise InputError(f"cannot read what repeats after {digits}")
            digits += f"({period})"
        following = "".join(self._pending[:-4:-1])
        is_enclosed = bool(self._found) and self._found[-1].kind in ("_BEGIN", "_OPEN") and digits in tuple("23456789")
        if re.match(r"[eE][-+]?\d", following) and not is_enclosed:
            raise Ambiguous(f"{digits}{following[:3]}… can be read in two ways; write a power of 10 or a product")
        if self._ahead() in ELLIPSES and self._take():
            digits += "…"
        if self._ahead() == r"\%" and self._take():
            digits += "%"
        return Word("NUMBER", digits)

    def _letters(self, run: str) -> list[Word]:
        is_called = self._ahead() in ("(", r"\left")
        is_function = run in FUNCTIONS and (FUNCTIONS[run].bare or len(run) > 2 or is_called)
        if run in self._known or is_function or run in ("pi", "oo"):
            return [named(run)]
        if run == "W" and self._ahead() == r"\left":  # as SymPy prints it
            return [named("lambertw")]
        return [Word("NAME", letter) for letter in run]

    def _sized(self, size: str) -> list[Word]:
        if self._ahead() == "." and self._take():
            return []
        if size in (r"\left", r"\right") and self._ahead() in ("|", r"\vert") and self._take():
            return [symbol(r"\lvert" if size == r"\left" else r"\rvert")]
        return []

    def _upright(self, macro: str) -> Word:
        if macro == r"\operatorname" and self._ahead() == "*":
            self._take()
        text = "".join(self._group(macro)).strip()
        if not re.fullmatch(r"[A-Za-z](?:\w|\\_)*", text, re.ASCII):
            raise InputError(f"cannot read '{macro}{{{text[:40]}}}' in the formula")
        return named(text.replace("\\_", "_"))

    def _cases(self, environment: str) -> Iterator[Word]:
        """The words of cases((value), (condition), …, (otherwise))."""
        body, depth = list[str](), 1
        while depth := depth + (self._pending[-1:] == [r"\begin"]) - (self._pending[-1:] == [r"\end"]):
            if not self._pending:
                raise InputError(rf"\begin{{{environment}}} has no end")
            body.append(self._pending.pop())
        if "".join(self._group(self._take())) != environment:
            raise InputError(rf"\begin{{{environment}}} has no end")
        rows = [_split(row, "&") for row in _split(body, "\\\\") if not all(map(_is_space, row))]
        cells: list[list[Word]] = []
        for row in rows:
            if len(row) != 2 or len(cells) % 2:
                raise InputError("each row of cases needs a value, & and a condition, and 'otherwise' comes last")
            inner = _Scanner(row[0], self._known)
            inner._skip_row_height()
            cells.append(self._inner(inner._pending[::-1]))
            cells += [] if (condition := self._condition(row[1])) is None else [condition]
        yield from (Word("FUNCTION", "cases"), symbol("("))
        yield from [word for cell in cells for word in (symbol(","), symbol("("), *cell, symbol(")"))][1:]
        yield symbol(")")

    def _condition(self, pieces: list[str]) -> list[Word] | None:
        """None for 'otherwise'."""
        inner = _Scanner(pieces, self._known)
        while inner._ahead() in _GAPS:
            inner._take()
        if inner._ahead() in _UPRIGHT:
            inner._pending += reversed(inner._group(inner._take()))
        if inner._ahead().lower() in ("otherwise", "else"):
            if inner._take() and self._inner(inner._pending[::-1]):
                raise InputError("nothing may follow 'otherwise' in its row")
            return None
        if inner._ahead() in ("if", "for", "when"):
            inner._take()
        return self._inner(inner._pending[::-1])


def _split(pieces: list[str], separator: str) -> list[list[str]]:
    """At the separators outside all braces and environments."""
    found, depth = [list[str]()], 0
    for piece in pieces:
        depth += (piece in ("{", r"\begin")) - (piece in ("}", r"\end"))
        if piece == separator and not depth:
            found.append([])
        else:
            found[-1].append(piece)
    return found
