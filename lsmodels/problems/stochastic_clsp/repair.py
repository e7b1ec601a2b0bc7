"""From rough lots, such as a relaxation's, to a plan."""

import numpy as np

from lsmodels.algorithms import completed
from lsmodels.problems.stochastic_clsp.formulations import natural
from lsmodels.problems.stochastic_clsp.instance import StochasticClsp, StochasticClspPlan
from lsmodels.solver import Budget
from lsmodels.solver.expression import Floats


def fitted(plant: StochasticClsp, lots: Floats) -> Floats:
    """The lots cut to capacity: the smallest go until the setups fit, and the rest shrink in proportion."""
    order = np.argsort(-lots * plant.lost_sale_cost[:, None], axis=0, kind="stable")
    times = np.take_along_axis(plant.setup_time[:, None] * (lots > 0), order, axis=0)
    fits = np.empty(lots.shape, dtype=bool)
    np.put_along_axis(fits, order, times.cumsum(axis=0) <= plant.capacity, axis=0)
    lots = np.where(fits & (lots > 0), lots, 0.0)
    room = np.maximum(plant.capacity - plant.setup_time @ (lots > 0), 0)
    running = plant.unit_time @ lots
    return lots * np.divide(room, running, out=np.ones(len(room)), where=running > room)


class Quantities:
    """The linear program that finds the best quantities for given setups. It stays built between calls."""

    def __init__(self, plant: StochasticClsp) -> None:
        self._plant, self._formulation = plant, natural(plant)

    def plan(self, lots: Floats, budget: Budget, settled: int = 0) -> StochasticClspPlan:
        """Set up where these lots do. The first `settled` periods keep their quantities; with no time left, all do."""
        plant, model = self._plant, self._formulation.model
        lots, kept = fitted(plant, lots), plant.tree.period < settled
        fixed = {model["setup"]: lots > 0, model["made"][:, kept]: lots[:, kept]}
        best = completed(model, fixed, budget, relax=True)
        return StochasticClspPlan(
            plant, production=best[model["made"]] * (lots > 0) if best.found else lots
        )
