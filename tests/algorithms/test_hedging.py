"""Progressive hedging on models that have nothing to do with lot sizing."""

import math

import numpy as np
import pytest

from lsmodels import UnsuitedError
from lsmodels.algorithms import Penalty, Scenario, progressive_hedging
from lsmodels.solver import Budget, Model, Variables


def two_futures(add, chances=(0.5, 0.5)):
    """`add(model, x, future, weight)` states one future's costs and rows on a binary x[0] and a quantity x[1]."""

    def started():
        model = Model()
        model.binaries((), "open")
        model.variables((), "size", upper=10)
        return model, Variables(np.arange(2))

    (whole, originals), scenarios = started(), []
    for future, chance in enumerate(chances):
        model, copies = started()
        add(model, copies, future, 1)
        add(whole, originals, future, chance)
        scenarios.append(Scenario(model, chance, copies, originals))
    return whole, scenarios


def wishes(model, x, future, weight):
    model.add_cost(weight * [-3, 2][future] * x[0])


def test_the_multipliers_bring_agreement_and_close_the_gap(solver):
    hedged = progressive_hedging(*two_futures(wishes), Budget(solver=solver), rho=1.5)
    assert (hedged.ending, hedged.solution.objective) == ("agreement", -0.5)
    assert [each.disputed for each in hedged.rounds] == [1, 1, 1, 1, 0]
    assert (hedged.wait_and_see, hedged.lagrangian) == pytest.approx((-1.5, -0.5))


@pytest.mark.parametrize(("options", "ending"), [({"rho": 20}, "cycle"), ({"rho": 0.01}, "limit")])
def test_without_agreement_the_whole_model_settles_the_dispute(options, ending, solver):
    hedged = progressive_hedging(*two_futures(wishes), Budget(solver=solver), rounds=5, **options)
    assert (hedged.ending, hedged.solution.objective, hedged.repaired) == (ending, -0.5, False)
    assert hedged.bound <= -0.5


@pytest.mark.parametrize(("relief", "optimum"), [(5, 1), (0, math.inf)])
def test_agreed_integers_that_leave_no_common_quantity_are_freed(relief, optimum, solver):
    def add(model, x, future, weight):
        model.add_cost(weight * x[0])
        model.add(x[1] <= 3 + relief * x[0] if future else x[1] >= 4)

    hedged = progressive_hedging(*two_futures(add), Budget(solver=solver), rho=0.1)
    assert (hedged.ending, hedged.repaired) == ("agreement", True)
    assert hedged.solution.objective == optimum
    assert math.isinf(hedged.bound) == math.isinf(optimum)


def test_an_infeasible_scenario_proves_the_whole_infeasible():
    def add(model, x, future, weight):
        model.add(x[1] >= 20 * future)

    assert progressive_hedging(*two_futures(add, (1, 0)), Budget(), rho=1).bound == math.inf


@pytest.mark.parametrize("seed", range(10))
def test_the_penalty_is_exact_for_binaries_and_within_an_eighth_for_the_rest(seed):
    rng = np.random.default_rng(seed)
    price, target, point = rng.normal(size=2), rng.uniform(0, [1, 100]), rng.uniform(0, 100)

    def charged(pieces, x):
        model = Model()
        model.binaries((), cost=2)
        model.variables((), upper=100)
        variables = Variables(np.arange(2))
        Penalty(model, variables, pieces).set(price, 0.4, target)
        model.fix(variables, x)
        return model.solve(relax=True).objective

    def square(x):
        return 0.2 * (np.array(x) - target) ** 2

    for pieces in (0, 8):
        origin = charged(pieces, [0, target[1]])
        flipped = 2 + price[0] + square([1, 0])[0] - square([0, 0])[0]
        assert charged(pieces, [1, target[1]]) - origin == pytest.approx(flipped)
        moved = charged(pieces, [0, point]) - origin - price[1] * (point - target[1])
        assert 1 - 1e-6 <= moved / square([0, point])[1] <= (9 / 8 if pieces else 1) + 1e-6


def test_pieces_need_bounds():
    model = Model()
    with pytest.raises(UnsuitedError, match="finite bounds"):
        Penalty(model, model.variables(2), 4)
