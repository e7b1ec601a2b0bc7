"""The zipped XML of a workbook: measured before it is parsed, and parsed as a stream."""

from collections.abc import Callable, Iterator, Sequence
from typing import Protocol
from xml.parsers import expat
from zipfile import ZipFile

from lsmodels.errors import InputError
from lsmodels.files.grids.sheet import MOST_CELLS, Count

MOST_UNPACKED = 300_000_000
DEEPEST = 100
_CHUNK = 1 << 20


class Listener(Protocol):
    """Hears of each element by its name without a prefix. `text` is what stands since the last tag."""

    def start(self, tag: str, attributes: dict[str, str], text: str, /) -> None: ...
    def end(self, tag: str, text: str, /) -> None: ...


def _chunks(archive: ZipFile, part: str) -> Iterator[bytes]:
    with archive.open(part) as file:
        while chunk := file.read(_CHUNK):
            yield chunk


def require_small(archive: ZipFile, parts: Sequence[str], cells: Callable[[bytes], int]) -> None:
    """Refuse parts that are past a limit, by counting bytes, which is a hundred times as fast as parsing."""
    # zipfile never gives more than the size that the archive states.
    if sum(archive.getinfo(part).file_size for part in parts) > MOST_UNPACKED:
        raise InputError(
            f"the workbook unpacks to more than the limit of {MOST_UNPACKED // 1_000_000} MB"
        )
    count, tags = Count(), 0
    for part in parts:
        for chunk in _chunks(archive, part):
            count.add(cells(chunk))
            tags += (here := chunk.count(b"<"))
            if tags > 7 * MOST_CELLS or (len(chunk) == _CHUNK and not here):
                raise InputError(
                    "the workbook is past the limit on its markup; copy the data into a new workbook"
                )


def parse(archive: ZipFile, part: str, listener: Listener) -> None:
    parser = expat.ParserCreate()
    parser.buffer_text = True
    pieces: list[str] = []
    depth = 0

    def start(tag: str, attributes: dict[str, str]) -> None:
        nonlocal depth
        if (depth := depth + 1) > DEEPEST:
            raise InputError(f"the workbook is nested deeper than the limit of {DEEPEST} levels")
        listener.start(tag.rpartition(":")[2], attributes, "".join(pieces))
        pieces.clear()

    def end(tag: str) -> None:
        nonlocal depth
        depth -= 1
        listener.end(tag.rpartition(":")[2], "".join(pieces))
        pieces.clear()

    def doctype(*_: object) -> None:
        raise ValueError("it declares a document type, whose entities could grow without end")

    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.CharacterDataHandler, parser.StartDoctypeDeclHandler = pieces.append, doctype
    for chunk in _chunks(archive, part):
        parser.Parse(chunk)
    parser.Parse(b"", True)
