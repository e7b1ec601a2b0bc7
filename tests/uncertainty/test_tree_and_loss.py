import numpy as np
import pytest
from scipy import stats

from lsmodels import InputError
from lsmodels.solver import Model, previous
from lsmodels.uncertainty import ScenarioTree, normal_loss


def test_a_regular_tree():
    tree = ScenarioTree.regular([2, 3])
    assert tree.parent.tolist() == [-1, 0, 0, 1, 1, 1, 2, 2, 2]
    assert tree.period.tolist() == [0, 1, 1, 2, 2, 2, 2, 2, 2]
    np.testing.assert_allclose(tree.probability[tree.leaves], [1 / 6] * 6)
    assert tree.path(7).tolist() == [0, 2, 7]
    assert previous(Model().variables(9), 50, tree.parent).evaluate(np.arange(9.0)).tolist() == [
        50,
        *tree.parent[1:],
    ]


@pytest.mark.parametrize(
    ("parent", "probability", "message"),
    [
        ([-1, 0, 0], [1, 0.5, 0.4], "node 0 has probability 1, but its children's add up to 0.9"),
        ([-1, 2, 0], [1, 1, 1], r"parent\[1\] is 2"),
        ([0, 0], [1, 1], r"parent\[0\] is 0"),
        ([-1, 0, 0], [1, 2, -1], "negative"),
        ([-1, 0], [1], "one entry for every node"),
    ],
)
def test_a_bad_tree_names_its_fault(parent, probability, message):
    with pytest.raises(InputError, match=message):
        ScenarioTree(parent, probability)


def test_sums_over_a_tree_whose_scenarios_differ_in_length():
    tree = ScenarioTree([-1, 0, 1, 0, 1], [1, 0.4, 0.1, 0.6, 0.3])
    values = [1, 10, 100, 20, 200]
    assert [layer.tolist() for layer in tree.layers] == [[0], [1, 3], [2, 4]]
    np.testing.assert_allclose(tree.expected(values), [1, 16, 175])
    assert tree.most_ahead(values).tolist() == [211, 210, 100, 20, 200]
    assert set(zip(*tree.lineage, strict=True)) == {(m, n) for n in range(5) for m in tree.path(n)}


def test_a_huge_tree_is_refused():
    with pytest.raises(InputError, match="at most 1,000,000 nodes"):
        ScenarioTree.regular([10] * 12)


@pytest.mark.parametrize("supply", [20, 100, 160])
def test_the_loss_equals_its_integral(supply):
    integral = stats.norm(100, 25).expect(lambda demand: demand - supply, lb=supply)
    assert normal_loss(supply, 100, 25) == pytest.approx(integral)
    assert normal_loss(supply, 100, 0) == max(100 - supply, 0)
