"""Find out whether Gurobi is there, and what its licence can hold."""

import threading
from functools import cache
from typing import Any

from lsmodels.solver.program import Program

RESTRICTED_SIZE = 2000
RESTRICTED_QUADRATIC_SIZE = 200


def environment() -> tuple[Any, str | None]:
    """A started, silent Gurobi environment and None; or None and the reason why there is none."""
    return _environment(threading.get_ident())


@cache
def _environment(thread: int) -> tuple[Any, str | None]:
    """Two threads must not share one."""
    try:
        import gurobipy
    except ImportError as error:
        return None, f"gurobipy is not installed ({error})"
    try:
        started = gurobipy.Env(empty=True)
        started.setParam("OutputFlag", 0)
        started.start()
    except gurobipy.GurobiError as error:
        return None, f"its licence failed at start-up ({error})"
    return started, None


@cache
def is_restricted() -> bool:
    """Ask the licence, by solving an empty model that is one variable too large for the restricted one."""
    import gurobipy

    with gurobipy.Model(env=environment()[0]) as probe:
        probe.addMVar(RESTRICTED_SIZE + 1)
        try:
            probe.optimize()
        except gurobipy.GurobiError as error:
            if error.errno != gurobipy.GRB.Error.SIZE_LIMIT_EXCEEDED:
                raise
            return True
    return False


def obstacle(program: Program) -> str | None:
    """Why Gurobi cannot take this program, or None if it can."""
    if reason := environment()[1]:
        return reason
    rows, columns = program.matrix.shape
    quadratic = program.square_cost.any()
    most = RESTRICTED_QUADRATIC_SIZE if quadratic else RESTRICTED_SIZE
    if (columns > most or rows > RESTRICTED_SIZE) and is_restricted():
        return (
            f"the model has {columns:,} variables and {rows:,} rows, and the restricted licence holds {most:,} "
            f"variables{' with quadratic terms' if quadratic else ''} and {RESTRICTED_SIZE:,} rows"
        )
    return None
