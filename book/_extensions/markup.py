"""MyST for generated pages."""

from collections.abc import Iterable


def table(header: Iterable[str], rows: Iterable[Iterable[str]], style: str) -> str:
    head = list(header)
    lines = [
        " | ".join(" ".join(cell.split()).replace("|", r"\|") for cell in row)
        for row in (head, ["---"] * len(head), *rows)
    ]
    return (
        f":::{{table}}\n:class: {style}\n\n" + "\n".join(f"| {line} |" for line in lines) + "\n:::"
    )
