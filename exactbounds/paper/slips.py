"""Slips of notation in the paper. They have no claim of their own, and no effect."""

SLIPS = {
    "Lemma 4.7": "The minimum needs t ≥ 1.",
    "Definition 4.10": "Once corrected, the minimum is an infimum that is not attained while g ≤ 2.",
    "Proof of Lemma 4.2": "Constraint (1) does not cover m = d. The probability is 0 in that case.",
    "Proof of Lemma B.1": "The second event of the induction hypothesis has x₁ for x₂.",
    "Proof of Theorem E.4": "The minimum over 1 ≤ m ≤ d should stop at d − 1.",
}
