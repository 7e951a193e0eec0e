"""Sets the claims' own sentences in LaTeX. They are written for a terminal, with formulas in Unicode."""

import re
import unicodedata
from itertools import groupby

from exactbounds.report.latex import escape

_SIGNS = {
    "≤": r"\le", "≥": r"\ge", "≈": r"\approx", "−": "-", "·": r"\cdot", "→": r"\to", "∞": r"\infty",
    "∂": r"\partial", "∫": r"\int", "Σ": r"\sum", "Π": r"\prod", "…": r"\dots", "′": "'", "″": "''", "∈": r"\in",
    "√": r"\sqrt", "%": r"\%",
}
_NAMES = "ln|exp|coth|min|max"
_OPERATORS = set("=<>≤≥≈+−→∈")
_HIGH, _LOW = "⁻⁰¹²³⁴-⁹", "₀-₉"
_MATHEMATICAL = re.compile(rf"[=<>+^_{''.join(_SIGNS)}{_HIGH}{_LOW}α-ωΦ]|\d[/a-z]\W*$|[\d)]/|^\W*[A-Za-z][*(\[]")
_QUIET = re.compile(rf"[(\[]*(\d+(\.\d+)?!?|[b-zB-HJ-Z]!?|mt|{_NAMES})[)\]]*")  # mathematics with no sign in it
_LABELS = re.compile(r"(Lemma|Theorem|Corollar|Claim|Table|Figure|Section|Definition|Appendi|Algorithm|Condition"
                     r"|Equation|Constraint)\w*")


def typeset(text: str) -> str:
    r"""LaTeX for a sentence: runs of mathematical words go into math mode.

    >>> print(typeset('As printed, g_2(1) > 2, so "= 0" fails on (k, d)-bounded graphs.'))
    As printed, $g_{2}(1) > 2$, so ``$= 0$'' fails on $(k, d)$-bounded graphs.
    """
    quoted = re.split(r'"([^"]*)"', text)
    return "".join(f"``{_sentence(part)}''" if i % 2 else _sentence(part) for i, part in enumerate(quoted))


def code(name: str) -> str:
    """A claim's id or a file's name, which may break after a slash."""
    return r"\texttt{" + escape(name).replace(r"\_", r"\char`\_").replace("/", r"/\allowbreak{}") + "}"


def _sentence(text: str) -> str:
    pieces = re.split(r"(?<=\bclaim )([\w.=/,-]*[/-][\w.=/,-]*\w)", text)
    return "".join(code(piece) if i % 2 else _words(piece) for i, piece in enumerate(pieces))


def _words(text: str) -> str:
    words = text.split(" ")
    parts = []
    for is_math, run in groupby(range(len(words)), lambda i: _is_math(words, i)):
        joined = " ".join(words[i] for i in run)
        parts.append(_formulas(joined) if is_math else escape(joined).replace("{-}", "-"))
    return " ".join(parts)


def _is_math(words: list[str], index: int) -> bool:
    word = re.sub(r"-[a-z]{3,}\W*$", "", words[index]).rstrip(".,;:")
    before, _, after = ["", *words, ""][index : index + 3]
    if _LABELS.fullmatch(before):
        return False
    if before in _OPERATORS or after in _OPERATORS:
        return not re.fullmatch(rf"(?!{_NAMES})[A-Za-z]{{3,}}", word)
    if word in ("a", "A"):  # an article, unless it is defined or introduced here
        return before == "set"
    return bool(_MATHEMATICAL.search(word) or _QUIET.fullmatch(word))


def _formulas(run: str) -> str:
    """A run may hold several formulas, parted by punctuation that belongs to the sentence."""
    parts, start, depth = [], 0, 0
    for match in re.finditer(r"[(\[]|[)\]]|(?P<stop>(-[a-z]{3,})?[.,;:]( |$)|-[a-z]{3,}|$)", run):
        depth += (match[0] in ("(", "[")) - (match[0] in (")", "]"))
        if match["stop"] is not None and (depth <= 0 or match.end() == len(run)) and match.start() > start:
            parts.append(f"${_math(run[start : match.start()])}${match[0]}")
            start = match.end()
    return "".join(parts)


def _math(formula: str) -> str:
    formula = re.sub(r"(\d…?)e\+?(-?\d+)", r"\1·10^(\2)", formula)
    formula = re.sub(r"(?<=\d),(?=\d{3})", "{,}", formula)
    for mark, signs in (("^", _HIGH), ("_", _LOW)):
        formula = re.sub(f"[{signs}]+", mark + r"(\g<0>)", formula)
    formula = "".join(unicodedata.normalize("NFKC", c) if re.match(f"[{_HIGH}{_LOW}]", c) else c for c in formula)
    while (braced := re.sub(r"([_^√])\(([^()]*(\([^()]*\)[^()]*)*)\)", r"\1{\2}", formula)) != formula:
        formula = braced
    formula = re.sub(r"([_^])(\d+[a-z]?|[^\W\d_])", r"\1{\2}", formula).replace("*", "^{*}")
    formula = re.sub(r"\bF\b", r"\\mathcal{F}", formula)  # as in the paper
    formula = re.sub(rf"\b({_NAMES})\b", r"\\\1", formula)
    return re.sub(r"[^\0-\x7f]|%", lambda sign: _sign(sign[0]) + " " * (sign[0] not in "−′″"), formula).strip()


def _sign(character: str) -> str:
    if character in _SIGNS:
        return _SIGNS[character]
    if greek := re.fullmatch(r"GREEK (SMALL|CAPITAL) LETTER (\w+)", unicodedata.name(character, "")):
        name = greek[2].replace("LAMDA", "LAMBDA")
        return "\\" + (name.lower() if greek[1] == "SMALL" else name.title())
    return rf"\mbox{{{escape(character)}}}"
