"""A table as people save it gives what a clean one gives."""

from datetime import date

import pandas as pd
import pytest

import lsmodels as ls
from tests.files import workbooks

HEADER = "item,period,demand,setup_cost,holding_cost,capacity"
ROWS = [
    "007,Jan,1400,300,0.5,2000",
    "007,Feb,30,300,0.5,1900",
    "007,Mar,50,300,0.5,1800",
    "Müsli,Jan,20,200,2,2000",
    "Müsli,Feb,1240.5,200,2,1900",
    "Müsli,Mar,0,200,2,1800",
]
LONG = "\n".join([HEADER, *ROWS, ""])
CLEAN = ls.Clsp(
    names={"item": ["007", "Müsli"], "period": ["Jan", "Feb", "Mar"]},
    demand=[[1400, 30, 50], [20, 1240.5, 0]],
    capacity=[2000, 1900, 1800],
    setup_cost=[300, 200],
    holding_cost=[0.5, 2],
).to_dict()
SEMICOLONS = LONG.replace(",", ";").replace(".", ",")
WIDE = (
    "item,Jan,Feb,Mar,setup_cost,holding_cost\n007,1400,30,50,300,0.5\nMüsli,20,1240.5,0,200,2\n"
    "capacity,2000,1900,1800,,\n"
)
FORMS = {
    "clean": LONG,
    "UTF-8 with a mark": LONG.encode("utf-8-sig"),
    "UTF-16 with tabs": LONG.replace(",", "\t").replace("\n", "\r\n").encode("utf-16"),
    "Windows-1252": LONG.encode("cp1252"),
    "decimal commas": SEMICOLONS,
    "points for thousands": SEMICOLONS.replace("1400", "1.400").replace("1240", "1.240"),
    "spaces for thousands": SEMICOLONS.replace("1400", "1\u202f400").replace("1240", "1 240"),
    "commas for thousands": LONG.replace("1400", '"1,400"').replace("1240.5", '"1,240.50"'),
    "currencies": LONG.replace(",300,", ",$300.00,").replace(",200,", ",200 €,"),
    "sep line": "sep=;\n" + SEMICOLONS,
    "other headings": LONG.replace(
        HEADER,
        " SKU , Month,Forecast (units),Set-up Cost [€],CARRYING COST per unit,Available hours",
    ),
    "a title": "Plan for 2025,,\nProduct:,all\n\n" + LONG,
    "a row of units": "\n".join([HEADER, ",,units,€,€/unit,h", *ROWS]),
    "blank and total rows": "\n".join(
        [HEADER, *ROWS[:3], "007 Total,,1480", ",,,", "", *ROWS[3:], "Total,,2740.5,,,"]
    ),
    "a total with no name": LONG + ",,2740.5,,,\n",
    "a footnote": LONG + "\nSource: ERP\n",
    "a header on each page": "\n".join([HEADER, *ROWS[:3], "", HEADER, *ROWS[3:]]),
    "rows in another order": "\n".join([HEADER, *(ROWS[k] for k in (2, 4, 0, 5, 1, 3))]),
    "columns in another order": "\n".join(",".join(line.split(",")[::-1]) for line in LONG.split()),
    "remarks": "\n".join([f"#,{HEADER},Colour", *(f"{k},{row},red" for k, row in enumerate(ROWS))]),
    "an index from pandas": "\n".join(
        [f",{HEADER}", *(f"{k},{row}" for k, row in enumerate(ROWS))]
    ),
    "a pivot table": f"{HEADER}\n007,Jan,1400,300,0.5,2000\n,Feb,30,,,1900\n,Mar,50,,,1800\n"
    "Müsli,Jan,20,200,2,\n,Feb,1240.5,,,\n,Mar,0,,,\n",
    "other spellings": LONG.replace("Müsli,Feb", "MÜSLI,February"),
    "wide": WIDE,
    "wide with totals": "Product,Mar,Jan,Feb,Total,Setup cost,Holding cost\n007,50,1400,30,1480,300,0.5\n"
    "Müsli,0,20,1240.5,1260.5,200,2\nTotal,50,1420,1270.5,2740.5\nCapacity,1800,2000,1900,5700\n",
    "wide with a synonym": WIDE.replace("capacity", "Available hours"),
    "wide with an empty corner": WIDE.removeprefix("item"),
    "wide with an unknown corner": WIDE.replace("item", "Cereal"),
    "a row for each field": "item,field,Jan,Feb,Mar\n007,demand,1400,30,50\nMüsli,demand,20,1240.5,0\n"
    "007,setup cost,300,300,300\nMüsli,setup cost,200,200,200\n007,holding cost,0.5,0.5,0.5\n"
    "Müsli,holding cost,2,2,2\n,capacity,2000,1900,1800\n",
    "tables below each other": "Demand\nperiod,007,Müsli,capacity\nJan,1400,20,2000\nFeb,30,1240.5,1900\n"
    "Mar,50,0,1800\n\nCosts\nitem,setup cost,holding cost\n007,300,0.5\nMüsli,200,2\n",
}


