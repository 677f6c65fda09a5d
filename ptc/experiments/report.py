"""Write an experiment's tables, figures and settings to its output folder."""

import io
import json
import platform
from collections.abc import Mapping
from importlib.metadata import version
from pathlib import Path

import pandas as pd
from matplotlib.figure import Figure

from ..files.output import write_atomically, write_csv
from .settings import Settings

PACKAGES = ("perpetual-target-coverage", "numpy", "scipy", "numba", "cvxpy", "highspy", "pandas")


def save_experiment(
    settings: Settings,
    rows: pd.DataFrame,
    tables: Mapping[str, pd.DataFrame],
    figures: Mapping[str, Figure],
) -> None:
    """Write everything to `settings.output_dir`, if that is set, and say so."""
    if (folder := settings.output_dir) is None:
        print("Nothing was written: set output_dir to keep these results.")
        return
    write_csv(folder / "runs.csv", rows)
    for name, table in tables.items():
        flat = table.reset_index()
        write_csv(folder / f"{name}.csv", flat)
        latex = flat.to_latex(index=False, float_format="%.4f", na_rep="--", escape=True)
        write_atomically(folder / f"{name}.tex", latex.encode())
    save_figures(folder, figures)
    versions = {"python": platform.python_version()} | {name: version(name) for name in PACKAGES}
    unlimited = {name: "inf" for name, value in vars(settings).items() if value == float("inf")}
    record = {"settings": vars(settings) | unlimited, "versions": versions}
    write_atomically(folder / "settings.json", json.dumps(record, indent=2, default=str).encode())
    print(f"Wrote the runs, tables, figures and settings to {folder}")


def save_figures(folder: Path, figures: Mapping[str, Figure]) -> None:
    """Each figure as PNG and as PDF."""
    for name, figure in figures.items():
        for kind in ("png", "pdf"):
            image = io.BytesIO()
            figure.savefig(image, format=kind, dpi=200, bbox_inches="tight")
            write_atomically(folder / f"{name}.{kind}", image.getvalue())
