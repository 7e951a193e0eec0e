"""Whether Coq's kernel confirms the theorem that each claim names."""

import re
from collections.abc import Callable, Sequence

from exactbounds.coq import Rejected
from exactbounds.paper.agreement import agreement
from exactbounds.paper.claim import Claim
from exactbounds.paper.kernel import check_proofs
from exactbounds.paper.proof_files import COQ_PROOFS, THEOREMS, coq_statements


def audit(claims: Sequence[Claim], workers: int, progress: Callable[[float], None]) -> dict[str, str | None]:
    """For each claim that names a theorem: None if the kernel confirms it, and otherwise why not."""
    stated = [claim for claim in claims if claim.coq]
    if not stated:
        return {}
    statements = coq_statements(COQ_PROOFS)
    try:
        check_proofs(COQ_PROOFS, statements, {"Agreement.v": agreement()}, workers, progress)
    except Rejected as reason:
        return {claim.id: f"The Coq proofs are not confirmed: {str(reason).rstrip('.')}." for claim in stated}
    return {claim.id: _mismatch(claim, statements.get(claim.coq or "")) for claim in stated}


def _mismatch(claim: Claim, statement: str | None) -> str | None:
    if statement is None:
        return f"{THEOREMS} has no theorem {claim.coq}."
    constants = re.findall(r"\d+(?:\.\d+|/\d+)", statement.replace(" / ", "/"))
    if claim.printed and claim.printed not in constants:
        return f"The theorem {claim.coq} of {THEOREMS} does not speak of {claim.printed}."
    return None
