"""Tell what each column of a table is, and whether the table is long or wide."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from lsmodels.files.grids import Cell, label
from lsmodels.files.tables.blocks import Block
from lsmodels.files.tables.numerals import is_number
from lsmodels.files.tables.reading import Reading, quoted
from lsmodels.files.tables.units import require_plain_units
from lsmodels.files.tables.vocabulary import (
    FIELD_COLUMNS,
    REMARKS,
    VALUES,
    YEARS,
    is_one_of,
    slots,
)
from lsmodels.schema import moments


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
    is_long = words.spells(heads.get(len(down)), across) and words.spells(
        heads.get(len(found)), layout.titled or ""
    )
    if not down or found[:-1] != down or is_long:
        return False
    layout.keys = {slot: column for column, slot in enumerate(down)}
    layout.others = [column for column in heads if column >= len(down)]
    return True


def _sort_columns(block: Block, reading: Reading, names: set[str]) -> Layout:
    words, layout = reading.words, Layout(block)
    layout.titled = next(filter(None, map(words.field_in, block.titles)), None)
    if reading.exact and _as_written(layout, reading):
        return layout
    heads = {k: cell for k, cell in block.header.cells.items() if not reading.ignores(cell)}
    # T is the period at the left of a table, and further right an item.
    members = {k for k in list(heads)[2:] if len(label(heads[k])) == 1}
    if (
        layout.titled
        and not block.sheet.headed
        and len(own := words.fields[layout.titled].axes) > 1
    ):
        members |= {k for k in list(heads)[len(own) - 1 :] if heads[k] in names}
    layout.others, heads = list(members), {k: cell for k, cell in heads.items() if k not in members}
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
    down = words.fields[layout.titled].axes[:-1] if layout.titled else ()
    keyed = words.slot(corner) in down
    if not keyed and _names_fields(block, first, reading):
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


def is_aside(cell: Cell, reading: Reading) -> bool:
    words = reading.words
    return (
        words.is_total(cell) or words.is_foreign(cell) or is_one_of(cell, REMARKS | YEARS | VALUES)
    )


def _take_lone_column(layout: Layout, reading: Reading, may_guess: bool) -> bool:
    """Where the keys are all that a field needs, the one column that is left holds it, whatever its heading."""
    words, name = reading.words, layout.titled or (reading.words.main if may_guess else None)
    left = layout.value() or [k for k in layout.others if not is_aside(layout.heading(k), reading)]
    if not name or name in layout.fields or layout.field_column is not None or len(left) != 1:
        return False
    cell, own = layout.heading(left[0]), set(slots(words.fields[name]))
    if not layout.value():
        if not (own and own == layout.keys.keys()) or words.nearest(cell) not in (
            None,
            layout.titled,
        ):
            return False
        reading.note(layout.block.place(left[0]), f"{quoted(cell)} was read as {name}")
    layout.fields[name] = left[0]
    layout.others.remove(left[0])
    return True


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
        or not is_aside(layout.heading(k), reading)
    ]
    if across == "period" and reading.hints.periods != "listed" and not reading.exact:
        dated = set(layout.dated())
        if dated:
            members = [k for k in members if k in dated or label(layout.heading(k)) in names]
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


def layouts_of(blocks: Sequence[Block], reading: Reading, names: set[str]) -> list[Layout]:
    """`names` are those of an instance whose plan is being read."""
    words = reading.words
    layouts = []
    for block in blocks:
        foreign = any(map(words.is_foreign, block.titles)) and len(blocks) > 1
        layout = _sort_columns(block, reading, names)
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
        may_guess = not named and (not dated or bool(layout.dated()))
        listed = any(layout.heading(column) in names for column in layout.others)
        if (
            listed
            or (reading.exact and layout.titled)
            or not _take_lone_column(layout, reading, may_guess)
        ):
            _widen(layout, reading, may_guess, names)
    require_plain_units([(own.block, own.fields) for own in layouts], reading)
    return layouts
