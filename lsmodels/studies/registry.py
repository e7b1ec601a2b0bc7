"""The list of chapters, and the data that ships with them: our stored runs and the papers' tables."""

from __future__ import annotations

from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING

from lsmodels.errors import InputError, unknown
from lsmodels.studies.definition import Study
from lsmodels.studies.storage import Results, load

if TYPE_CHECKING:
    import pandas as pd

CHAPTERS = (
    "foundations",
    "single_item_bounds",
    "working_capital",
    "inventory_bounds",
    "perishable_material",
    "evolved_heuristics",
    "setup_splitting",
    "two_period_theory",
    "two_period_cuts",
    "dantzig_wolfe",
    "sequence_dependent",
    "demand_choice",
    "setup_operator",
    "setup_operator_tabu",
    "lot_scheduling",
    "uncertain_demand",
    "uncertain_rates",
    "progressive_hedging",
    "static_dynamic",
    "delta_service",
    "waiting_times",
    "random_yield",
    "random_setup_times",
    "robust_scheduling",
    "dynamic_safety_stock",
    "cutting_stock",
    "shipment_consolidation",
    "congestion",
    "sterile_devices",
    "wafer_refresh",
    "supply_network",
    "head_to_head",
)
BENCHMARK = "performance"  # a study of the package itself, and no chapter

_PACKAGE = Path(__file__).parents[1]
# A wheel, or a checkout.
DATA = _PACKAGE / "data" if (_PACKAGE / "data").is_dir() else _PACKAGE.parent / "data"


def study(chapter: str) -> Study:
    """A chapter's experiments and claims."""
    if chapter not in (*CHAPTERS, BENCHMARK):
        raise InputError(unknown("chapter", chapter, (*CHAPTERS, BENCHMARK)))
    return import_module(f"lsmodels.studies.{chapter}").STUDY


def stored(chapter: str) -> Results:
    """The run at `book` scale that ships with the package."""
    study(chapter)
    return load(DATA / "results" / chapter)


def published(chapter: str, table: str) -> pd.DataFrame:
    """One of the paper's tables."""
    import pandas as pd

    return pd.read_csv(DATA / "published" / chapter / f"{table}.csv")


def claims(chapter: str, results: Results | None = None) -> list[dict[str, str]]:
    """Each claim with its published figure, ours, the verdict and the rule, judged on `results` or the stored run."""
    results = stored(chapter) if results is None else results
    if results.run["chapter"] != chapter:
        raise InputError(
            f"these results are of the chapter {results.run['chapter']}, not of {chapter}"
        )
    if not results.run.get("finished"):
        raise InputError(
            f"this run is unfinished; resume it with `{results.run['sittings'][-1]['command']}`"
        )
    judged = []
    for claim in study(chapter).claims:
        verdict, ours = claim.judge(results)
        figures = {
            "published": claim.published,
            "ours": ours,
            "verdict": verdict,
            "rule": claim.rule,
        }
        judged.append({"chapter": chapter, "claim": claim.statement, **figures})
    return judged


class _Table(str):
    def _repr_html_(self) -> str:
        return str(self)

    def __repr__(self) -> str:
        return "<table of claims>"


def claims_table(chapter: str, results: Results | None = None) -> object:
    """The claims for a notebook: a table whose text is not cut short."""
    import pandas as pd

    table = pd.DataFrame(claims(chapter, results))[["claim", "published", "ours", "verdict"]]
    return _Table(table.to_html(index=False, border=0, justify="left", classes="claims"))
