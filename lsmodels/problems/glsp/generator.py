"""Random plants for the three GLSP chapters. None of their abstracts gives its data, so the recipes are ours."""

from typing import Any

import numpy as np

from lsmodels.problems.glsp.instance import Glsp
from lsmodels.solver.expression import Floats


def shortest_changeovers(time: Floats) -> Floats:
    """Repair a changeover matrix: replace each time by that of the quickest detour."""
    for k in range(len(time)):
        time = np.minimum(time, time[:, k, None] + time[k])
    return time


def random_machine(
    items: int, periods: int, random: np.random.Generator, load: float
) -> dict[str, Any]:
    """The fields of a machine. Making all demand takes the share `load` of capacity, before any changeover.

    Changeover costs and times are drawn apart, so the cheapest sequence need not be the quickest.
    """
    demand = random.integers(20, 81, (items, periods))
    other = 1 - np.eye(items)
    return {
        "demand": demand,
        "capacity": np.ceil(demand.sum() / periods / load),
        "holding_cost": random.integers(1, 4, items),
        "changeover_cost": shortest_changeovers(random.integers(50, 251, (items, items)) * other),
        "changeover_time": shortest_changeovers(random.integers(2, 13, (items, items)) * other),
        "initial_item": 0,
    }


def generate(items: int, periods: int, seed: int, load: float = 1.0) -> Glsp:
    """A plant that earns 4 to 12 on a unit, and must accept a quarter of each demand."""
    random = np.random.default_rng(seed)
    fields = random_machine(items, periods, random, load)
    price = random.integers(10, 15, (items, 1)) + random.integers(-2, 3, (items, periods))
    return Glsp(**fields, min_demand=fields["demand"] // 4, price=price, unit_cost=4)
