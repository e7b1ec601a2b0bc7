"""`single-item`: when, and how much, to make of one item."""

from lsmodels.errors import UnsuitedError
from lsmodels.problems.definition import Outcome, Problem
from lsmodels.problems.formulation import whole_model
from lsmodels.problems.single_item import rules
from lsmodels.problems.single_item.bounded import bounded_dp
from lsmodels.problems.single_item.checker import check
from lsmodels.problems.single_item.formulation import inventory_model
from lsmodels.problems.single_item.generator import generate
from lsmodels.problems.single_item.instance import SingleItem, SingleItemPlan, example
from lsmodels.problems.single_item.intervals import (
    Interval,
    IntervalBound,
    best_intervals,
    interval_bound,
    intervals,
    subproblem_bounds,
)
from lsmodels.problems.single_item.lower_bounds import without_lower_bounds
from lsmodels.problems.single_item.wagner_whitin import cheapest_lots, convex_hull, wagner_whitin
from lsmodels.solver import Budget

__all__ = [
    "Interval",
    "IntervalBound",
    "SingleItem",
    "SingleItemPlan",
    "best_intervals",
    "cheapest_lots",
    "generate",
    "interval_bound",
    "inventory_model",
    "subproblem_bounds",
    "without_lower_bounds",
]

SHORT = 500  # periods; up to here Wagner-Whitin is done long before Numba has loaded


def auto(item: SingleItem, budget: Budget) -> Outcome:
    """Wagner-Whitin, or above 500 periods the convex hull. With bounds, `bounded-dp` if it fits, or else the MIP."""
    if not item.bounds:
        return (wagner_whitin if len(item.demand) <= SHORT else convex_hull)(item, budget)
    try:
        return bounded_dp(item, budget)
    except UnsuitedError:
        return inventory_model(item).solve(budget)


PROBLEM = Problem(
    SingleItem,
    SingleItemPlan,
    check,
    methods={
        "auto": auto,
        "wagner-whitin": wagner_whitin,
        "convex-hull": convex_hull,
        "bounded-dp": bounded_dp,
        "mip": whole_model(inventory_model),
        "intervals": intervals,
        "lot-for-lot": rules.lot_for_lot,
        "eoq": rules.eoq,
        "silver-meal": rules.silver_meal,
        "least-unit-cost": rules.least_unit_cost,
        "part-period": rules.part_period,
    },
    example=example,
    chapters=["foundations", "single_item_bounds"],
)
