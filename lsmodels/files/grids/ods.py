"""LibreOffice's .ods, in which one cell or row may stand for a million like it."""

import re
from datetime import datetime
from zipfile import ZipFile

from lsmodels.files.grids.archive import parse, require_small
from lsmodels.files.grids.sheet import (
    UNCALCULATED,
    Cell,
    Count,
    Row,
    Sheet,
    Shown,
    Unusable,
    clean,
    require_few_sheets,
)

_CELLS = ("table-cell", "covered-table-cell")
_ASIDES = ("annotation", "frame", "custom-shape", "shapes", "dde-links")  # whose text is in no cell
_SPACES = {"s": " ", "tab": "\t", "line-break": "\n"}


def _times(attributes: dict[str, str], name: str) -> int:
    return max(int(attributes.get(name, 1)), 1)


def _cell(attributes: dict[str, str], text: str) -> Cell:
    kind = attributes.get("office:value-type")
    if attributes.get("calcext:value-type") == "error":
        return Unusable(f"the error {text[:20]}")
    if kind in ("float", "currency", "percentage"):
        value = float(attributes["office:value"])
        if kind == "percentage":
            return Shown.of(value, f"{100 * value:.15g}%")
        padded = re.fullmatch("0[0-9]+", text) and float(text) == value
        return Shown.of(value, text) if padded else value
    if kind == "date":
        return datetime.fromisoformat(attributes["office:date-value"]).replace(tzinfo=None)
    if kind == "time":
        return Unusable("a time on the clock (type it as a plain number)")
    if kind == "boolean":
        return attributes["office:boolean-value"]
    return text or clean(attributes.get("office:string-value", ""))


class _Content:
    def __init__(self) -> None:
        self.sheets: list[Sheet] = []
        self.count = Count()
        self.row, self.column, self.repeats, self.aside = Row(1, {}), 0, 1, 0
        self.attributes: dict[str, str] = {}
        self.pieces: list[str] = []
        self.paragraphs = 0  # that are open

    def start(self, tag: str, attributes: dict[str, str], text: str) -> None:
        if self.aside or tag in _ASIDES:
            self.aside += 1
        elif self.paragraphs:
            self.paragraphs += tag == "p"
            self.pieces += [text, _SPACES.get(tag, "") * min(_times(attributes, "text:c"), 100)]
        elif tag == "p":
            self.paragraphs = 1
        elif tag in _CELLS:
            self.attributes, self.pieces = attributes, []
        elif tag == "table-row":
            self.column, self.repeats = 0, _times(attributes, "table:number-rows-repeated")
        elif tag == "table":
            self.sheets.append(Sheet.of_workbook(attributes.get("table:name", "")))
            self.row = Row(1, {})
            require_few_sheets(len(self.sheets))

    def end(self, tag: str, text: str) -> None:
        if self.aside:
            self.aside -= 1
        elif self.paragraphs:
            self.paragraphs -= tag == "p"
            self.pieces += [text, "\n" * (tag == "p")]
        elif tag in _CELLS:
            self._end_cell(covered=tag != "table-cell")
        elif tag == "table-row":
            first, cells = self.row
            if cells:
                self.count.add(len(cells) * (self.repeats - 1))
                self.sheets[-1].rows += [Row(first + k, cells) for k in range(self.repeats)]
            self.row = Row(first + self.repeats, {})

    def _end_cell(self, covered: bool) -> None:
        times = _times(self.attributes, "table:number-columns-repeated")
        cell = "" if covered else _cell(self.attributes, clean("".join(self.pieces)))
        if cell == "" and "table:formula" in self.attributes and not (self.pieces or covered):
            cell = UNCALCULATED
        if cell != "":
            self.count.add(times)
            for column in range(self.column, self.column + times):
                self.row.cells[column] = cell
            if "table:number-rows-spanned" in self.attributes:
                bottom = self.row.number + _times(self.attributes, "table:number-rows-spanned") - 1
                self.sheets[-1].merge(self.row.number, bottom, self.column, self.count)
        self.column += times


def read_ods(archive: ZipFile) -> list[Sheet]:
    require_small(archive, ["content.xml"], lambda chunk: chunk.count(b"office:value-type"))
    content = _Content()
    parse(archive, "content.xml", content)
    return content.sheets