@pytest.mark.parametrize("form", FORMS)
def test_one_csv(read, form):
    assert read(FORMS[form]).to_dict() == CLEAN


@pytest.mark.parametrize(
    ("form", "told"),
    [
        ("clean", ""),
        ("wide with totals", ""),
        ("Windows-1252", "read as Windows-1252, which gives 'Müsli'"),
        ("remarks", "cell H1: the column 'Colour' was left out"),
        ("a footnote", "cell A9: 'Source: ERP' was taken for a footnote"),
        ("other spellings", "cell A6: 'MÜSLI' was read as the item 'Müsli'"),
    ],
)
def test_what_is_assumed_is_told(read, form, told):
    read(FORMS[form])
    assert told in read.notes
    assert bool(told) == bool(read.notes)


SHEETS = {
    "Read me": [["Made by", "the planner"], [1, 2]],
    "Forecast 2025": [
        [],
        [None, "Weekly demand"],
        [None, "Article", "Mar", "Feb", "Jan"],
        [None, "Müsli", 0, 1240.5, 20],
        [None, "007", 50, "30", 1400],
    ],
    "Costs": [["Item", "Holding cost", "Setup cost"], ["007", 0.5, 300], ["Müsli", 2, 200]],
    "Capacity": [["Feb", "Jan", "Mar"], [1900, 2000, 1800]],
}


@pytest.mark.parametrize("save", [workbooks.xlsx, workbooks.xls, workbooks.ods])
def test_sheets_are_joined_by_name(read, save):
    assert read(save(SHEETS)).to_dict() == CLEAN


@pytest.mark.parametrize("save", [workbooks.xlsx, workbooks.xls, workbooks.ods])
def test_cells_that_are_dates(read, save):
    rows = [["date", "demand"], [date(2025, 4, 3), 2], [date(2025, 3, 3), 1], [date(2025, 5, 3), 3]]
    item = read(save({"Sheet1": rows}), setup_cost=1, holding_cost=1)
    assert item.labels.names("period") == ["2025-03-03", "2025-04-03", "2025-05-03"]
    assert item.demand.tolist() == [1, 2, 3]


def test_merged_cells_formats_and_formulas(read):
    rows = [HEADER.split(","), *([7 if r[0] == "0" else "Müsli", *r.split(",")[1:]] for r in ROWS)]
    book = workbooks.book_of({"Sheet1": rows})
    sheet = book["Sheet1"]
    sheet["A2"].number_format = "000"
    sheet.merge_cells("A2:A4")
    sheet["C3"] = "=10*3"
    with pytest.raises(
        ls.InputError, match="cell C3: demand is a formula that was never calculated"
    ):
        read(data := workbooks.saved(book))
    part = "xl/worksheets/sheet1.xml"
    assert (
        read(
            workbooks.with_part(
                data,
                part,
                lambda xml: xml.replace(b"<v />", b"<v>30</v>").replace(b"<v></v>", b"<v>30</v>"),
            )
        ).to_dict()
        == CLEAN
    )


def test_dataframes(tmp_path):
    (tmp_path / "plant.csv").write_text(LONG, encoding="utf-8")
    long = pd.read_csv(tmp_path / "plant.csv", dtype={"item": str})
    wide = long.pivot(index="item", columns="period", values="demand")
    costs = long.groupby("item")[["setup_cost", "holding_cost"]].first()
    capacity = long.groupby("period")["capacity"].first()
    for source in (
        long,
        long.set_index(["period", "item"]),
        {"demand": wide, "costs": costs, "capacity": capacity},
    ):
        assert ls.read(source).to_dict() == CLEAN
    assert ls.read([wide, costs], capacity=capacity).to_dict() == CLEAN
    with pytest.raises(ls.InputError, match="demand has the period Feb before Jan"):
        ls.Clsp(demand=wide, capacity=capacity, **costs)
    long.loc[4, "demand"] = None
    with pytest.raises(ls.InputError, match="^column 'demand', row 4: demand is blank"):
        ls.read(long)


@pytest.mark.parametrize(
    "text",
    [
        "period,demand,setup_cost,holding_cost\n1,5,9,1\n2,6,9,1\n3,7,9,1\n",
        "demand,setup_cost,holding_cost\n5,9,1\n6,9,1\n7,9,1\n",
        "setup cost,9\nholding cost,1\n\nweek,demand\n3,7\n1,5\n2,6\n",
        "period,demand\n1,5\n2,6\n3,7\n\nsetup cost,9\nholding cost,1\n",
        "period,1,2,3\ndemand,5,6,7\nsetup cost,9,9,9\nholding cost,1,1,1\n",
        "week,widgets,setup_cost,holding_cost\n1,5,9,1\n2,6,9,1\n3,7,9,1\n",
        ",demand,setup_cost,holding_cost\n1,5,9,1\n2,6,9,1\n3,7,9,1\n",
        ",1,2,3\ndemand,5,6,7\nsetup cost,9,9,9\nholding cost,1,1,1\n",
        "item,1,2,3,setup_cost,holding_cost\nbolts,5,6,7,9,1\n",
        "item,period,demand,setup_cost,holding_cost\nb,1,5,9,1\nb,2,6,9,1\nb,3,7,9,1\n",
    ],
)
def test_one_item(read, text):
    clean = ls.SingleItem({"period": [1, 2, 3]}, demand=[5, 6, 7], setup_cost=9, holding_cost=1)
    assert read(text).to_dict() == clean.to_dict()


