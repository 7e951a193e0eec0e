"""TeX's tokens, regrouped for those who read a line after its macros are expanded."""

import re
from collections.abc import Sequence

from exactbounds import tex

_ROW_OPTION = re.compile(r"\*?\s*\[\s*(?:-?[\d.]*\s*\\[a-z]+|-?[\d.]+\s*[a-z]{2})\s*\]|\*(?!.*\S)")
_LONGEST_OPTION = 7  # in tokens


def pieces(latex: str, within_text: re.Pattern[str]) -> list[str]:
    r"""The tokens, with each run of text cut by the pattern. \begin{name} is one piece, and so is \\[2pt].

    >>> pieces(r"\begin{x}a&b\\[2pt]", re.compile("&|[^&]+"))
    ['\\begin{x}', 'a', '&', 'b', '\\\\[2pt]']
    """
    tokens, found, index = tex.tokens(latex), [], 0
    while index < len(tokens):
        token, length = tokens[index], 1
        if token in ("\\begin", "\\end") and tokens[index + 1 : index + 4 : 2] == ["{", "}"]:
            length = 4
        elif token == "\\\\":
            length += _row_option(tokens[index + 1 : index + _LONGEST_OPTION])
        if token[0] in "\\{}[]":
            found.append("".join(tokens[index : index + length]))
        else:
            found += within_text.findall(token)
        index += length
    return found


def _row_option(following: Sequence[str]) -> int:
    """How many of these tokens belong to the end of a row."""
    lengths = range(len(following), 0, -1)
    return next((length for length in lengths if _ROW_OPTION.fullmatch("".join(following[:length]))), 0)
