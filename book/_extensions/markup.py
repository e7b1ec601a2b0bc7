"""MyST and HTML for generated pages."""

from collections.abc import Iterable, Mapping
from html import escape


def table(header: Iterable[str], rows: Iterable[Iterable[str]], style: str) -> str:
    head = list(header)
    lines = [
        " | ".join(" ".join(cell.split()).replace("|", r"\|") for cell in row)
        for row in (head, ["---"] * len(head), *rows)
    ]
    return (
        f":::{{table}}\n:class: {style}\n\n" + "\n".join(f"| {line} |" for line in lines) + "\n:::"
    )


def select(name: str, label: str, options: Mapping[str, str]) -> str:
    listed = "".join(
        f'<option value="{escape(value)}">{escape(words)}</option>'
        for value, words in options.items()
    )
    return f'<label>{escape(label)}<select name="{name}">{listed}</select></label>'
