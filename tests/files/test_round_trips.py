"""Every problem goes to each format and back, and so does its plan."""

import csv
import sys

import numpy as np
import openpyxl
import pandas as pd
import pytest

import lsmodels as ls
from lsmodels.cli import dispatch
from lsmodels.problems import registry
from tests.files import workbooks

pytestmark = pytest.mark.filterwarnings("error::lsmodels.InputWarning")
AWKWARD = [
    "=1+1",
    "007",
    "<b>$x^$</b>",
    "Total",
    '@a,"b";c',
    "capacity",
    "_x0041_\x1b[2J",
    "-3",
    "7",
]


def data(instance):
    return {name: value for name, value in instance.to_dict().items() if name != "names"}


def renamed(instance):
    """With names that look like formulas, markup, totals and fields, on every axis."""
    names = {
        axis: [*AWKWARD[turn:], *AWKWARD[:turn], *map(str, range(100, 100 + size))][:size]
        for turn, (axis, size) in enumerate(instance.labels.sizes.items())
    }
    return instance.replace(names=names)


@pytest.fixture(scope="module", params=registry.NAMES)
def solved(request):
    instance = ls.example(request.param)
    return instance, ls.solve(instance)


def test_the_example_workbook_gives_the_same_optimum(solved, tmp_path, monkeypatch):
    instance, result = solved
    path = tmp_path / "plant.xlsx"
    monkeypatch.setattr(sys, "argv", ["lsmodels", "example", instance.problem, "--out", str(path)])
    with pytest.raises(SystemExit, match="0"):
        dispatch()
    again = ls.read(path)
    assert data(again) == data(instance)
    assert ls.solve(again).cost == pytest.approx(result.cost, rel=2e-4)
    assert "labels" not in [row[0] for row in workbooks.rows_in(path)["settings"]]
    explained = {row[0]: row[4] for row in workbooks.rows_in(path)["guide"]}
    assert all(field.meaning in explained[name] for name, field in instance.fields().items())


def test_the_workbook_in_other_forms(solved, tmp_path):
    instance = solved[0]
    ls.write(instance, tmp_path / "plant.xlsx")
    ls.write(instance, tmp_path / "plant.csv")
    sheets = workbooks.rows_in(tmp_path / "plant.xlsx")
    (tmp_path / "plant.xls").write_bytes(workbooks.xls(sheets))
    (tmp_path / "plant.ods").write_bytes(workbooks.ods(sheets))
    (tmp_path / "folder").mkdir()
    for name, rows in sheets.items():
        with (tmp_path / "folder" / f"{name}.csv").open("w", newline="", encoding="utf-8") as file:
            csv.writer(file).writerows(rows)
    frames = pd.read_excel(tmp_path / "plant.xlsx", sheet_name=None, dtype=object)
    for source in [*tmp_path.iterdir(), frames]:
        again = ls.read(source)
        assert data(again) == data(instance), source
        assert all(again.labels.names(a) == instance.labels.names(a) for a in instance.labels.sizes)


@pytest.mark.parametrize("ending", ["xlsx", "csv", "json"])
def test_the_plan_comes_back_through_check(solved, tmp_path, ending):
    instance, result = solved
    ls.write(result, tmp_path / f"plan.{ending}")
    report = ls.check(instance, ls.read_plan(tmp_path / f"plan.{ending}", instance))
    assert (report.feasible, report.cost) == (True, pytest.approx(result.cost, rel=1e-12))


def test_awkward_names_stay_text(solved, tmp_path):
    instance = renamed(solved[0])
    plan = type(solved[1].plan)(instance, **solved[1].plan.to_dict())
    result = ls.Result(**vars(solved[1]) | {"plan": plan})
    for ending in ("xlsx", "csv"):
        ls.write(instance, tmp_path / f"plant.{ending}")
        assert ls.read(tmp_path / f"plant.{ending}").to_dict() == instance.to_dict()
        ls.write(result, tmp_path / f"plan.{ending}")
        again = ls.read_plan(tmp_path / f"plan.{ending}", instance)
        assert ls.check(instance, again).cost == pytest.approx(result.cost, rel=1e-12)
    for path in tmp_path.glob("*.xlsx"):
        cells = [cell for sheet in openpyxl.load_workbook(path) for row in sheet for cell in row]
        assert not [cell for cell in cells if cell.data_type == "f"]
    for path in tmp_path.glob("*.csv"):
        cells = [
            cell for row in csv.reader(path.read_text("utf-8-sig").splitlines()) for cell in row
        ]
        assert not [cell for cell in cells if cell.startswith(("=", "@"))]
    for page in (instance._repr_html_(), result._repr_html_()):
        assert "<b>" not in page
        assert "mathjax_ignore" in page
    plan.plot().draw_without_rendering()  # which fails if $x^$ is taken for TeX


