"""DataFrames as sheets, so that they are read as files are."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal
from numbers import Real
from typing import Any

import pandas as pd

from lsmodels.errors import InputError
from lsmodels.files.grids.sheet import Cell, Count, Row, Sheet, clean, label


@dataclass(eq=False)
class _Frame(Sheet):
    """Its places are in the DataFrame's own labels."""

    index: Any = None

    def place(self, row: int, column: int) -> str:
        heading = f"column {label(self.rows[0].cells.get(column, 'index'))!r}"
        return self.prefix + heading + (f", row {self.index[row - 2]}" if row > 1 else "")


def _cell(value: Any) -> Cell:
    if isinstance(value, str):
        return clean(value)
    if value is None or (pd.api.types.is_scalar(value) and pd.isna(value)):
        return ""
    if isinstance(value, pd.Period) and "/" in str(value):  # a week, as its first and last day
        value = value.start_time
    if isinstance(value, date):
        return datetime(*value.timetuple()[:6])
    number = isinstance(value, Real | Decimal) and not isinstance(value, bool)
    # A long code would lose digits as a float.
    return float(value) if number and abs(value) < 1e15 else str(value)


def _sheet(name: str, table: Any, count: Count) -> Sheet:
    if isinstance(table, pd.Series):
        table = table.to_frame(name or table.name or "value")
    if not isinstance(table, pd.DataFrame):
        raise InputError(f"expected a path or DataFrames, not a {type(table).__name__}")
    if table.columns.nlevels > 1:
        raise InputError("the columns have several levels; stack() them into rows")
    count.add(table.size)
    index = table.index
    counts_rows = index.dtype.kind in "iu" and index.sort_values().equals(pd.RangeIndex(len(index)))
    levels = range(index.nlevels if any(index.names) or not counts_rows else 0)
    heads = [*(index.names[k] for k in levels), *table.columns]
    columns = [index.get_level_values(k).tolist() for k in levels]
    columns += [table.iloc[:, k].tolist() for k in range(table.shape[1])]
    sheet = _Frame(name, f"table {name!r}, " * bool(name), index=index)
    sheet.headed = "Unnamed: 1" not in heads  # which is what pandas makes of a title
    for number, row in enumerate([heads, *zip(*columns, strict=True)], 1):
        cells = {k: cell for k, cell in enumerate(map(_cell, row)) if cell != ""}
        if cells or number == 1:
            sheet.rows.append(Row(number, cells))
    return sheet


def sheets_of_frames(tables: Any) -> list[Sheet]:
    """One DataFrame, a list of them, or a dictionary in which their keys serve as the names of sheets."""
    count = Count()
    if isinstance(tables, list | tuple):
        tables = {str(position): table for position, table in enumerate(tables)}
    named = tables if isinstance(tables, Mapping) else {"": tables}
    sheets = [_sheet(str(name), table, count) for name, table in named.items()]
    return [sheet for sheet in sheets if sheet.rows[0].cells]
