"""Pricing: find covers that are cheap at given prices, quickly or with proof."""

import highspy
import numpy as np

from ..inputs import Floats, Ints
from ..kernels import balance_covers, cheapest_by_subsets
from .highs import Clock, add_columns, new_solver, run
from .model import Estimate, Model

SUBSET_WORK = 2_000_000  # levels × sets of targets: less work than starting a MILP


def longest_lasting_cover(lifetime: Model) -> Ints:
    """A cover that lasts one of the model's units of time, as a 1×N array."""
    levels, n = lifetime.levels, lifetime.n_sensors
    covers, barred = levels.asleep[None].copy(), np.where(lifetime.load > 1, np.inf, 0)
    worth = np.ones(len(levels.need))
    balance_covers(levels, barred, lifetime.load, np.ones(n), worth, np.zeros(n), 0.0, covers)
    return covers


def balanced_covers(
    model: Model,
    guide: Estimate,
    count: int,
    rate: float,
    floor: float,
    clock: Clock,
    *,
    base: Ints | None = None,
    strain: Floats | None = None,
) -> Ints:
    """`count` greedy covers at the guide's prices, or completions of `base`; see `balance_covers`.

    A greedy would squander any sensor that was free, so `floor` is shared out over the prices.
    Counting each target at its worth steers it to covers that watch no scarce target twice.
    """
    least, duration = floor / model.n_sensors, 1.0
    if model.is_lifetime:
        duration = min(guide.bound, model.n_sensors)
    prices, load = (guide.prices + least) / duration, model.load * duration
    worth = guide.worth + least * model.needed_load
    strain = np.zeros(model.n_sensors) if strain is None else strain
    covers = np.empty((count, model.n_sensors), np.int64)
    covers[:] = model.levels.asleep if base is None else base
    step = 1 + 200_000 // len(load)
    for done in range(0, count, step):
        clock.remaining()
        rows = covers[done : done + step]
        balance_covers(model.levels, model.cost, load, prices, worth, strain, rate, rows)
    return covers


def reworked_covers(
    model: Model,
    guide: Estimate,
    covers: Ints,
    floor: float,
    rng: np.random.Generator,
    clock: Clock,
) -> Ints:
    """Local search: put a few of a cover's sensors to sleep, mend it, and keep it if it is cheaper.

    Where the scarce targets must fit together exactly, a greedy from scratch rarely finds the fit.
    """
    prices = guide.prices + floor / model.n_sensors
    count, strain = len(covers), np.zeros(model.n_sensors)
    for _ in range(8):
        base = np.where(rng.random(covers.shape) < 0.2, model.levels.asleep, covers)
        new = balanced_covers(
            model, guide, count, 0.1 / count, floor, clock, base=base, strain=strain
        )
        cheaper = model.cover_prices(prices, new) < model.cover_prices(prices, covers)
        covers = np.where(cheaper[:, None], new, covers)
    return covers


def cheapest_cover(
    model: Model, prices: Floats, ceiling: float, error: float, nodes: int, clock: Clock
) -> tuple[float, Ints | None]:
    """A proven floor under the price of any cover, and the cheapest one that a MILP found.

    The search ends within `error` of the optimum or after `nodes` branches, and covers priced above
    `ceiling` are of no interest. Sensors that cost next to nothing are left asleep, for the caller
    to fill in: the MILP would use them blindly.
    """
    levels, n = model.levels, len(prices)
    price, cover = model.level_prices(prices), levels.asleep.copy()
    if len(price) << len(levels.need) <= SUBSET_WORK and levels.need.max() == 1:
        cheapest_by_subsets(levels, price, cover)
        return price[cover].sum(), cover

    free = price <= error / n
    entry_level = np.repeat(np.arange(len(price)), np.diff(levels.start))
    need = levels.need - np.bincount(levels.target[free[entry_level]], minlength=len(levels.need))
    if need.max() <= 0:
        return 0.0, cover
    entries = ~free[entry_level] & (price[entry_level] <= ceiling) & (need[levels.target] > 0)
    if not entries.any():
        return ceiling, None

    # One binary for "at this level or higher", which pays for the step up from the one below.
    chosen, column = np.unique(entry_level[entries], return_inverse=True)
    upper = 1 + np.flatnonzero(np.diff(levels.sensor[chosen]) == 0)
    step = price[chosen]
    step[upper] -= price[chosen[upper - 1]]
    chain, ones = len(need) + np.arange(len(upper)), np.ones(len(upper))
    scale = 1e5 / ceiling  # so that HiGHS's absolute tolerances do not matter
    solver = new_solver(
        np.concatenate([need, 0 * ones]),
        np.full(len(need) + len(upper), np.inf),
        presolve="on" if len(chosen) < 50_000 else "off",
        primal_feasibility_tolerance=1e-7,
        dual_feasibility_tolerance=1e-7,
        mip_rel_gap=0.0,
        mip_abs_gap=error * scale,
        mip_max_nodes=nodes,
        mip_heuristic_run_feasibility_jump=False,
    )
    watches = (levels.target[entries], column, np.ones(len(column)))
    add_columns(
        solver, step * scale, watches, (chain, upper - 1, ones), (chain, upper, -ones), upper=1
    )
    binary = np.full(len(chosen), highspy.HighsVarType.kInteger.value, np.uint8)
    solver.changeColsIntegrality(len(chosen), np.arange(len(chosen), dtype=np.int32), binary)
    run(solver, clock, integer=True)

    status = solver.getModelStatus().name
    if status not in ("kOptimal", "kSolutionLimit", "kTimeLimit"):
        return (ceiling if status == "kInfeasible" else 0.0), None
    floor, solution = min(solver.getInfo().mip_dual_bound / scale, ceiling), solver.getSolution()
    if not solution.value_valid:
        return floor, None
    on = chosen[np.array(solution.col_value) > 0.5]
    np.maximum.at(cover, levels.sensor[on], on)
    return floor, cover
