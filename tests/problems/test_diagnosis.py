"""`explain` against the exact methods, which share none of its slacks and see only changed data."""

from importlib.util import find_spec

import numpy as np
import pytest

import lsmodels as ls
from lsmodels.problems.diagnosis.explaining import ALWAYS
from lsmodels.problems.registry import NAMES
from tests.problems.samples import sample

FALLIBLE = [name for name in NAMES if name not in ALWAYS]
SEEDS = range(8)


def tight(name, seed):
    """A random instance, most often with its capacity cut until plans run out."""
    plant, rng = sample(name, seed), np.random.default_rng(seed)
    if name == "uncertain-rates":
        return plant.replace(demand=plant.demand * rng.uniform(1, 2))
    capacity = np.where(np.isfinite(plant.capacity), plant.capacity, plant.demand.max())
    capacity = capacity * rng.choice([0.5, 0.7, 0.85, 1])
    if name == "single-item":
        capacity = np.maximum(capacity, plant.min_production)
    soft = ("overtime_cost", "max_overtime", "backlog_cost", "backlog_at_end", "shortfall_cost")
    hard = dict.fromkeys(name for name in soft if name in plant.fields() and seed % 4)
    plant = plant.replace(capacity=capacity, **hard)
    for _ in range(4 if seed % 4 == 1 else 0):
        if not has_plan(plant):
            break
        least = plant.min_production if name == "single-item" else 0
        plant = plant.replace(capacity=np.maximum(plant.capacity * 0.6, least))
    return plant


def has_plan(plant):
    status = ls.solve(plant, gap=0.5).status
    assert status != "no-plan"
    return status != "infeasible"


def with_share(plant, remedy, share):
    """The plant with a share of the remedy's change. Whole numbers fall short by a whole one."""
    changes = {}
    for name in plant.fields():
        before, after = getattr(plant, name), getattr(remedy.instance, name)
        if isinstance(before, np.ndarray | float) and np.any(before != after):
            step = np.where(before != after, after, 0) - np.where(before != after, before, 0)
            if name in ("vehicles", "initial_machines"):
                step = np.floor(step * min(share, 1))
            elif name == "demand" and plant.problem == "cutting-stock":
                step = np.diff(np.ceil(step.cumsum(axis=1) * share), prepend=0)
            else:
                step = step * share
            changes[name] = before + step
    return plant.replace(**changes)


def only(plant, kept):
    """The plant with each rule lifted, by a change of data, wherever `kept` does not name it."""

    def held(rule, *axes):
        shape = tuple(plant.axes(*axes).values())
        named = [plant.labels.place(axes, cell) in kept.get(rule, ()) for cell in np.ndindex(shape)]
        return np.reshape(named, shape)

    fields, changes, ample = plant.fields(), {}, 1000
    if plant.problem == "stochastic-dlsp":
        changes["capacity"] = np.where(
            held("capacity", "machine", "node").any(axis=1), plant.capacity, ample
        )
    elif "capacity" in fields and plant.problem != "safety-stock-glsp":
        changes["capacity"] = np.where(
            held("capacity", *fields["capacity"].axes), plant.capacity, ample
        )
    if "delta" in fields:
        changes["delta"] = plant.delta * held("delta", "item")
    elif plant.problem == "uncertain-rates":
        named = held("demand", "item", "node")
        due = np.transpose([named[:, nodes].any(axis=1) for nodes in plant.tree.layers])
        changes["demand"] = put_off(plant.demand, due)
    elif plant.problem == "reprocessing":
        for rule, name, free in (
            ("safety stock", "safety_stock", 0),
            ("min order", "min_order", 0),
            ("max order", "max_order", np.inf),
        ):
            changes[name] = np.where(
                held(rule, "item", "period").any(axis=1), getattr(plant, name), free
            )
        changes |= {
            name: None
            for name in ("used_store", "sterile_store")
            if name.replace("_", " ") not in kept
        }
    elif plant.problem in (
        "clsp",
        "clsp-carryover",
        "clspsd",
        "multi-level",
        "cutting-stock",
        "setup-operator",
        "production-routing",
        "glsp",
    ):
        due = held("balance", *fields["demand"].axes)
        if plant.problem == "glsp":
            changes["min_demand"] = put_off(plant.committed, due)
            changes["demand"] = plant.demand - plant.committed + changes["min_demand"]
        else:
            changes["demand"] = put_off(plant.demand, due)
    return plant.replace(**changes)


def put_off(demand, due):
    """Demand falls due only in the marked periods, and never if none follows."""
    return np.diff(np.maximum.accumulate(demand.cumsum(axis=1) * due, axis=1), prepend=0)


def is_lifted_exactly(plant):
    """Whether `only` leaves nothing but the named rules."""
    simple = ("clsp", "clsp-carryover", "multi-level", "cutting-stock", "random-yield", "clspsd")
    return plant.problem in simple and not getattr(plant, "zero_switch", False)


def assert_true(plant, answer):
    """Every statement of an answer, tried on the problem's default method."""
    assert answer.status == ("feasible" if has_plan(plant) else "infeasible")
    if answer.status == "feasible":
        assert (answer.shortage, answer.conflict, answer.remedies) == (None, (), {})
        return
    assert answer.shortage or answer.conflict
    assert not answer.shortage or answer.shortage.needed > answer.shortage.available
    for remedy in answer.remedies.values():
        assert remedy.amount == pytest.approx(sum(remedy.places.values()))
        # A curved target is met only to a tolerance, so the figure is tried as it is printed: rounded up.
        curved = plant.problem in ("service-level", "safety-stock-glsp")
        assert has_plan(with_share(plant, remedy, 1.001) if curved else remedy.instance)
        assert remedy.least or plant.problem == "safety-stock-glsp"
        if remedy.bound > 0 and plant.problem != "safety-stock-glsp":
            assert not has_plan(with_share(plant, remedy, 0.98))
    if "Overtime alone cannot" in answer.text:
        assert not has_plan(plant.replace(capacity=plant.capacity + 1000))
    if kept := {rule.name: set(rule.places) for rule in answer.conflict}:
        assert answer.irreducible or plant.problem == "safety-stock-glsp"
        assert not has_plan(only(plant, kept))
        for name, places in kept.items() if is_lifted_exactly(plant) else ():
            for place in places:
                assert has_plan(only(plant, kept | {name: places - {place}})), (name, place)


@pytest.mark.parametrize("name", FALLIBLE)
def test_every_statement_is_true(name):
    answers = []
    for seed in SEEDS:
        plant = tight(name, seed)
        answers.append(ls.explain(plant, ("gurobi", "highs")[seed % 2], time_limit=60))
        assert_true(plant, answers[-1])
    assert any(answer.remedies for answer in answers)


@pytest.mark.parametrize("name", NAMES)
def test_a_problem_always_has_a_plan_or_can_say_why_not(name):
    module = find_spec(f"lsmodels.problems.{name.replace('-', '_')}.elastic")
    assert (module is None) == (name in ALWAYS)
    assert ls.explain(ls.example(name)).status == "feasible"
    if name in ALWAYS:
        plant = sample(name, 1)
        limits = [
            key for key in plant.fields() if key == "capacity" or key.endswith("max_inventory")
        ]
        assert has_plan(plant.replace(**dict.fromkeys(limits, 0.001)))
