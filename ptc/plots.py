"""Pictures of networks and schedules. Each takes `ax=` and returns the axes that it drew on."""

from collections.abc import Sequence

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import LinearSegmentedColormap, LogNorm
from matplotlib.patches import Ellipse
from matplotlib.ticker import LogFormatter
from numpy.typing import ArrayLike

from .geometry import EARTH_RADIUS
from .network import Network
from .schedule import Schedule, checked_schedule
from .verification import count_watchers

# One colour for one meaning, from Okabe and Ito's palette for colour-blind readers.
SENSOR, TARGET, HARVEST = "#0072B2", "#D55E00", "#BBBBBB"
GREEDY, OPTIMAL, BOUND, FIXED = "#E69F00", "#009E73", "#333333", "#CC79A7"
SHADES = LinearSegmentedColormap.from_list("power", ["#BFE0F5", SENSOR, "#00304D"])
MOST_LABELS = 30


def plot_network(
    net: Network,
    powers: ArrayLike | None = None,
    *,
    highlight: Sequence[str] = (),
    legend: bool = True,
    ax: Axes | None = None,
) -> Axes:
    """A map. With `powers`, one a sensor, it shows their ranges and rings each unwatched target.

    Sensors and targets whose names are in `highlight` are boxed.
    """
    state = np.zeros(net.n_sensors) if powers is None else np.asarray(powers, float)
    if state.shape != (net.n_sensors,):
        raise ValueError(f"powers has shape {state.shape}: give one for each of the sensors")
    radii = net.sensing_range(state)
    assert net.geometry is not None
    ax = ax or plt.subplots(figsize=(5, 4.4), layout="constrained")[1]
    places, aspect = np.vstack([net.geometry.sensors, net.geometry.targets]), 1.0
    if net.geometry.geographic:
        latitude, longitude = places.T
        longitude = (longitude - longitude[0] + 180) % 360 - 180 + longitude[0]  # the date line
        places, radii = np.column_stack([longitude, latitude]), np.degrees(radii / EARTH_RADIUS)
        aspect = 1 / np.cos(np.radians(latitude.mean()))
    sensors, targets = places[: net.n_sensors], places[net.n_sensors :]
    size = float(np.clip(4000 / len(places), 14, 70))
    edge_width = 1 if size > 40 else 0.4

    for centre, radius in zip(sensors[radii > 0], radii[radii > 0]):
        disc = Ellipse(centre, 2 * radius * aspect, 2 * radius, fc=(SENSOR, 0.1), ec=(SENSOR, 0.6))
        ax.add_artist(disc)  # not add_patch: the frame stays put as ranges change

    def mark(points: np.ndarray, label: str, marker: str, fill: str, edge: str, scale: int) -> None:
        if len(points):
            x, y = points.T
            ax.scatter(
                x,
                y,
                scale * size,
                marker=marker,
                fc=fill,
                ec=edge,
                lw=edge_width,
                label=label,
                zorder=3,
            )

    on = state > 0 if powers is not None else np.ones(net.n_sensors, bool)
    mark(sensors[on], "sensor", "^", SENSOR, SENSOR, 1)
    mark(sensors[~on], "asleep", "^", "white", SENSOR, 1)
    mark(targets, "target", "o", TARGET, TARGET, 1)
    if powers is not None:
        unwatched = count_watchers(net, state[None])[0] < net.redundancy
        mark(targets[unwatched], "unwatched", "o", "none", BOUND, 3)
    names = np.array([*net.sensor_names, *net.target_names])
    boxed = np.isin(names, list(highlight))
    mark(places[boxed], "bottleneck", "s", "none", BOUND, 3)
    labelled = np.ones(len(names), bool) if len(names) <= MOST_LABELS else boxed
    for name, place in zip(
        names[labelled], places[labelled] if labelled.sum() <= MOST_LABELS else []
    ):
        ax.annotate(
            _short(name), place, (6, 6), textcoords="offset points", size=9, parse_math=False
        )

    margin = (0.16 if len(places) <= MOST_LABELS else 0.06) * (np.ptp(places, axis=0).max() or 1e-3)
    ax.update_datalim([places.min(axis=0) - margin, places.max(axis=0) + margin])
    ax.margins(0)
    ax.set_aspect(aspect)
    ax.ticklabel_format(useOffset=False)
    ax.locator_params(nbins=4 if net.geometry.geographic else 6)
    ax.set(xlabel="x", ylabel="y")
    if net.geometry.geographic:
        ax.set(xlabel="longitude", ylabel="latitude")
    if legend:
        ax.legend(loc="upper left", bbox_to_anchor=(1, 1), frameon=False, handletextpad=0.2)
    return ax


