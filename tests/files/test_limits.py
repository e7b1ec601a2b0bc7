"""What is past a limit is refused before it is unpacked or built, and below the limits the work is linear."""

import json
import sys
import tracemalloc
from io import BytesIO
from zipfile import ZIP_DEFLATED, ZipFile

import pytest

import lsmodels as ls
from tests.files import workbooks

SHEET = "xl/worksheets/sheet1.xml"
SMALL = {"Sheet1": [["period", "demand"], [1, 4], [2, 5]]}
COSTS = {"capacity": 9, "setup_cost": 1, "holding_cost": 1}


def xlsx(old, new):
    return workbooks.with_part(workbooks.xlsx(SMALL), SHEET, lambda xml: xml.replace(old, new, 1))


def ods(old, new):
    return workbooks.with_part(
        workbooks.ods(SMALL), "content.xml", lambda xml: xml.replace(old, new)
    )


def bomb(megabytes=310):
    with (
        ZipFile(BytesIO(workbooks.xlsx(SMALL))) as old,
        ZipFile(file := BytesIO(), "w", ZIP_DEFLATED, compresslevel=1) as new,
    ):
        for name in old.namelist():
            with new.open(name, "w", force_zip64=True) as part:
                part.write(old.read(name))
                part.writelines([b" " * 10**6] * megabytes * (name == SHEET))
    return file.getvalue()


def tree():
    forecast = {"mean_demand": [9], "demand_sd": [1], "branching": [10] * 12, "lost_sale_cost": 9}
    return json.dumps({"problem": "stochastic-clsp", **forecast})


PAST = {
    "unpacks to more than the limit of 300 MB": bomb,
    "more cells than the limit of 3,000,000": lambda: (
        "item,period,demand\n" + "a,1,1\n" * 1_100_000
    ),
    "more cells than the limit": lambda: xlsx(
        b"</row>", b"<c><v>1</v></c>" * 3_100_000 + b"</row>"
    ),
    "there are more cells": lambda: ods(
        b"<table:table-row", b'<table:table-row table:number-rows-repeated="999999999"'
    ),
    "are more cells": lambda: xlsx(
        b"</sheetData>", b'</sheetData><mergeCell ref="A1:A999999999"/>'
    ),
    "limit of 16,384 columns": lambda: "item," + "1," * 20_000 + "1",
    "more sheets than the limit of 1,000": lambda: ods(
        b"<table:table ", b"<table:table/>" * 1001 + b"<table:table "
    ),
    "nested deeper than the limit of 100": lambda: xlsx(
        b"<sheetData>", b"<sheetData>" + b"<a>" * 200
    ),
    "declares a document type": lambda: xlsx(
        b"<worksheet", b'<!DOCTYPE a [<!ENTITY a "b">]><worksheet'
    ),
    "nested too deeply; the limit is 20": lambda: (
        '{"problem": "clsp", "demand": ' + "[" * 30 + "]" * 30 + "}"
    ),
    "demand would have 16,000,000 cells": lambda: (
        "item,period,demand\n" + "".join(f"i{k},{k},1\n" for k in range(4000))
    ),
    "span 16,000,000 cells": lambda: "item," + ",".join(map(str, range(4000))) + "\na,1" * 4000,
    "1,000,000 nodes": tree,
}


@pytest.mark.parametrize("message", PAST)
def test_it_is_refused_in_little_memory(read, message):
    content = PAST[message]()
    tracemalloc.start()
    try:
        with pytest.raises(ls.InputError, match=message):
            read(content, **COSTS)
        assert tracemalloc.get_traced_memory()[1] < 150e6
    finally:
        tracemalloc.stop()


def test_a_stray_cell_far_away_costs_nothing(read):
    far = xlsx(
        b"</sheetData>",
        b'<row r="1048576"><c r="XFD1048576" t="str"><v>x</v></c></row></sheetData>',
    )
    assert read(far, **COSTS).demand.tolist() == [4, 5]


@pytest.mark.parametrize("method", ["item-related", "sequence-related"])
def test_30_items_are_not_enumerated(method):
    plant = ls.Clspsd(demand=[[1]] * 30, changeover_time=0, **COSTS)
    with pytest.raises(ls.UnsuitedError, match="12"):
        ls.solve(plant, method)


@pytest.mark.parametrize("ending", ["csv", "xlsx"])
@pytest.mark.parametrize("larger", [(100, 10), (10, 100)])
def test_ten_times_the_cells_take_at_most_ten_times_the_steps(tmp_path, ending, larger):
    def calls(items, periods):
        path, events = tmp_path / f"plant.{ending}", []
        demand = [[item * periods + period for period in range(periods)] for item in range(items)]
        ls.write(ls.Clsp(demand=demand, **COSTS), path)
        ls.read(path)
        sys.setprofile(lambda *_: events.append(None))
        try:
            ls.read(path)
        finally:
            sys.setprofile(None)
        return len(events)

    assert 1 < calls(*larger) / calls(10, 10) <= 10
