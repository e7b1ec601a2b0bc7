"""The units in headings. None is converted, so a heading must not say that its numbers mean something else."""

import re
from collections.abc import Mapping, Sequence

from lsmodels.files.grids import label
from lsmodels.files.tables.blocks import Block
from lsmodels.files.tables.reading import Reading, quoted
from lsmodels.schema.spelling import words_of

_CLOCKS = ("h|hrs?|hours?", "mins?|minutes?", "s|secs?|seconds?", "(?<!per )days?")
_SCALED = r"%|000|\bk ?[$€£]|[$€£] ?k\b|\b(k|keur|thousands?|millions?|year|yr|annum|annual|p\.a)\b"
_HOURLY = r"(per |/ ?)(h|hr|hour|min|minute)\b"


def require_plain_units(
    tables: Sequence[tuple[Block, Mapping[str, int]]], reading: Reading
) -> None:
    """Each table comes with the column of each of its fields."""
    clocks: dict[str, str] = {}
    for block, columns in tables:
        for name, column in columns.items():
            cell, place = label(block.header.cells[column]), block.place(column)
            if reading.words.is_renamed(cell):
                continue
            unit, text = reading.words.fields[name].unit, cell.lower()
            timed = "time" in unit.split()
            mend = f"convert the numbers, or say {reading.hints.say('rename', cell, name)} to take them as they are"
            if "%" in text and all("%" in label(row.cells.get(column, "%")) for row in block.rows):
                continue  # each cell says so itself
            if re.search(_SCALED, text) or (re.search(_HOURLY, text) and not timed):
                reading.fault(place, f"{quoted(cell)} is not in plain {unit or 'numbers'}; {mend}")
            elif re.search(r"(per |/ ?)(day|week|month)\b", text):
                reading.note(place, f"{quoted(cell)} was read as for one period")
            for clock in [c for c in _CLOCKS if timed and re.search(rf" ({c})\b", words_of(cell))]:
                clocks.setdefault(clock, f"{quoted(cell)} ({place})")
                if clock != (first := next(iter(clocks))):
                    reading.fault(
                        place,
                        f"{quoted(cell)} has another unit of time than {clocks[first]}; {mend}",
                    )
