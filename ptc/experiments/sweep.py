"""Run a trial on every network: here, in worker processes, or on a Dask cluster."""

import hashlib
import json
import sys
from collections.abc import Callable, Iterator
from importlib.metadata import version
from pathlib import Path

import pandas as pd
from joblib import Parallel, delayed
from tqdm import tqdm

from ..network import Network
from .settings import Settings
from .trials import Row

Trial = Callable[[Network, int, Settings], Row]
Job = tuple[int, int]  # the number of targets, and the run


def sweep(trial: Trial, settings: Settings) -> pd.DataFrame:
    """One row a network. With `output_dir`, rows are kept as they finish and never made twice."""
    jobs = [(m, run) for m in settings.target_counts for run in range(settings.runs)]
    journal = _journal_path(trial, settings)
    rows = {(row["n_targets"], row["run"]): row for row in _finished_rows(journal)}
    left = [job for job in jobs if job not in rows]
    compute = _on_dask if settings.scheduler else _on_this_machine
    progress = {"total": len(jobs), "initial": len(jobs) - len(left), "unit": " networks"}
    for row in tqdm(compute(trial, settings, left), delay=1, file=sys.stdout, **progress):
        rows[row["n_targets"], row["run"]] = row
        if journal:
            with journal.open("a", encoding="utf-8") as file:
                file.write("\n" + json.dumps(row))  # on a new line even after a torn one
    return pd.DataFrame([rows[job] for job in jobs])


def _row(job: Job, trial: Trial, settings: Settings) -> Row:
    n_targets, run = job
    seed = settings.network_seed(n_targets, run)
    identity = {"n_sensors": settings.n_sensors, "n_targets": n_targets, "run": run, "seed": seed}
    return identity | trial(settings.network(n_targets, seed), run, settings)


def _on_this_machine(trial: Trial, settings: Settings, jobs: list[Job]) -> Iterator[Row]:
    parallel = Parallel(max(min(settings.workers, len(jobs)), 1), return_as="generator_unordered")
    yield from parallel(delayed(_row)(job, trial, settings) for job in jobs)


def _on_dask(trial: Trial, settings: Settings, jobs: list[Job]) -> Iterator[Row]:
    try:
        from distributed import Client, as_completed

        client = Client(settings.scheduler, timeout=10, set_as_default=False)
    except ImportError:
        raise ValueError('scheduler needs Dask: install this package\'s "dask" extra') from None
    except (OSError, ValueError) as error:
        raise ValueError(f"scheduler: no Dask cluster at {settings.scheduler}: {error}") from None
    with client:
        futures = client.map(_row, jobs, trial=trial, settings=settings, pure=False)
        for future in as_completed(futures, loop=client.loop):
            yield future.result()


def _journal_path(trial: Trial, settings: Settings) -> Path | None:
    """Named after all that a row depends on, so that rows of other settings are never read."""
    if settings.output_dir is None:
        return None
    identity = json.dumps([version("perpetual-target-coverage"), settings.of_a_row()])
    folder = settings.output_dir / "finished"
    folder.mkdir(parents=True, exist_ok=True)
    return folder / f"{trial.__name__}-{hashlib.sha256(identity.encode()).hexdigest()[:16]}.jsonl"


def _finished_rows(journal: Path | None) -> Iterator[Row]:
    for line in journal.read_bytes().splitlines() if journal and journal.exists() else ():
        try:
            yield json.loads(line)
        except ValueError:
            continue  # torn by a kill; that row is made again
