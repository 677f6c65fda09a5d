"""The checks behind the code exercises: small cases, each with a hint."""

from collections.abc import Callable
from typing import Any

import numpy as np

inf = np.inf
POWER = [[1, 25, 16], [1, 81, 4], [100, 4, 81]]
COVERS = [[0, 4, 4], [16, 0, 4], [25, 0, 0]]

# The exercise's function: [(its arguments, the right answer, what a wrong one probably missed)]
CASES: dict[str, list[tuple[tuple[Any, ...], Any, str]]] = {
    "energy_spent": [
        (([[2, 5]], [1]), [2, 5], "Return one number for each sensor."),
        (([[2, 5]], [0.5]), [1, 2.5], "Energy is power times duration."),
        ((COVERS, [0.5, 0.25, 0.25]), [10.25, 2, 3], "Add up over covers, which are the rows."),
    ],
    "unwatched": [
        ((POWER, [0, 0, 0]), [0, 1, 2], "Return the targets' indices, counting from 0."),
        ((POWER, [20, 0, 0]), [1], "Sensor i's power goes with row i, and one watcher is enough."),
        ((POWER, [0, 4, 4]), [], "A target exactly at the edge of a range is watched."),
        (([[0, inf]], [0]), [1], "Where p is 0, even a sleeping sensor watches the target."),
    ],
    "is_minimal": [
        ((POWER, [0, 4, 4]), True, "Turning either sensor down loses a target."),
        ((POWER, [1, 4, 4]), False, "The first sensor could sleep."),
        ((POWER, [25, 0, 0]), True, "Minimal does not mean cheapest."),
        ((POWER, [16, 0, 81]), False, "Try one level down, not only sleep."),
        ((POWER, [0, 0, 4]), False, "A state must be a cover before it can be a minimal one."),
    ],
    "vertex_cover_power": [
        ((2, [(0, 1)]), [[1], [1]], "Give each node a row and each edge a column."),
        ((3, [(0, 1), (1, 2)]), [[1, inf], [1, 1], [inf, 1]], "Out of reach is inf; 0 is free."),
        ((3, [(2, 0)]), [[1], [inf], [1]], "A node on no edge still has a row."),
    ],
    "lifetime_bound": [
        (([[2]], [6]), 3, "A sensor can watch a target for its harvest ÷ that power."),
        (([[2], [4]], [6, 4]), 4, "Sensors take turns, so add their times."),
        (([[2, 3], [4, inf]], [6, 4]), 2, "The network ends with its weakest target."),
    ],
    "prune": [
        ((POWER, [0, 4, 4]), [0, 4, 4], "A minimal cover stays as it is."),
        ((POWER, [1, 4, 4]), [0, 4, 4], "Sleep, at power 0, is a level too."),
        (
            (POWER, [25, 0, 4]),
            [16, 0, 4],
            "Start with the first sensor, and keep what it alone sees.",
        ),
        ((POWER, [25, 81, 100]), [0, 0, 100], "Judge each sensor after lowering those before it."),
    ],
    "price_bound": [
        (([1, 1, 1], [24, 2, 3], COVERS), 29 / 8, "Divide the harvest's worth by the least price."),
        (([0.04, 0.16, 0.09], [24, 2, 3], COVERS), 1.55, "Weigh both sides by the prices."),
        (([1, 0, 0], [24, 2, 3], COVERS), inf, "If a cover is free, there is no bound: inf."),
    ],
    "smallest_battery": [
        (([2, -2],), 2, "The battery must hold the deepest fall."),
        (([9, -2, 1, -3],), 4, "A fall can go on after a small recovery."),
        (([5, 5, -3],), 3, "A full battery cannot store more."),
        (([-1, 5, -3],), 4, "The series repeats, so a fall can run across its end."),
    ],
}


def check(answer: Callable[..., Any]) -> None:
    """Try an exercise's function on some cases, and say what is wrong with it, if anything."""
    name = getattr(answer, "__name__", "")
    if name not in CASES:
        raise ValueError(f"give check the function itself, named one of: {', '.join(CASES)}")
    for arguments, expected, hint in CASES[name]:
        call = f"{name}({', '.join(map(str, arguments))})"
        try:
            got = answer(*map(_fresh, arguments))
        except Exception as error:  # the student's mistake, which is ours to explain
            return print(f"{call} raised {type(error).__name__}: {error}")
        if got is None:
            return print(f"Not solved yet: {name} returns nothing.")
        if not _same(got, expected):
            return print(f"{call}\ngave {got}, but should give {expected}.\nHint: {hint}")
    print(f"Correct: {name} passes all {len(CASES[name])} cases.")


def _fresh(argument: Any) -> Any:
    """Lists of numbers arrive as new arrays; counts and lists of edges as they are."""
    if not isinstance(argument, list):
        return argument
    return list(argument) if isinstance(argument[0], tuple) else np.array(argument, float)


def _same(got: Any, expected: Any) -> bool:
    try:
        got = np.array(sorted(got) if isinstance(got, set) else got, float)
    except (TypeError, ValueError):
        return False
    return got.shape == np.shape(expected) and np.allclose(got, expected)
