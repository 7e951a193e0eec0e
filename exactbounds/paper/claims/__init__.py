"""Every claim, in the paper's order. To add one, declare it in the module of its section."""

from exactbounds.paper.claims import (
    appendix_a,
    appendix_b,
    appendix_c,
    appendix_d,
    appendix_e,
    better_bounds,
    cohen_wajc,
    coq_model,
    every_d,
    harder_instances,
    introduction,
    methods,
    ocs_candidates,
    ocs_ratio,
    ranking_general,
    ranking_small,
    staircase,
    written_proofs,
)

_IN_ORDER = (
    introduction, ranking_general, ranking_small, cohen_wajc, ocs_candidates, ocs_ratio, appendix_a, appendix_b,
    appendix_c, appendix_d, appendix_e, every_d, better_bounds, harder_instances, staircase, methods,
    coq_model, written_proofs,
)

DECLARED = [claim for module in _IN_ORDER for claim in module.section.claims]
CLAIMS = {claim.id: claim for claim in DECLARED}
