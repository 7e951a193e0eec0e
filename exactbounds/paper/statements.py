"""Reads what each theorem of Theorems.v says, and takes its fingerprint. Only Coq can tell whether it is proved."""

import hashlib
import re
from dataclasses import dataclass
from functools import lru_cache
from itertools import takewhile
from pathlib import Path

from exactbounds.errors import InputError

_NAME = r"[^\W\d][\w']*"
_THEOREM = re.compile(rf"Theorem ({_NAME}) ?: ?(.*)")
_DEFINITION = re.compile(rf"(?:Definition|Fixpoint) ({_NAME})")
_MUTUAL = re.compile(rf"\bwith ({_NAME})(?=(?:(?!=>).)*:=)")
_IMPORT_OF_PROOFS = re.compile(rf"From ExactBounds Require (?:Import|Export)((?: {_NAME})+)")
# Coq takes commands inside a proof too. They start with a capital or #, and a string could hide one.
_PROOF_STEP = re.compile(r'Proof|[a-z][^"]*')


@dataclass(frozen=True)
class Statement:
    """`definitions` names those of Model.v that the text uses, directly or through others.

    The fingerprint covers the text, those definitions, and every sentence of the two files that is neither a
    definition of Model.v nor a theorem or a tactic, such as a notation. Comments and line breaks do not count.
    """

    text: str
    definitions: tuple[str, ...]
    fingerprint: str


def coq_statements(folder: Path) -> dict[str, Statement]:
    """Each theorem of the folder's Theorems.v, by name."""
    return _statements(_read(folder / "Model.v"), _read(folder / "Theorems.v"))


def missing_files(folder: Path) -> list[str]:
    """The files that some file of the folder requires, and that are not there."""
    files = list(folder.rglob("*.v"))
    imports = (_IMPORT_OF_PROOFS.findall(_read(file)) for file in files)
    required = {name for lines in imports for line in lines for name in line.split()}
    return sorted(f"{name}.v" for name in required - {file.stem for file in files})


def _read(file: Path) -> str:
    try:
        return file.read_text("utf-8-sig", errors="replace")
    except OSError as error:
        raise InputError(f"cannot read {file}: {error.strerror}") from None


@lru_cache(maxsize=1)
def _statements(model_text: str, theorems_text: str) -> dict[str, Statement]:
    model = [(sentence, _defined_by(sentence), _names_in(sentence)) for sentence in _sentences(model_text)]
    theorems, other_sentences = _theorems(_sentences(theorems_text))
    statements = {}
    for name, text in theorems.items():
        wanted = _names_in(text)
        used: list[str] = []
        for sentence, defined, mentioned in reversed(model):  # a sentence can only use earlier ones
            if not defined or defined & wanted:
                wanted |= mentioned
                used.insert(0, sentence)
        definitions = tuple(found[1] for sentence in used if (found := _DEFINITION.match(sentence)))
        hiding = sorted(wanted.intersection(theorems))  # a theorem's name hides a definition's
        digest = hashlib.sha256("\n".join([*used, *other_sentences, *hiding, text]).encode()).hexdigest()
        statements[name] = Statement(text, definitions, digest[:12])
    return statements


def _theorems(sentences: list[str]) -> tuple[dict[str, str], list[str]]:
    """The theorems whose proof ends in Qed, and every sentence that is not known to leave their meaning alone."""
    imports = list(takewhile(_IMPORT_OF_PROOFS.fullmatch, sentences))
    model_wins = imports[-1:] == ["From ExactBounds Require Import Model"]
    theorems: dict[str, str] = {}
    others = []
    being_proved = None
    for sentence in sentences[len(imports) if model_wins else 0 :]:
        if stated := _THEOREM.fullmatch(sentence):
            being_proved = stated
        elif being_proved and sentence in ("Qed", "Admitted", "Abort"):
            if sentence == "Qed":
                theorems[being_proved[1]] = being_proved[2]
            being_proved = None
        elif not (being_proved and _PROOF_STEP.fullmatch(sentence)):
            others.append(sentence)
    return theorems, others


def _defined_by(sentence: str) -> set[str]:
    first = _DEFINITION.match(sentence)
    return {first[1], *_MUTUAL.findall(sentence)} if first else set()


def _names_in(sentence: str) -> set[str]:
    return set(re.findall(_NAME, sentence))


def _sentences(text: str) -> list[str]:
    """Without comments, each on one line. As in Coq, comments nest, and a string hides their marks."""
    kept, depth = [], 0
    for piece in re.split(r'("[^"]*"|\(\*|\*\))', text):
        if piece == "(*":
            depth += 1
        elif piece == "*)" and depth:
            depth -= 1
            kept.append(" ")
        elif not depth:
            kept.append(piece)
    return [" ".join(words) for sentence in re.split(r"\.(?:\s|$)", "".join(kept)) if (words := sentence.split())]
