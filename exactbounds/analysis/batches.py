"""Seeded runs of an algorithm, in batches of bounded memory."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import pairwise
from random import Random
from typing import Any

import numpy as np

from exactbounds.analysis.setting import Setting
from exactbounds.bounds.tailored import tailored_rule
from exactbounds.certified.balls import ball, fraction, settle
from exactbounds.matching import algorithms, samplers
from exactbounds.matching.marking import Marking
from exactbounds.progress import listening, tracked

_MOST_CELLS = 2**25  # servers × runs in a batch
_MOST_WORKING_CELLS = 2**22  # one request's servers × runs
_BATCH = 1024  # enough runs to hide NumPy's overhead; half as many do for Ranking
_CALL_COST = 40  # NumPy's overhead on one request, in edges of a plain run
_NEGLIGIBLE = 800.0  # exp(−800) is 0 as a float


def batches(setting: Setting, samples: int, seed: int, progress: Callable[[float], None]) -> Iterator[np.ndarray]:
    """Which servers were matched, a column per run. The sizes depend on the input alone, so a seed repeats."""
    instance = setting.instance
    servers, requests = len(instance.servers), sum(map(bool, instance.neighbours))
    plain_cost = samples * (sum(instance.server_degrees) + 4 * requests)
    if setting.algorithm == "high-degree" or plain_cost < _CALL_COST * requests:
        yield from _plain_runs(setting, samples, Random(seed), progress)
        return
    rng, rows = np.random.default_rng(seed), samplers.Rows(instance.neighbours)
    sampler = _sampler(setting)
    wanted = max(_BATCH // 2 if setting.algorithm == "ranking" else _BATCH, 2**17 // servers)
    most = max(1, min(wanted, _MOST_CELLS // servers, _MOST_WORKING_CELLS // instance.d))
    count = -(-samples // most)
    for done in range(count):
        runs = (done + 1) * samples // count - done * samples // count
        with listening(lambda share, done=done: progress((done + share) / count)):  # type: ignore[misc]
            requests_in_turn = tracked(rows, requests)
        yield sampler(requests_in_turn, servers, runs, rng)
    progress(1)


def _sampler(setting: Setting) -> Callable[..., np.ndarray]:
    match setting.algorithm:
        case "ranking":
            return samplers.ranking
        case "ocs":
            return partial(samplers.ocs, log_f=_log_weights(setting))
        case "ocs-tailored":
            return partial(samplers.tailored, tables=samplers.tailored_tables(tailored_rule(setting.d)))
        case "marking":
            return partial(samplers.marking, rule=_marking(setting))
    return samplers.random


def _marking(setting: Setting) -> Marking:
    return Marking(setting.d, float(fraction(setting.epsilon)))


def _plain_runs(setting: Setting, samples: int, rng: Random, progress: Callable[[float], None]) -> Iterator[np.ndarray]:
    """For a few runs on a sparse graph. High-Degree is not random, so one run stands for all."""
    neighbours, servers = setting.instance.neighbours, len(setting.instance.servers)
    table = settle(setting.ocs_weights) if setting.algorithm == "ocs" else None
    f = None if table is None else [ball(x).mid() for x in table]
    rule: Any = tailored_rule(setting.d) if setting.algorithm == "ocs-tailored" else _marking(setting)
    run = {
        "ranking": lambda: algorithms.ranking(neighbours, servers, rng),
        "ocs": lambda: algorithms.ocs(neighbours, f, rng),
        "ocs-tailored": lambda: algorithms.tailored(neighbours, rule, rng),
        "marking": lambda: algorithms.marking(neighbours, rule, rng),
        "random": lambda: algorithms.random(neighbours, rng),
        "high-degree": lambda: algorithms.high_degree(neighbours),
    }[setting.algorithm]
    runs = 1 if setting.algorithm == "high-degree" else samples
    for done in range(runs):
        matched = np.zeros((servers, 1), bool)
        matched[list(run().values())] = True
        progress((done + 1) / runs)
        yield matched


def _log_weights(setting: Setting) -> np.ndarray:
    """log f at each level. A gap that no float could bridge is cut short, since f* grows doubly exponentially."""
    table = settle(setting.ocs_weights)
    if table is None:  # the semi-OCS always prefers the higher level
        return np.arange(setting.last_level + 1) * _NEGLIGIBLE
    values: Sequence[Any] = [ball(x).mid() for x in table]
    logs = np.zeros(len(values))
    for lower, higher in pairwise(sorted(range(len(values)), key=values.__getitem__)):
        logs[higher] = logs[lower] + min(float((values[higher] / values[lower]).log()), _NEGLIGIBLE)
    return logs
