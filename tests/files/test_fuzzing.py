"""Whatever a file holds, reading gives an instance, a plan or an `InputError` that names the file."""

import warnings
from functools import cache
from io import BytesIO
from zipfile import ZipFile

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import lsmodels as ls
from lsmodels.files import tables
from lsmodels.files.grids.delimited import format_csv
from lsmodels.files.grids.sheet import clean
from lsmodels.files.tables.numerals import meanings
from lsmodels.problems import registry
from tests.files import workbooks
from tests.files.test_forms import FORMS, SHEETS

WORDS = (
    "item|period|node|machine|from|to|table|setting|value|field|year|week|Total|bolts total|demand|capacity|parent|"
    "setup cost|initial item|production|lots|quantity|problem|labels|exact|none|-|0|1|2|007|-1|1e400|1,234|1.234,5|"
    "5%|²|٣|Jan|Dec|W53|2025|2025-02-30|0001-01-01T00:00|03/04|31/12/9999|Q5|true|nan|=1|(h)|99999999999999999999"
)
CELLS = st.sampled_from(["", *WORDS.split("|")]) | st.text(st.characters(codec="utf-8"), max_size=4)
PLACES = st.integers(0, 10_000)
EDITS = st.lists(st.tuples(st.integers(0, 7), PLACES, PLACES, CELLS), min_size=1, max_size=4)
SPLICES = st.lists(
    st.tuples(PLACES, st.integers(0, 8), st.binary(max_size=4) | CELLS.map(str.encode)),
    min_size=1,
    max_size=3,
)
HINTS = st.sampled_from(
    [
        {},
        {},
        {"labels": "exact"},
        {"periods": "uneven", "dates": "day-first"},
        {"periods": "listed"},
        {"decimal": "comma"},
    ]
)


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("fuzzed")


def survives(path, read):
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        warnings.simplefilter("ignore", ls.InputWarning)
        try:
            assert read(path).to_dict()
        except ls.InputError as error:
            assert str(error).startswith(f"{path}: ")


def edited(rows, edits):
    rows = [list(row) for row in rows]
    for kind, down, across, cell in edits:
        row = rows[down := down % len(rows)]
        across %= len(row) or 1
        if kind < 3:
            row[across : across + 1] = [cell]
        elif kind == 3:
            rows[0][across : across + 1] = [cell]
        elif kind == 4:
            rows.insert(down, [cell] if across else list(row))
        elif kind == 5:
            rows = rows[:down] + rows[down + 1 :] or [[]]
        elif kind == 6:
            rows = [own[:across] + own[across + 1 :] for own in rows]
        else:
            rows = [[*own[:across], cell, *own[across + 1 :]] for own in rows]
    return rows


def spliced(data, splices):
    for place, length, new in splices:
        start = place * len(data) // 10_000
        data = data[:start] + new + data[start + length :]
    return data


@cache
def pages(name, wide):
    return list(tables.pages_of(ls.example(name), (), wide))


@settings(max_examples=300)
@given(st.sampled_from(registry.NAMES), st.booleans(), PLACES, EDITS, HINTS)
def test_any_edit_of_any_problems_tables(folder, name, wide, which, edits, hints):
    (path := folder / f"{name}-{wide}").mkdir(exist_ok=True)
    own = pages(name, wide)
    for position, page in enumerate(own):
        rows = edited(page.rows, edits) if position == which % len(own) else page.rows
        (path / f"{page.name}.csv").write_bytes(format_csv(rows))
    survives(path, lambda path: ls.read(path, **hints))


@settings(max_examples=400)
@given(st.sampled_from([form for form in FORMS.values() if isinstance(form, str)]), EDITS, HINTS)
def test_any_edit_of_a_messy_csv(folder, form, edits, hints):
    rows = edited([line.split(",") for line in form.splitlines()], edits)
    (folder / "messy.csv").write_bytes("\n".join(map(",".join, rows)).encode())
    survives(folder / "messy.csv", lambda path: ls.read(path, **hints))


NAMES = CELLS.filter(
    lambda name: name == clean(name) != "" and "\r" not in name and "\0" not in name
)


@settings(max_examples=60)
@given(
    st.sampled_from(["clspsd", "setup-operator", "uncertain-rates", "multi-level"]),
    st.sampled_from(["csv", "xlsx"]),
    st.data(),
)
def test_any_names_come_back(folder, name, ending, data):
    sizes = ls.example(name).labels.sizes
    names = {
        axis: data.draw(st.lists(NAMES, min_size=size, max_size=size, unique=True))
        for axis, size in sizes.items()
    }
    ls.write(plant := ls.example(name).replace(names=names), folder / f"named.{ending}")
    assert ls.read(folder / f"named.{ending}").to_dict() == plant.to_dict()


@cache
def solved(name):
    return ls.solve(ls.example(name))


@settings(max_examples=200)
@given(
    st.sampled_from(["clsp", "clspsd", "cutting-stock", "elsp", "two-level", "supply-network"]),
    st.booleans(),
    EDITS,
    HINTS,
)
def test_any_edit_of_a_plan(folder, name, wide, edits, hints):
    plan = solved(name).plan
    own = list(tables.pages_of(plan, (), False))
    rows = tables.stacked(own) if not wide else list(tables.pages_of(plan, (), True))[-1].rows
    (folder / "plan.csv").write_bytes(format_csv(edited(rows, edits)))

    def checked(path):
        again = ls.read_plan(path, plan.instance, **hints)
        try:
            ls.check(plan.instance, again)
        except ls.InputError:
            assert again.to_dict() != plan.to_dict()
        return again

    survives(folder / "plan.csv", checked)


@cache
def originals():
    return [
        *(save(SHEETS) for save in (workbooks.xlsx, workbooks.xls, workbooks.ods)),
        FORMS["UTF-16 with tabs"],
        FORMS["Windows-1252"],
        b'{"problem": "single-item", "demand": [1, 2], "setup_cost": 3, "holding_cost": 1}',
        b"1 2\n1\n90\n1 1 5 20\n10\n30\n",  # Trigeiro's form
        b"2\n2\n0 1\n1 0\n3\n0 2\n2 0\n",  # the pigment files' form
    ]


@settings(max_examples=400)
@given(st.integers(0, 7), SPLICES)
def test_any_damage_to_the_bytes(folder, which, splices):
    data = originals()[which]
    if data.startswith(b"PK"):  # where nearly any damage outside the XML would fail a checksum
        parts = sorted(
            name
            for name in ZipFile(BytesIO(data)).namelist()
            if "sheet" in name or name.endswith(("content.xml", "Strings.xml", "book.xml"))
        )
        data = workbooks.with_part(
            data, parts[splices[0][0] % len(parts)], lambda xml: spliced(xml, splices)
        )
    elif which == 1:  # an .xls whose sectors have moved fails at once
        data = spliced(data, [(place // 2, len(new), new) for place, _, new in splices])
    else:
        data = spliced(data, splices)
    (folder / "damaged").write_bytes(data)
    survives(folder / "damaged", ls.read)


@given(
    st.integers(0, 10**12),
    st.integers(0, 4),
    st.sampled_from([",.", ".,", " ,", "'."]),
    st.booleans(),
)
def test_a_number_means_what_was_written_under_its_own_mark(whole, decimals, marks, grouped):
    text = f"{whole / 10**decimals:{',' * grouped}.{decimals}f}".translate(
        str.maketrans(",.", marks)
    )
    assert meanings(text)["point" if marks[1] == "." else "comma"] == whole / 10**decimals
