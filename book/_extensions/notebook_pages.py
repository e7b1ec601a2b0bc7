"""The chapters' notebooks and their links, for whatever is made from them."""

import posixpath
import re
from collections.abc import Callable
from dataclasses import dataclass

import nbformat
from contents import ROOT, Chapter, chapters
from nbformat import NotebookNode

# Code and formulas are matched first, since [a](b) is no link there.
LINK = re.compile(
    r"(?s:```.*?```|`[^`]*`|\$\$.*?\$\$|\\begin\{.*?\\end\{)|(?<!\\)\$[^$\n]+\$"
    r"|(?<!!)\[(?P<text>[^\[\]]*)\]\((?P<target>[^()\s]+)\)"
)


@dataclass(frozen=True)
class Notebook:
    path: str  # from the book's root, with forward slashes
    content: NotebookNode

    @property
    def title(self) -> str:
        return self.content.cells[0].source.partition("\n")[0].lstrip("# ")


def read(chapter: Chapter) -> list[Notebook]:
    return [
        Notebook(path.relative_to(ROOT).as_posix(), nbformat.read(path, 4))
        for path in chapter.notebooks
    ]


def by_part() -> dict[str, list[Chapter]]:
    parts: dict[str, list[Chapter]] = {}
    for chapter in chapters().values():
        parts.setdefault(chapter.part, []).append(chapter)
    return parts


def every_notebook() -> list[Notebook]:
    return [notebook for chapter in chapters().values() for notebook in read(chapter)]


def tags(cell: NotebookNode) -> set[str]:
    return set(cell.metadata.get("tags", []))


def relink(text: str, page: str, address: Callable[[str], str | None]) -> str:
    """Point each relative link of a page to `address(path from the root)`. With None, only its text stays."""

    def replace(match: re.Match[str]) -> str:
        target = match["target"]
        if target is None or re.match(r"#|\w+:", target):
            return match[0]
        path = posixpath.join(posixpath.dirname(page), target.partition("#")[0])
        new = address(posixpath.normpath(path))
        return match["text"] if new is None else f"[{match['text']}]({new})"

    return LINK.sub(replace, text)
