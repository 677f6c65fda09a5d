import numpy as np
import pytest

import ptc
from ptc.exact.highs import Clock
from ptc.exact.model import lifetime_model
from ptc.exact.pricing import reworked_covers
from ptc.exact.relaxation import hardest_target
from ptc.exact.search import Search
from ptc.levels import power_levels


@pytest.mark.parametrize("redundancy", [1, 2])
@pytest.mark.parametrize("seed", range(5))
def test_reworked_covers_still_cover_and_are_cheaper(seed, redundancy):
    rng = np.random.default_rng(seed)
    net = ptc.Network(rng.uniform(1, 9, (12, 6)), 1, redundancy=redundancy)
    levels = power_levels(net)
    model, prices = lifetime_model(net, levels), rng.uniform(1, 2, 12)
    guide = hardest_target(model)._replace(prices=prices)
    all_at_full_power = np.tile(levels.first[1:] - 1, (10, 1))

    covers = reworked_covers(model, guide, all_at_full_power, 0.01, rng, Clock(np.inf))

    powers = levels.power[covers]
    assert ((powers[:, :, None] >= net.power).sum(axis=1) >= redundancy).all()
    assert (powers @ prices < net.power.max(axis=1) @ prices).all()


@pytest.mark.parametrize("redundancy", [1, 2])
def test_solves_with_local_search_agree_with_enumeration(redundancy, monkeypatch):
    """Only large networks search locally by themselves, so force it on ones we can enumerate."""
    price_greedily, forced_on = Search._price_greedily, set()

    def price_locally_too(search, pull, drift):
        forced_on.add(search.model.is_lifetime)
        search._price_locally(pull / 2)
        return price_greedily(search, pull, drift)

    monkeypatch.setattr(Search, "_price_greedily", price_locally_too)
    for seed in range(10):
        power = np.random.default_rng(seed).uniform(1, 9, (6, 5))
        net = ptc.Network(power, 1, redundancy=redundancy)
        covers = ptc.minimal_covers(net)
        longest = ptc.lifetime_lp(net, covers).value
        tight = net.with_harvest(1.02 / longest)
        assert ptc.max_lifetime(net).value == pytest.approx(longest, rel=2e-6)
        least = ptc.energy_lp(tight, covers).value
        assert ptc.min_energy(tight).value == pytest.approx(least, rel=2e-6)
    assert forced_on == {True, False}
