"""The rows of a table that hold data, without its totals and footnotes, and the names in their key columns."""

import math
import re
from collections.abc import Mapping, Sequence

from lsmodels.files.grids import Row, Unusable, label
from lsmodels.files.tables import numerals
from lsmodels.files.tables.blocks import Block, first_cell
from lsmodels.files.tables.reading import Key, Reading, quoted
from lsmodels.files.tables.vocabulary import YEARS, is_one_of, total_of
from lsmodels.schema import moments
from lsmodels.schema.spelling import words_of


def _values(row: Row, column: int) -> set[float]:
    cell = row.cells.get(column)
    if isinstance(cell, str):
        return set(numerals.meanings(cell).values())
    return {cell} if isinstance(cell, float) else set()


def _adds_up(total: Row, rows: Sequence[Row], columns: Sequence[int]) -> bool:
    """Whether some column of this row is the sum of the rows."""
    for column in [column for column in columns if any(_values(total, column))][:20]:
        for pick in (min, max):
            own = sum(pick(_values(row, column), default=0) for row in rows)
            if any(math.isclose(own, value, rel_tol=1e-3) for value in _values(total, column)):
                return True
    return False


def _is_decoration(row: Row, last: int) -> bool:
    """A comment, a line that is ruled with characters, or words to the right of the table's `last` column."""
    if next(iter(row.cells)) > last:
        return not any(map(numerals.is_number, row.cells.values()))
    first = first_cell(row)
    if not isinstance(first, str) or first[:1].isalnum():
        return False
    ruled = all(re.fullmatch(r"[-=_`*:+ ]{3,}", str(cell)) for cell in row.cells.values())
    return ruled or (len(row.cells) == 1 and first.startswith(("# ", "//")))


def _without_footnotes(block: Block, reading: Reading) -> list[Row]:
    last = max(block.header.cells, default=0)
    rows = [row for row in block.rows if not _is_decoration(row, last)]
    end = len(rows)
    while (
        end and len(rows[end - 1].cells) == 1 and not numerals.is_number(first_cell(rows[end - 1]))
    ):
        end -= 1
    for k in range(end, len(rows) if end and len(block.header.cells) > 1 else 0):
        text = first_cell(rows[k])
        words = (
            len(label(text).split())
            + (rows[k].number > rows[k - 1].number + 1)
            + (":" in label(text))
        )
        if words > 2 and not moments.meanings(label(text)):
            place = block.sheet.place(rows[k].number, min(rows[k].cells))
            reading.note(place, f"{quoted(text)} was taken for a footnote")
            return rows[:k]
    return rows


def data_rows(
    block: Block, keys: Sequence[int], values: Sequence[int], reading: Reading, names: set[str]
) -> list[Row]:
    """`keys` and `values` are columns. The `names` are known to be no totals."""
    rows = block.rows
    if joined := block.sheet.joined:
        rows = []
        for number, cells in block.rows:
            above = rows[-1].cells if rows else {}
            merged = {k: above[k] for k in joined.get(number, ()) if k in above}
            rows.append(Row(number, dict(sorted((merged | cells).items()))))
    if reading.exact:
        return rows
    rows = _without_footnotes(Block(block.sheet, block.header, [], rows), reading)
    labelled = keys or list(block.header.cells)[:1]
    texts = {cell for row in rows for k in labelled if isinstance(cell := row.cells.get(k), str)}
    totals = {text for text in texts - names if total_of(text) is not None}
    if totals:
        listed = {label(row.cells[k]) for row in rows for k in keys if k in row.cells}
        summed = set(map(words_of, listed))
        totals = {text for text in totals if reading.words.is_total(text, summed)}
    kept: list[Row] = []
    since = 0
    for row in rows:
        marks = [k for k in labelled if row.cells.get(k) in totals] if totals else []
        unnamed = bool(keys) and row is rows[-1] and row.cells.keys().isdisjoint(keys)
        if not (marks or unnamed):
            kept.append(row)
            continue
        sound = _adds_up(row, kept[since:], values)
        sound = sound or (row is rows[-1] and _adds_up(row, kept, values))
        since = len(kept)
        if not (sound or marks):
            kept.append(row)
        elif not sound and any(any(_values(row, column)) for column in row.cells.keys() - keys):
            reading.note(
                block.sheet.place(row.number, marks[0]),
                f"{quoted(row.cells[marks[0]])} was left out as a total, though it is not the sum of "
                f"the rows above; {reading.hints.say('labels', 'exact')} reads it as a name",
            )
    return kept


def keys_of(
    block: Block, rows: Sequence[Row], columns: Mapping[str, int], reading: Reading
) -> list[Key]:
    """The names in the column of each axis. As in a pivot table, a name left out is the one above."""
    keys, used = [], list(columns.values())
    years = [k for k, cell in block.header.cells.items() if is_one_of(cell, YEARS)]
    for slot, column in columns.items():
        names, faults = list[str](), 0
        for number, cells in rows:
            cell = cells.get(column)
            if type(cell) is str:
                names.append(cell)
            elif cell is not None and not isinstance(cell, Unusable):
                names.append(label(cell))
            elif cell is None and names and column != max(used) and max(used) in cells:
                names.append(names[-1])
            else:
                names.append("")
                if (faults := faults + 1) <= 5:
                    place = block.sheet.place(number, column)
                    reading.fault(place, f"the {slot} is {cell or 'blank'}; give its name")
        if slot == "period" and years and years[0] != column:
            year = ""
            for k, row in enumerate(rows):
                year = label(row.cells.get(years[0], year))
                names[k] = names[k] if year in names[k] else f"{year} {names[k]}"
        heading = label(block.header.cells.get(column, ""))
        keys.append(Key(slot, names, block.sheet, rows, [column], heading=heading))
    return keys
