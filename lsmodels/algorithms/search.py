"""What every algorithm returns."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from lsmodels.solver import Solution


@dataclass(frozen=True)
class Step:
    """One subproblem: its objective, the best valid bound so far, and the blocks that were integer and free in it.

    Relax-and-fix also keeps the subproblem's `solution`, in which later blocks are fractional.
    """

    objective: float
    bound: float
    blocks: tuple[int, ...] = ()
    solution: Solution | None = field(default=None, repr=False, compare=False)


@dataclass(frozen=True)
class Search:
    """The final solution, a bound on the whole model (+inf proves it infeasible), and the steps that led there."""

    solution: Solution
    bound: float
    steps: Sequence[Step]
