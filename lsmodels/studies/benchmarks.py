"""Find and fetch public benchmark files, which are other people's data and do not ship with the package."""

import os
from contextlib import suppress
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING, cast

from lsmodels.errors import InputError, missing_extra, unknown
from lsmodels.studies.registry import DATA

if TYPE_CHECKING:
    from lsmodels.problems.clsp import Clsp

CREDITS = {
    "trigeiro": "They are by Trigeiro, Thomas and McClain, Management Science 35(3), 1989.",
    "psp": "They are the pigment sequencing instances of CSPLib, problem 58.",
}
GITHUB = "https://raw.githubusercontent.com"
LOOSE_FILES = f"{GITHUB}/gsamaro/mestrado-evangelista/7dc5d41787444f80867cfcd7c902fd23afdad879/data"
ARCHIVE_FOLDER = (
    f"{GITHUB}/rafaelmartinelli/LotSizingProblems.jl/229a63d4900aa0438257602c00291ce9768047cb/data"
)
PIGMENT_FILES = (
    f"{GITHUB}/asbestian/lot-sizing/b67615ce90aa5fd85c5a12ab2b6f9ec35c0e7973/instances/psp"
)
ARCHIVE = "data.7z"  # holds the X files


def checksums(collection: str) -> dict[str, str]:
    """The SHA-256 of each file of a collection, and of its archive."""
    if collection not in CREDITS:
        raise InputError(unknown("benchmark set", collection, CREDITS))
    lines = (DATA / "benchmarks" / f"{collection}.sha256").read_text(encoding="ascii").splitlines()
    return {name: digest for digest, name in map(str.split, lines)}


def file_names(collection: str) -> list[str]:
    return [name for name in checksums(collection) if name != ARCHIVE]


def _cache() -> Path:
    import pooch

    return pooch.os_cache("lsmodels")


def benchmark_file(collection: str, name: str) -> Path:
    """A file in the folder that `LSMODELS_DATA` names, in its subfolder for the collection, or else in the cache."""
    root = os.environ.get("LSMODELS_DATA")
    candidates = [Path(root, collection, name), Path(root, name)] if root else []
    with suppress(ImportError):
        candidates.append(_cache() / collection / name)
    for path in candidates:
        if path.is_file():
            return path
    cause = f"it is not in {root}" if root else "LSMODELS_DATA is not set"
    raise InputError(
        f"this study needs the benchmark file {collection}/{name}, and {cause}. Run `lsmodels fetch {collection}`, "
        f"or set LSMODELS_DATA to a folder that holds {collection}/. The quick scale needs no files."
    )


def trigeiro_plant(name: str) -> "Clsp":
    """The instance in one of Trigeiro's files."""
    from lsmodels.problems.documents import read

    return cast("Clsp", read(benchmark_file("trigeiro", name)))


def fetch(collection: str, mirror: str | None = None) -> list[Path]:
    """Download the files that the cache lacks, or holds damaged. A file is kept only if its checksum is right."""
    digests = checksums(collection)
    try:
        import pooch
        import py7zr
    except ImportError as error:
        raise missing_extra(str(error.name), "fetching") from None
    folder = _cache() / collection
    pooch.get_logger().setLevel("WARNING")

    def is_sound(path: Path) -> bool:
        return path.is_file() and pooch.file_hash(path) == digests[path.name]

    def download(name: str, home: str) -> str:
        address = f"{(mirror or home).rstrip('/')}/{name}"
        try:
            return pooch.retrieve(address, digests[name], name, folder)
        except (OSError, ValueError) as error:
            raise InputError(
                f"could not fetch {address}: {error}\nWhat was fetched is kept, and the same command resumes."
            ) from None

    names = file_names(collection)
    missing = [name for name in names if not is_sound(folder / name)]
    packed = [name for name in missing if not name.endswith((".DAT", ".psp"))]
    for name in missing:
        if name not in packed:
            download(name, PIGMENT_FILES if collection == "psp" else LOOSE_FILES)
    if packed:
        with (
            py7zr.SevenZipFile(download(ARCHIVE, ARCHIVE_FOLDER)) as archive,
            TemporaryDirectory(dir=folder) as scratch,
        ):
            members = [member for member in archive.getnames() if Path(member).name in packed]
            archive.extract(scratch, members)
            for path in filter(is_sound, (Path(scratch, member) for member in members)):
                path.replace(folder / path.name)
        if absent := [name for name in packed if not is_sound(folder / name)]:
            raise InputError(f"{ARCHIVE} does not hold {absent[0]} as this book used it")
    return [folder / name for name in names]
