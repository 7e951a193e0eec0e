"""The package and the stand-alone checker each accept a tailored rule exactly when it meets (A) to (C)."""

import importlib.util
import shutil
import subprocess
import sys
from dataclasses import replace
from fractions import Fraction
from math import prod
from random import Random

import pytest

from exactbounds import InputError, ratio, value, verify_claims
from exactbounds.bounds import rule_conditions, tailored
from exactbounds.bounds.rule_file import SCHEDULE_SCALE, BadCertificate, from_text, layout, to_text
from exactbounds.matching.tailored import parts


@pytest.fixture(scope="module")
def checker(root):
    spec = importlib.util.spec_from_file_location("check", root / "proofs/check.py")
    spec.loader.exec_module(module := importlib.util.module_from_spec(spec))
    return module


@pytest.fixture
def verdicts(checker, tmp_path):
    """Whether the package accepts a text, and whether the checker does."""

    def accepts(check, *errors):
        try:
            return bool(check())
        except errors:
            return False

    def both(text, d):
        (tmp_path / "rule.txt").write_text(text)
        return (
            accepts(lambda: rule_conditions.check(from_text(text, d)), BadCertificate),
            accepts(lambda: checker.tailored_rule(tmp_path / "rule.txt", d), checker.Rejected),
        )

    return both


def meets_the_conditions(levels, entry, schedule):
    """(A) to (C) as written, in fractions."""
    slots, q = layout(levels), [Fraction(x, SCHEDULE_SCALE) for x in schedule]
    y, alpha, beta = (
        dict(zip(keys, (Fraction(x, entry.scale) for x in numbers), strict=True))
        for keys, numbers in zip(slots[1:], entry[1:], strict=True)
    )
    n, at = slots.counts, list(enumerate(sorted(set(levels))))
    return (
        min([*y.values(), *alpha.values(), *beta.values()]) >= 0
        and all(sum(y.get((a, j), 0) for j, _ in at) <= 1 for a in parts(n))
        and all(
            1 - sum(y[a, j] * t[j] / a[j] for j, _ in at if t[j])
            <= alpha[t] + sum(beta.get((t, j), 0) * (a[j] - t[j]) for j, _ in at)
            for t in alpha
            for a in parts(n)
            if all(t[j] <= a[j] for j, _ in at)
        )
        and all(
            alpha[t] + sum(beta.get((t, j), 0) * (n[j] - t[j]) * q[l] for j, l in at)
            <= prod((q[l + 1] / q[l]) ** t[j] for j, l in at)
            for t in alpha
        )
    )


@pytest.mark.parametrize(("d", "least"), [(3, "0.862"), (4, "0.860"), (5, "0.864"), (6, "0.870"), (7, "0.876")])
def test_the_guarantees(d, least):
    assert Fraction(least) <= value("ocs-tailored", d).exact < Fraction(least) + Fraction(1, 1000)


def test_the_data_is_small(root):
    assert sum(path.stat().st_size for path in (root / "proofs/certificates").glob("tailored-*")) <= 2_000_000


@pytest.mark.parametrize("d", [3, 4, 5, 6])
def test_both_test_as_many_cases(checker, root, d):
    path = root / "proofs/certificates" / tailored.file_name(d)
    assert f"all {tailored.checked(d).cases:,} cases" in checker.tailored_rule(path, d)
    assert to_text(tailored.checked(d).certificate) == path.read_text()


