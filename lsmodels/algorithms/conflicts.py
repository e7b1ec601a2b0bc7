"""Narrow a set of rules that cannot all hold down to one from which none can be left out: a deletion filter."""

from collections import deque
from collections.abc import Callable, Iterable

import numpy as np
from numpy.typing import NDArray

from lsmodels.solver import Budget
from lsmodels.solver.expression import Indices


def narrow_conflict(
    clashes: Callable[[NDArray[np.bool_], Budget], bool | None],
    lateness: Indices,
    families: Iterable[Indices],
    budget: Budget,
) -> tuple[NDArray[np.bool_], bool]:
    """Which rules are in the conflict, and whether each of them is proven to be needed.

    All the rules together must be known to clash. `clashes(held, budget)` says whether those of a mask do, or None if
    it cannot tell. The conflict that ends earliest is preferred. Large blocks are tried before small ones, and what is
    held always clashes, so a search that is cut short still returns a conflict.
    """
    held, proven = np.ones(len(lateness), dtype=bool), True

    def dropped(block: Indices) -> bool | None:
        trial = held.copy()
        trial[block] = False
        if verdict := clashes(trial, budget.share(0.25)):
            held[block] = False
        return verdict

    early, late = 0, int(lateness.max(initial=0))
    while early < late and not budget.expired:
        middle = (early + late) // 2
        if dropped(np.flatnonzero(lateness > middle)):
            late = middle
        else:
            early = middle + 1

    blocks = deque(family[np.argsort(lateness[family], kind="stable")] for family in families)
    while blocks and not budget.expired:
        block = blocks.popleft()
        block = block[held[block]]
        if not len(block) or (verdict := dropped(block)):
            continue
        if len(block) > 1:
            blocks.extend(np.array_split(block, 2))
        elif verdict is None:
            proven = False
    return held, proven and not blocks
