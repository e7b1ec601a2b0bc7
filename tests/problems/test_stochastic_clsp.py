import itertools

import numpy as np
import pytest

import lsmodels as ls
from lsmodels.problems import stochastic_clsp as sc
from lsmodels.problems.stochastic_clsp import default, repair
from lsmodels.solver import Budget, budget
from tests.support import any_tree, assert_brackets, assert_exact

BAKERY = ls.example("stochastic-clsp")


def tiny(seed, nodes=None, path=False):
    rng = np.random.default_rng(seed)
    nodes = nodes or rng.integers(1, 7)
    tree = any_tree(rng, nodes, path)
    valued = {"leftover_value": rng.integers(0, 5, 2), "leftover_limit": rng.integers(1, 3, 2)}
    return ls.StochasticClsp(
        **tree,
        demand=rng.integers(0, 4, (2, nodes)),
        capacity=rng.integers(0, 8, nodes),
        setup_cost=rng.integers(0, 6, 2),
        holding_cost=rng.integers(0, 3, 2),
        lost_sale_cost=rng.integers(4, 12, 2),
        setup_time=rng.integers(0, 3, 2),
        initial_inventory=rng.integers(0, 4, 2),
        **(valued if seed % 3 == 0 and not path else {}),
    )


def enumerated(plant):
    """Every whole lot in every node: see the demand, make, sell what there is, and pass the rest on."""
    known = {}

    def cost_from(node, stock):
        if (node, stock) in known:
            return known[node, stock]
        best, children = np.inf, np.flatnonzero(plant.parent == node)
        for lots in itertools.product(range(int(plant.capacity[node]) + 1), repeat=2):
            setups = np.array(lots) > 0
            if sum(lots) + plant.setup_time @ setups > plant.capacity[node]:
                continue
            net = np.add(stock, lots) - plant.demand[:, node]
            left = np.maximum(net, 0)
            cost = plant.setup_cost @ setups + plant.holding_cost @ left
            cost += plant.lost_sale_cost @ (left - net)
            if not children.size:
                cost -= plant.leftover_value @ np.minimum(left, plant.leftover_limit)
            later = sum(cost_from(child, tuple(left)) for child in children)
            best = min(best, plant.probability[node] * cost + later)
        known[node, stock] = best
        return best

    return cost_from(0, tuple(plant.initial_inventory))


@pytest.mark.parametrize("seed", range(60))
def test_every_method_against_enumeration(seed, solver):
    plant = tiny(seed)
    optimum = enumerated(plant)
    exact = [ls.solve(plant, method, solver, gap=0) for method in ("auto", "extensive", "natural")]
    for result in exact:
        # Whole lots need not be best on a tree with two items, so enumeration is at least an upper limit.
        assert_exact(result, exact[0].cost)
    if np.allclose(exact[0].plan.production, exact[0].plan.production.round()):
        assert_exact(exact[0], optimum)
    assert exact[0].cost <= optimum + 1e-7
    for method, options in [
        ("time-sweep", {}),
        ("time-sweep", {"tolerance": [0, 0.3], "integer_periods": 1}),
        ("negotiation", {}),
        ("expected-value", {}),
    ]:
        result = ls.solve(plant, method, solver, **options)
        assert result.plan is not None
        assert (result.bound is not None) == (method == "time-sweep")
        assert_brackets(result, exact[0].cost)


@pytest.mark.parametrize("seed", range(25))
def test_model_1_against_enumeration_on_a_path(seed):
    plant = tiny(seed, path=True)
    found = sc.deterministic(plant).model.solve(Budget(gap=0))
    assert found.objective == pytest.approx(enumerated(plant), abs=1e-7)
    assert ls.solve(plant, "expected-value", gap=0).cost == pytest.approx(found.objective, abs=1e-7)


def test_plant_location_has_the_stronger_bound():
    plant = sc.generate(4, 0, branching=[3, 2, 2])[0]
    assert sc.plant_location(plant).lp_bound() > 1.02 * sc.natural(plant).lp_bound()


def test_the_checker_by_hand():
    lots = np.zeros((2, 7))
    lots[0, 0] = 100
    report = ls.check(BAKERY, {"production": lots})
    # Rye keeps 70, then 60 or 20, then 50, 10, 10 or nothing, where 30 are lost. All spelt is lost.
    assert report.costs == {"setup": 40, "holding": 2 * 127.5, "lost sales": 30 * (60 + 7.5)}
    assert list(map(str, report.violations)) == [
        "capacity, node 0: production and setups take 120 and 110 is available"
    ]
    valued = BAKERY.replace(leftover_value=4, leftover_limit=20)
    assert ls.check(valued, {"production": lots}).costs["leftover"] == -4 * (20 + 10 + 10) / 4


def test_a_hard_safety_stock_turns_customers_away_and_a_soft_one_does_not():
    plant = ls.StochasticClsp(
        parent=[None],
        probability=1,
        demand=[[10]],
        capacity=12,
        setup_cost=1,
        holding_cost=1,
        lost_sale_cost=50,
    )
    for price, (stock, lost) in {None: (5, 3), 10: (2, 0)}.items():
        model = sc.with_safety_stock(plant, 5, price).model
        found = model.solve()
        assert (found[model["stock"]].item(), found[model["lost"]].item()) == (stock, lost)
    assert ls.solve(plant, "expected-value", safety_stock=13).status == "no-plan"
    with pytest.raises(ls.InputError, match="one for each of the 1 items"):
        ls.solve(plant, "expected-value", safety_stock="1,2")


