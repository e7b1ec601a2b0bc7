"""Cut a table whose columns are known into strips of one field each, and report the columns that are left over."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from lsmodels.files.grids import Cell, Row, Unusable, label
from lsmodels.files.tables.blocks import first_cell, setting, unknown
from lsmodels.files.tables.layout import Layout, is_aside
from lsmodels.files.tables.numerals import is_number
from lsmodels.files.tables.reading import Key, Reading, Strip, quoted
from lsmodels.files.tables.rows import data_rows, keys_of
from lsmodels.files.tables.vocabulary import (
    REMARKS,
    VALUES,
    is_one_of,
)


def report_others(layout: Layout, rows: Sequence[Row], reading: Reading) -> None:
    """No number may be passed over in silence."""
    block, used = layout.block, {*layout.keys.values(), layout.field_column}
    headed = block.header.cells.keys() | used
    numbers: dict[int, Row] = {}
    spare = set(layout.others)
    for row in rows:
        for column in (row.cells.keys() - headed) | (spare and spare & row.cells.keys()):
            if column not in numbers and is_number(row.cells[column]):
                numbers[column] = row
    for column in sorted(numbers.keys() - headed):
        if column > min(block.header.cells, default=0):  # one further left numbers the rows
            row, hint = numbers[column], "; a number with a comma needs quotation marks"
            reading.fault(
                block.sheet.place(row.number, column),
                f"{quoted(row.cells[column])} has no heading{hint * (block.sheet.delimiter == ',')}",
            )
    # A number among the remarks may be the second half of 1,234.
    strays = {
        k
        for k in numbers
        if k > min(layout.fields.values(), default=k)
        and is_one_of(layout.heading(k), REMARKS | VALUES)
    }
    others = [k for k in layout.others if k in strays or not is_aside(layout.heading(k), reading)]
    if len(dated := numbers.keys() & layout.dated()) > 1 and not layout.members:
        name = block.sheet.name
        cause = "nothing says which field these periods hold; name the sheet after it"
        say = reading.hints.say
        reading.fault(
            block.place(min(dated)),
            f"{cause}, or say {say('rename', name, 'FIELD')} or {say('ignore', name)}",
        )
        others = [k for k in others if k not in dated]
    for column in others:
        cell = layout.heading(column)
        if isinstance(cell, Unusable):
            reading.fault(block.place(column), f"the heading is {cell}")
        elif column in numbers.keys() - strays and (layout.members or not reading.is_plan):
            reading.fault(block.place(column), unknown(cell, reading))
        else:
            reading.note(block.place(column), f"the column {quoted(cell)} was left out")


def _by_field(
    layout: Layout, rows: Sequence[Row], reading: Reading, names: set[str]
) -> dict[str | None, list[Row]]:
    """The rows of each field that a row names, such as `capacity` below the items; the other rows under None."""
    words, sheet = reading.words, layout.block.sheet
    column = layout.field_column
    if column is None and (reading.exact or not layout.keys):
        return {None: list(rows)}
    slot, key = min(layout.keys.items(), key=lambda pair: pair[1], default=("", 0))
    groups: dict[str | None, list[Row]] = {None: []}
    meant: dict[Cell | None, str | None] = {}
    for row in rows:
        cell = row.cells.get(key if column is None else column)
        if cell not in meant:
            name = words.field(cell) if cell not in names or column is not None else None
            if name and column is None and slot in words.fields[name].axes:
                name = name if words.spells(cell, name) and name != layout.titled else None
            meant[cell] = None if name in words.tables else name
            if name and column is None and not words.spells(cell, name):
                reading.note(sheet.place(row.number, key), f"this row was read as {name}")
        if meant[cell] or column is None:
            groups.setdefault(meant[cell], []).append(row)
        elif cell is None:
            reading.fault(sheet.place(row.number, column), "the field is blank; give its name")
        elif not (reading.ignores(cell) or is_aside(cell, reading)):
            (reading.note if reading.is_plan else reading.fault)(
                sheet.place(row.number, column), unknown(cell, reading)
            )
    return groups


def _own_keys(keys: list[Key], reading: Reading) -> list[Key]:
    """Without the key of an axis that the problem lacks, which must name a single member."""
    for key in keys:
        if key.axis not in reading.words.axes:
            for k in [k for k, name in enumerate(key.labels) if name != key.labels[0]][:1]:
                reading.fault(
                    key.place(k),
                    f"{quoted(key.labels[k])} is a second {key.axis}, and this problem has one",
                )
    return [key for key in keys if key.axis in reading.words.axes]


def _numbered(layout: Layout, rows: Sequence[Row], reading: Reading) -> list[Key]:
    """Rows without names are the periods in order."""
    sheet, column = layout.block.sheet, min(layout.fields.values())
    if len(rows) < 2 or layout.members or "period" not in reading.words.axes:
        return []
    for above, row in pairwise(rows):
        if row.number > above.number + 1:
            cause = "the row is blank, and no column names the periods; type 0, or delete the row"
            reading.fault(sheet.place(above.number + 1, column), cause)
    return [Key("period", [str(k + 1) for k in range(len(rows))], sheet, rows, [column])]


def _named_rows(
    name: str, rows: Sequence[Row], layout: Layout, across: list[Key], reading: Reading
) -> Iterator[Strip]:
    """The rows in which the field's own name stands."""
    block, sheet = layout.block, layout.block.sheet
    if layout.field_column is not None:
        used = {s: k for s, k in layout.keys.items() if any(k in row.cells for row in rows)}
        keys = _own_keys(keys_of(block, rows, used, reading), reading)
        yield Strip(name, sheet, rows, layout.members or layout.value(), keys + across)
        return
    for row in rows:
        single = setting(sheet, row, reading)
        if single and single.columns != layout.members:
            yield single
        elif layout.members:
            yield Strip(name, sheet, [row], layout.members, across)
        else:
            place = sheet.place(row.number, min(row.cells))
            reading.fault(place, f"{name} needs one value beside it, or a column of its own")


def strips_of(layout: Layout, reading: Reading, names: set[str]) -> Iterator[Strip]:
    block, sheet = layout.block, layout.block.sheet
    labelled = [k for k in (*layout.keys.values(), layout.field_column) if k is not None]
    rows = data_rows(
        block, labelled, [*layout.members, *layout.fields.values(), *layout.value()], reading, names
    )
    groups, across = _by_field(layout, rows, reading, names), []
    if layout.across:
        heads = [label(layout.heading(column)) for column in layout.members]
        corner = label(first_cell(block.header))
        across = [Key(layout.across, heads, sheet, [block.header], layout.members, True, corner)]
    plain = groups.pop(None)
    report_others(layout, plain if layout.field_column is None else rows, reading)
    for name, own in groups.items():
        yield from _named_rows(str(name), own, layout, across, reading)
    if layout.field_column is not None:
        plain = [row for row in rows if not row.cells.keys().isdisjoint(layout.fields.values())]
    if not plain:
        return
    keys = _own_keys(keys_of(block, plain, layout.keys, reading), reading)
    if layout.fields and not layout.keys and layout.field_column is None:
        keys = _numbered(layout, plain, reading)
    if layout.titled and layout.members and layout.field_column is None:
        yield Strip(layout.titled, sheet, plain, layout.members, keys + across)
    for name, column in layout.fields.items():
        yield Strip(name, sheet, plain, [column], keys)
    if not (layout.members or layout.fields or layout.others):
        yield Strip("", sheet, plain, [], keys)  # a list of names
