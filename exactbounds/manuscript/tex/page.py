"""The text that a piece of LaTeX puts on the page.

A macro that is not known stays as ⟨name⟩, and what may not be shown as it is written stands between ⟪ and ⟫.
"""

import re
from collections.abc import Sequence
from functools import cache, lru_cache
from typing import Any

from exactbounds.errors import InputError
from exactbounds.formulas import GREEK, RELATIONS
from exactbounds.manuscript.tex.pieces import pieces
from exactbounds.manuscript.tex.stream import Stream
from exactbounds.tex import is_macro, is_word

FRACTION_BAR, DECIMAL_COMMA, REPEAT = "⁄", "٫", "‾"  # apart from the slash of a pair and the comma of a list
_MATH_SHIFT = "¦"
_DEEPEST = 50

# Macros that show nothing, with their arguments: { is required, [ and * are optional.
_SILENT = {
    "textcolor": "[{", "colorbox": "[{", "fcolorbox": "{{", "rotatebox": "[{", "resizebox": "*{{", "scalebox": "{[",
    "raisebox": "{", "adjustbox": "{", "parbox": "[{", "makebox": "[[", "rule": "[{{", "specialrule": "{{{",
    "multicolumn": "{{",
    "multirow": "[{[{[", "hyperref": "[", "hyperlink": "{", "setlength": "{{", "addtolength": "{{",
    "setcounter": "{{", "fontsize": "{{", "overset": "{", "stackrel": "{", "underset": "{",
    **dict.fromkeys([
        "color", "cellcolor", "rowcolor", "arrayrulecolor", "todo", "marginpar", "marginnote", "fxnote", "rowfont",
        "SetCell", "SetRow", "cmidrule", "deleted", "pdfcomment", "index", "captionsetup",
    ], "[{"),
    **dict.fromkeys([
        "toprule", "midrule", "bottomrule", "addlinespace", "footnotemark", "hdashline", "makecell", "thead",
        "shortstack", "added", "linebreak", "pagebreak",
    ], "["),
    **dict.fromkeys(["hspace", "vspace", "tag", "includegraphics"], "*[{"),
    **dict.fromkeys([
        "cline", "cdashline", "hhline", "noalign", "label", "tnote", "textsuperscript", "phantom", "hphantom",
        "vphantom", "Xhline", "Xcline", "sisetup", "sout", "st", "cancel",
    ], "{"),
    **dict.fromkeys([
        "hline", "Hline", "endhead", "endfirsthead", "endfoot", "endlastfoot", "morecmidrules", "textbf", "mathbf",
        "bm", "pmb", "boldsymbol", "emph", "textit", "mathit", "underline", "uline", "hl", "alert", "boxed", "fbox",
        "text", "textrm", "mathrm", "textsf", "mathsf", "texttt", "mathtt", "textsc", "textup", "textsl",
        "textnormal", "mathcal", "mathbb", "operatorname", "bf", "it", "em", "rm", "tt", "sf", "sc", "bfseries",
        "itshape", "ttfamily", "boldmath", "tiny", "small", "footnotesize", "scriptsize", "normalsize", "large",
        "Large", "ensuremath", "mbox", "hbox", "displaystyle", "textstyle", "centering", "raggedright",
        "arraybackslash", "strut", "relax", "protect", "xspace", "noindent", "nonumber", "notag", "qed", "qedhere",
        "left", "right", "big", "Big", "bigl", "bigr", "Bigl", "Bigr", "bigg", "biggl", "biggr", "dagger", "ddagger",
        "dag", "ddag", "ast", "star", "global", "long", "selectfont", ",", "!", "/", "-", "@",
    ], ""),
}
_REFERENCE = re.compile(r"[A-Za-z]*[cC]ite[a-z]*|(?:[a-zA-Z]|eq|auto|Auto|page|cpage|vpage|name|sub|full|labelc)?ref")
_ASIDES = {"footnote": "[{", "footnotetext": "[{", "thanks": "{", "caption": "*[{", "captionof": "{[{"}
_SYMBOLS = {
    **{name: f"{name} " for name in GREEK},
    **{name[1:]: f" {sign} ".replace("<=", "≤").replace(">=", "≥") for name, sign in RELATIONS.items() if "\\" in name},
    **dict.fromkeys(["ldots", "dots", "cdots", "dotsc", "dotso", "dotsb", "textellipsis"], "…"),
    **dict.fromkeys([" ", "\n", ";", ":", "quad", "qquad", "par", "newline", "item", "hfill", "enspace"], " "),
    "tabularnewline": " ",
    **{name: f" {name}∘" for name in ("log", "ln", "exp", "sin", "cos", "tan")},
    "%": "%", "percent": "%", "ell": "l", "backslash": "\\", "textbackslash": "\\", "setminus": "\\", "times": "×",
    "cdot": "×", "textendash": "-", "textemdash": "-", "textminus": "-", "slash": "/", "infty": "∞", "sim": " ≈ ",
    "lesssim": " ≤ ", "gtrsim": " ≥ ", "textless": "<", "textgreater": ">", "$$": _MATH_SHIFT,
}
_BETWEEN_ARGUMENTS = {
    **dict.fromkeys(["frac", "dfrac", "tfrac", "nicefrac", "sfrac"], FRACTION_BAR),
    **dict.fromkeys(["diagbox", "backslashbox"], "\\"),
}
_NUMERIC = ("num", "tablenum", "SI", "qty", "numprint")
_REPEATING = ("overline", "bar", "dot")
_SHOWN = {
    **dict.fromkeys(_BETWEEN_ARGUMENTS, "[{{"), **dict.fromkeys([*_NUMERIC, "sqrt"], "[{"),
    **dict.fromkeys([*_REPEATING, "superscript", "subscript"], "{"),
}
_TEXT = re.compile(r"[$^_]|[^$^_]+")
_AS_MACROS = {
    "^": "\\superscript", "_": "\\subscript", **dict.fromkeys(["$", "\\(", "\\)", "\\[", "\\]"], "\\$$"),
}


