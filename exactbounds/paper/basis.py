"""The weakest thing that a verdict rests on, through all its grounds."""

from enum import StrEnum

from exactbounds.paper.claim import Claim, Verdict
from exactbounds.paper.claims import CLAIMS


class Basis(StrEnum):
    """From the strongest to the weakest."""

    COQ = "coq"
    COMPUTATION = "computation"
    WRITTEN_PROOF = "written-proof"
    CITATION = "citation"
    FINITE_RANGE = "finite-range"


def basis(claim: Claim) -> Basis:
    grounds = (basis(CLAIMS[id]) if id in CLAIMS else Basis.WRITTEN_PROOF for id in claim.rests_on)
    return max([_own_basis(claim), *grounds], key=list(Basis).index)


def _own_basis(claim: Claim) -> Basis:
    if claim.expected is Verdict.CHECKED:
        return Basis.FINITE_RANGE
    if claim.expected is Verdict.CITED:
        return Basis.CITATION
    return Basis.COQ if claim.coq else Basis.COMPUTATION
