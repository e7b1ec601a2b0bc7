"""Run a study at one scale, in parallel, writing each row as it finishes so that a killed run resumes."""

import json
import time
import warnings
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple, get_args

from lsmodels.errors import InputError, unknown
from lsmodels.solver.budget import Budget, one_thread
from lsmodels.solver.watchdog import stragglers
from lsmodels.studies import cluster, storage
from lsmodels.studies.definition import Row, Scale
from lsmodels.studies.registry import study
from lsmodels.studies.storage import Results


class Task(NamedTuple):
    experiment: str
    parameters: Row


def _key(experiment: str, parameters: Row) -> str:
    return json.dumps([experiment, parameters], sort_keys=True)


def tasks(chapter: str, scale: Scale) -> list[Task]:
    """Every row that a run will make."""
    if scale not in get_args(Scale):
        raise InputError(unknown("scale", scale, get_args(Scale)))
    experiments = study(chapter).experiments
    return [
        Task(name, parameters)
        for name in experiments
        for parameters in experiments[name].design(scale)
    ]


def perform(measure: Callable[..., Row], task: Task) -> Row:
    watch, started = Budget(), time.monotonic()
    with one_thread():
        results = measure(**task.parameters)
    seconds = round(time.monotonic() - started, 3)
    for solver in stragglers():  # it would slow the next row down
        solver.join()
    # A solve answers Ctrl-C with its best plan so far, which is no row of the experiment.
    if watch.interrupted:
        raise KeyboardInterrupt
    return {**task._asdict(), "results": results, "seconds": seconds}


def _earlier(folder: Path | None, chapter: str, scale: Scale, keys: set[str]) -> Results:
    """What the folder already holds of this run. Another run is never overwritten."""
    if folder is None or not any((folder / name).exists() for name in (storage.RUN, storage.ROWS)):
        return Results([], {"chapter": chapter, "scale": scale, "sittings": []})
    found = storage.load(folder)
    if (found.run["chapter"], found.run["scale"]) != (chapter, scale):
        raise InputError(
            f"{folder} holds {found.run['chapter']} at {found.run['scale']} scale; choose another folder"
        )
    if any(_key(row["experiment"], row["parameters"]) not in keys for row in found.rows):
        raise InputError(
            f"{folder} holds rows of another design of this study; choose another folder"
        )
    return found


def _rows_here(
    jobs: int, calls: Sequence[Callable[[], Row]]
) -> Iterator[tuple[Row, dict[str, Any] | None]]:
    from joblib import Parallel, delayed

    with warnings.catch_warnings():
        # joblib replaces a worker whose memory has grown, between two rows, and warns although nothing is lost.
        warnings.filterwarnings("ignore", "A worker stopped while some jobs were given")
        pool = Parallel(jobs, return_as="generator_unordered", batch_size=1)
        yield from ((row, None) for row in pool(delayed(call)() for call in calls))


def run(
    chapter: str,
    scale: Scale = "quick",
    *,
    jobs: int = 1,
    scheduler: str | None = None,
    only: Sequence[str] = (),
    out: str | Path | None = None,
    progress: bool = False,
) -> Results:
    """Run a chapter's experiments, or `only` some, in so many `jobs` here or on the workers of a Dask `scheduler`.

    With `out`, rows are kept in that folder, and none is run twice.
    """
    from rich.console import Console
    from rich.progress import MofNCompleteColumn, Progress

    experiments = study(chapter).experiments
    if jobs < 1:
        raise InputError(f"jobs must be at least 1, not {jobs}")
    if scheduler and jobs > 1:
        raise InputError("with a scheduler, its workers are the jobs; give only one of the two")
    only = [only] if isinstance(only, str) else only
    if absent := [name for name in only if name not in experiments]:
        raise InputError(unknown("experiment", absent[0], experiments))
    planned = {_key(*task): task for task in tasks(chapter, scale)}
    folder = None if out is None else Path(out)
    earlier = _earlier(folder, chapter, scale, set(planned))
    done = {_key(row["experiment"], row["parameters"]): row for row in earlier.rows}
    calls = [
        partial(perform, experiments[task.experiment].measure, task)
        for key, task in planned.items()
        if key not in done and (task.experiment in only or not only)
    ]
    where = f"--scheduler {scheduler}" if scheduler else f"--jobs {jobs}"
    sitting = storage.sitting(f"lsmodels reproduce {chapter} --scale {scale} {where}")
    sittings = [*earlier.run["sittings"], *([sitting] if calls else [])]
    record = {**earlier.run, "sittings": sittings, "finished": False}
    if folder:
        folder.mkdir(parents=True, exist_ok=True)
        # This also drops a half-written last line.
        storage.save(folder, Results(list(done.values()), record))

    columns = *Progress.get_default_columns(), MofNCompleteColumn()
    console = Console(stderr=True, force_jupyter=False)
    rows = cluster.rows_from(scheduler, calls) if scheduler and calls else _rows_here(jobs, calls)
    with Progress(*columns, console=console, disable=not progress) as bar:
        counter = bar.add_task(chapter, total=len(done) + len(calls), completed=len(done))
        for row, worker in rows:
            done[_key(row["experiment"], row["parameters"])] = row
            if worker and worker not in sitting.setdefault("workers", []):
                sitting["workers"].append(worker)
                if folder:
                    storage.describe(folder, record)
            if folder:
                storage.append(folder, row)
            bar.advance(counter)

    record["finished"] = len(done) == len(planned)
    results = Results([done[key] for key in planned if key in done], record)
    if folder:
        storage.save(folder, results)
    return results
