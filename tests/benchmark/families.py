"""The random networks that the benchmark runs on."""

import numpy as np

import ptc


def paper(n_sensors, n_targets, seed):
    """Section V's settings, in a square that grows to keep the density of sensors."""
    side = 10 * np.sqrt(n_sensors / 10)
    return ptc.random_network(n_sensors, n_targets, seed, side=side, max_power=250)


def stepped(n_sensors, n_targets, seed):
    """Ten ranges with a square law, after Chen et al., IEEE Transactions on Cybernetics, 2020."""
    levels = [(r, (r / 20) ** 2) for r in range(2, 21, 2)]
    return ptc.random_network(
        n_sensors, n_targets, seed, side=100, harvest_range=(1, 1), levels=levels
    )
