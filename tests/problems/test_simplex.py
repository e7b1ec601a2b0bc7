import numpy as np
import pytest
from scipy import optimize

from tests.problems.simplex import linprog


def test_the_oracles_solver_agrees_with_scipy():
    rng, seen = np.random.default_rng(0), set()
    for k in range(100):
        equal = rng.integers(-2, 3, (k % 3, 4)), rng.integers(0, 5, k % 3)
        program = (
            rng.integers(-1, 4, 4),
            rng.integers(-2, 3, (3, 4)),
            rng.integers(-2, 5, 3),
            *equal,
        )
        bounds = [(0, None), (1, 3), (None, 2), (0, np.inf)] if k % 2 else (0, None)
        ours = linprog(*program, bounds)
        theirs = optimize.linprog(*program, bounds, options={"presolve": False})
        assert (ours.status, ours.fun) == (theirs.status, pytest.approx(theirs.fun))
        seen.add(ours.status)
    assert seen == {0, 2, 3}
