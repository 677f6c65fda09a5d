"""The figures that the two table notebooks share."""

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator

from ..plots import BOUND, GREEDY, OPTIMAL, notice
from .summary import comparable


def plot_placement(placed: pd.DataFrame, quantity: str) -> Figure:
    """The paper's entries over the range of our means."""
    figure, ax = plt.subplots()
    counts = list(placed.index.unique("targets"))
    if not counts:
        notice(ax, "no network has a finite value from both methods")
        return figure
    for entry, colour, shift in (("greedy", GREEDY, -0.1), ("optimal", OPTIMAL, 0.1)):
        rows, x = placed.xs(entry, level="entry"), np.arange(len(counts)) + shift
        ax.vlines(x, rows["2.5%"], rows["97.5%"], colour, lw=12, label=f"{entry}: central 95%")
        ax.plot(
            x, rows["median"], "s", color=colour, ms=11
        )  # seen even where the bar has no height
        ax.plot(x, rows["median"], "_", color="white", ms=12, mew=2)
        ax.plot(x, rows["paper"], "D", color=BOUND, label="the paper" if shift > 0 else None)
    ax.set_xticks(range(len(counts)), map(str, counts))
    ax.set(xlabel="targets", ylabel=f"mean {quantity}", xlim=(-0.5, len(counts) - 0.5))
    if placed["2.5%"].min() > 0:
        ax.set_yscale("log")
        ax.yaxis.set_major_locator(LogLocator(subs=(1, 2, 5)))
        ax.yaxis.set_major_formatter("{x:g}")
        ax.minorticks_off()
    ax.legend(loc="upper left", bbox_to_anchor=(1, 1))
    return figure


def plot_ratios(rows: pd.DataFrame, label: str) -> Figure:
    """Greedy ÷ optimum, a dot for each network, sorted within each number of targets."""
    figure, ax = plt.subplots()
    groups = list(comparable(rows).groupby("n_targets"))
    for place, (_, group) in enumerate(groups):
        ratios = np.sort((group.greedy / group.optimal).fillna(1))
        x = place + 0.8 * ((np.arange(len(ratios)) + 0.5) / len(ratios) - 0.5)
        ax.plot(x, ratios, ".", color=GREEDY, ms=4, zorder=3)
    ax.axhline(1, color=OPTIMAL)
    ax.update_datalim([(0, 0.99), (0, 1.01)])  # or rounding errors could fill the axis
    ax.autoscale_view()
    ax.set_xticks(range(len(groups)), [str(m) for m, _ in groups])
    ax.set(xlabel="targets (networks sorted by ratio)", ylabel=label)
    return figure
