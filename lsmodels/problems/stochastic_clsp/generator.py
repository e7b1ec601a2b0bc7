"""Random instances by the recipe of Brandimarte's section 5.1."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from lsmodels.problems.stochastic_clsp.forecast import Forecast
from lsmodels.problems.stochastic_clsp.instance import StochasticClsp
from lsmodels.uncertainty import Normal


def generate(
    items: int,
    seed: int,
    *,
    capacity_factor: float = 1.8,
    setup_factor: float = 0.3,
    time_between_orders: float = 2,
    correlation: float = 0.0,
    branching: Sequence[int] = (5, 3, 3, 2, 1),
) -> tuple[StochasticClsp, Forecast]:
    """A plant with a purely random tree, and the forecast from which more trees can be drawn."""
    rng = np.random.default_rng(seed)

    def uniform(low: float, high: float) -> Any:
        return rng.uniform(low, high, items)

    mean = uniform(10, 100)
    demand = Normal.correlated(mean, mean * uniform(0.1, 0.8), correlation)
    holding_cost, unit_time, setup_share = uniform(1, 10), uniform(1, 5), uniform(0, 1)
    capacity = capacity_factor * np.sum(unit_time * mean)
    forecast = Forecast(
        mean_demand=mean,
        covariance=demand.covariance,
        branching=branching,
        sampling="random",
        seed=rng.integers(2**31),
    )
    forecast = forecast.replace(current_demand=forecast.path(1, int(rng.integers(2**31)))[:, 0])
    plant = StochasticClsp(
        **forecast.given(),
        capacity=capacity,
        setup_cost=mean / 2 * time_between_orders**2 * holding_cost * uniform(0.8, 1.2),
        holding_cost=holding_cost,
        lost_sale_cost=uniform(200, 300),
        unit_time=unit_time,
        setup_time=setup_factor * capacity * setup_share / setup_share.sum(),
        initial_inventory=mean * uniform(0, 2),
    )
    return plant, forecast
