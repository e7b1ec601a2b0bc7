import math
from itertools import product

import numpy as np
import pytest
from scipy.linalg import block_diag

import lsmodels as ls
from lsmodels.problems import robust_glsp as robust
from lsmodels.solver import Budget
from tests.problems.glsp_oracle import assignments, machine, made_by
from tests.problems.simplex import linprog
from tests.support import assert_brackets, assert_exact

PLANT = ls.example("robust-glsp")


def any_plant(seed, shapes=((2, 3, 1), (2, 2, 2), (3, 1, 3), (2, 4, 1)), soft=False):
    rng = np.random.default_rng(seed)
    items, periods, slots = shapes[seed % len(shapes)]
    fields = machine(rng, items, periods)
    return ls.RobustGlsp(
        **fields,
        micro_periods=slots,
        demand_deviation=fields["demand"] * rng.random((items, periods)) / 2,
        time_deviation=rng.random(items) / 2,
        demand_budget=rng.integers(0, 4),
        time_budget=rng.integers(0, 3),
        backlog_cost=rng.integers(1, 20, items) if soft or rng.random() < 0.7 else None,
        overtime_cost=5 if soft or rng.random() < 0.6 else None,
    )


def corners(size, budget):
    return np.array([z for z in product((-1, 0, 1), repeat=size) if np.abs(z).sum() <= budget])


def drifts(plant):
    """[corner, item, period]: how far demand so far can lie from its nominal sum."""
    return (
        corners(len(plant.capacity), plant.demand_budget)[:, None] * plant.demand_deviation
    ).cumsum(axis=2)


def unit_times(plant):
    return plant.unit_time + corners(len(plant.demand), plant.time_budget) * plant.time_deviation


def enumerated(plant):
    """For each assignment, a linear program with a row for every corner and every pattern of shortage."""
    items, periods = plant.demand.shape
    net = plant.initial_inventory[:, None] - plant.demand.cumsum(axis=1) - drifts(plant)
    backlog = np.zeros(items) if plant.backlog_cost is None else plant.backlog_cost
    best, no_overtime = math.inf, np.zeros(periods)
    for item, period, time, least, cost in assignments(plant):
        supply, rows, sides = made_by(plant, item, period), [], []
        for i, pattern in product(range(items), product((0, 1), repeat=periods)):
            rate = np.where(pattern, -backlog[i], plant.holding_cost[i])
            rows.append(np.r_[rate @ supply[i], -np.eye(items)[i], no_overtime])
            sides.append(-(net[:, i] @ rate).max())
        for t, pace in product(range(periods), unit_times(plant)):
            rows.append(np.r_[pace[item] * (period == t), np.zeros(items), -np.eye(periods)[t]])
            sides.append(plant.capacity[t] - time[period == t].sum())
        for i, t in product(range(items), range(periods if plant.backlog_cost is None else 0)):
            rows.append(np.r_[-supply[i, t], np.zeros(items), no_overtime])
            sides.append(net[:, i, t].min())
        found = linprog(
            np.r_[0 * item, np.ones(items), no_overtime + (plant.overtime_cost or 0)],
            rows,
            sides,
            bounds=[(m, None) for m in least]
            + [(0, None)] * items
            + [(0, 0 if plant.overtime_cost is None else None)] * periods,
        )
        best = min(best, cost + found.fun) if found.status == 0 else best
    return best


