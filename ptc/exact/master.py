"""The master: linear program (6) or (7) over the covers found so far."""

from typing import NamedTuple

import numpy as np

from ..inputs import Floats, Ints
from .highs import PRIMAL_SIMPLEX, TOLERANCE, Clock, add_columns, new_solver, run
from .model import Model

POOL_ENTRIES = 10_000_000  # covers × sensors: what keeps the largest networks within memory


class Plan(NamedTuple):
    """Covers and durations that keep every load within 1, and their objective."""

    value: float
    covers: Ints
    durations: Floats


class Master:
    """Holds the covers, and after `solve` their dual prices."""

    def __init__(self, model: Model, covers: Ints) -> None:
        n = model.n_sensors
        self.model = model
        self.covers = np.empty((0, n), np.int32)
        self.prices = np.zeros(n)
        self._reward = np.inf  # a cover that is priced below this would improve the plan
        self._scale = np.empty(0)
        self.unsolved = 0  # covers added since the last solve
        self._known: set[bytes] = set()
        least_duration = 0.0 if model.is_lifetime else 1.0
        lower, upper = np.append(np.full(n, -np.inf), least_duration), np.append(np.ones(n), np.inf)
        self._solver = new_solver(lower, upper, simplex_strategy=PRIMAL_SIMPLEX)
        self.add_if_useful(covers)

    def add_if_useful(self, covers: Ints) -> None:
        """Add all the new ones among `covers`, provided that one of them would improve the plan."""
        fresh = {key: c for c in covers.astype(np.int32) if (key := c.tobytes()) not in self._known}
        covers = np.array(list(fresh.values()))
        if not fresh or self.model.cover_prices(self.prices, covers).min() >= self._reward:
            return
        self._known.update(fresh)
        load = self.model.load[covers]
        scale = 1 / np.maximum(load.max(axis=1), 1)
        cost = -1 if self.model.is_lifetime else self.model.cost[covers].sum(axis=1)
        entries = np.column_stack([load, np.ones(len(covers))]) * scale[:, None]
        columns, rows = np.nonzero(entries)
        add_columns(self._solver, cost * scale, (rows, columns, entries[columns, rows]))
        self.covers, self._scale = np.vstack([self.covers, covers]), np.append(self._scale, scale)
        self.unsolved += len(covers)

    def solve(self, clock: Clock) -> Plan | None:
        """The best plan over these covers, or None where HiGHS could not find it."""
        solver, n = self._solver, len(self.prices)
        # A warm simplex is quickest after a small change, but on a large dense basis it can stall
        # for minutes, so it gets few iterations before the interior-point method takes over.
        small = self.unsolved <= (300 if np.count_nonzero(self.prices) < 400 else 30)
        self.unsolved = 0
        methods = ("simplex", "ipm") if small else ("ipm", "simplex")
        for method, iterations in zip(methods, (1000 + n, 2**31 - 1)):
            solver.setOptionValue("solver", method)
            solver.setOptionValue("simplex_iteration_limit", iterations)
            if run(solver, clock):
                break
        else:
            return None
        solution = solver.getSolution()
        duals, durations = np.abs(solution.row_dual), np.array(solution.col_value) * self._scale
        self.prices, self._reward = duals[:n], 1.0 if self.model.is_lifetime else duals[n]
        plan = checked_plan(self.model, self.covers[durations > 0], durations[durations > 0])
        self._forget_dearest(np.array(solution.col_dual) / self._scale)
        return plan

    def _forget_dearest(self, reduced_cost: Floats) -> None:
        """Keep the LP small. A cover that is needed again will be found again."""
        keep = pool_size(self.model)
        if len(reduced_cost) <= 1.5 * keep:
            return
        statuses = self._solver.getBasis().col_status
        dear = np.array([status.name != "kBasic" for status in statuses])
        dear[np.argsort(-reduced_cost, kind="stable")[-keep:]] = False
        self._solver.deleteCols(int(dear.sum()), np.flatnonzero(dear).astype(np.int32))
        self._known.difference_update(map(bytes, self.covers[dear]))
        self.covers, self._scale = self.covers[~dear], self._scale[~dear]


def pool_size(model: Model) -> int:
    """How many covers the master keeps."""
    return min(200 + 2 * model.n_sensors, POOL_ENTRIES // model.n_sensors)


def checked_plan(model: Model, covers: Ints, durations: Floats) -> Plan | None:
    """Stretch durations to the longest lifetime, or to one period; None if that overloads."""
    heaviest = (durations @ model.load[covers]).max()
    if model.is_lifetime:
        return Plan(durations.sum() / heaviest, covers, durations / heaviest)
    if heaviest > durations.sum() * (1 + 5 * TOLERANCE):
        return None
    durations = durations / durations.sum()
    return Plan(float(durations @ model.cost[covers].sum(axis=1)), covers, durations)
