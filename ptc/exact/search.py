"""The column-generation loop: improve the plan and tighten the bound until they meet.

Every choice depends on counts and values, never on the clock, so a search repeats exactly.
"""

from collections.abc import Iterator
from functools import cached_property

import numpy as np

from ..inputs import Floats, Ints
from ..result import relative_gap
from .highs import Clock
from .master import Master, Plan, checked_plan, pool_size
from .model import Estimate, Model
from .pricing import balanced_covers, cheapest_cover, reworked_covers
from .relaxation import hardest_target, relax

# The master's duals swing wildly, so prices are pulled toward those of the best bound.
SEED_PULL, PULL = 0.95, 0.8
# Where a MILP costs dozens of greedy rounds, a stalled greedy first tries other settings:
# (pull, how far prices drift within the batch).
OTHER_TRIES = 2 * [(0.5, 0.3), (0.95, 10), (0, 1), (0.99, 1), (0.8, 0.3)]
SLOW_RELAXATION = 100_000  # levels: past this, get a fair plan first in case time runs out
FLOOR = 0.003  # the most that a floor under the prices may add to them, as a share of the bound


class Search:
    """The best plan and the best bound so far. Both are valid wherever the search is stopped."""

    def __init__(self, model: Model, plan: Plan, gap: float, clock: Clock) -> None:
        self.model, self.plan, self.wanted_gap, self.clock = model, plan, gap, clock
        self.estimate = hardest_target(model)
        self.batch = min(max(model.n_sensors, 32), pool_size(model) // 2)
        self.covers_per_round = max(self.batch // 3, 16)
        self.rng = np.random.default_rng(0)

    @cached_property
    def master(self) -> Master:
        """Built on first use, since a small network may never need it."""
        return Master(self.model, self.plan.covers)

    @property
    def gap(self) -> float:
        """The relative distance from the plan to the bound."""
        return relative_gap(self.plan.value, self.estimate.bound)

    def steps(self) -> Iterator[None]:
        """Work, pausing after each step so that the caller can report progress and stop."""
        yield
        if len(self.model.load) > SLOW_RELAXATION:
            self._add(self._greedy(self.estimate.prices, 32, rate=6 / 32))
            yield
        for estimate in relax(self.model, self.plan.covers, self.clock):
            self._offer_bound(estimate)
            yield
        yield from self._seed()
        yield from self._refine()

    def _seed(self) -> Iterator[None]:
        """Fill the master with ever larger batches of greedy covers."""
        strain, count, prices = np.zeros(self.model.n_sensors), 32, self.estimate.prices
        while True:
            covers = self._greedy(prices, count, rate=6 / count, strain=strain)
            self._offer_plan(checked_plan(self.model, covers[:1], np.ones(1)))
            yield
            self._add(covers)
            yield
            if count >= self.batch:
                return
            count, prices = min(4 * count, self.batch), self._prices(SEED_PULL)

    def _refine(self) -> Iterator[None]:
        """Price greedily while that closes the gap, and exactly whenever it does not."""
        pull, nodes, stalled = PULL, 100, False
        # A MILP's work grows with the levels, and the master's with the square of the sensors.
        master_is_cheap = self.model.n_sensors**2 < 20 * len(self.model.load)
        while nodes < 2**31:
            enough, added = 0.9 * self.gap, False
            if stalled and not master_is_cheap:
                self._price_locally(pull / 2)
            for greedy_pull, drift in [(pull, 3), *OTHER_TRIES * master_is_cheap]:
                added |= self._price_greedily(greedy_pull, drift)
                yield
                if self.gap < enough or not added:
                    break
            if self.gap < enough:
                continue

            pull, stalled = pull if added else 0.0, True
            tighter, covers = self._price_exactly(pull, nodes)
            yield
            if self._add(covers):
                pull = PULL
            elif pull > 0:
                pull = max(pull - PULL / 2, 0.0)
            elif not (added or tighter):
                nodes *= 10  # at the master's own duals, only a deeper search can help
            yield

    def _price_greedily(self, pull: float, drift: float) -> bool:
        """Whether the cheapest quarter of a batch of greedy covers was of use to the master."""
        prices, count = self._prices(pull), self.covers_per_round
        covers = self._greedy(prices, 4 * count, rate=drift / count)
        covers = np.array(list({cover.tobytes(): cover for cover in covers}.values()))
        cheap_first = np.argsort(self.model.cover_prices(prices, covers), kind="stable")
        return self._add(covers[cheap_first[:count]])

    def _price_locally(self, pull: float) -> None:
        """Give the master reworked covers from the plan, to share its next solve."""
        guide = self.estimate._replace(prices=self._prices(pull))
        covers = self.rng.choice(self.plan.covers, self.covers_per_round)
        floor = self._floor() / 10
        covers = reworked_covers(self.model, guide, covers, floor, self.rng, self.clock)
        self.master.add_if_useful(covers)

    def _price_exactly(self, pull: float, nodes: int) -> tuple[bool, Ints]:
        """Whether the bound improved, and some ways to complete the cheapest cover."""
        model, n = self.model, self.model.n_sensors
        error = max(self.wanted_gap, self.gap * pull / 2) / 8
        error *= 1 if model.is_lifetime else self.estimate.bound
        prices = self._prices(pull) + error / (100 * n)
        ceiling = 1.001 * model.cover_prices(prices, self.master.covers).min()
        cheapest, base = cheapest_cover(model, prices, ceiling, error, nodes, self.clock)
        proof = self.estimate._replace(bound=model.bound(prices, cheapest), prices=prices)
        tighter = self._offer_bound(proof)
        if base is None:
            return tighter, self.plan.covers[:0]
        return tighter, balanced_covers(model, proof, 8, 0.1, error / 100, self.clock, base=base)

    def _prices(self, pull: float) -> Floats:
        return pull * self.estimate.prices + (1 - pull) * self.master.prices

    def _floor(self) -> float:
        return min(FLOOR, self.gap) * self.estimate.bound

    def _greedy(
        self, prices: Floats, count: int, rate: float, strain: Floats | None = None
    ) -> Ints:
        guide, floor = self.estimate._replace(prices=prices), self._floor()
        return balanced_covers(self.model, guide, count, rate, floor, self.clock, strain=strain)

    def _add(self, covers: Ints) -> bool:
        """Re-solve the master with these covers, if a new one among them would improve it."""
        self.master.add_if_useful(covers)
        if added := self.master.unsolved > 0:
            self._offer_plan(self.master.solve(self.clock))
        return added

    def _offer_plan(self, plan: Plan | None) -> None:
        if plan is not None and self.model.improves(plan.value, on=self.plan.value):
            self.plan = plan

    def _offer_bound(self, estimate: Estimate) -> bool:
        if tighter := self.model.improves(self.estimate.bound, on=estimate.bound):
            self.estimate = estimate
        return tighter
