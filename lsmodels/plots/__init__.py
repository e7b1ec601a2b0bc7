"""One visual style, and the few kinds of figure that the chapters share.

Importing this package loads Matplotlib, so a plan imports it inside `plot`.
"""

from lsmodels.plots.canvas import COLOURS, GREY, figure, legend, literal
from lsmodels.plots.charts import grid, grouped_bars
from lsmodels.plots.plans import Bar, gantt, loads, lots
from lsmodels.plots.trees import decisions, tree, tree_fits

__all__ = [
    "COLOURS",
    "GREY",
    "Bar",
    "decisions",
    "figure",
    "gantt",
    "grid",
    "grouped_bars",
    "legend",
    "literal",
    "loads",
    "lots",
    "tree",
    "tree_fits",
]
