"""Methods that know no problem. Each takes a `Model` and a `Budget`, and changes the model in place as it goes."""

from lsmodels.algorithms.columns import Pricing, generate_columns
from lsmodels.algorithms.cuts import cutting_planes
from lsmodels.algorithms.decomposition import (
    Copied,
    Relaxation,
    branch_and_price,
    copy_variables,
    dantzig_wolfe,
    horizons,
)
from lsmodels.algorithms.evolution import evolve
from lsmodels.algorithms.fixing import completed, fix_and_optimize, relax_and_fix, windows
from lsmodels.algorithms.formulas import Formula
from lsmodels.algorithms.hedging import Hedging, Round, Scenario, progressive_hedging, wait_and_see
from lsmodels.algorithms.neighbourhoods import large_neighbourhoods
from lsmodels.algorithms.pareto import non_dominated, nsga2
from lsmodels.algorithms.penalty import Penalty
from lsmodels.algorithms.polyhedra import Hull, hull
from lsmodels.algorithms.rolling import rolling_horizon
from lsmodels.algorithms.search import Search, Step

__all__ = [
    "Copied",
    "Formula",
    "Hedging",
    "Hull",
    "Penalty",
    "Pricing",
    "Relaxation",
    "Round",
    "Scenario",
    "Search",
    "Step",
    "branch_and_price",
    "completed",
    "copy_variables",
    "cutting_planes",
    "dantzig_wolfe",
    "evolve",
    "fix_and_optimize",
    "generate_columns",
    "horizons",
    "hull",
    "large_neighbourhoods",
    "non_dominated",
    "nsga2",
    "progressive_hedging",
    "relax_and_fix",
    "rolling_horizon",
    "wait_and_see",
    "windows",
]
