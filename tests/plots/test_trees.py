import itertools

import numpy as np
import pytest

import lsmodels as ls
from lsmodels import plots
from lsmodels.problems import stochastic_clsp


@pytest.mark.parametrize("seed", range(10))
def test_no_branches_cross_and_no_nodes_meet(seed):
    rng = np.random.default_rng(seed)
    parent = [-1, *(rng.integers(node) for node in range(1, 14))]
    _, axes = plots.figure()
    plots.tree(axes, parent, ["x"] * 14, np.zeros(14))
    assert len({text.get_position() for text in axes.texts}) == 14
    for one, two in itertools.combinations(axes.lines, 2):
        if one.get_xdata()[0] == two.get_xdata()[0]:
            assert np.prod(one.get_ydata() - two.get_ydata()) >= 0


def test_a_small_policy_is_drawn_on_its_tree_with_names_as_text():
    plant = ls.example("stochastic-clsp").replace(names={"item": [r"$\bad{$", "b"]})
    plan = ls.solve(plant).plan
    figure = plan.plot()
    assert figure._repr_png_().startswith(b"\x89PNG")
    assert (
        "make {:.0f}, {:.0f}".format(*plan.production[:, 0]) in figure.axes[0].texts[0].get_text()
    )


def test_a_large_policy_is_drawn_as_its_expected_load():
    plan = ls.solve(stochastic_clsp.generate(3, 0)[0], "negotiation").plan
    heights = [[bar.get_height() for bar in bars] for bars in plan.plot().axes[0].containers]
    np.testing.assert_allclose(np.sum(heights, axis=0), plan.instance.tree.expected(plan.load))
