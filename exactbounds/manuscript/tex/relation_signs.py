"""The signs that stand between the sides of a printed relation."""

from exactbounds.formulas import RELATIONS

NEAR = (
    "\\cong", "\\backsimeq", "\\doteq", "\\eqsim", "\\fallingdotseq", "\\risingdotseq", "\\doteqdot",
    "≅", "≃", "≐", "≒",
)
# These may also be meant up to a constant factor.
ROUGH = {
    **dict.fromkeys(["\\sim", "\\thicksim", "∼"], "≈"),
    **dict.fromkeys(["\\lesssim", "\\lessapprox", "≲", "\\ll"], "<="),
    **dict.fromkeys(["\\gtrsim", "\\gtrapprox", "≳", "\\gg"], ">="),
}
DEFINES_LEFT = (":=", "≔", "\\coloneqq", "\\coloneq", "\\triangleq", "\\defeq", "\\eqdef", "\\equiv")
DEFINES_RIGHT = ("=:", "\\eqqcolon", "\\eqcolon")
MEMBER = ("\\in", "∈")
QUESTIONED = "?="
_EXACT = {
    **dict.fromkeys(["\\lneq", "\\lneqq", "\\lvertneqq", "\\ngeq", "\\ngeqslant"], "<"),
    **dict.fromkeys(["\\gneq", "\\gneqq", "\\gvertneqq", "\\nleq", "\\nleqslant"], ">"),
    **dict.fromkeys(["\\eqslantless", "\\ngtr", "≦"], "<="),
    **dict.fromkeys(["\\eqslantgtr", "\\nless", "≧"], ">="),
}
_OTHERS = (
    "\\to", "\\rightarrow", "\\longrightarrow", "\\mapsto", "\\asymp", "\\propto", "\\notin", "\\prec", "\\preceq",
    "\\succ", "\\succeq", "\\lessgtr", "\\gtrless", "\\nsim", "\\ncong", "\\napprox", "\\lll", "\\ggg", QUESTIONED,
)
MEANINGS = {**dict.fromkeys(NEAR, "≈"), **ROUGH, **_EXACT, **RELATIONS}
EQUALITIES = [sign for sign, relation in MEANINGS.items() if relation in ("=", "≈")]
_SIGNS = {*MEANINGS, *DEFINES_LEFT, *DEFINES_RIGHT, *MEMBER, *_OTHERS}


def meaning(sign: str) -> str:
    """The relation between two numbers that it states, if any."""
    return "=" if sign != "\\equiv" and sign in (*DEFINES_LEFT, *DEFINES_RIGHT) else MEANINGS.get(sign, "")


def is_sign(atom: str) -> bool:
    return atom in _SIGNS or (atom.startswith("\\not") and atom[4:] in _SIGNS)
