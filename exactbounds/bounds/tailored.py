"""The tailored rules that ship with the package, and their guarantees. Nothing is used before it is checked."""

from functools import cache
from typing import NamedTuple

from flint import fmpq

from exactbounds.bounds.rule_file import SCHEDULE_SCALE, BadCertificate, Certificate, from_text
from exactbounds.errors import InputError
from exactbounds.matching.tailored import Rule
from exactbounds.proof_folder import PROOFS

DEGREES = range(3, 8)


class Checked(NamedTuple):
    """A certificate whose every case holds, and the number of those cases."""

    certificate: Certificate
    cases: int


def file_name(d: int) -> str:
    return f"tailored-{d}.txt"


def require_rule(d: int) -> None:
    if d not in DEGREES:
        raise InputError(f"there is no tailored rule for d = {d}; the rules cover d = {DEGREES[0]} to {DEGREES[-1]}")


@cache
def checked(d: int) -> Checked:
    """Read the certificate for d, and test conditions (A) to (C) in every case."""
    from exactbounds.bounds.rule_conditions import check

    require_rule(d)
    path = PROOFS / "certificates" / file_name(d)
    try:
        certificate = from_text(path.read_text("ascii", errors="replace"), d)
        return Checked(certificate, check(certificate))
    except OSError as error:
        raise BadCertificate(f"cannot read {path}: {error.strerror}") from None
    except BadCertificate as error:
        raise BadCertificate(f"{path} is damaged: {error}") from None


def tailored_rule(d: int) -> Rule:
    return checked(d).certificate.rule()


def tailored_guarantee(d: int) -> fmpq:
    """1 − q_d: the rule's ratio on (d, d)-bounded graphs, with any server weights.

    >>> tailored_guarantee(3) > fmpq(862, 1000)
    True
    """
    return 1 - fmpq(checked(d).certificate.schedule[d], SCHEDULE_SCALE)
