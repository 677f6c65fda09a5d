"""What the lessons need beside the library: their examples, explorers and exercise checks."""

from ..plots import BOUND, FIXED, GREEDY, HARVEST, OPTIMAL, SENSOR, TARGET, notice, use_style
from .drawings import plot_covers, plot_pick, plot_sets
from .examples import small_network, triangle
from .exercises import check
from .explorer import explore

__all__ = [
    "BOUND",
    "FIXED",
    "GREEDY",
    "HARVEST",
    "OPTIMAL",
    "SENSOR",
    "TARGET",
    "check",
    "explore",
    "notice",
    "plot_covers",
    "plot_pick",
    "plot_sets",
    "small_network",
    "triangle",
    "use_style",
]
