"""How long a run will take, from the stored one."""

from statistics import fmean

from lsmodels.studies.definition import Row, Scale
from lsmodels.studies.registry import stored
from lsmodels.studies.runner import tasks


def _mean_limit(rows: list[Row]) -> float:
    return fmean(row.get("time_limit", 1) for row in rows)


def core_hours(chapter: str, scale: Scale) -> Row:
    """`low` if each row takes as long as the stored rows of its experiment, `high` if that grows with its time limit.

    Both are rough: a design at `paper` scale can have larger instances than the stored one.
    """
    planned, known, low, high = tasks(chapter, scale), stored(chapter).rows, 0.0, 0.0
    for name in dict.fromkeys(task.experiment for task in planned):
        own = [task.parameters for task in planned if task.experiment == name]
        past = [row for row in known if row["experiment"] == name]
        hours = len(own) * fmean(row["seconds"] for row in past) / 3600
        longer = _mean_limit(own) / _mean_limit([row["parameters"] for row in past])
        low, high = low + hours * min(longer, 1), high + hours * longer
    return {"rows": len(planned), "low": round(low, 2), "high": round(high, 2)}
