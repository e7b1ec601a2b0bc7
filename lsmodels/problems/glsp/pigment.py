"""The pigment sequencing files of CSPLib, problem 58."""

import re

from lsmodels.errors import InputError
from lsmodels.files.number_lines import filled_lines, numbers
from lsmodels.problems.glsp.instance import Glsp

_NUMBER = re.compile(r"\d+\.?\d*", re.ASCII)


def read_pigment(text: str) -> Glsp | None:
    """The instance in a pigment file, or None if the text does not begin like one.

    The lines are: periods; items; a row of demand for each item; the holding cost; a row of changeover costs for each
    item; and, if known, the optimum or two bounds on it.
    """
    if not re.match(r"\s*\d{1,9}[^\S\n]*\n\s*\d{1,9}[^\S\n]*\n", text, re.ASCII):
        return None
    lines = list(filled_lines(text))
    periods, items = (int(cells[0]) for _, cells in lines[:2])
    if not (periods and items):
        raise InputError("line 1: there must be at least one period and one item")

    def row(position: int, count: int, what: str) -> list[float]:
        line = lines[position] if position < len(lines) else None
        return numbers(line, count, what, _NUMBER, "a number from 0 up")

    demand = [row(2 + item, periods, f"the demand of item {item + 1}") for item in range(items)]
    (holding_cost,) = row(2 + items, 1, "the holding cost")
    first = 3 + items
    size = len(lines[first][1]) if first < len(lines) else items
    if size != items and [len(cells) for _, cells in lines[first : first + size]] == [size] * size:
        raise InputError(
            f"line {lines[first][0]}: the file declares {items} items, "
            f"and holds a {size} × {size} matrix of changeover costs"
        )
    costs = [
        row(first + item, items, f"the changeover costs from item {item + 1}")
        for item in range(items)
    ]
    for position, (number, cells) in enumerate(lines[first + items :]):
        if position or len(cells) > 2:
            raise InputError(
                f"line {number}: only the optimum, or two bounds on it, may follow the changeover costs"
            )
    return Glsp(
        demand=demand,
        capacity=1,
        holding_cost=holding_cost,
        changeover_cost=costs,
        min_lot=1,
        micro_periods=1,
        no_final_stock=True,
    )
