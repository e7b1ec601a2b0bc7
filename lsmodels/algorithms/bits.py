"""A genetic algorithm on strings of bits, from pymoo."""

from collections.abc import Callable
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from lsmodels.solver import Budget

Bits: TypeAlias = NDArray[np.bool_]


def breed(
    improve: Callable[[Bits], tuple[Bits, float]], start: Bits, budget: Budget, generations: int
) -> tuple[Bits, list[float]]:
    """The best string, and the best cost after each generation. The rows of `start` are the first population.

    Each child is replaced by what `improve` makes of it, which also gives its cost.
    """
    from pymoo.algorithms.soo.nonconvex.ga import GA
    from pymoo.core.problem import Problem
    from pymoo.operators.crossover.ux import UniformCrossover
    from pymoo.operators.mutation.bitflip import BitflipMutation

    algorithm = GA(
        len(start),
        sampling=start,
        crossover=UniformCrossover(),
        mutation=BitflipMutation(),
        eliminate_duplicates=False,
    )
    problem = Problem(n_var=start.shape[1], n_obj=1, xl=0, xu=1, vtype=bool)
    algorithm.setup(problem, termination=("n_gen", generations), seed=budget.seed)
    best, history = start[0], []
    for _, _ in zip(range(generations), budget.iterations(), strict=False):
        children = algorithm.ask()
        strings, costs = zip(*(improve(row.astype(bool)) for row in children.get("X")), strict=True)
        children.set("X", np.array(strings), "F", np.array(costs)[:, None])
        algorithm.tell(infills=children)
        best = algorithm.opt[0].X
        history.append(float(algorithm.opt[0].F[0]))
    return best, history
