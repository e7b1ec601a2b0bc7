"""A tree of the user's own, and one that is drawn from a forecast."""

import json

import numpy as np
import pandas as pd
import pytest

import lsmodels as ls
from lsmodels.problems.stochastic_clsp import Forecast

PLANT = {
    "problem": "stochastic-clsp",
    "names": {"item": ["rye", "spelt"]},
    "capacity": 110,
    "setup_cost": 40,
    "holding_cost": 2,
    "lost_sale_cost": 30,
}
DRAWN = {"mean_demand": [30, 20], "demand_sd": [10, 5], "branching": [2, 2]}
OWN = {"parent": [None, 0, 0], "probability": [1, 0.4, 0.6], "demand": [[1, 2, 3], [4, 5, 6]]}


@pytest.fixture
def read(tmp_path):
    def call(fields):
        (tmp_path / "plant.json").write_text(json.dumps(PLANT | fields))
        return ls.read(tmp_path / "plant.json")

    return call


def test_a_forecast_becomes_a_tree_that_is_written_out_whole(read, tmp_path):
    plant = read(DRAWN | {"current_demand": [7, 8], "seed": 3})
    assert (len(plant.tree), plant.demand[:, 0].tolist()) == (7, [7, 8])
    assert plant.labels.names("item") == ["rye", "spelt"]
    assert not np.array_equal(plant.demand[:, 1:], read(DRAWN).demand[:, 1:])
    ls.write(plant, tmp_path / "tree.json")
    assert "mean_demand" not in (tmp_path / "tree.json").read_text()
    np.testing.assert_array_equal(ls.read(tmp_path / "tree.json").demand, plant.demand)


def test_a_seed_keeps_its_tree(read):
    # A stored plan belongs to the tree that its instance's seed drew, so this must never change.
    rye = [30, 27.6379, 47.1012, 28.2032, 30.4211, 8.0717, 31.564]
    np.testing.assert_array_equal(read(DRAWN).demand[0], rye)


def test_a_negative_covariance_from_a_data_frame_is_joined_by_name():
    covariance = pd.DataFrame([[25, -50], [-50, 100]], ["spelt", "rye"], ["spelt", "rye"])
    mean = pd.Series({"rye": 300, "spelt": 200})
    rye, spelt = Forecast(mean_demand=mean, covariance=covariance, branching=[2]).path(5, seed=0)
    np.testing.assert_allclose(rye - 300, -2 * (spelt - 200), atol=0.01)


def test_a_parent_may_be_given_by_name_and_thirds_with_four_decimals(read):
    names = {"node": ["now", "wet", "dry", "mild"]}
    tree = {"parent": [None, "now", 0, "now"], "probability": [1, 0.3333, 0.3333, 0.3333]}
    plant = read({"names": names, **tree, "demand": [[1, 2, 3, 4]]})
    assert plant.parent.tolist() == [-1, 0, 0, 0]


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        (OWN | {"probability": [1, 0.4, 0.5]}, "node 0 has probability 1, but .* add up to 0.9"),
        (
            {"parent": [None, 0, 0, 1], "probability": [1, 0.5, 0.5, 1], "demand": [[1] * 4] * 2},
            "node 1 has probability 0.5, .* from the root, not from its parent",
        ),
        (OWN | {"parent": [None, 0, 7]}, r"parent\[2\] is 7, but must be null, an index"),
        (OWN | {"parent": [None, None, 0]}, r"parent\[1\] is empty, and must be an earlier node"),
        (OWN | {"parent": [None, 0]}, "has 3 nodes, but parent has 2"),
        (OWN | {"leftover_value": 1}, "needs a leftover_limit"),
        (OWN | {"leftover_value": 31, "leftover_limit": 1}, "item rye: leftover_value is above"),
        (OWN | DRAWN, "give only one kind"),
        (DRAWN | {"branchin": 1}, "did you mean 'branching'"),
        (DRAWN | {"sampling": "latin"}, "unknown sampling 'latin'; did you mean"),
        (DRAWN | {"demand_sd": None}, "either demand_sd or covariance"),
        (
            DRAWN | {"demand_sd": None, "covariance": [[1, 2], [2, 1]]},
            "not positive semi-definite: items rye and spelt",
        ),
        (DRAWN | {"branching": [2, 1.5]}, "whole numbers from 1 up"),
        (DRAWN | {"branching": [100] * 9}, "at most 1,000,000 nodes"),
        (DRAWN | {"moment_weights": [1, 1, 1, 1]}, 'needs "sampling": "moments"'),
        (DRAWN | {"sampling": "moments", "moment_weights": [1, 1]}, "four weights"),
        (DRAWN | {"sampling": "moments", "branching": [501]}, "1,000 at most"),
        (DRAWN | {"seed": 0.5}, "must be a whole number"),
    ],
)
def test_a_bad_tree_or_forecast_names_the_file_and_the_cause(read, fields, message):
    with pytest.raises(ls.InputError, match=f"(?s)plant.json: .*{message}"):
        read(fields)
