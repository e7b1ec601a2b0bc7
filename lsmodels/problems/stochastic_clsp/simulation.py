"""Brandimarte's Figure 4: a planner runs the plant, period by period, on demand that it has never seen."""

from collections.abc import Callable
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from lsmodels.algorithms import rolling_horizon
from lsmodels.errors import InputError, SolverError
from lsmodels.problems.solving import solve
from lsmodels.problems.stochastic_clsp.checker import check
from lsmodels.problems.stochastic_clsp.forecast import Forecast
from lsmodels.problems.stochastic_clsp.instance import StochasticClsp, StochasticClspPlan
from lsmodels.schema.fields import Floats


class State(NamedTuple):
    """All that a planner knows: the period, from 0, and each item's opening stock and demand in it."""

    period: int
    stock: Floats
    demand: Floats


Planner: TypeAlias = Callable[[State], ArrayLike]


def simulate(plant: StochasticClsp, demand: ArrayLike, planner: Planner) -> StochasticClspPlan:
    """What a planner, which maps a `State` to this period's lots, makes on the path `demand` [item][period].

    The result is a plan for `plant.along(demand)`, so `check` prices it. Stock at the end earns nothing.
    """
    history = plant.along(demand, leftover_value=None, leftover_limit=None)

    def observe(stock: Floats, period: int) -> State:
        # Copies, since a view would lead to the whole path.
        return State(period, stock.copy(), history.demand[:, period].copy())

    def carry_out(stock: Floats, period: int, lots: Floats) -> Floats:
        today = history.along(history.demand[:, [period]], initial_inventory=stock)
        try:
            plan = StochasticClspPlan(today, production=lots.reshape(-1, 1))
            for broken in check(today, plan).violations:
                raise InputError(broken.message)
        except InputError as error:
            raise InputError(f"the planner's lots for period {period + 1}: {error}") from None
        return plan.stock[:, 0]

    lots = rolling_horizon(
        plant.initial_inventory,
        range(len(history.tree)),
        observe,
        lambda state: np.array(planner(state), dtype=float).ravel(),
        carry_out,
    )
    return StochasticClspPlan(history, production=np.transpose(lots))


def replanner(plant: StochasticClsp, forecast: Forecast, method: str, **settings: Any) -> Planner:
    """The planner that draws a new tree each period, solves it with these settings, and takes the root's lots."""

    def planner(state: State) -> Floats:
        today = forecast.replace(current_demand=state.demand, seed=forecast.seed + state.period)
        result = solve(plant.on(*today.draw(), initial_inventory=state.stock), method, **settings)
        if result.details.get("interrupted"):
            raise KeyboardInterrupt
        if not isinstance(result.plan, StochasticClspPlan):
            raise SolverError(f"method {method} found no plan in period {state.period + 1}")
        return result.plan.production[:, 0]

    return planner