def test_rows_of_a_tree_and_of_every_table_may_come_in_any_order(tmp_path):
    instance = ls.example("stochastic-dlsp")
    ls.write(instance, tmp_path / "plant.xlsx")
    sheets = workbooks.rows_in(tmp_path / "plant.xlsx")
    for name in ("by node", "setup_cost", "demand"):
        sheets[name][1:] = sheets[name][:0:-1]
    (tmp_path / "plant.xlsx").write_bytes(workbooks.xlsx(sheets))
    assert data(ls.read(tmp_path / "plant.xlsx")) == data(instance)


@pytest.mark.parametrize("ending", ["xlsx", "csv"])
def test_items_that_are_letters_are_no_units_or_periods(tmp_path, ending):
    costs = {"capacity": 99, "setup_cost": 1, "holding_cost": 1}
    plant = ls.Clspsd(
        demand=[[1, 2]] * 30, changeover_time=1 - np.eye(30), initial_item="H", **costs
    )
    ls.write(plant, tmp_path / f"plant.{ending}")
    assert data(ls.read(tmp_path / f"plant.{ending}")) == data(plant)


def test_a_forecast_may_stand_in_for_a_tree(read):
    items = [["item", "mean demand", "demand sd"], ["rye", 30, 10], ["spelt", 20, 5]]
    sheets = {"items": items, "stages": [["stage", "branching"], [2, 2], [1, 4]]}
    costs = {"capacity": 90, "setup_cost": 40, "holding_cost": 1, "lost_sale_cost": 20}
    drawn = ls.StochasticClsp(mean_demand=[30, 20], demand_sd=[10, 5], branching=[4, 2], **costs)
    assert data(read(workbooks.xlsx(sheets), problem="stochastic-clsp", **costs)) == data(drawn)


PLANT = ls.example("clsp").replace(
    names={"item": ["007", "nuts", "pins"], "period": [f"2025-0{k}-01" for k in range(1, 7)]}
)
LOTS = [[70, 0, 90, 0, 90, 0], [20, 70, 0, 70, 0, 40], [40, 0, 65, 0, 65, 0]]


@pytest.mark.parametrize(
    "text",
    [
        # As Excel saves our file again: without the zeros, and with its own dates.
        "item;period;production\n"
        + "".join(
            f"{item};01.0{t + 1}.2025;{lot}\n"
            for item, row in zip(["7", "nuts", "pins"], LOTS, strict=True)
            for t, lot in enumerate(row)
        ),
        "My plan\n\nProduct,Jan 25,Feb 25,Mar 25,Apr 25,May 25,Jun 25,Total\n"
        "PINS,40,,65,,65,,170\n007,70,,90,,90,,250\nnuts,20,70,,70,,40,200\n",
        "sku,date,qty,stock\n"
        + "".join(
            f"{item},2025-0{t + 1}-01,{lot},1\n"
            for item, row in zip(["007", "nuts", "pins"], LOTS, strict=True)
            for t, lot in enumerate(row)
            if lot
        ),
    ],
    ids=["saved again", "wide", "lots only"],
)
def test_a_planners_own_plan(tmp_path, text):
    (tmp_path / "mine.csv").write_text(text)
    plan = ls.read_plan(tmp_path / "mine.csv", PLANT, blank={"production": 0})
    assert np.array_equal(plan.production, LOTS)


def test_a_plan_with_a_stranger_or_for_another_problem(tmp_path):
    (tmp_path / "mine.csv").write_text("item,period,production\nnut,2025-01-01,5\n")
    with pytest.raises(ls.InputError, match="cell A2: unknown item 'nut'; did you mean 'nuts'"):
        ls.read_plan(tmp_path / "mine.csv", PLANT, blank={"production": 0})
    (tmp_path / "mine.csv").write_text("item,Jan,Fbe,Mar\nnuts,1,2,3\n")
    with pytest.raises(ls.InputError, match="cell C1: 'Fbe' is no field"):
        ls.read_plan(tmp_path / "mine.csv", PLANT, blank={"production": 0})
    ls.write(PLANT, tmp_path / "plant.xlsx")
    with pytest.raises(
        ls.InputError, match="plant.xlsx: (no table was found|production is missing)"
    ):
        ls.read_plan(tmp_path / "plant.xlsx", PLANT)


def test_a_json_plan_is_joined_by_name_too(tmp_path):
    plant = ls.example("clspsd")
    ls.write(result := ls.solve(plant), tmp_path / "plan.json")
    ls.write(plant, tmp_path / "plant.xlsx")
    sheets = workbooks.rows_in(tmp_path / "plant.xlsx")
    sheets["by item"][1:] = sheets["by item"][:0:-1]
    (tmp_path / "plant.xlsx").write_bytes(workbooks.xlsx(sheets))
    turned = ls.read(tmp_path / "plant.xlsx")
    assert turned.labels.names("item") == plant.labels.names("item")[::-1]
    report = ls.check(turned, ls.read_plan(tmp_path / "plan.json", turned))
    assert (report.feasible, report.cost) == (True, pytest.approx(result.cost))
