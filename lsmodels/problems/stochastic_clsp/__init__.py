"""`stochastic-clsp`: capacitated lot sizing with lost sales, on a tree of demand scenarios."""

from lsmodels.problems.definition import Problem
from lsmodels.problems.formulation import whole_model
from lsmodels.problems.stochastic_clsp.checker import check
from lsmodels.problems.stochastic_clsp.default import auto
from lsmodels.problems.stochastic_clsp.deterministic import (
    deterministic,
    expected_value,
    on_average,
    with_safety_stock,
)
from lsmodels.problems.stochastic_clsp.forecast import Forecast
from lsmodels.problems.stochastic_clsp.formulations import natural, plant_location
from lsmodels.problems.stochastic_clsp.generator import generate
from lsmodels.problems.stochastic_clsp.instance import StochasticClsp, StochasticClspPlan, example
from lsmodels.problems.stochastic_clsp.negotiation import negotiate, negotiation
from lsmodels.problems.stochastic_clsp.simulation import State, replanner, simulate
from lsmodels.problems.stochastic_clsp.time_sweep import time_sweep

__all__ = [
    "Forecast",
    "State",
    "StochasticClsp",
    "StochasticClspPlan",
    "deterministic",
    "generate",
    "natural",
    "negotiate",
    "on_average",
    "plant_location",
    "replanner",
    "simulate",
    "with_safety_stock",
]

PROBLEM = Problem(
    StochasticClsp,
    StochasticClspPlan,
    check,
    methods={
        "auto": auto,
        "extensive": whole_model(plant_location),
        "natural": whole_model(natural),
        "time-sweep": time_sweep,
        "negotiation": negotiation,
        "expected-value": expected_value,
    },
    example=example,
    chapters=["uncertain_demand"],
)
