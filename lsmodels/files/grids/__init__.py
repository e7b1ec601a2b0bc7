"""The cells of CSV files, workbooks and DataFrames, with their places and before any meaning is given to them.

We stream .xlsx and .ods ourselves. The libraries fill the rectangle around the cells, so that one stray cell can take
gigabytes, and they give a formula without a value as an empty cell.
"""

from lsmodels.files.grids.sheet import Cell, Page, Row, Sheet, Shown, Unusable, label
from lsmodels.files.grids.sources import sheets_in, sheets_of_folder

__all__ = [
    "Cell",
    "Page",
    "Row",
    "Sheet",
    "Shown",
    "Unusable",
    "label",
    "sheets_in",
    "sheets_of_folder",
]
