"""TeX's tokens. Manuscripts and formulas are cut up by this one rule."""

import re

_TOKEN = re.compile(r"\\[A-Za-z@]+|\\(?s:.)?|%.*|#+\d?|[{}\[\]]|[^\\%#{}\[\]]+")


def tokens(text: str) -> list[str]:
    r"""Macros, comments, parameters, braces, square brackets, and runs of other text. Joined, they give the text.

    >>> tokens(r"\frac{1}{2} + x % half")
    ['\\frac', '{', '1', '}', '{', '2', '}', ' + x ', '% half']
    """
    return _TOKEN.findall(text)


def is_macro(token: str) -> bool:
    return token[:1] == "\\"


def is_word(token: str) -> bool:
    """Whether it is a macro whose name is made of letters."""
    return token[:1] == "\\" and token[-1].isalpha()
