"""Problems (6) and (7) in one form, and in units that do not depend on the caller's."""

from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ..inputs import Floats, Ints
from ..levels import Levels
from ..network import Network


class Estimate(NamedTuple):
    """A proven bound, the sensors' prices that prove it, and what each target is worth."""

    bound: float
    prices: Floats
    worth: Floats


@dataclass(frozen=True)
class Model:
    """Give covers durations so that each sensor's load, summed over time, is at most 1.

    For lifetime, make the total duration long. For energy, make it 1 and the cost small. Prices
    are per unit of load, and `unit` turns a value back into the caller's units.
    """

    levels: Levels
    load: Floats  # of each level: the share of the harvest that it uses in a unit of time
    cost: Floats  # of each level; all zero for lifetime
    unit: float
    is_lifetime: bool

    @property
    def n_sensors(self) -> int:
        """N."""
        return len(self.levels.asleep)

    @cached_property
    def needed_load(self) -> Floats:
        """For each target, the least load at which it can be watched."""
        return least_needed(self.levels, self.load)

    def cover_prices(self, prices: Floats, covers: Ints) -> Floats:
        """What each cover costs once its load is paid for."""
        return self.level_prices(prices)[covers].sum(axis=1)

    def level_prices(self, prices: Floats) -> Floats:
        """What each level costs once its load is paid for."""
        return self.cost + prices[self.levels.sensor] * self.load

    def bound(self, prices: Floats, cheapest: float) -> float:
        """Weak duality: the bound that follows if no cover is priced below `cheapest`."""
        if self.is_lifetime:
            return float(prices.sum() / cheapest) if cheapest > 0 else np.inf
        return float(cheapest - prices.sum())

    def improves(self, value: float, on: float) -> bool:
        """Whether `value` is a better objective than `on`. A tighter bound is a worse one."""
        return bool(value > on if self.is_lifetime else value < on)


def lifetime_model(net: Network, levels: Levels) -> Model:
    """Time is counted in the longest that one cover can run, so the optimum is from 1 to N."""
    harvest = net.harvest[levels.sensor]
    load = np.divide(levels.power, harvest, out=np.zeros(len(harvest)), where=harvest > 0)
    heaviest = least_needed(levels, load).max()
    return Model(levels, load / heaviest, np.zeros(len(load)), 1 / heaviest, is_lifetime=True)


def energy_model(lifetime: Model, period: float) -> Model:
    """Power is counted in what the dearest target needs, so the optimum is at least 1."""
    levels = lifetime.levels
    dearest = least_needed(levels, levels.power).max()
    load = lifetime.load * (period / lifetime.unit)
    return Model(levels, load, levels.power / dearest, dearest * period, is_lifetime=False)


def least_needed(levels: Levels, amount: Floats) -> Floats:
    """For each target, the least `amount` that its dearest watcher can have in any cover."""
    offers = amount[levels.reach]
    return np.array(
        [
            np.partition(offers[a:b], need - 1)[need - 1] if need else 0.0
            for (a, b), need in zip(pairwise(levels.reach_start), levels.need)
        ]
    )
