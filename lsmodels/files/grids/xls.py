"""The .xls of Excel 97 to 2003, through xlrd."""

from io import StringIO
from typing import Any

from lsmodels.errors import InputError
from lsmodels.files.grids.sheet import (
    Cell,
    Count,
    Row,
    Sheet,
    Unusable,
    clean,
    formatted,
    require_few_sheets,
)


def _require_no_loop(chain: list[int]) -> None:
    """xlrd would follow a damaged file's chain of small sectors round and round."""
    walks = [-1] * len(chain)
    for start in range(len(chain)):
        sector = start
        while 0 <= sector < len(chain) and walks[sector] < 0:
            walks[sector], sector = start, chain[sector]
        if 0 <= sector < len(chain) and walks[sector] == start:
            raise ValueError("its sectors form a loop")


def _cell(book: Any, cell: Any) -> Cell:
    import xlrd

    if cell.ctype in (xlrd.XL_CELL_NUMBER, xlrd.XL_CELL_DATE):
        style = book.format_map.get(book.xf_list[cell.xf_index].format_key)
        code = (style and style.format_str) or ("d-m-y" if cell.ctype == xlrd.XL_CELL_DATE else "")
        return formatted(float(cell.value), code, bool(book.datemode))
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return Unusable(f"the error {xlrd.error_text_from_code.get(cell.value, '#N/A')}")
    if cell.ctype == xlrd.XL_CELL_BOOLEAN:
        return "true" if cell.value else "false"
    return clean(cell.value)


def read_xls(data: bytes) -> list[Sheet]:
    import xlrd
    from xlrd.compdoc import CompDoc

    container = CompDoc(data, logfile=StringIO())
    if any(entry.name == "EncryptedPackage" for entry in container.dirlist):
        raise InputError("the workbook has a password; save a copy without one")
    _require_no_loop(list(container.SSAT))
    book = xlrd.open_workbook(
        file_contents=data,
        logfile=StringIO(),
        formatting_info=True,
        on_demand=True,
        ragged_rows=True,
    )
    require_few_sheets(book.nsheets)
    sheets, count = [], Count()
    for position in range(book.nsheets):
        source = book.sheet_by_index(position)
        count.add(sum(map(source.row_len, range(source.nrows))))
        sheets.append(sheet := Sheet.of_workbook(source.name))
        for row in range(source.nrows):
            cells = {k: _cell(book, c) for k, c in enumerate(source.row(row)) if c.value != ""}
            if cells := {k: cell for k, cell in cells.items() if cell != ""}:
                sheet.rows.append(Row(row + 1, cells))
        for top, bottom, column, _ in source.merged_cells:
            sheet.merge(top + 1, bottom, column, count)
        book.unload_sheet(position)
    return sheets
