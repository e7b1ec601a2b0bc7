"""The quantities for given setups, as a plain linear program over cumulative production. It uses no code of ours."""

import math

import numpy as np

from tests.problems.simplex import linprog


def cheapest_quantities(plant, may_make, setup_time, overtime=None, short_at_end=False, empty=None):
    """Least holding, backlog and overtime cost. `empty` marks the closing stocks that must be zero."""
    n, periods = plant.demand.shape
    cells = n * periods
    so_far = np.kron(np.eye(n), np.tril(np.ones((periods, periods))))
    balance = np.hstack([so_far, -np.eye(cells), np.eye(cells), np.zeros((cells, periods))])
    load = np.hstack(
        [
            np.kron(plant.unit_time, np.eye(periods)),
            np.zeros((periods, 2 * cells)),
            -np.eye(periods),
        ]
    )
    may_be_short = np.full((n, periods), plant.backlog_cost is not None)
    may_be_short[:, -1] &= short_at_end
    may_hold = np.ones((n, periods), dtype=bool) if empty is None else ~empty
    price, most = overtime or (np.zeros(periods), np.zeros(periods))
    late = np.zeros(n) if plant.backlog_cost is None else plant.backlog_cost
    upper = np.r_[
        np.where(np.r_[may_make.ravel(), may_hold.ravel(), may_be_short.ravel()], np.inf, 0), most
    ]
    found = linprog(
        np.r_[np.zeros(cells), plant.holding_cost.repeat(periods), late.repeat(periods), price],
        load,
        plant.capacity - setup_time,
        balance,
        (plant.demand.cumsum(axis=1) - plant.initial_inventory[:, None]).ravel(),
        np.c_[np.zeros(len(upper)), upper],
    )
    return found.fun if found.success else math.inf
