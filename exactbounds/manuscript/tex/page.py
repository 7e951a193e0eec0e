"""The text that a piece of LaTeX puts on the page, from pylatexenc's parse tree.

A macro that is not known stays as ⟨name⟩, and what may not be shown as it is written stands between ⟪ and ⟫.
"""

import re
from collections.abc import Sequence
from functools import cache, lru_cache
from typing import Any

from exactbounds.errors import InputError
from exactbounds.formulas import GREEK, RELATIONS

FRACTION_BAR, DECIMAL_COMMA, REPEAT = "⁄", "٫", "‾"  # apart from the slash of a pair and the comma of a list
_MATH_SHIFT = "¦"
_DEEPEST = 50

# Macros that show nothing, with their arguments: { is required, [ and * are optional.
_SILENT = {
    "textcolor": "[{", "colorbox": "[{", "fcolorbox": "{{", "rotatebox": "[{", "resizebox": "*{{", "scalebox": "{[",
    "raisebox": "{", "parbox": "[{", "makebox": "[[", "rule": "[{{", "specialrule": "{{{", "multicolumn": "{{",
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
    **{name: f" {name}∘" for name in ("log", "ln", "exp", "sin", "cos", "tan")},
    "%": "%", "percent": "%", "ell": "l", "backslash": "\\", "textbackslash": "\\", "setminus": "\\", "times": "×",
    "cdot": "×", "textendash": "-", "textemdash": "-", "textminus": "-", "slash": "/", "infty": "∞", "sim": " ≈ ",
    "lesssim": " ≤ ", "gtrsim": " ≥ ", "textless": "<", "textgreater": ">", "mathshift": _MATH_SHIFT,
}
_BETWEEN_ARGUMENTS = {
    **dict.fromkeys(["frac", "dfrac", "tfrac", "nicefrac", "sfrac"], FRACTION_BAR),
    **dict.fromkeys(["diagbox", "backslashbox"], "\\"),
}
_NUMERIC = ("num", "tablenum", "SI", "qty", "numprint")
_REPEATING = ("overline", "bar", "dot")
_SHOWN = {
    **dict.fromkeys(_BETWEEN_ARGUMENTS, "[{{"), **dict.fromkeys([*_NUMERIC, "sqrt"], "[{"),
    **dict.fromkeys([*_REPEATING, "superscript", "subscript", "Begin", "End"], "{"), "Newrow": "*[",
}
# A line is a fragment: its mathematics and environments need not close. They become plain macros.
_REWRITTEN = re.compile(r"\\(?:begin\b|end\b|tabularnewline|cmidrule(?:\[[^\]]*\])?\s*\([^)]*\)|.)|[$^_%]")
_REWRITINGS = {
    "\\begin": "\\Begin", "\\end": "\\End", "\\\\": "\\Newrow ", "\\tabularnewline": "\\Newrow ",
    "%": "\\%", "^": "\\superscript ", "_": "\\subscript ",
    **dict.fromkeys(["$", "\\(", "\\)", "\\[", "\\]"], "\\mathshift{}"),
}


@lru_cache(maxsize=4096)
def visible_text(latex: str, asides: bool = False) -> str:
    r"""`asides` shows footnotes and captions too.

    >>> visible_text(r"$c\geq\mathbf{0.8352}^*$\cite{a1} \foo{2}")
    'c ≥ 0.8352 ⟨foo⟩⟪2⟫'
    """
    from pylatexenc.latexwalker import LatexWalker, LatexWalkerError

    text = latex
    if re.search(r"[\\{}$^_]", latex):
        text = _REWRITTEN.sub(_rewritten, latex.replace("{,}", DECIMAL_COMMA))
        try:
            nodes, _, _ = LatexWalker(_balanced(text) + "{}" * 5, latex_context=_context()).get_latex_nodes()
            text = _shown(nodes, asides)
        except RecursionError:
            raise InputError("macros are nested too deeply") from None
        except LatexWalkerError:
            raise InputError("the LaTeX of this line cannot be read") from None
    text = re.sub(rf"(?<=⟩){_MATH_SHIFT}|{_MATH_SHIFT}(?=⟨)|(?<=\d){_MATH_SHIFT}+(?=\d)|[~&]", " ", text)
    return " ".join(text.replace(_MATH_SHIFT, "").replace("−", "-").replace("...", "…").split())


def _rewritten(found: re.Match[str]) -> str:
    return "\\cmidrule" if found[0].startswith("\\cmidrule") else _REWRITINGS.get(found[0], found[0])


def _balanced(text: str) -> str:
    """Without the braces that pair with those of other lines. An argument that stays open is then shown."""
    opened, unpaired = [], []
    for brace in re.finditer(r"\\.|[{}]", text):
        if brace[0] == "{":
            opened.append(brace.start())
            if len(opened) > _DEEPEST:
                raise RecursionError
        elif brace[0] == "}" and opened:
            opened.pop()
        elif brace[0] == "}":
            unpaired.append(brace.start())
    characters = list(text)
    for position in (*opened, *unpaired):
        characters[position] = "{}"
    return "".join(characters)


def _shown(nodes: Sequence[Any], asides: bool) -> str:
    parts, after_unknown = [], False
    for node in nodes:
        if hasattr(node, "macroname"):
            text = _macro(node, asides)
            after_unknown = text.endswith("⟩")
        elif hasattr(node, "nodelist"):
            text = _shown(node.nodelist, asides)
            text = f"⟪{text}⟫" if after_unknown and text else text
        else:
            text = getattr(node, "chars", "")
            in_option = after_unknown and re.fullmatch(r"\*|\*?\[.*\]", text) is not None
            text, after_unknown = (f"⟪{text}⟫", True) if in_option else (text, False)
        parts.append(text)
    return "".join(parts)


def _macro(node: Any, asides: bool) -> str:
    name = node.macroname
    if name in _SILENT or _REFERENCE.fullmatch(name) or (name in _ASIDES and not asides):
        return ""
    given = node.nodeargd.argnlist if node.nodeargd else []
    arguments = ["" if argument is None else _shown([argument], asides) for argument in given]
    if name in _SYMBOLS:
        return _SYMBOLS[name]
    if name in ("Begin", "End", "Newrow"):
        return " "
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


@cache
def _context() -> Any:
    from pylatexenc.macrospec import LatexContextDb, MacroSpec

    class Context(LatexContextDb):
        def get_macro_spec(self, name: str) -> Any:
            arguments = "*[[{" if _REFERENCE.fullmatch(name) else _SILENT.get(name) or _ASIDES.get(name)
            return MacroSpec(name, arguments or _SHOWN.get(name, ""))

    return Context()
