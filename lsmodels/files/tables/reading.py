"""The state of one attempt to read some sheets, and the pieces into which they are cut."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from lsmodels.files.grids import Cell, Row, Sheet, label
from lsmodels.files.hints import Hints
from lsmodels.files.tables.vocabulary import Vocabulary
from lsmodels.schema.spelling import words_of

MOST_FAULTS = 40


@dataclass
class Reading:
    """Faults are collected, not raised, so that the user hears of them all at once."""

    words: Vocabulary
    hints: Hints
    is_plan: bool = False
    faults: dict[str, None] = field(default_factory=dict)
    notes: dict[str, None] = field(default_factory=dict)
    unlisted: int = 0
    strangers: int = 0  # headings that are no field, which suggest another problem

    @property
    def exact(self) -> bool:
        return self.hints.labels == "exact"

    @property
    def is_full(self) -> bool:
        return len(self.notes) >= MOST_FAULTS

    def fault(self, place: str, cause: str) -> None:
        if len(self.faults) < MOST_FAULTS:
            self.faults[f"{place}: {cause}" if place else cause] = None
        else:
            self.unlisted += 1

    def note(self, place: str, remark: str) -> None:
        if not self.is_full:
            self.notes[f"{place}: {remark}" if place else remark] = None

    def ignores(self, cell: Cell) -> bool:
        return any(words_of(str(name)) == words_of(label(cell)) for name in self.hints.ignore)


@dataclass(eq=False)
class Key:
    """The names along one side of a table: one for each of its rows, or, `across`, for each of its columns."""

    slot: str
    labels: list[str]
    sheet: Sheet
    rows: Sequence[Row]
    columns: Sequence[int]
    across: bool = False
    heading: str = ""

    @property
    def axis(self) -> str:
        return self.slot.removeprefix("to ")

    def place(self, position: int) -> str:
        row, column = (0, position) if self.across else (position, 0)
        return self.sheet.place(self.rows[row].number, self.columns[column])


@dataclass(eq=False)
class Strip:
    """A rectangle of cells that hold one field, and the keys that say whose they are."""

    field: str
    sheet: Sheet
    rows: Sequence[Row]
    columns: Sequence[int]
    keys: Sequence[Key] = ()

    @property
    def size(self) -> int:
        return len(self.rows) * len(self.columns)

    def cells(self) -> list[Cell | None]:
        """Row by row. An empty cell is None."""
        return [row.cells.get(column) for row in self.rows for column in self.columns]

    def place(self, position: int) -> str:
        row, column = divmod(position, len(self.columns))
        return self.sheet.place(self.rows[row].number, self.columns[column])

    def is_blank(self) -> bool:
        columns = set(self.columns)
        return all(columns.isdisjoint(row.cells) for row in self.rows)


def quoted(cell: Cell) -> str:
    text = label(cell)
    return repr(text if len(text) <= 40 else text[:39] + "…")
