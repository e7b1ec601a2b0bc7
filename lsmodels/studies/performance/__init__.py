"""The benchmark: the package's own speed, each figure beside its peer in one run."""

from lsmodels.studies.definition import Experiment, Study
from lsmodels.studies.effort import core_hours
from lsmodels.studies.performance import overheads, races
from lsmodels.studies.performance.targets import TARGETS
from lsmodels.studies.registry import CHAPTERS

__all__: list[str] = []

_HOURS = Experiment(
    lambda scale: [{"chapter": name, "scale": "paper"} for name in CHAPTERS if scale != "quick"],
    core_hours,
    ("rows",),
)

STUDY = Study(
    "Performance",
    races.EXPERIMENTS | overheads.EXPERIMENTS | {"hours": _HOURS},
    list(TARGETS.values()),
)
