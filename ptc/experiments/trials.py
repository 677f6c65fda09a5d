"""What each experiment measures on one network. It lives here so that workers can import it."""

from contextlib import suppress
from typing import Any

import numpy as np

from ..covers import TooManyCovers, minimal_covers
from ..exact.solvers import max_lifetime, min_energy
from ..greedy import greedy_energy, greedy_lifetime
from ..network import Network
from ..result import Problem, Result
from .settings import Settings

Row = dict[str, Any]

OUTCOMES = ("solved", "infeasible", "unbounded", "not proven", "greedy failed", "slot limit")


def lifetime_trial(net: Network, run: int, settings: Settings) -> Row:
    """Table I: Algorithm 1 and the longest lifetime."""
    greedy = greedy_lifetime(net, settings.slot, max_slots=settings.max_slots)
    return _compare(greedy, net, run, settings)


def energy_trial(net: Network, run: int, settings: Settings) -> Row:
    """Table II: Algorithm 2 and the least energy."""
    return _compare(greedy_energy(net), net, run, settings)


def fixed_power_trial(net: Network, run: int, settings: Settings) -> Row:
    """Figure 1: both problems and both methods, with variable and with fixed power."""
    row: Row = {}
    for kind, version in (("variable", net), ("fixed", net.fixed_power(settings.fixed_power))):
        greedy = greedy_lifetime(version, settings.slot, max_slots=settings.max_slots)
        for heuristic in (greedy, greedy_energy(version)):
            problem = heuristic.problem
            optimum = _exact(problem, version, settings)
            row[f"{problem}_{kind}_greedy"] = heuristic.value
            row[f"{problem}_{kind}_optimal"] = optimum.value
            row[f"{problem}_{kind}_outcome"] = _outcome(heuristic, optimum)
    return row


def _compare(greedy: Result, net: Network, run: int, settings: Settings) -> Row:
    optimum, method = None, "enumeration"
    if run < settings.protocol_runs:
        from ..lp import energy_lp, lifetime_lp  # most workers never need cvxpy

        with suppress(TooManyCovers):
            lp = lifetime_lp if greedy.problem == "lifetime" else energy_lp
            optimum = lp(net, minimal_covers(net))
    if optimum is None:
        optimum, method = _exact(greedy.problem, net, settings), "column generation"
    return {
        "greedy": greedy.value,
        "optimal": optimum.value,
        "bound": optimum.bound,
        "proven": optimum.status in ("optimal", "infeasible"),
        "method": method,
        "outcome": _outcome(greedy, optimum),
    }


def _exact(problem: Problem, net: Network, settings: Settings) -> Result:
    solve = max_lifetime if problem == "lifetime" else min_energy
    result = solve(net, settings.gap, settings.time_limit)
    if "interrupted" in result.message:  # the solver took a Ctrl-C that was meant for the sweep
        raise KeyboardInterrupt
    return result


def _outcome(greedy: Result, optimum: Result) -> str:
    if optimum.status != "optimal":
        return "infeasible" if optimum.status == "infeasible" else "not proven"
    if optimum.value == np.inf:
        return "unbounded"
    if greedy.schedule is None:
        return "greedy failed"
    return "slot limit" if greedy.stopped_early else "solved"
