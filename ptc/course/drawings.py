"""Figures that only the lessons need."""

from collections.abc import Collection, Sequence

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Rectangle
from numpy.typing import ArrayLike

from ..inputs import Floats
from ..network import Network
from ..plots import GREEDY, HARVEST, OPTIMAL, notice, plot_network


def plot_covers(net: Network, states: ArrayLike) -> None:
    """A row of maps, one for each state, titled with its powers."""
    states = np.asarray(states, float)
    _, axes = plt.subplots(1, len(states), figsize=(9, 2.9), sharey=True, squeeze=False)
    for ax, state in zip(axes[0], states):
        plot_network(net, state, legend=False, ax=ax).label_outer()
        ax.set_title(f"({', '.join(f'{p:g}' for p in state)}): total power {state.sum():g}")


def plot_pick(
    net: Network, state: Floats, ratio: Floats, pick: tuple[int, int], title: str
) -> None:
    """One step of a greedy: the state before it, and the table of ratios with the pick shaded."""
    figure, (left, right) = plt.subplots(
        1, 2, figsize=(8.5, 3.2), width_ratios=(5, 4), layout="none"
    )
    figure.subplots_adjust(0.06, 0.16, 0.99, 0.9, wspace=0.12)  # far quicker than a layout engine
    plot_network(net, state, legend=False, ax=left).set_title("before this pick")
    for (i, j), value in np.ndenumerate(ratio):
        text = f"{value:.3g}" if value < np.inf else "–"
        right.text(j, i, f"{text}\nat power {net.power[i, j]:g}", ha="center", va="center", size=9)
    if ratio[pick] < np.inf:
        right.add_patch(Rectangle((pick[1] - 0.5, pick[0] - 0.5), 1, 1, color=GREEDY, alpha=0.5))
    else:
        notice(left, "stuck: no level can be picked")
    _as_grid(right, net.sensor_names, [f"up to {name}" for name in net.target_names])
    right.set_title(title)


def plot_sets(net: Network, chosen: Collection[int] = (), *, ax: Axes | None = None) -> Axes:
    """A reduced set-cover instance: a row for each set, a dot for each of its elements."""
    ax = ax or plt.subplots(figsize=(6, 2.8))[1]
    for i, row in enumerate(net.power):
        members = np.flatnonzero(row < np.inf)
        ax.plot(members, [i] * len(members), "o", ms=14, color=OPTIMAL if i in chosen else HARVEST)
    labels = [f"{name}, cost {cost:g}" for name, cost in zip(net.sensor_names, net.harvest)]
    _as_grid(ax, labels, net.target_names)
    ax.set(xlabel="element (target)", ylabel="set (sensor)")
    return ax


def _as_grid(ax: Axes, rows: Sequence[str], columns: Sequence[str]) -> None:
    ax.set_yticks(range(len(rows)), rows, parse_math=False)
    ax.set_xticks(range(len(columns)), columns, parse_math=False)
    ax.set(xlim=(-0.5, len(columns) - 0.5), ylim=(len(rows) - 0.5, -0.5))
    ax.hlines(np.arange(len(rows)) - 0.5, -0.5, len(columns) - 0.5, "#DDDDDD")
