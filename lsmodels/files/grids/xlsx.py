"""Excel's .xlsx and .xlsm. Formulas give the values that were saved with them."""

import posixpath
import re
from datetime import datetime
from functools import lru_cache
from zipfile import ZipFile

from lsmodels.files.grids.archive import parse, require_small
from lsmodels.files.grids.sheet import (
    UNCALCULATED,
    Cell,
    Count,
    Row,
    Sheet,
    Unusable,
    clean,
    formatted,
    require_few_sheets,
)

# The formats that a workbook need not spell out, as far as they change what a number means.
_BUILT_IN = {
    str(number): code
    for code, numbers in {
        "0%": (9, 10),
        "d-m-y": (*range(14, 18), 22, *range(27, 32), 36, *range(50, 59)),
        "h:mm": (*range(18, 22), *range(32, 36), 45, 46, 47),
    }.items()
    for number in numbers
}
_DIGITS = "0123456789"


def _text(pieces: list[str]) -> str:
    text = "".join(pieces)
    if "_x" in text:  # how a workbook holds a control character
        text = re.sub(r"_x((?:00|FF)[0-9A-Fa-f]{2})_", lambda found: chr(int(found[1], 16)), text)
    return clean(text)


@lru_cache(20_000)
def _column(letters: str) -> int:
    if not re.fullmatch("[A-Z]{1,3}", letters):
        raise ValueError(f"there is no column {letters[:10]!r}")
    return sum(26**k * (ord(letter) - 64) for k, letter in enumerate(reversed(letters))) - 1


class _Index:
    """What the small parts say: where the others are, the sheets' names, and each style's number format."""

    def __init__(self) -> None:
        self.links: dict[str, tuple[str, str]] = {}
        self.sheets: list[tuple[str, str]] = []
        self.codes = dict(_BUILT_IN)
        self.styles: list[str] = []
        self.from_1904, self.section = False, ""

    def start(self, tag: str, attributes: dict[str, str], _: str) -> None:
        if tag == "Relationship":
            target = posixpath.normpath(posixpath.join("/xl", attributes["Target"]))
            self.links[attributes["Id"]] = attributes["Type"].rpartition("/")[2], target[1:]
        elif tag == "sheet":
            link = [value for key, value in attributes.items() if key.endswith(":id")]
            self.sheets.append((attributes["name"], link[0]))
        elif tag == "workbookPr":
            self.from_1904 |= attributes.get("date1904") in ("1", "true")
        elif tag in ("numFmts", "cellXfs"):
            self.section = tag
        elif (self.section, tag) == ("numFmts", "numFmt"):
            self.codes[attributes["numFmtId"]] = attributes["formatCode"]
        elif (self.section, tag) == ("cellXfs", "xf"):
            self.styles.append(self.codes.get(attributes.get("numFmtId", "0"), ""))

    def end(self, tag: str, _: str) -> None:
        if tag == self.section:
            self.section = ""

    def parts(self, kind: str) -> list[str]:
        return [part for own, part in self.links.values() if own == kind]


class _Cells:
    """Listens to the shared texts, and then to one sheet after another."""

    def __init__(self, index: _Index) -> None:
        self.from_1904, self.count = index.from_1904, Count()
        self.formats = {str(style): code for style, code in enumerate(index.styles) if code}
        self.texts: list[str] = []
        self.pieces: list[str] = []
        self.attributes: dict[str, str] = {}
        self.formula = self.phonetic = False
        self.open("")

    def open(self, name: str) -> Sheet:
        self.sheet, self.row, self.column = Sheet.of_workbook(name), Row(0, {}), -1
        return self.sheet

    def start(self, tag: str, attributes: dict[str, str], _: str) -> None:
        if tag == "c":
            self.attributes, self.formula, self.pieces = attributes, False, []
            place = attributes.get("r")
            self.column = _column(place.rstrip(_DIGITS)) if place else self.column + 1
        elif tag == "row":
            self.row, self.column = Row(int(attributes.get("r", self.row.number + 1)), {}), -1
        elif tag == "f":
            self.formula = True
        elif tag == "rPh":
            self.phonetic = True
        elif tag == "mergeCell" and ":" in attributes["ref"]:
            first, last = attributes["ref"].split(":")
            top, bottom = (int(re.sub("[A-Z]", "", corner)) for corner in (first, last))
            self.sheet.merge(top, bottom, _column(first.rstrip(_DIGITS)), self.count)

    def end(self, tag: str, text: str) -> None:
        if tag == "v" or (tag == "t" and not self.phonetic):
            self.pieces.append(text)
        elif tag == "c":
            if (cell := self._cell()) != "":
                self.row.cells[self.column] = cell
        elif tag == "row" and self.row.cells:
            self.count.add(len(self.row.cells))
            self.sheet.rows.append(self.row)
        elif tag == "si":
            self.texts.append(_text(self.pieces))
            self.pieces = []
        elif tag == "rPh":
            self.phonetic = False

    def _cell(self) -> Cell:
        kind = self.attributes.get("t", "n")
        if kind in ("str", "inlineStr") and self.pieces:
            return _text(self.pieces)
        if not (value := "".join(self.pieces)):
            return UNCALCULATED if self.formula else ""
        if kind == "n":
            code = self.formats.get(self.attributes.get("s", "0"))
            return formatted(float(value), code, self.from_1904) if code else float(value)
        if kind == "s":
            return self.texts[int(value)]
        if kind == "b":
            return "false" if value in ("0", "false") else "true"
        if kind == "d" and "-" in value:
            return datetime.fromisoformat(value).replace(tzinfo=None)
        return Unusable(f"the error {value[:20]}")


def read_xlsx(archive: ZipFile) -> list[Sheet]:
    index, first = _Index(), ["xl/_rels/workbook.xml.rels", "xl/workbook.xml"]
    require_small(archive, first, lambda _: 0)
    for part in first:
        parse(archive, part, index)
    require_few_sheets(len(index.sheets))
    linked = [(name, *index.links.get(link, ("", ""))) for name, link in index.sheets]
    named = [(name, part) for name, kind, part in linked if kind == "worksheet"]
    styles, texts = (
        [part for part in index.parts(kind) if part in archive.namelist()]
        for kind in ("styles", "sharedStrings")
    )
    parts = [*styles, *texts, *(part for _, part in named)]
    require_small(archive, parts, lambda chunk: chunk.count(b"v></") + chunk.count(b"is></"))
    for part in styles:
        parse(archive, part, index)
    cells, sheets = _Cells(index), []
    for part in texts:
        parse(archive, part, cells)
    for name, part in named:
        sheets.append(cells.open(name))
        parse(archive, part, cells)
    return sheets
