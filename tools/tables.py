"""Run the three experiments with the paper's settings, and print their tables."""

from pathlib import Path

import pandas as pd
import papermill
from papermill.iorw import read_yaml_file

ROOT = Path(__file__).parents[1]
TITLES = {
    "table1_lifetime": "Table I: network lifetime",
    "table2_energy": "Table II: energy consumption",
    "figure1_variable_vs_fixed": "Figure 1: variable against fixed power, medians of the optima",
}

if __name__ == "__main__":
    settings = read_yaml_file(str(ROOT / "data" / "paper_settings.yaml"))
    for name in TITLES:
        folder = Path("results") / name
        folder.mkdir(parents=True, exist_ok=True)
        source = ROOT / "notebooks" / "experiments" / f"{name}.ipynb"
        parameters = settings | {"output_dir": str(folder)}
        papermill.execute_notebook(source, folder / source.name, parameters)
    for name, title in TITLES.items():
        table = pd.read_csv(Path("results") / name / "table.csv")
        print(f"\n{title}\n{table.to_string(index=False, float_format='{:.4f}'.format)}")
    print("\nThe notebooks, figures and every run are in results/.")