@pytest.mark.parametrize("seed", range(40))
def test_min_max_against_enumeration(seed):
    plant, solver = any_plant(seed), ("gurobi", "highs")[seed // 4 % 2]
    optimum = enumerated(plant)
    assert_exact(ls.solve(plant, None, solver, gap=0), optimum)
    result = ls.solve(plant, "counterpart", solver, gap=0)
    assert_brackets(result, optimum)
    assert result.plan is None or result.details["objective"] >= result.cost - 1e-6


@pytest.mark.parametrize("seed", range(20))
def test_each_row_of_the_counterpart_against_every_corner(seed):
    plant = any_plant(seed, soft=True).replace(capacity=6)
    formulation = robust.counterpart(plant)
    model, found = formulation.model, formulation.model.solve(Budget(gap=0))
    plan = formulation.plan(found)
    stock = plan.stock - drifts(plant)
    charge = np.maximum(plant.holding_cost[:, None] * stock, -plant.backlog_cost[:, None] * stock)
    hours = (unit_times(plant) @ plan.production).max(axis=0) + np.bincount(
        plan.lots["period"], plan.changeover_time, len(plant.capacity)
    )
    assert found[model["charge"]] == pytest.approx(charge.max(axis=0), abs=1e-5)
    assert found[model["overtime"]] == pytest.approx((hours - plant.capacity).clip(0), abs=1e-5)


@pytest.mark.parametrize("seed", range(20))
def test_the_checkers_worst_case_against_every_corner(seed):
    plant = any_plant(seed, [(2, 7, 2)], soft=True)
    made = plant.demand * np.random.default_rng(seed).uniform(0.6, 1.5, plant.demand.shape)
    lots = [{"period": t, "item": i, "quantity": made[i, t]} for t in range(7) for i in range(2)]
    plan = robust.RobustGlspPlan(plant, lots=lots)
    stock = plan.stock - drifts(plant)
    worst = (
        np.maximum(plant.holding_cost[:, None] * stock, -plant.backlog_cost[:, None] * stock)
        .sum(axis=2)
        .max(axis=0)
    )
    costs = ls.check(plant, plan).costs
    assert costs["holding"] + costs["backlog"] == pytest.approx(worst.sum())


def enumerated_two_stage(plant, scenarios, fixed):
    """Every assignment, or for fixed lots one for each scenario, and a linear program for the rest."""
    cells, periods, count = plant.demand.size, len(plant.capacity), len(scenarios)
    rates = np.r_[
        np.repeat(plant.holding_cost, periods),
        np.repeat(plant.backlog_cost, periods),
        [plant.overtime_cost] * periods,
    ]
    every, best = list(assignments(plant)), math.inf
    for chosen in (
        product(every, repeat=count) if fixed == "lots" else ([each] * count for each in every)
    ):
        balance, due, hours, room, supplies, bounds = [], [], [], [], [], []
        for (item, period, time, least, _), draw in zip(chosen, scenarios, strict=True):
            supply = made_by(plant, item, period).reshape(cells, -1)
            balance.append(np.c_[supply, -np.eye(cells), np.eye(cells), np.zeros((cells, periods))])
            due.append((draw.demand.cumsum(axis=1) - plant.initial_inventory[:, None]).ravel())
            pace = (np.arange(periods)[:, None] == period) * draw.unit_time[item, period]
            hours.append(np.c_[pace, np.zeros((periods, 2 * cells)), -np.eye(periods)])
            room.append(plant.capacity - np.bincount(period, time))
            supplies.append(np.c_[supply, np.zeros((cells, len(rates)))])
            bounds += [(m, None) for m in least] + [(0, None)] * len(rates)
        same = np.c_[supplies[0], -supplies[1]] * (fixed != "sequence")
        found = linprog(
            np.tile(np.r_[0 * item, rates], count) / count,
            block_diag(*hours),
            np.ravel(room),
            np.r_[block_diag(*balance), same],
            np.r_[np.ravel(due), np.zeros(cells)],
            bounds,
        )
        best = (
            min(best, found.fun + np.mean([each[-1] for each in chosen]))
            if found.status == 0
            else best
        )
    return best


@pytest.mark.parametrize("fixed", ["both", "sequence", "lots"])
@pytest.mark.parametrize("seed", range(8))
def test_the_two_stage_programs_against_enumeration(seed, fixed):
    plant = any_plant(seed, [(2, 2, 2), (3, 1, 2), (2, 3, 1)], soft=True).replace(capacity=9)
    scenarios = robust.draws(plant, 2, seed=0)
    optimum = enumerated_two_stage(plant, scenarios, fixed)
    result = ls.solve(plant, "two-stage", gap=0, fixed=fixed, scenarios=2)
    assert result.details["mean"] == pytest.approx(optimum)
    if (
        plant.initial_item is not None or fixed != "sequence"
    ):  # a list of lots does not show a first setup that stayed idle
        assert robust.simulate(plant, result.plan, fixed, scenarios).cost.mean() == pytest.approx(
            optimum
        )


@pytest.mark.parametrize("seed", range(5))
def test_a_zero_budget_or_one_scenario_gives_the_plain_problem(seed):
    plant = robust.generate(3, 3, seed, budget=0).replace(capacity=260)
    plain = ls.Glsp(
        **{name: value for name, value in plant.given().items() if name in ls.Glsp.fields()}
    )
    optimum = ls.solve(plain, gap=0).cost
    hard, dear = (
        plant.replace(backlog_cost=None, overtime_cost=None),
        plant.replace(backlog_cost=1e4, overtime_cost=1e4),
    )
    assert_exact(ls.solve(hard, gap=0), optimum)
    assert ls.solve(hard, "counterpart", gap=0).details["objective"] == pytest.approx(optimum)
    for fixed in ("both", "sequence", "lots"):
        program = robust.two_stage(dear, [robust.Draw.nominal(plant)], fixed)
        assert program.model.solve(Budget(gap=0)).objective == pytest.approx(optimum)


def test_the_second_stage_keeps_what_is_fixed():
    plant = robust.generate(3, 4, seed=1)
    plan, outcomes = ls.solve(plant).plan, robust.draws(plant, 8, seed=0)
    both, sequence, lots = (
        robust.simulate(plant, plan, fixed, outcomes) for fixed in ("both", "sequence", "lots")
    )
    assert (
        max(
            both["lots moved"].max(),
            lots["lots moved"].max(),
            both.resequenced.max(),
            sequence.resequenced.max(),
        )
        < 1e-9
    )
    assert (sequence["lots moved"] > 0).all()
    assert (np.maximum(sequence.cost, lots.cost) <= both.cost + 1e-6).all()


def test_a_plan_for_nominal_data_breaks_the_hard_rows():
    hard = PLANT.replace(backlog_cost=None, overtime_cost=None, capacity=80)
    plan = ls.solve(hard.replace(demand_budget=0, time_budget=0)).plan
    assert {violation.rule for violation in ls.check(hard, plan).violations} == {
        "balance",
        "capacity",
    }


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"demand_deviation": 30}, r"demand_deviation \(item dark, period 1\) is 30, more than"),
        ({"time_deviation": 2}, r"time_deviation \(item pale\)"),
        ({"demand_budget": 0.5}, "whole number"),
        ({"overtime_cost": None}, "needs a backlog_cost and an overtime_cost"),
    ],
)
def test_bad_instances(change, message):
    with pytest.raises(ls.InputError, match=message):
        ls.solve(PLANT.replace(**change), "two-stage")
