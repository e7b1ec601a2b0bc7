"""The commands on studies: reproduce, claims and fetch."""

import json
import sys
from collections import Counter
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Annotated, Any

import typer
from typer import Argument, Option

from lsmodels.cli.instances import AsJson


def _show(judged: Iterable[Mapping[str, str]]) -> None:
    for claim in judged:
        print(f"{claim['verdict']:15}{claim['chapter']}: {claim['claim']}")
        print(f"{'':15}published: {claim['published']}\n{'':15}ours: {claim['ours']}")


def reproduce(
    chapter: Annotated[
        str, Argument(help="As `lsmodels list` names it, or performance.", show_default=False)
    ],
    scale: Annotated[
        str, Option(help="quick (seconds), book (the stored run) or paper (the paper's design).")
    ] = "quick",
    jobs: Annotated[int, Option(help="Processes, each with one solver thread.")] = 1,
    scheduler: Annotated[
        str | None, Option(metavar="ADDRESS", help="Run on the workers of this Dask scheduler.")
    ] = None,
    only: Annotated[
        list[str] | None, Option(metavar="EXPERIMENT", help="Run just this; may be repeated.")
    ] = None,
    out: Annotated[
        Path | None, Option(help="The folder for the rows; by default results/CHAPTER-SCALE.")
    ] = None,
    dry_run: Annotated[
        bool, Option("--dry-run", help="Give the size of the run and stop.")
    ] = False,
) -> None:
    """Run a chapter's experiments and judge its claims. The same command resumes a run that was stopped."""
    from lsmodels import studies
    from lsmodels.studies.effort import core_hours
    from lsmodels.studies.runner import tasks

    size: Any = scale  # `tasks` validates it
    planned = tasks(chapter, size)
    if dry_run:
        for experiment, count in Counter(task.experiment for task in planned).items():
            print(f"{experiment}: {count:,} rows")
        hours = core_hours(chapter, size)
        span = " to ".join(dict.fromkeys(f"{hours[end]:,.1f}" for end in ("low", "high")))
        print(f"{len(planned):,} rows; at the pace of the stored run, about {span} core-hours")
        return
    folder = out or Path("results", f"{chapter}-{scale}")
    try:
        results = studies.run(
            chapter,
            size,
            jobs=jobs,
            scheduler=scheduler,
            only=only or (),
            out=folder,
            progress=True,
        )
    except KeyboardInterrupt:
        print(
            f"lsmodels: stopped; the finished rows are in {folder}, and the same command resumes",
            file=sys.stderr,
        )
        raise typer.Exit(130) from None
    if results.run["finished"]:
        _show(studies.claims(chapter, results))
    print(f"{len(results.rows):,} rows are in {folder}")


def claims(
    chapter: Annotated[
        str | None, Argument(help="By default every chapter.", show_default=False)
    ] = None,
    as_json: AsJson = False,
) -> None:
    """Show the papers' claims with their verdicts from the stored runs."""
    from lsmodels import studies

    judged = [
        claim
        for name in ([chapter] if chapter else studies.CHAPTERS)
        for claim in studies.claims(name)
    ]
    if as_json:
        print(
            json.dumps(
                [{key: value for key, value in claim.items() if key != "rule"} for claim in judged]
            )
        )
    else:
        _show(judged)


def fetch(
    collection: Annotated[str, Argument(metavar="SET", help="trigeiro or psp", show_default=False)],
    mirror: Annotated[
        str | None, Option(help="The address of a folder with the same files, in place of GitHub.")
    ] = None,
) -> None:
    """Download public benchmark files into your cache, where the studies find them. Checksums are verified."""
    from lsmodels.studies import benchmarks

    files = benchmarks.fetch(collection, mirror)
    print(f"{len(files)} files are in {files[0].parent}\n{benchmarks.CREDITS[collection]}")
