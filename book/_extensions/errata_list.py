"""The list of errata, gathered from the notebooks' cells that are tagged `errata`."""

import json
import posixpath
import re
from collections.abc import Iterator
from pathlib import Path

import contents

# The target of a Markdown link, unless it has a scheme such as https.
TARGET = re.compile(r"(?<=\]\()(?![a-z]+:)([^)#\s]*)(?=(?:#[^)\s]*)?\))")


def moved(text: str, notebook: str) -> str:
    """Markdown from the notebook at this address, with its links mended for the page that has the address."""
    folder = posixpath.dirname(notebook)
    return TARGET.sub(
        lambda link: posixpath.normpath(f"{folder}/{link[1]}") if link[1] else notebook, text
    )


def bullets(notebook: Path) -> list[str]:
    found = []
    for number, cell in enumerate(json.loads(notebook.read_bytes())["cells"], 1):
        if "errata" not in cell["metadata"].get("tags", []):
            continue
        text = "".join(cell["source"]).strip()
        if (
            cell["cell_type"] != "markdown"
            or not re.match("- ", text)
            or "\n\n" in _unindented(text)
        ):
            raise ValueError(
                f"{notebook}, cell {number}: a cell tagged errata must hold only a bullet list"
            )
        found += [bullet.strip() for bullet in re.split(r"^(?=- )", text, flags=re.MULTILINE)[1:]]
    return found


def _unindented(text: str) -> str:
    """Without the blank lines that lie inside a list."""
    return re.sub(r"\n\n+(?=- |  )", "\n", text)


def errata() -> Iterator[str]:
    lists = {}
    for chapter in contents.chapters().values():
        if listed := [
            moved(bullet, contents.address(notebook))
            for notebook in chapter.notebooks
            for bullet in bullets(notebook)
        ]:
            lists[chapter.link] = listed
    yield f"There are {sum(map(len, lists.values()))} entries, on {len(lists)} papers."
    for link, listed in lists.items():
        yield f"## {link}"
        yield "\n".join(listed)
