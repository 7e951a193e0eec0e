"""Whether each claim's theorem still says what the claim was written for, and whether Coq's kernel confirms it."""

import re
from collections.abc import Callable, Sequence

from exactbounds.coq import Rejected
from exactbounds.paper.agreement import agreement
from exactbounds.paper.claim import Claim
from exactbounds.paper.kernel import check_proofs
from exactbounds.paper.proof_files import COQ_PROOFS, THEOREMS
from exactbounds.paper.statements import Statement, coq_statements, missing_files


def statement(theorem: str) -> Statement | None:
    return coq_statements(COQ_PROOFS).get(theorem)


def mismatch(claim: Claim) -> str | None:
    """Why the theorem that the claim names does not stand for it, if it does not. This needs no Coq."""
    if claim.theorem is None:
        return None
    if (stated := statement(claim.theorem)) is None:
        return f"{THEOREMS} has no theorem {claim.theorem} whose proof ends in Qed."
    if claim.coq != (current := f"{claim.theorem}@{stated.fingerprint}"):
        return (
            f"The theorem {claim.theorem} of {THEOREMS}, or a definition that it uses, is not the one that this claim "
            f'was written for. If it still states the claim, declare the claim with coq="{current}".'
        )
    constants = re.findall(r"\d+(?:\.\d+|/\d+)", stated.text.replace(" / ", "/"))
    if claim.printed and claim.printed not in constants:
        return f"The theorem {claim.theorem} of {THEOREMS} does not speak of {claim.printed}."
    return None


def faults_without_coq(claims: Sequence[Claim]) -> dict[str, str]:
    """For each claim that the text of the proofs does not bear out, why not."""
    stated = [claim for claim in claims if claim.coq]
    missing = missing_files(COQ_PROOFS) if stated else []
    incomplete = f"The Coq proofs are incomplete: proofs/coq lacks {', '.join(missing)}." if missing else None
    return {claim.id: fault for claim in stated if (fault := mismatch(claim) or incomplete)}


def audit(claims: Sequence[Claim], workers: int, progress: Callable[[float], None]) -> dict[str, str | None]:
    """For each claim that names a theorem: None if the kernel confirms it, and otherwise why not."""
    found = faults_without_coq(claims)
    faults = {claim.id: found.get(claim.id) for claim in claims if claim.coq}
    if all(faults.values()):
        return faults
    texts = {name: stated.text for name, stated in coq_statements(COQ_PROOFS).items()}
    try:
        check_proofs(COQ_PROOFS, texts, agreement(), workers, progress)
    except Rejected as reason:
        rejection = f"The Coq proofs are not confirmed: {str(reason).rstrip('.')}."
        return {id: fault or rejection for id, fault in faults.items()}
    return faults
