"""What the lessons need beside the library: their examples, explorers and exercise checks."""

from .drawings import plot_covers, plot_pick, plot_sets
from .examples import small_network, triangle
from .exercises import check
from .explorer import explore

__all__ = ["check", "explore", "plot_covers", "plot_pick", "plot_sets", "small_network", "triangle"]
