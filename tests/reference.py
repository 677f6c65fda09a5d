"""Slow, plain answers that share no code with ptc, and the tiny networks to try them on."""

from itertools import product
from pathlib import Path

import numpy as np
import pytest
from hypothesis import strategies as st
from scipy.optimize import linprog

import ptc

ROOT = Path(__file__).parents[1]
inf = np.inf

REMARK = ptc.Network([[1, inf], [inf, 1], [inf, 5]], [1, 1, 5])
TRIANGLE = ptc.Network([[1, 1, inf], [inf, 1, 1], [1, inf, 1]], 0.7)


def public_data(name):
    path = ROOT.parent / "shared" / "data" / name
    if not path.exists():
        pytest.skip("the public data sets are not beside this checkout")
    return path


@st.composite
def tiny_networks(draw, powers=(0, 1, 1, 2, 2, 3, 4, 6, 7.5, inf, inf)):
    """Rich in ties, zeros and infinities."""
    n, m = draw(st.integers(1, 5)), draw(st.integers(1, 4))
    rng = np.random.default_rng(draw(st.integers(0, 10**6)))
    redundancy = rng.integers(1, min(n, 3) + 1, m) if draw(st.booleans()) else 1
    return ptc.Network(rng.choice(powers, (n, m)), rng.choice([0, 1, 2, 2, 3, 5.5], n), redundancy)


def rescaled(net, unit):
    return ptc.Network(net.power * unit, net.harvest * unit, net.redundancy)


def is_cover(net, state):
    return ((np.array(state)[:, None] >= net.power).sum(axis=0) >= net.redundancy).all()


def all_covers(net):
    levels = [sorted({0, *row[row < inf]}) for row in net.power]
    covers = [state for state in product(*levels) if is_cover(net, state)]
    return np.array(covers).reshape(-1, net.n_sensors)


def best_lifetime(net):
    covers = all_covers(net)
    if len(covers) == 0 or not covers[0].any():
        return inf if len(covers) else 0
    return -linprog(-np.ones(len(covers)), covers.T, net.harvest).fun


def least_energy(net):
    covers = all_covers(net)
    if len(covers) == 0:
        return np.nan
    answer = linprog(covers.sum(axis=1), covers.T, net.harvest, [np.ones(len(covers))], [1])
    return answer.fun if answer.success else np.nan


def numpy_cover(net, sees, log_weight):
    """The greedy cover as the paper states it, from sees[i, j, k] = d_ijk; None if stuck."""
    state = np.zeros(net.n_sensors)
    watching = net.power == 0
    while (short := watching.sum(axis=0) < net.redundancy).any():
        count = (sees & (short & ~watching)[:, None, :]).sum(axis=2)
        ratio = np.where(count > 0, log_weight - np.log(np.maximum(count, 1)), inf)
        best = ratio.min()
        if best == inf:
            return None
        i, j = divmod((ratio <= best + 1e-11 * (1 + abs(best))).argmax(), net.n_targets)
        state[i], watching[i] = net.power[i, j], sees[i, j]
    return state


def numpy_algorithm1(net, slot=0.05, weight=None):
    """Returns the lifetime and the energy that each sensor spent."""
    sees = net.power[:, None, :] <= net.power[:, :, None]
    residual, slots = net.harvest.copy(), 0
    with np.errstate(divide="ignore", invalid="ignore"):
        while True:
            left = residual[:, None]
            log_weight = (
                np.log(weight(net.power, left)) if weight else np.log(0.1) * left / net.power
            )
            affordable = (net.power > 0) & (net.power * slot <= left + 1e-10 * net.harvest[:, None])
            state = numpy_cover(net, sees, np.where(affordable, log_weight, inf))
            if state is None:
                return slots * slot, net.harvest - residual
            if not state.any():
                return inf, state
            residual -= slot * state
            slots += 1


def numpy_algorithm2(net):
    sees = net.power[:, None, :] <= net.power[:, :, None]
    residual, time_left = net.harvest.copy(), 1.0
    while time_left > 1e-12:
        usable = (residual > 1e-12)[:, None] & (net.power > 0)
        state = numpy_cover(net, sees, np.log(np.where(usable, net.power, inf)))
        if state is None:
            return np.nan
        duration = min([time_left, *(residual[state > 0] / state[state > 0])])
        residual -= duration * state
        time_left -= duration
    return (net.harvest - residual).sum()