def plot_timeline(net: Network, schedule: Schedule, *, ax: Axes | None = None) -> Axes:
    """Each sensor's power over time, darker for more. In a large network, only those that wake."""
    schedule = checked_schedule(net, schedule)
    ax = ax or plt.subplots(figsize=(7, 3.2), layout="constrained")[1]
    rows = np.flatnonzero(schedule.powers.any(axis=0) | (net.n_sensors <= 10))
    powers = np.ma.masked_equal(schedule.powers[:, rows].T, 0)
    ax.set(xlabel="time")
    if not powers.count():
        return notice(ax, "every sensor sleeps")
    edges = np.append(0, np.cumsum(schedule.durations))
    labelled = len(rows) <= 10 and schedule.durations.min() > 0.04 * schedule.duration
    # With no colour bar, a shade must mean the same in every schedule of the network.
    scale = powers.compressed()
    if labelled:
        scale = np.append(scale, net.power[(net.power > 0) & (net.power < np.inf)])
    norm = LogNorm(scale.min() / 1.5, scale.max() * 1.5)
    mesh = ax.pcolormesh(edges, np.arange(len(rows) + 1) - 0.5, powers, cmap=SHADES, norm=norm)
    if labelled:
        mesh.set(edgecolor="white", linewidth=2)
        for row, l in np.argwhere(powers.filled(0)):
            colour = "white" if norm(powers[row, l]) > 0.35 else "black"
            middle = edges[l : l + 2].mean()
            ax.text(middle, row, f"{powers[row, l]:.3g}", c=colour, ha="center", va="center")
    else:
        ax.figure.colorbar(mesh, ax=ax, label="power", format="%g").ax.yaxis.set_minor_formatter(
            LogFormatter(minor_thresholds=(1, 0.4))
        )
    _name_sensors(ax, "y", net, rows)
    ax.set_ylim(len(rows) - 0.5, -0.5)
    return ax


def plot_energy(net: Network, schedule: Schedule, *, ax: Axes | None = None) -> Axes:
    """The energy that each sensor spends, in front of what it harvests."""
    used = checked_schedule(net, schedule).energy_used
    ax = ax or plt.subplots(figsize=(7, 3.2), layout="constrained")[1]
    sensors = np.arange(net.n_sensors)
    ax.bar(sensors, net.harvest, 0.85, color=HARVEST, label="harvested")
    ax.bar(sensors, used, 0.5 if len(sensors) <= MOST_LABELS else 0.85, color=SENSOR, label="spent")
    _name_sensors(ax, "x", net, sensors)
    ax.set(ylabel="energy", ylim=(0, 1.25 * max(net.harvest.max(), used.max()) or 1))
    ax.legend(loc="upper right", ncols=2, frameon=False)
    return ax


def notice(ax: Axes, text: str) -> Axes:
    """Write a warning across the axes."""
    box = {"boxstyle": "round,pad=0.5", "fc": "white", "ec": TARGET, "lw": 2}
    middle = {"ha": "center", "va": "center", "transform": ax.transAxes}
    ax.text(0.5, 0.5, text, middle, bbox=box, zorder=9, parse_math=False)
    return ax


def use_style() -> None:
    """Give every later figure the look of the notebooks."""
    plt.rcParams.update(
        {
            "figure.figsize": (7, 3.2),
            "figure.dpi": 96,
            "figure.facecolor": "white",  # opaque, to stay legible in a dark theme
            "figure.constrained_layout.use": True,
            "axes.spines.top": False,
            "axes.spines.right": False,
            "axes.titlesize": 11,
            "legend.frameon": False,
        }
    )


def _name_sensors(ax: Axes, which: str, net: Network, sensors: np.ndarray) -> None:
    ticks = np.arange(0, len(sensors), 1 + len(sensors) // 17)
    labels = [_short(net.sensor_names[i]) for i in sensors[ticks]]
    crowded = which == "x" and len(labels) * max(map(len, labels)) > 30
    axis = ax.xaxis if which == "x" else ax.yaxis
    axis.set_ticks(ticks, labels, parse_math=False, rotation=90 * crowded)
    axis.set_label_text("sensor" if len(ticks) == len(sensors) else "sensor (some are named)")


def _short(name: str) -> str:
    return name if len(name) <= 20 else name[:19] + "…"
