"""Cutting a marked tabular environment into rows of cells."""

from collections.abc import Iterator, Sequence

from exactbounds.manuscript.layout import Cell, Layout
from exactbounds.manuscript.marks import Binding, Mark
from exactbounds.manuscript.source import Line
from exactbounds.manuscript.tokens import Stream, Token, spelled, visible_text

# environment: the arguments that follow its name
_TABLES = {
    **dict.fromkeys(["tabular", "array", "longtable", "tblr", "NiceTabular"], "[{"),
    **dict.fromkeys(["tabular*", "tabularx", "tabulary"], "{[{"),
}
_WIDEST = 1000


def opens_table(line: Line) -> bool:
    return _table_start(line.tokens) is not None


class TableReader:
    """Takes the lines after a mark, up to the end of the table that it binds."""

    def __init__(self, mark: Mark) -> None:
        self.mark = mark
        self._tokens: list[Token] = []
        self._braces = self._environments = 0

    def feed(self, line: Line) -> list[Binding] | None:
        """The table's bindings once it is complete."""
        tokens = line.tokens
        if not self._environments:
            if (start := _table_start(tokens)) is None:
                self._require_preamble(tokens)
                return None
            tokens = tokens[start:]
        for end, token in enumerate(tokens):
            self._environments += (token.text == "\\begin") - (token.text == "\\end")
            if not self._environments:
                return self._bindings(self._tokens + tokens[:end])
        self._tokens += tokens
        if not line.parts[1]:
            self._tokens.append(Token(" ", line.place))
        return None

    def _require_preamble(self, tokens: list[Token]) -> None:
        """A float's opening and its caption may come between the mark and the table. Prose may not."""
        if tokens and self._braces <= 0 and (tokens[0].text.isalnum() or tokens[0].text in ("$", "\\end")):
            raise self.mark.place.error("a mark on a line of its own must stand above a table")
        self._braces += sum((token.text == "{") - (token.text == "}") for token in tokens)

    def _bindings(self, tokens: list[Token]) -> list[Binding]:
        stream, layout = Stream(tokens, 1), Layout(self.mark)
        stream.skip(_TABLES[spelled(stream.argument())])
        bindings = [binding for row in self._rows(stream) for binding in layout.read(row)]
        if not bindings:
            raise self.mark.place.error("the marked table has no cell with a number to check")
        return bindings

    def _rows(self, stream: Stream) -> Iterator[list[Cell]]:
        row: list[Cell] = []
        cell: list[Token] = []
        depth = 0
        for token in stream:
            depth += (token.text in ("{", "\\begin")) - (token.text in ("}", "\\end"))
            if depth or token.text not in ("&", "\\\\", "\\tabularnewline"):
                cell.append(token)
                continue
            row += _cells(cell, token)
            cell = []
            if token.text != "&":
                stream.skip("*[")
                yield row
                row = []
        if depth:
            raise self.mark.place.error("the braces of the marked table do not balance")
        if cell or row:
            yield row + _cells(cell, stream.tokens[-1])


def _table_start(tokens: Sequence[Token]) -> int | None:
    stream = Stream(tokens)
    for token in stream:
        start = stream.position - 1
        if token.text == "\\begin" and spelled(stream.argument()) in _TABLES:
            return start
    return None


def _cells(tokens: list[Token], end: Token) -> list[Cell]:
    r"""The cell, once for each column that it spans."""
    stream, span, content = Stream(tokens), 1, []
    for token in stream:
        if token.text == "\\multicolumn":
            count = spelled(stream.argument())
            if not (count.isdecimal() and len(count) < 5 and 1 <= int(count) <= _WIDEST):
                raise token.place.error(f"cannot read \\multicolumn{{{count}}}")
            span = int(count)
            stream.skip("{")
        elif token.text == "\\multirow":
            stream.skip("[{[{[")
        else:
            content.append(token)
    # A rule before the cell may stand on an earlier line, so the last digit tells where the cell is.
    last = next((t for t in reversed(content) if t.text.isalnum()), end)
    return [Cell(visible_text(content), last.place, span)] * span
