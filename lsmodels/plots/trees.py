"""Scenario trees, drawn from left to right. A tree is each node's parent, and parents come before their children."""

from collections.abc import Mapping, Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from numpy.typing import ArrayLike

from lsmodels.plots.canvas import GREY, figure, literal

MOST_LEAVES, MOST_NUMBERS = 12, 15  # that a page holds: down, and across


def _layout(parent: ArrayLike) -> tuple[np.ndarray, np.ndarray, int]:
    """Each node's depth and height, and the number of leaves. No two branches cross."""
    above = np.asarray(parent)
    depth, leaves, first = np.zeros((3, len(above)), dtype=int)
    for node in reversed(range(len(above))):
        leaves[node] = max(leaves[node], 1)
        if node:
            leaves[above[node]] += leaves[node]
    taken = np.zeros_like(leaves)
    for node in range(1, len(above)):
        depth[node] = depth[above[node]] + 1
        first[node] = first[above[node]] + taken[above[node]]
        taken[above[node]] += leaves[node]
    return depth, -first - (leaves - 1) / 2, int(leaves[0])


def tree(axes: Axes, parent: ArrayLike, texts: Sequence[str], marked: ArrayLike) -> None:
    """A text in each node. The marked nodes are shaded."""
    depth, height, leaves = _layout(parent)
    for node, (above, shaded) in enumerate(zip(np.ravel(parent), np.ravel(marked), strict=True)):
        if node:
            axes.plot(depth[[above, node]], height[[above, node]], color=GREY, linewidth=1)
        box = {"boxstyle": "round", "facecolor": "#cfe6f5" if shaded else "w", "edgecolor": GREY}
        place = depth[node], height[node]
        axes.text(*place, literal(texts[node]), ha="center", va="center", fontsize=9, bbox=box)
    periods = range(depth.max() + 1)
    axes.set_xticks(periods, [str(period + 1) for period in periods])
    axes.set(xlabel="period", yticks=[], xlim=(-0.5, depth.max() + 0.5), ylim=(0.4 - leaves, 0.6))
    axes.spines["left"].set_visible(False)


def tree_fits(parent: ArrayLike, items: int) -> bool:
    """Whether `decisions` has room for a number for each item in every node."""
    if np.size(parent) > MOST_LEAVES * MOST_NUMBERS:
        return False
    depth, _, leaves = _layout(parent)
    return bool(leaves <= MOST_LEAVES and (depth.max() + 1) * (items + 1) <= MOST_NUMBERS)


def decisions(
    parent: ArrayLike, items: Sequence[str], lines: Mapping[str, np.ndarray], marked: ArrayLike
) -> Figure:
    """A tree whose nodes have a line for each named array [item, node]. The marked nodes are those that set up."""

    def number(value: float) -> str:
        return f"{value:.0f}" if 100 <= abs(value) < 1e5 else f"{round(value, 9) + 0:.3g}"

    texts = [
        "\n".join(f"{name} {', '.join(map(number, rows[:, node]))}" for name, rows in lines.items())
        for node in range(np.size(parent))
    ]
    picture, axes = figure(height=0.9 + _layout(parent)[2] * (0.2 + 0.17 * len(lines)))
    tree(axes, parent, texts, marked)
    order = ", ".join(name[:20] for name in items)
    axes.set_title(literal(f"Units of {order}; a shaded node sets up"), fontsize=10, wrap=True)
    return picture
