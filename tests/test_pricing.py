import numpy as np
import pytest

import ptc
from ptc.exact.highs import Clock
from ptc.exact.model import lifetime_model
from ptc.exact.pricing import reworked_covers
from ptc.exact.relaxation import hardest_target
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
