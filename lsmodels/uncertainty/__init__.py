"""Ways to describe what is not known yet. They know no problem."""

from lsmodels.uncertainty.loss import normal_loss
from lsmodels.uncertainty.moments import moment_errors, moment_matching
from lsmodels.uncertainty.normal import Normal
from lsmodels.uncertainty.sampling import antithetic, latin1, latin2, random, sample_tree
from lsmodels.uncertainty.tree import ScenarioTree

__all__ = [
    "Normal",
    "ScenarioTree",
    "antithetic",
    "latin1",
    "latin2",
    "moment_errors",
    "moment_matching",
    "normal_loss",
    "random",
    "sample_tree",
]
