"""The paper's faults, beyond what their claims say: their order, and those that have no claim."""

# The claim that shows each fault, from the one that matters most. Table 6's cells count as one.
BY_WEIGHT = (
    "lemma-3.4/concavity",
    "lemma-4.11",
    "theorem-4.9/every-large-d",
    "claim-4.13/derivative-bound",
    "claim-4.13/derivative-sign",
    "claim-4.13/zero-at-one",
    "table6",
    "text/ranking-0.816",
    "lemma-4.7/exponent",
)
# Claims that supply a step which the paper's argument needs and lacks.
GAPS = ("theorem-4.9/every-large-d",)
# Slips of notation, which have no effect.
SLIPS = {
    "Lemma 4.7": "The minimum needs t ≥ 1.",
    "Definition 4.10": "Once corrected, the minimum is an infimum that is not attained while g ≤ 2.",
    "Proof of Lemma 4.2": "Constraint (1) does not cover m = d. The probability is 0 in that case.",
    "Proof of Lemma B.1": "The second event of the induction hypothesis has x₁ for x₂.",
    "Proof of Theorem E.4": "The minimum over 1 ≤ m ≤ d should stop at d − 1.",
}