def test_a_series_with_dates():
    for index in (
        pd.date_range("2025-01-06", periods=3, freq="7D"),
        pd.period_range("2025-01-06", periods=3, freq="W"),
    ):
        item = ls.read(pd.Series([5, 6, 7], index)[::-1], setup_cost=9, holding_cost=1)
        assert (item.labels.names("period")[0], item.demand.tolist()) == ("2025-01-06", [5, 6, 7])


def test_one_item_with_times_is_a_clsp(read):
    plant = read(
        "period,demand,setup_cost,holding_cost,capacity,unit_time,setup_time\n1,5,9,1,40,2,3\n2,6,9,1,40,2,3"
    )
    assert (plant.problem, plant.demand.tolist(), plant.setup_time.tolist()) == (
        "clsp",
        [[5, 6]],
        [3],
    )


def test_values_that_are_set(read):
    item = read("demand\n5\n6\n", setup_cost="1,5", holding_cost=[1, 2], capacity="none")
    assert (item.setup_cost.tolist(), item.holding_cost.tolist()) == ([1.5, 1.5], [1, 2])
    assert read(LONG, capacity=7).capacity.tolist() == [7, 7, 7]
    assert "cell F2: capacity is replaced" in read.notes


def test_a_matrix_may_be_long_or_wide_and_needs_no_diagonal(read):
    wide = "Changeover time\nfrom \\ to,Müsli,007\n007,4,-\nMüsli,,9\n"
    long = "to,from,changeover time\nMüsli,007,4\n007,Müsli,9\n"
    for matrix in (wide, long):
        plant = read(f"{LONG}\n{matrix}", problem="clspsd")
        assert plant.changeover_time.tolist() == [[0, 4], [9, 0]]
        assert "initial_item is not given, so it is the first item listed, '007'" in read.notes


@pytest.mark.parametrize(
    "periods",
    [
        "8|9|10|11",
        "W8|W9|W10|W11",
        "Week 51|Week 52|Week 1|Week 2",
        "2024-W51|2024-W52|2025-W01|2025-W02",
        "KW 52/2020|KW 53/2020|KW 1/2021|KW 2/2021",
        "202451|202452|202501|202502",
        "202411|202412|202501|202502",
        "P9|P10|P11|P12",
        "January|February|March|April",
        "Nov|Dec|Jan|Feb",
        "Jan.|Feb.|März|Apr.",
        "Nov-24|Dec-24|Jan-25|Feb-25",
        "2024-11|2024-12|2025-01|2025-02",
        "11/2024|12/2024|1/2025|2/2025",
        "Q3 2024|Q4 2024|Q1 2025|Q2 2025",
        "Thu|Fri|Mon|Tue",
        "2025-01-31|2025-02-28|2025-03-31|2025-04-30",
        "2025-01-30|2025-01-31|2025-02-03|2025-02-04",
        "2025-01-01 06:00|2025-01-01 14:00|2025-01-01 22:00|2025-01-02 06:00",
        "23/12/2024|30/12/2024|06/01/2025|13/01/2025",
        "12/23/24|12/30/24|1/6/25|1/13/25",
        "23 Dec|30 Dec|6 Jan|13 Jan",
        "Dec 23rd 2024|Dec 30th 2024|Jan 6th 2025|Jan 13th 2025",
        "01.02.2025|01.03.2025|01.04.2025|01.05.2025",
        "45658|45689|45717|45748",
    ],
)
def test_periods_go_by_time_and_not_by_text(read, periods):
    names = periods.split("|")
    long = "period,demand\n" + "".join(f"{names[k]},{k}\n" for k in (2, 0, 3, 1))
    wide = f"item,{','.join(names)}\nbolts,0,1,2,3\n"
    for text in (wide, long)[: 1 if "Thu" in names else 2]:
        item = read(text, setup_cost=1, holding_cost=1)
        assert (item.labels.names("period"), item.demand.tolist()) == (names, [0, 1, 2, 3])


def test_a_fiscal_year_a_column_of_years_and_names_that_are_no_dates(read):
    def periods(text):
        return read(text, setup_cost=1, holding_cost=1).labels.names("period")

    year = ["Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec", "Jan", "Feb", "Mar"]
    assert periods("month,demand\n" + "".join(f"{month},1\n" for month in year)) == year
    assert periods("year,month,demand\n2025,1,5\n2024,12,6\n2025,2,7\n") == [
        "2024 12",
        "2025 1",
        "2025 2",
    ]
    assert periods("period,demand\nspring,1\nsummer,2\nautumn,3\n") == [
        "spring",
        "summer",
        "autumn",
    ]
    assert "keep the order listed" in read.notes
