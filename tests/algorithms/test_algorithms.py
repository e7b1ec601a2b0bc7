"""The algorithms on models that have nothing to do with lot sizing."""

import itertools
import math

import numpy as np
import pytest

from lsmodels.algorithms import (
    Pricing,
    cutting_planes,
    fix_and_optimize,
    generate_columns,
    relax_and_fix,
    rolling_horizon,
    windows,
)
from lsmodels.solver import Budget, Model


def covering(seed):
    random = np.random.default_rng(seed)
    cost, weight = random.integers(1, 20, 10), random.integers(0, 9, (3, 10))
    model = Model()
    model.add(weight @ model.binaries({"period": 10}, cost=cost) >= 15)
    points = np.array(list(itertools.product([0, 1], repeat=10)))
    return model, (points @ cost)[(points @ weight.T >= 15).all(axis=1)].min()


@pytest.mark.parametrize("seed", range(10))
def test_the_two_heuristics_bracket_the_optimum_and_leave_the_model_as_it_was(seed, solver):
    (model, optimum), budget = covering(seed), Budget(solver=solver, gap=0)
    blocks = model.blocks("period")
    first = relax_and_fix(model, blocks, budget, step=2, look_ahead=1)
    assert first.bound - 1e-6 <= optimum <= first.solution.objective + 1e-6
    better = fix_and_optimize(model, windows(blocks, 4, 2), first.solution, budget)
    assert optimum - 1e-6 <= better.solution.objective <= first.solution.objective
    assert fix_and_optimize(
        model, windows(blocks, 10, 1), first.solution, budget
    ).solution.objective == pytest.approx(optimum)
    assert model.solve(budget).objective == pytest.approx(optimum)


@pytest.mark.parametrize(("total", "optimum"), [(3, 6), (4, math.inf)])
def test_relax_and_fix_reopens_earlier_blocks_when_it_is_stuck(solver, total, optimum):
    model = Model()
    y = model.binaries({"period": 3}, cost=[5, 0, 1])
    model.add(y[0] + 5 * y[1] + 2 * y[2] == total)
    search = relax_and_fix(model, model.blocks("period"), Budget(solver=solver))
    assert search.solution.objective == pytest.approx(optimum)
    assert (0, 1) in [step.blocks for step in search.steps]
    assert (search.bound == math.inf) == math.isinf(optimum)


def test_relax_and_fix_can_stop_with_the_last_blocks_fractional():
    model = Model()
    y = model.binaries({"period": 3}, cost=1)
    model.add(2 * y >= 1)
    search = relax_and_fix(model, model.blocks("period"), Budget(), until=2)
    assert search.solution[y].tolist() == [1, 1, 0.5]


def test_a_rolling_horizon_reads_no_event_before_the_last_is_decided():
    log = []

    def events():
        for event in (3, 5):
            log.append(f"event {event}")
            yield event

    def planner(state):
        log.append(f"plan {state}")
        return 2 * state

    decisions = rolling_horizon(1, events(), int.__add__, planner, lambda _, __, made: made)
    assert (decisions, log) == ([8, 26], ["event 3", "plan 4", "event 5", "plan 13"])


def test_windows_cover_every_block():
    model = Model()
    model.binaries({"period": 7})
    assert [w.columns.tolist() for w in windows(model.blocks("period"), 3, 3)] == [
        [0, 1, 2],
        [3, 4, 5],
        [4, 5, 6],
    ]
    assert len(windows(model.blocks("period"), 9, 2)) == 1


def test_column_generation_reaches_the_lp_with_every_column(solver):
    sizes, wanted = np.array([3, 5, 7]), np.array([25, 20, 15])
    patterns = np.array([p for p in itertools.product(range(6), repeat=3) if sizes @ p <= 17]).T
    full, master = Model(), Model()
    full.add(patterns @ full.variables(patterns.shape[1], cost=1) >= wanted)
    demand = master.add(master.variables(3, cost=1) >= wanted)

    def price(solution):
        worth = solution.dual(demand) @ patterns
        best = patterns[:, [worth.argmax()]]
        return Pricing(
            solution.objective / worth.max(),
            lambda: master.variables(1, cost=1, entries={demand: best}),
        )

    search, optimum = generate_columns(master, price, Budget(solver=solver)), full.solve().objective
    assert search.bound == pytest.approx(optimum)
    assert all(step.bound - 1e-9 <= optimum <= step.objective + 1e-9 for step in search.steps)


def test_cutting_planes_close_in_on_a_circle(solver):
    model = Model()
    x = model.variables(2, cost=[-3, -4], upper=1)

    def separate(solution):
        length = np.hypot(*solution[x])
        return int(length > 1 + 1e-5 and model.add(solution[x] / length @ x <= 1) is not None)

    assert cutting_planes(model, separate, Budget(solver=solver, iteration_limit=1)).bound == -7
    assert cutting_planes(model, separate, Budget(solver=solver)).bound == pytest.approx(
        -5, abs=1e-4
    )
