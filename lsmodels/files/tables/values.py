"""The value of a field, from the strips that hold it: each cell placed by name, and none missing or given twice."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lsmodels.errors import InputError
from lsmodels.files.tables.cells import FAULTY, Cells
from lsmodels.files.tables.members import Members
from lsmodels.files.tables.reading import Reading, Strip, quoted
from lsmodels.files.tables.vocabulary import slots
from lsmodels.schema import Field, Positions
from lsmodels.schema.fields import MOST_CELLS, MOST_LISTED, REQUIRED, Floats, Numbers
from lsmodels.schema.moments import CYCLES, meanings

MOST_ENTRIES = 10_000_000  # of one field, with those that its table leaves out


@dataclass
class Placed:
    """A field's cells, each with its flat index in an array over the axes that the keys cover; -1 if it has none."""

    kind: Field[Any]
    strips: Sequence[Strip]
    covered: dict[str, Members]
    flat: NDArray[np.intp]

    @property
    def shape(self) -> tuple[int, ...]:
        return tuple(len(members.names) for members in self.covered.values())

    def place(self, position: int) -> str:
        for strip in self.strips:
            if position < strip.size:
                return strip.place(position)
            position -= strip.size
        return ""

    def first(self, among: NDArray[np.bool_]) -> str:
        return self.place(int(among.argmax())) if among.any() else ""

    def place_of(self, index: Sequence[int]) -> str:
        """The cell that gave this entry of the field."""
        own = [k for slot, k in zip(slots(self.kind), index, strict=False) if slot in self.covered]
        return self.first(self.flat == (np.ravel_multi_index(own, self.shape) if own else 0))

    def whose(self, entry: int) -> str:
        """` for item 'nuts', period 'May'`."""
        index = np.unravel_index(entry, self.shape)
        pairs = zip(self.covered.items(), index, strict=True)
        words = ", ".join(f"{slot} {quoted(members.names[k])}" for (slot, members), k in pairs)
        return words and f" for {words}"


def _covered(kind: Field[Any], strips: Sequence[Strip], cells: Cells) -> dict[str, Members] | None:
    """The axes that the keys name. A value holds for every member of the others."""
    reading, own, start = cells.reading, slots(kind), strips[0].place(0)
    covers = [[slot for slot in own if any(key.slot == slot for key in s.keys)] for s in strips]
    for strip, other in zip(strips, covers, strict=True):
        if other != covers[0]:
            reading.fault(strip.place(0), f"{kind.name} is also given in {start}; delete one")
            return None
    lacking = set(own) - set(covers[0]) if covers[0] else set()
    if lacking and (own != kind.axes or {"period", "node"} & (lacking - cells.axes.keys())):
        reading.fault(start, f"{kind.name} needs a value for each {' and '.join(own)}")
        return None
    if any(slot.removeprefix("to ") not in cells.axes for slot in covers[0]):
        return None  # every name is blank, which has been reported
    return {slot: cells.axes[slot.removeprefix("to ")] for slot in covers[0]}


def _placed(kind: Field[Any], strips: Sequence[Strip], cells: Cells) -> Placed | None:
    if (covered := _covered(kind, strips, cells)) is None:
        return None
    entries = math.prod(len(members.names) for members in covered.values())
    whole = math.prod(len(cells.axes[axis].names) for axis in kind.axes if axis in cells.axes)
    for count, limit in ((entries, MOST_ENTRIES), (whole, MOST_CELLS)):
        if count > limit:
            place = strips[0].place(0)
            raise InputError(
                f"{place}: {kind.name} would have {count:,} cells; the limit is {limit:,}"
            )
    parts = []
    for strip in strips:
        flat = np.zeros((len(strip.rows), len(strip.columns)), dtype=np.intp)
        for slot, members in covered.items():
            key = next(key for key in strip.keys if key.slot == slot)
            found = np.array([members.positions.get(name, -1) for name in key.labels], np.intp)
            found = found if key.across else found[:, None]
            flat = np.where((flat < 0) | (found < 0), -1, flat * len(members.names) + found)
        parts.append(flat.ravel())
    return Placed(kind, strips, covered, np.concatenate(parts))


def _report(reading: Reading, positions: NDArray[np.intp], fault: Callable[[int], None]) -> None:
    for position in positions[:MOST_LISTED]:
        fault(int(position))
    reading.unlisted += max(len(positions) - MOST_LISTED, 0)