@pytest.mark.parametrize("d", [3, 4])
def test_a_changed_number_is_accepted_exactly_if_the_conditions_still_hold(verdicts, d):
    certificate, rng, outcomes = tailored.checked(d).certificate, Random(d), set()
    for _ in range(80):
        levels, entry = rng.choice(list(certificate.entries.items()))
        numbers = list(getattr(entry, name := rng.choice(["y", "alpha", "beta"])))
        numbers[rng.randrange(len(numbers))] += rng.choice([-1, 1, 1, entry.scale // 8, entry.scale])
        entry = entry._replace(**{name: numbers})
        holds = meets_the_conditions(levels, entry, certificate.schedule)
        changed = replace(certificate, entries=certificate.entries | {levels: entry})
        assert verdicts(to_text(changed), d) == (holds, holds), (levels, entry)
        outcomes.add((name, holds))
    assert len(outcomes) == 6


@pytest.mark.parametrize("level", range(5))
def test_a_better_schedule_is_refused(verdicts, level):
    certificate = tailored.checked(4).certificate
    schedule = [x - 20 * (l == level) for l, x in enumerate(certificate.schedule)]
    assert verdicts(to_text(replace(certificate, schedule=schedule)), 4) == (False, False)


@pytest.mark.parametrize(
    "damage",
    [
        lambda lines: lines[:7] + lines[12:],  # a missing type
        lambda lines: lines[:-5],
        lambda lines: lines[:7] + lines[2:],
        lambda lines: [*lines, lines[-1]],
        lambda lines: [lines[0].replace("1", "2"), *lines[1:]],
        lambda lines: [*lines[:-1], lines[-1] + " 0"],
        lambda lines: [*lines[:-1], "beta " + "9" * 30],
        lambda lines: [*lines[:-1], "beta 0.5"],
        lambda lines: [*lines[:-4], "scale 0", "y 0 0 0", "alpha 0", "beta 0"],
        lambda lines: [lines[0], "q 1000000 666667 370371 0", *lines[2:]],
        lambda lines: [],
    ],
)
def test_a_damaged_file(verdicts, damage):
    lines = to_text(tailored.checked(3).certificate).splitlines()
    assert verdicts("\n".join(lines) + "\n", 3) == (True, True)
    assert verdicts("\n".join(damage(lines)) + "\n", 3) == (False, False)


def test_nothing_uses_a_damaged_rule(root, tmp_path, monkeypatch):
    (tmp_path / "certificates").mkdir()
    text = (root / "proofs/certificates/tailored-3.txt").read_text()
    (tmp_path / "certificates/tailored-3.txt").write_text(text.replace("\ny 1", "\ny 2", 1))
    monkeypatch.setattr(tailored, "PROOFS", tmp_path)
    monkeypatch.setattr(tailored, "checked", tailored.checked.__wrapped__)
    for use in (lambda: value("best-lower", 3), lambda: ratio([[0, 1]], "ocs-tailored")):
        with pytest.raises(InputError, match=r"damaged: \(A\) fails at the type \(0, 0, 0\)"):
            use()
    results = verify_claims(["tailored/d=3", "tailored/d=4", "beyond/0.86"])
    assert [(result.verdict, result.error) for result in results] == [("undecided", None)] * 3


def test_a_folder_has_all_the_rules_or_says_that_it_has_none(checker, root, tmp_path, monkeypatch, capsys):
    monkeypatch.setattr(checker, "required_claims", lambda: [("lemma-3.7", lambda claim: "")])
    monkeypatch.setattr(checker, "RULES", {3: "0.862", 4: "0.860"})

    def run_with(name):
        shutil.copy(root / "proofs/certificates" / name, tmp_path)
        return checker.main([str(tmp_path)]), capsys.readouterr().out

    for name, status, words in [
        ("lemma-3.7.json", 0, "does not cover the tailored rules"),
        ("tailored-3.txt", 1, "REJECTED tailored/d=4: tailored-4.txt is missing"),
        ("tailored-4.txt", 0, "The 2 tailored rules hold"),
    ]:
        ran = run_with(name)
        assert ran[0] == status and words in ran[1]


def test_the_finder_finds_a_rule_again(root, tmp_path, verdicts):
    subprocess.run([sys.executable, root / "proofs/find_rules.py", "--out", tmp_path, "3"], check=True)
    assert verdicts((tmp_path / "tailored-3.txt").read_text(), 3) == (True, True)
