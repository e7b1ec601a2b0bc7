"""Tell what each column of a table is, whether the table is long or wide, and cut it into strips of one field."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from lsmodels.files.grids import Cell, Row, Unusable, label
from lsmodels.files.tables import moments
from lsmodels.files.tables.blocks import Block, first_cell, setting, unknown
from lsmodels.files.tables.numerals import is_number
from lsmodels.files.tables.reading import Key, Reading, Strip, quoted
from lsmodels.files.tables.rows import data_rows, keys_of
from lsmodels.files.tables.vocabulary import (
    FIELD_COLUMNS,
    REMARKS,
    VALUES,
    YEARS,
    is_one_of,
    slots,
    words_of,
)


@dataclass(eq=False)
class Layout:
    """The columns of a block by what they hold. A wide table has a column for each member of the axis `across`."""

    block: Block
    keys: dict[str, int] = field(default_factory=dict)
    fields: dict[str, int] = field(default_factory=dict)
    others: list[int] = field(default_factory=list)
    field_column: int | None = None
    titled: str | None = None  # the field of the members' columns, or of a column headed `value`
    across: str | None = None
    members: list[int] = field(default_factory=list)

    def heading(self, column: int) -> Cell:
        return self.block.header.cells.get(column, "")

    def value(self) -> list[int]:
        return [k for k in self.others if is_one_of(self.heading(k), VALUES)][:1]

    def dated(self) -> list[int]:
        return [k for k in self.others if moments.meanings(label(self.heading(k)))]


def _names_fields(block: Block, column: int, reading: Reading) -> bool:
    cells = [row.cells[column] for row in block.rows[:200] if column in row.cells]
    return 2 * sum(reading.words.field(cell) is not None for cell in cells) > len(cells)


def _as_written(layout: Layout, reading: Reading) -> bool:
    """Take a wide sheet as we write it, in which a member may be called anything."""
    words, heads = reading.words, layout.block.header.cells
    *down, across = (layout.titled and slots(words.fields[layout.titled])) or ("",)
    found = [words.slot(heads.get(column)) for column in range(len(down) + 1)]
    is_long = found[-1] == across and words.field(heads.get(len(found))) == layout.titled
    if not down or found[:-1] != down or is_long:
        return False
    layout.keys = {slot: column for column, slot in enumerate(down)}
    layout.others = [column for column in heads if column >= len(down)]
    return True


def _sort_columns(block: Block, reading: Reading) -> Layout:
    words, layout = reading.words, Layout(block)
    layout.titled = next(filter(None, map(words.field_in, block.titles)), None)
    if reading.exact and _as_written(layout, reading):
        return layout
    heads = {k: cell for k, cell in block.header.cells.items() if not reading.ignores(cell)}
    axes = {column: words.slot(cell) for column, cell in heads.items()}
    # An axis's own name comes before its synonyms.
    for column in sorted(heads, key=lambda k: not words.spells(heads[k], axes[k] or "")):
        cell, place = heads[column], block.place(column)
        name, slot = words.field(cell), axes[column]
        if name in words.tables or (
            name and slot and set(words.fields[name].axes) - set(axes.values())
        ):
            name = None
        if name in layout.fields:
            first = layout.fields[name]
            reading.fault(
                place,
                f"{quoted(cell)} and {quoted(heads[first])} ({block.place(first)}) both give {name}; "
                f"delete one, or say {reading.hints.say('ignore', label(cell))}",
            )
        elif name:
            layout.fields[name] = column
        elif slot and slot not in layout.keys:
            layout.keys[slot] = column
        elif is_one_of(cell, FIELD_COLUMNS) and layout.field_column is None:
            layout.field_column = column
        elif slot:
            reading.note(place, f"{quoted(cell)} names the {slot} again, and was left out")
        else:
            layout.others.append(column)
    layout.others.sort()
    if block.rows and layout.field_column is None and not reading.exact:
        _settle_corner(layout, reading)
    return layout


def _first_slot(layout: Layout, first: int, reading: Reading) -> str | None:
    """The axis whose members the first column names, when its heading does not say."""
    words, corner = reading.words, layout.heading(first)
    cells = [row.cells.get(first, "") for row in layout.block.rows[:3]]
    if corner != "" and all(map(is_number, cells)) and not set(layout.dated()) - {first}:
        return None
    if words.field(corner) and all(map(is_number, cells)):
        return None
    names = [name for name, column in layout.fields.items() if column != first]
    if not layout.dated() and any(words.fields[name].axes for name in names):
        own = max((slots(words.fields[name]) for name in names), key=len)
    else:
        name = words.field(corner) or layout.titled or words.main
        own = slots(words.fields[name]) if name else ()
    if "period" in own and layout.dated():
        return None if first in layout.dated() else own[0].replace("period", "item")
    if "period" in own and all(moments.meanings(label(cell)) for cell in cells):
        return "period"
    return own[0] if own else None


def _settle_corner(layout: Layout, reading: Reading) -> None:
    """The first column names the rows, whatever stands above it: by field, or by member if no other column does."""
    block, words = layout.block, reading.words
    first = min(min(row.cells) for row in block.rows[:200])
    corner = layout.heading(first)
    if reading.ignores(corner) or not block.header.cells.keys() - {first}:
        return
    if _names_fields(block, first, reading):
        layout.field_column = first
        layout.across = words.slot(corner) if words.slot(corner) != "item" else None
        layout.keys = {slot: column for slot, column in layout.keys.items() if column != first}
    elif not layout.keys and (slot := _first_slot(layout, first, reading)):
        layout.keys, layout.titled = {slot: first}, words.field(corner) or layout.titled
        if corner != "" and not words.field(corner):
            reading.note(block.place(first), f"{quoted(corner)} was read as the {slot}")
    else:
        return
    layout.others = [column for column in layout.others if column != first]
    layout.fields = {name: column for name, column in layout.fields.items() if column != first}


def _spare(layout: Layout, name: str | None, reading: Reading) -> str | None:
    """The one axis of the field that the key columns leave for the other columns."""
    own = slots(reading.words.fields[name]) if name else ()
    spare = [slot for slot in own if slot not in layout.keys]
    keyed = {slot for slot in layout.keys if slot.removeprefix("to ") in reading.words.axes}
    if len(spare) > 1 and "period" in spare and layout.dated():
        spare = ["period"]
    return spare[0] if len(spare) == 1 and keyed <= set(own) and name not in layout.fields else None


def _is_aside(cell: Cell, reading: Reading) -> bool:
    words = reading.words
    return (
        words.is_total(cell) or words.is_foreign(cell) or is_one_of(cell, REMARKS | YEARS | VALUES)
    )


def _widen(layout: Layout, reading: Reading, may_guess: bool, names: set[str]) -> None:
    """Find the columns that stand for members of an axis."""
    words, block = reading.words, layout.block
    guessed = False
    if layout.field_column is not None:
        if layout.value():
            return
        named = [words.field(row.cells.get(layout.field_column)) for row in block.rows[:200]]
        spare = (_spare(layout, name, reading) for name in dict.fromkeys(named))
        across = layout.across or ("period" if layout.dated() else next(filter(None, spare), None))
    elif not (across := _spare(layout, layout.titled, reading)):
        across, guessed = _spare(layout, words.main, reading), True
        if guessed and across and not may_guess:
            across = None
    members = [
        k
        for k in layout.others
        if reading.exact
        or label(layout.heading(k)) in names
        or not _is_aside(layout.heading(k), reading)
    ]
    if across == "period" and reading.hints.periods != "listed" and not reading.exact:
        dated = set(layout.dated())
        if dated and not names.issuperset(label(layout.heading(k)) for k in members):
            members = [k for k in members if k in dated]
    if guessed and not (across == "period" and layout.dated()):
        members = [k for k in members if not words.nearest(layout.heading(k), 0.8)]
        members = [
            k for k in members if any(is_number(row.cells.get(k)) for row in block.rows[:50])
        ]
        if across and members:
            reading.note(
                block.place(members[0]),
                f"the columns from here were read as the {words.main} of each {across}",
            )
    layout.across = across if members else None
    if layout.across:
        layout.members, taken = members, set(members)
        layout.others = [k for k in layout.others if k not in taken]
        layout.titled = words.main if guessed else layout.titled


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
    others = [k for k in layout.others if not _is_aside(layout.heading(k), reading)]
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
        elif column in numbers and not reading.is_plan:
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
        elif not (reading.ignores(cell) or _is_aside(cell, reading)):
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


def _strips(layout: Layout, reading: Reading, names: set[str]) -> Iterator[Strip]:
    block, sheet = layout.block, layout.block.sheet
    held = layout.titled or reading.words.main
    if held and layout.value() and not layout.members and layout.field_column is None:
        layout.fields.setdefault(held, layout.value()[0])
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


_CLOCKS = {"h": r"h|hrs?|hours?", "min": r"mins?|minutes?", "s": r"s|secs?|seconds?", "d": r"days?"}
_SCALED = r"%|000|\bk ?[$€£]|[$€£] ?k\b|\b(k|keur|thousands?|millions?|year|yr|annum|annual|p\.a)\b"


def _require_one_unit(layouts: Sequence[Layout], reading: Reading) -> None:
    """A heading's unit is not converted, so it must not say that the numbers mean something else."""
    clocks: dict[str, str] = {}
    for layout in layouts:
        for name, column in layout.fields.items():
            cell, place = label(layout.heading(column)), layout.block.place(column)
            if reading.words.is_renamed(cell):
                continue
            unit = reading.words.fields[name].unit
            mend = f"convert the numbers, or say {reading.hints.say('rename', cell, name)} to take them as they are"
            percent = "%" in cell and all(
                "%" in label(row.cells.get(column, "%")) for row in layout.block.rows
            )
            if re.search(_SCALED, cell.lower()) and not percent:
                reading.fault(place, f"{quoted(cell)} is not in plain {unit or 'numbers'}; {mend}")
            for clock, spellings in _CLOCKS.items():
                if "time" in unit.split() and re.search(
                    rf" ({spellings})\b(?<!per day)", words_of(cell)
                ):
                    clocks.setdefault(clock, f"{quoted(cell)} ({place})")
                    if clock != (first := next(iter(clocks))):
                        reading.fault(
                            place,
                            f"{quoted(cell)} has another unit of time than {clocks[first]}; {mend}",
                        )


def strips_of(blocks: Sequence[Block], reading: Reading, names: set[str]) -> list[Strip]:
    """`names` are those of an instance whose plan is being read."""
    words = reading.words
    layouts = []
    for block in blocks:
        foreign = any(map(words.is_foreign, block.titles)) and len(blocks) > 1
        layout = _sort_columns(block, reading)
        if not foreign or any(words.spells(layout.heading(k), n) for n, k in layout.fields.items()):
            layouts.append(layout)
    named = any(
        words.main in own.fields
        or (own.titled == words.main and own.others)
        or any(
            words.field(row.cells.get(own.field_column)) == words.main
            for row in own.block.rows[:200]
            if own.field_column is not None
        )
        for own in layouts
    )
    dated = any(own.dated() and not own.titled for own in layouts)
    for layout in layouts:
        _widen(layout, reading, not named and (not dated or bool(layout.dated())), names)
    _require_one_unit(layouts, reading)
    return [strip for layout in layouts for strip in _strips(layout, reading, names)]