def test_the_sweep_makes_one_more_layer_whole_at_each_step():
    plant = sc.generate(3, 1, branching=[2, 2, 2], setup_factor=0.5)[0]
    steps = ls.solve(plant, "time-sweep", tolerance=0).details["steps"]
    setup = sc.plant_location(plant).model["setup"]
    values = [step.solution[setup] for step in steps]
    for period, (now, later) in enumerate(itertools.pairwise(values)):
        decided = plant.tree.period <= period
        np.testing.assert_allclose(now[:, decided], later[:, decided].round(), atol=1e-5)
    assert not np.allclose(values[0], values[0].round(), atol=0.01)

    early = ls.solve(plant, "time-sweep", tolerance=0, integer_periods=2)
    assert len(early.details["steps"]) == 2
    decided = early.details["steps"][-1].solution[sc.plant_location(plant).made]
    np.testing.assert_allclose(early.plan.production[:, :3], decided[:, :3], atol=1e-5)


def test_each_layer_gets_its_tolerance_and_an_interrupt_still_leaves_a_plan(monkeypatch):
    gaps, solve = [], sc.plant_location(BAKERY).model.__class__.solve

    def spy(model, given=None, **settings):
        found = solve(model, given, **settings)
        gaps.append(given.gap)
        if len(gaps) == stop:
            budget.note_interrupt()
        return found

    monkeypatch.setattr("lsmodels.solver.Model.solve", spy)
    stop = None
    ls.solve(BAKERY, "time-sweep", tolerance="0,0.25")
    assert gaps[:3] == [0, 0.2, 0.2]
    stop = len(gaps) + 1
    result = ls.solve(BAKERY, "time-sweep")
    assert (result.status, len(result.details["steps"])) == ("feasible", 1)


def test_negotiation_is_near_the_optimum_and_more_attempts_do_not_hurt():
    errors = []
    for seed in range(8):
        plant = sc.generate(4, seed, branching=[3, 2, 1], capacity_factor=1.5, setup_factor=0.5)[0]
        once, often = (ls.solve(plant, "negotiation", attempts=count).cost for count in (1, 4))
        assert often <= once
        errors.append(once / ls.solve(plant, gap=0).cost - 1)
    assert min(errors) > -1e-6
    assert np.mean(errors) < 0.03


@pytest.mark.parametrize("seed", range(10))
def test_one_item_with_room_is_solved_by_its_dynamic_program(seed):
    plant = sc.generate(1, seed, branching=[3, 2, 2], capacity_factor=30)[0]
    if seed % 2:
        plant = plant.replace(leftover_value=3 * plant.holding_cost, leftover_limit=30)
    optimum = ls.solve(plant, gap=0).cost
    assert ls.solve(plant, "negotiation").cost == pytest.approx(optimum, rel=0.01)


@pytest.mark.parametrize("seed", range(20))
def test_any_lots_are_cut_to_capacity(seed):
    plant = tiny(seed)
    lots = np.random.default_rng(seed).uniform(-2, 9, plant.demand.shape).clip(0)
    cut = repair.fitted(plant, lots)
    assert ls.check(plant, {"production": cut})
    assert (cut <= lots).all()
    np.testing.assert_allclose(repair.fitted(plant, cut), cut)


@pytest.mark.parametrize(("quantity", "money"), [(1e6, 1), (1e-4, 1e7), (1e3, 1e-6)])
@pytest.mark.parametrize("method", ["extensive", "natural", "negotiation"])
def test_units_do_not_matter(quantity, money, method, solver):
    scaled = BAKERY.replace(
        demand=BAKERY.demand * quantity,
        unit_time=1 / quantity,
        setup_cost=BAKERY.setup_cost * money,
        holding_cost=BAKERY.holding_cost * money / quantity,
        lost_sale_cost=30 * money / quantity,
    )
    expected = ls.solve(BAKERY, method, gap=0).cost * money
    assert ls.solve(scaled, method, solver, gap=0).cost == pytest.approx(expected, rel=1e-6)


def test_the_default_on_a_tree_too_large_to_search(monkeypatch):
    plant = sc.generate(4, 2, branching=[3, 2, 1])[0]
    proven = ls.solve(plant)
    monkeypatch.setattr(default, "SEARCHABLE", 10)
    result = ls.solve(plant)
    assert proven.status == "optimal"
    assert result.bound == pytest.approx(sc.plant_location(plant).lp_bound())
    assert_brackets(result, proven.cost)


def test_the_generator_follows_section_5_1():
    plant, forecast = sc.generate(200, 0, setup_factor=0.5, time_between_orders=4, branching=[2])
    mean = forecast.mean_demand
    for values, low, high in [
        (mean, 10, 100),
        (forecast.distribution.deviation / mean, 0.1, 0.8),
        (plant.holding_cost, 1, 10),
        (plant.lost_sale_cost, 200, 300),
        (plant.initial_inventory / mean, 0, 2),
        (plant.unit_time, 1, 5),
        (plant.setup_cost / (8 * mean * plant.holding_cost), 0.8, 1.2),
    ]:
        margin = (high - low) / 20
        assert low <= values.min() < low + margin < high - margin < values.max() <= high
    assert plant.capacity[0] == pytest.approx(1.8 * plant.unit_time @ mean)
    assert plant.setup_time.sum() == pytest.approx(plant.capacity[0] / 2)
    paper = sc.generate(1, 0)[0].tree
    assert (len(paper), len(paper.leaves)) == (246, 90)
