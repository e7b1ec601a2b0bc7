"""Methods that know no problem. Each takes a `Model` and a `Budget`, and changes the model in place as it goes."""

from lsmodels.algorithms.columns import Pricing, generate_columns
from lsmodels.algorithms.cuts import cutting_planes
from lsmodels.algorithms.fixing import fix_and_optimize, relax_and_fix, windows
from lsmodels.algorithms.hedging import Hedging, Round, Scenario, progressive_hedging, wait_and_see
from lsmodels.algorithms.penalty import Penalty
from lsmodels.algorithms.rolling import rolling_horizon
from lsmodels.algorithms.search import Search, Step

__all__ = [
    "Hedging",
    "Penalty",
    "Pricing",
    "Round",
    "Scenario",
    "Search",
    "Step",
    "cutting_planes",
    "fix_and_optimize",
    "generate_columns",
    "progressive_hedging",
    "relax_and_fix",
    "rolling_horizon",
    "wait_and_see",
    "windows",
]
