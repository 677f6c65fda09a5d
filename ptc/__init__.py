"""Variable-power scheduling for perpetual target coverage (Yang and Gündüz, 2015)."""

from importlib import import_module
from typing import Any

from .covers import minimal_covers
from .network import Network, random_network
from .reduction import schedule_to_set_cover, set_cover_to_network
from .result import Result
from .schedule import Schedule
from .verification import verify

# These bring in numba, cvxpy, HiGHS or matplotlib, so each is loaded when first used.
_LAZY = {
    "greedy_lifetime": "greedy",
    "greedy_energy": "greedy",
    "lifetime_lp": "lp",
    "energy_lp": "lp",
    "max_lifetime": "exact.solvers",
    "min_energy": "exact.solvers",
    "decide_perpetual": "exact.solvers",
}

__all__ = [
    "Network",
    "Result",
    "Schedule",
    "minimal_covers",
    "random_network",
    "schedule_to_set_cover",
    "set_cover_to_network",
    "verify",
    *_LAZY,
]


def __getattr__(name: str) -> Any:
    if name not in _LAZY:
        raise AttributeError(f"module 'ptc' has no attribute {name!r}")
    return getattr(import_module(f".{_LAZY[name]}", __name__), name)


def __dir__() -> list[str]:
    return __all__
