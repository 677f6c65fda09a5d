"""The statistics behind Tables I and II."""

import numpy as np
import pandas as pd

from ..files.shipped import data_path
from ..inputs import Floats
from .settings import Settings
from .trials import OUTCOMES

RESAMPLES = 10_000
METHODS = ["greedy", "optimal"]


def published(problem: str) -> pd.DataFrame:
    """The paper's table for "lifetime" or "energy", by number of targets."""
    table = pd.read_csv(data_path("published_tables.csv"))
    return table[table.problem == problem].set_index("n_targets")[METHODS]


def outcome_counts(rows: pd.DataFrame, column: str = "outcome") -> pd.DataFrame:
    """How many networks ended in each way."""
    counts = pd.crosstab(rows.n_targets, rows[column])
    return counts.reindex(columns=list(OUTCOMES), fill_value=0).rename_axis(columns=None)


def comparable(rows: pd.DataFrame) -> pd.DataFrame:
    """The rows with a finite value from both methods, which is what a mean needs."""
    return rows[np.isfinite(rows[METHODS]).all(axis=1) & (rows.outcome != "infeasible")]


def protocol_table(rows: pd.DataFrame, problem: str, settings: Settings) -> pd.DataFrame:
    """Means of the first few runs, in the paper's layout, with the paper's figures beside them."""
    first = comparable(rows[rows.run < settings.protocol_runs])
    groups = first.groupby("n_targets")
    names = {"greedy": "VP-NL" if problem == "lifetime" else "VP-PTC", "optimal": "VP-Optimal"}
    table = groups[METHODS].mean().reindex(settings.target_counts).rename(columns=names)
    table = table.join(published(problem).rename(columns=names).add_prefix("paper's "))
    counts = {"runs": groups.size(), "not proven": groups.size() - groups.proven.sum()}
    table = table.join(pd.DataFrame(counts).reindex(table.index, fill_value=0).astype(int))
    return table.rename_axis("targets")


def resampled_means(sample: pd.DataFrame, size: int, seed: int) -> Floats:
    """The means of many random draws of `size` rows: RESAMPLES × columns."""
    rng, values = np.random.default_rng(seed), sample.to_numpy(float)
    total = np.zeros((RESAMPLES, values.shape[1]))
    for _ in range(size):
        total += values[rng.integers(len(values), size=RESAMPLES)]
    return total / size


def sample_table(rows: pd.DataFrame, settings: Settings) -> pd.DataFrame:
    """Medians, and greedy ÷ optimum network by network, with a 95% interval for its mean."""
    table = {}
    for m, group in comparable(rows).groupby("n_targets"):
        ratio = (group.greedy / group.optimal).fillna(1)  # 0 ÷ 0: both found the free cover
        means = resampled_means(ratio.to_frame(), len(ratio), settings.seed)
        table[m] = {
            "median greedy": group.greedy.median(),
            "median optimal": group.optimal.median(),
            "mean ratio": ratio.mean(),
            "95% from": np.percentile(means, 2.5),
            "95% to": np.percentile(means, 97.5),
            "worst ratio": ratio.iloc[(ratio - 1).abs().argmax()],
        }
    return pd.DataFrame.from_dict(table, orient="index").rename_axis("targets")


def placement(rows: pd.DataFrame, problem: str, settings: Settings) -> pd.DataFrame:
    """Where each published entry, and the ratio of each pair, falls among the protocol's means."""
    paper, table = published(problem), []
    for m, group in comparable(rows).groupby("n_targets"):
        greedy, optimal = resampled_means(group[METHODS], settings.protocol_runs, settings.seed).T
        ratio = np.divide(greedy, optimal, out=np.ones(RESAMPLES), where=optimal > 0)
        a, b = paper.reindex([m]).iloc[0]
        for entry, means, value in (
            ("greedy", greedy, a),
            ("optimal", optimal, b),
            ("ratio", ratio, a / b),
        ):
            share = np.nan if np.isnan(value) else 100 * (means < value).mean()
            table.append([m, entry, *np.percentile(means, [2.5, 50, 97.5]), value, share])
    columns = ["targets", "entry", "2.5%", "median", "97.5%", "paper", "percentile"]
    return pd.DataFrame(table, columns=columns).set_index(columns[:2])


def agreement(placed: pd.DataFrame, settings: Settings) -> str:
    """In words, which published figures are within the central 95% of our means."""
    known = placed.dropna()
    if settings.departures:
        return f"Not comparable with the paper, which has other {', '.join(settings.departures)}."
    if known.empty:
        return "There is no published figure to compare these with."
    outside = known[~known.percentile.between(2.5, 97.5)]
    lines = [
        f"{len(known) - len(outside)} of {len(known)} published figures lie within the central 95%."
    ]
    for (m, entry), row in outside.iterrows():
        lines.append(
            f"Outside: {entry} at {m} targets, {row.paper:.3g}, at percentile {row.percentile:.1f}."
        )
    return "\n".join(lines)