def _gathered(placed: Placed, values: Floats, reading: Reading) -> Floats:
    """The flat array, with NaN where no cell gives a value."""
    kind, flat, size = placed.kind, placed.flat, math.prod(placed.shape)
    given, array = (flat >= 0) & ~np.isnan(values), np.full(size, math.nan)
    array[flat[given][::-1]] = values[given][::-1]
    if kind.name in map(reading.words.field, reading.hints.add_up):
        return np.where(np.isnan(array), array, np.bincount(flat[given], values[given], size))
    # Where a table has more keys than the field has axes, the value is repeated on purpose.
    exact = [len(strip.keys) == len(placed.covered) for strip in placed.strips]
    once = (flat >= 0) & np.repeat(exact, [strip.size for strip in placed.strips])
    again = once & (not reading.hints.add_up)
    again[np.flatnonzero(once)[np.unique(flat[once], return_index=True)[1]]] = False

    def repeated(position: int) -> None:
        earlier = placed.first(once & (flat == flat[position]))
        mend = f", or say {reading.hints.say('add_up', kind.name)}" * (
            kind.name == reading.words.main
        )
        cause = f"{kind.name} is given again{placed.whose(flat[position])}, after {earlier}"
        periods = placed.covered.get("period")
        if periods and not CYCLES.keys().isdisjoint(meanings(periods.names[0])):
            mend += "; a period of another year needs its year"
        reading.fault(placed.place(position), f"{cause}; delete one{mend}")

    def differs(position: int) -> None:
        earlier = placed.first(given & (flat == flat[position]))
        each = f"for each {' and '.join(slots(kind))}" if kind.axes else "in all"
        cause = f"{kind.name} differs from {earlier}{placed.whose(flat[position])}"
        reading.fault(placed.place(position), f"{cause}, and this problem takes one value {each}")

    _report(reading, np.flatnonzero(again), repeated)
    sound = given & ~again & (values != FAULTY) & (array[flat] != FAULTY)
    clashes = np.flatnonzero(sound & ~np.isclose(values, array[flat], rtol=1e-12, atol=0))
    _report(reading, clashes[np.unique(flat[clashes], return_index=True)[1]], differs)
    return array


def _blank_value(placed: Placed, cells: Cells) -> float | None:
    """What a blank stands for, if that is not in doubt."""
    reading, kind = cells.reading, placed.kind
    for name, value in reading.hints.blank.items():
        if reading.words.field(name) == kind.name:
            try:
                return cells.one(kind, str(value).lower() if value is None else str(value), None)
            except InputError as error:
                reading.fault("", f"what is given for a blank {kind.name} {error}")
                return FAULTY
    if isinstance(kind, Positions):
        return -1 if kind.optional else None
    if reading.is_plan and kind.axes:
        reading.note(placed.place(0), f"where {kind.name} is not given, it was read as 0")
        return 0
    return None


def _filled(placed: Placed, array: Floats, cells: Cells) -> Floats:
    reading, kind = cells.reading, placed.kind
    numeric = isinstance(kind, Numbers) and not isinstance(kind, Positions)
    if array.ndim == 2 and slots(kind) != kind.axes and getattr(kind, "least", 0) == 0:
        np.fill_diagonal(array, np.where(np.isnan(array.diagonal()), 0, array.diagonal()))
    if not (holes := np.isnan(array)).any():
        return array
    if (blank := _blank_value(placed, cells)) is not None:
        return np.where(holes, blank, array)
    usual = "none" if getattr(kind, "is_limit", False) else 0
    mend = "type it" + f", or say {reading.hints.say('blank', kind.name, usual)}" * numeric

    def missing(entry: int) -> None:
        if place := placed.first(placed.flat == entry):
            reading.fault(place, f"{kind.name} is blank{placed.whose(entry)}; {mend}")
            return
        # Point to where a name comes from that this table lacks, since it may be misspelt there.
        pairs = zip(placed.covered.values(), np.unravel_index(entry, placed.shape), strict=True)
        places = [members.place(members.names[k]) for members, k in pairs]
        absent = [
            holes.take(k, axis).all()
            for axis, k in enumerate(np.unravel_index(entry, placed.shape))
        ]
        place = places[absent.index(True) if any(absent) else 0] or placed.place(0)
        reading.fault(
            place, f"{placed.strips[0].sheet.title} has no {kind.name}{placed.whose(entry)}; {mend}"
        )

    _report(reading, np.flatnonzero(holes), missing)
    return array


def value_of(kind: Field[Any], strips: Sequence[Strip], cells: Cells) -> tuple[Any, Placed | None]:
    """The value is None if the field is optional and blank, or if a fault was reported."""
    reading = cells.reading
    values = np.concatenate([cells.of(kind, strip, kind.name) for strip in strips])
    if (placed := _placed(kind, strips, cells)) is None:
        return None, None
    if np.isnan(values).all() and kind.default is not REQUIRED:
        return None, None
    array = _filled(placed, _gathered(placed, values, reading).reshape(placed.shape), cells)
    if reading.faults:
        return None, placed
    if placed.covered or isinstance(kind, Positions):
        full = [len(cells.axes[axis].names) if axis in cells.axes else 1 for axis in kind.axes]
        own = [
            n if slot in placed.covered else 1 for slot, n in zip(slots(kind), full, strict=True)
        ]
        array = np.broadcast_to(array.reshape(own), full)
    return cells.finished(kind, array), placed
