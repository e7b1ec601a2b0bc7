"""SciPy's `linprog` for enumerations, which solve thousands of tiny programs. It uses no code of ours.

SciPy spends most of such a call on checking its input. This hands the same solver the same dense arrays directly.
"""

from types import SimpleNamespace

import highspy
import numpy as np

ENDED = highspy.HighsModelStatus
STATUS = {ENDED.kOptimal: 0, ENDED.kInfeasible: 2, ENDED.kUnbounded: 3}
HIGHS = highspy.Highs()
HIGHS.setOptionValue("output_flag", False)
HIGHS.setOptionValue("presolve", "off")


def linprog(cost, rows, sides, equal_rows=(), equal_sides=(), bounds=(0, None)):
    count = len(cost)
    matrix = np.vstack([np.reshape(rows, (-1, count)), np.reshape(equal_rows, (-1, count))])
    lower, upper = np.broadcast_to(np.array(bounds, dtype=float), (count, 2)).T
    row, column = matrix.nonzero()
    HIGHS.clearModel()
    replies = [
        HIGHS.addVars(
            count,
            np.where(np.isnan(lower), -np.inf, lower),
            np.where(np.isnan(upper), np.inf, upper),
        ),
        HIGHS.changeColsCost(count, np.arange(count), cost),
        HIGHS.addRows(
            len(matrix),
            np.append(np.full(len(sides), -np.inf), equal_sides),
            np.append(sides, equal_sides),
            len(row),
            np.searchsorted(row, np.arange(len(matrix))),
            column,
            matrix[row, column],
        ),
        HIGHS.run(),
    ]
    assert highspy.HighsStatus.kError not in replies
    status = STATUS[HIGHS.getModelStatus()]  # any other end is an error, and not "infeasible"
    if status:
        return SimpleNamespace(status=status, success=False, fun=None, x=None)
    values = np.array(HIGHS.getSolution().col_value)
    return SimpleNamespace(status=0, success=True, fun=HIGHS.getObjectiveValue(), x=values)
