"""What the benchmark formats share: lines of numbers, and errors that name the line."""

import re
from collections.abc import Iterator
from typing import TypeAlias

from lsmodels.errors import InputError

Line: TypeAlias = tuple[int, list[str]]  # its number, and its cells


def filled_lines(text: str) -> Iterator[Line]:
    """The lines that are not blank."""
    for number, line in enumerate(text.split("\n"), 1):
        if cells := line.split():
            yield number, cells


def numbers(
    line: Line | None, count: int, what: str, form: re.Pattern[str], kind: str = "a number"
) -> list[float]:
    """The cells of a line that must hold `what`: so many numbers of this form. None is the end of the file."""
    if line is None:
        raise InputError(f"the file ends before {what}")
    number, cells = line
    if wrong := [cell for cell in cells if not form.fullmatch(cell)]:
        raise InputError(f"line {number}: expected {what}, but {wrong[0][:20]!r} is not {kind}")
    if len(cells) != count:
        raise InputError(
            f"line {number}: expected {count} numbers for {what}, and found {len(cells)}"
        )
    return [float(cell) for cell in cells]