@lru_cache(maxsize=4096)
def visible_text(latex: str, asides: bool = False) -> str:
    r"""`asides` shows footnotes and captions too.

    >>> visible_text(r"$c\geq\mathbf{0.8352}^*$\cite{a1} \foo{2}")
    'c ≥ 0.8352 ⟨foo⟩⟪2⟫'
    """
    text = latex
    if re.search(r"[\\{}$^_]", latex):
        tokens = [_AS_MACROS.get(piece, piece) for piece in pieces(latex.replace("{,}", DECIMAL_COMMA), _TEXT)]
        text = _shown(_balanced(tokens), asides)
    text = re.sub(rf"(?<=⟩){_MATH_SHIFT}|{_MATH_SHIFT}(?=⟨)|(?<=\d){_MATH_SHIFT}+(?=\d)|[~&]", " ", text)
    return " ".join(text.replace(_MATH_SHIFT, "").replace("−", "-").replace("...", "…").split())


def _balanced(tokens: list[str]) -> list[str]:
    """Without the braces that pair with those of other lines. An argument that stays open is then shown."""
    opened, unpaired = list[int](), set[int]()
    for position, token in enumerate(tokens):
        if token == "{":
            opened.append(position)
            if len(opened) > _DEEPEST:
                raise InputError("macros are nested too deeply")
        elif token == "}" and opened:
            opened.pop()
        elif token == "}":
            unpaired.add(position)
    unpaired.update(opened)
    return [part for position, token in enumerate(tokens) for part in ("{}" if position in unpaired else [token])]


def _shown(tokens: Sequence[str], asides: bool) -> str:
    stream, parts, after_unknown = Stream(tokens), [], False
    while (token := stream.next()) is not None:
        if token.startswith(("\\begin{", "\\end{", "\\\\")):
            text, after_unknown = " ", False
        elif is_macro(token):
            if is_word(token):
                stream.peek()  # drops the space after its name
            text = _macro(token[1:], stream, asides)
            after_unknown = text.endswith("⟩")
        elif token == "{" or (after_unknown and token == "[" and "]" in stream.pending[-_DEEPEST:]):
            text = _shown(stream.until("}" if token == "{" else "]"), asides)
            text = f"⟪{text}⟫" if after_unknown and text else text
        elif after_unknown and token == "*":
            text = "⟪*⟫"
        else:
            text, after_unknown = token, False
        parts.append(text)
    return "".join(parts)


def _arguments(name: str, stream: Stream) -> list[list[str]]:
    arguments, kinds = [], _SILENT.get(name) or _ASIDES.get(name) or _SHOWN.get(name, "")
    for kind in "*[[{" if _REFERENCE.fullmatch(name) else kinds:
        if kind == "*":
            stream.accept("*")
        elif kind == "[":
            arguments.append(stream.option() or [])
        else:
            if name == "cmidrule" and stream.peek().startswith("("):  # \cmidrule(lr){2-3}
                stream.take()
            arguments.append(stream.argument())
    return arguments


def _macro(name: str, stream: Stream, asides: bool) -> str:
    try:
        given = _arguments(name, stream)
    except InputError:
        raise InputError(f"the arguments of \\{name} do not end on this line") from None
    if name in _SILENT or _REFERENCE.fullmatch(name) or (name in _ASIDES and not asides):
        return ""
    arguments = [_shown(argument, asides) for argument in given]
    if name in _SYMBOLS:
        return _SYMBOLS[name]
    if not arguments:
        return _standard_symbol(name) or f"⟨{name}⟩"
    last = arguments[-1].strip()
    if name in _ASIDES:
        return f" {last} "
    if name in _BETWEEN_ARGUMENTS:
        joined = _BETWEEN_ARGUMENTS[name].join(argument.strip() for argument in arguments[1:])
        return f" {joined}" if re.fullmatch(rf"\d+{FRACTION_BAR}\d+|.*\\.*", joined) else f" ⟪{joined}⟫"
    if name in _NUMERIC:
        return f"⟪{last}⟫" if re.search("round-(precision|mode ?= ?[^no])", arguments[0]) else last.replace(" ", "")
    if name in _REPEATING:
        return f"{REPEAT}{last}{REPEAT}" if last.isdecimal() else last
    if name == "superscript":
        return f"^{last}" if re.fullmatch(r"[-+]?\d+", last) else f"^⟪{last}⟫" if last.strip("*,'") else ""
    return "_" + re.sub(r"\d", "#", last) if name == "subscript" else f"√⟪{last}⟫"


@cache
def _standard_macros() -> Any:
    from pylatexenc.latex2text import get_default_latex_context_db

    return get_default_latex_context_db()


def _standard_symbol(name: str) -> str:
    symbol = getattr(_standard_macros().get_macro_spec(name), "simplify_repl", None)
    return symbol if isinstance(symbol, str) and not re.search(r"[%\d]", symbol) else ""
