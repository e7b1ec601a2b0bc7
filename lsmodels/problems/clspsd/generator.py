"""Kovács, Brown and Tarim's random instances (sections 6.1 and 6.2)."""

import numpy as np

from lsmodels.problems.clspsd.instance import Clspsd
from lsmodels.problems.glsp.generator import shortest_changeovers
from lsmodels.solver.expression import Floats


def rounded_distances(items: int, random: np.random.Generator) -> Floats:
    """Rounded distances between random points in a cube of side 10. Rounding can break the triangle inequality."""
    points = random.uniform(0, 10, (items, 3))
    return np.linalg.norm(points[:, None] - points, axis=2).round()


def generate(
    items: int, periods: int, rate: float, utilisation: float, seed: int, *, backlog: bool = False
) -> Clspsd:
    """One instance. Production alone takes the share `utilisation` of every period, so it may be infeasible.

    With `backlog`, backlog costs are drawn last and may remain at the end, as the printed model allows.
    """
    random = np.random.default_rng(seed)
    demand = random.integers(0, 100, (items, periods), endpoint=True)
    return Clspsd(
        demand=demand,
        capacity=demand.sum(axis=0) / utilisation,
        holding_cost=random.integers(2, 10, items, endpoint=True),
        setup_cost=random.integers(100, 500, items, endpoint=True),
        changeover_time=shortest_changeovers(rounded_distances(items, random)),
        changeover_cost_rate=rate,
        backlog_cost=random.integers(50, 200, items, endpoint=True) if backlog else None,
        backlog_at_end=backlog,
    )
