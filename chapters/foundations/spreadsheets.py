# %% [markdown] slideshow={"slide_type": "slide"}
# # From a spreadsheet to a plan
#
# The instances of this book arrive as tidy arrays. A planner's arrive as a workbook that was made for people to read: it has a title and totals, its
# columns are in whatever order an export left them, and somebody has typed a number by hand. This page takes such a workbook to a plan for the
# [capacitated problem](shared_capacity.ipynb), and back to the planner. On the way it meets the two kinds of mess: what has only one sensible
# meaning, which the reader should simply understand, and what has two, which only the planner can settle.

# %% [markdown] slideshow={"slide_type": "slide"}
# ## The workbook
#
# A workshop makes three articles on one press, and plans from November to April. We write its workbook here, so that the page needs no download.

# %% tags=["hide-input"] mystnb={"code_prompt_hide": "Hide the code", "code_prompt_show": "Show how the workbook is made"}
import os
import tempfile
import warnings

import numpy as np
import openpyxl
import pandas as pd

import lsmodels as ls

folder = tempfile.TemporaryDirectory(ignore_cleanup_errors=True)
os.chdir(folder.name)

sheets = {
    "Forecast": [
        ["Press shop, winter season"],
        [],
        ["Article", "Apr", "Dec", "Feb", "Jan", "Mar", "Nov", "Total"],
        ["0042", 600, 800, 700, "1,200", 500, 600, 4400],
        ["0107", 300, 400, 500, 600, None, 300, 2100],
        ["0350", 200, 100, 200, 500, 300, 200, 1500],
        ["Total", 1100, 1300, 1400, 2300, 800, 1100, 8000],
    ],
    "Articles": [
        ["SKU", "Description", "Set-up cost (€)", "Run time (h)", "Setup time (h)"],
        ["0350", "hinge", 250, 0.2, 6],
        ["0042", "bracket", 400, 0.05, 8],
        ["0107", "clamp", 300, 0.1, 4],
    ],
    "Press": [
        ["Month", "Available hours"],
        ["November", 170],
        ["December", 80],
        ["January", 170],
        ["February", 170],
        ["March", 170],
        ["April", 170],
    ],
}
book = openpyxl.Workbook(write_only=True)
for name, rows in sheets.items():
    sheet = book.create_sheet(name)
    for row in rows:
        sheet.append(row)
book.save("workshop.xlsx")


def show(path, name):
    """A sheet as a spreadsheet program shows it."""
    rows = [
        ["" if cell is None else str(cell) for cell in row]
        for row in openpyxl.load_workbook(path)[name].values
    ]
    return pd.DataFrame(rows, range(1, len(rows) + 1), list("ABCDEFGH")[: len(rows[0])])


# %%
show("workshop.xlsx", "Forecast")

# %% [markdown]
# The months have been sorted as text, and the season runs over the end of the year. A reader that went by position would plan April first, and would
# manufacture an article called Total. The other two sheets use other words for the same things, and list them in another order.

# %%
show("workshop.xlsx", "Articles")

# %%
show("workshop.xlsx", "Press").T

# %% [markdown] slideshow={"slide_type": "slide"}
# ## What only the planner can settle
#
# `ls.read` tells what it assumed through Python's warnings, which we print as notes. What it will not assume is an error, and it lists all of them at once.

# %%
warnings.simplefilter("always", ls.InputWarning)
warnings.showwarning = lambda message, *_: print("note:", message)

try:
    ls.read("workshop.xlsx")
except ls.InputError as error:
    print(error)
    assert "3 faults" in str(error)

# %% [markdown]
# The title, the totals, the synonyms and the order of the months raised no complaint. Three things did.
#
# - In London `1,200` is twelve hundred, and in Paris it is a little more than one. No other cell of the sheet shows which was meant.
# - The empty cell may be a month without orders, or a forecast that nobody has made yet. Read as 0 by mistake, it would give a plan that looks sound and leaves a customer waiting.
# - Nothing in the workbook says what it costs to hold stock.
#
# The planner answers that it is twelve hundred, that there are no orders, and that a unit costs €0.20 a month. Each answer is a keyword, and the workbook stays as it is.

# %%
answers = {"decimal": "point", "blank": {"demand": 0}, "holding_cost": 0.2}
plant = ls.read("workshop.xlsx", **answers)
assert plant.labels.names("period")[::5] == ["November", "April"]
assert plant.demand.sum() == 8000  # the planner's own grand total
plant

# %% [markdown]
# The three sheets have been joined by name: `Nov` has met `November`, and the hinge has its own run time although it is listed first on one sheet and last on the other. The codes have kept their zeros.

# %% [markdown] slideshow={"slide_type": "slide"}
# ## There is no plan

# %%
ls.solve(plant)

# %% [markdown]
# That is true, and of no use to a planner. `ls.explain` first counts. Whatever the plan, the demand up to the end of a month must be made by then, and each article needs at least one setup.

# %% tags=["nbval-ignore-output"]
why = ls.explain(plant)
assert np.allclose([why.shortage.needed, why.shortage.available], [438, 420])
assert np.isclose(why.remedies["overtime"].amount, 36)
why

# %% [markdown]
# The press is shut for half of December, and January's demand is the largest. Counting finds 18 hours missing, but 36 are needed. The count allows each
# article one setup, and the three months' demand does not fit into November, so some articles must be set up again. The 36 comes from a model that may
# exceed capacity and minimises the excess. The last line of the explanation is the other way out: to deliver late.
#
# The workshop agrees to at most 30 hours of overtime a month, at €50 an hour.

# %% tags=["nbval-ignore-output"] slideshow={"slide_type": "slide"}
warnings.simplefilter("ignore", ls.InputWarning)  # we have seen the note on November
plant = ls.read("workshop.xlsx", **answers, overtime_cost=50, max_overtime=30)
result = ls.solve(plant, gap=0)
assert result.status == "optimal"
assert np.allclose([result.cost, result.costs["overtime"]], [6030, 39 * 50])
ls.check(plant, result.plan)

# %% tags=["nbval-ignore-output"] mystnb={"image": {"alt": "Hours on the press in each month from November to April, stacked by article with setups on top, against a line for capacity. The bars pass the line most in December, when capacity dips to 80 hours, and April is empty."}}
assert (result.plan.load - plant.capacity).argmax() == 1
assert np.isclose(result.plan.load[-1], 0)
result.plan.plot()

# %% [markdown]
# What rises above the line is overtime, most of it in December. The cheapest plan buys 39 hours and not the least possible 36, because the three more save
# more in setups and stock than they cost. April's demand is made earlier, and the press stands idle.

# %% [markdown] slideshow={"slide_type": "slide"}
# ## Back to the planner
#
# The plan goes back as a workbook, under the planner's names.

# %% tags=["nbval-ignore-output"]
ls.write(result, "plan.xlsx")
assert ls.check(plant, ls.read_plan("plan.xlsx", plant)).cost == result.cost
show("plan.xlsx", "production")

# %% [markdown]
# A planner knows things that the model does not, and will change the plan. Suppose that ours dislikes stock, and makes each month's demand in that month. `check` prices any plan, and names each rule that it breaks.

# %%
edited = openpyxl.load_workbook("plan.xlsx")
for row, demand in zip(edited["production"].iter_rows(2, min_col=2), plant.demand, strict=True):
    for cell, units in zip(row, demand, strict=True):
        cell.value = units
edited.save("mine.xlsx")

report = ls.check(plant, ls.read_plan("mine.xlsx", plant))
assert [broken.place for broken in report.violations] == ["period December", "period January"]
report

# %% [markdown]
# On the command line the keywords are flags, and the messages name them as such. [Spreadsheets](../../book/manual/spreadsheets.md) in the manual lists the layouts and all the flags.
#
# ```text
# lsmodels solve workshop.xlsx --decimal point --blank demand=0 --set holding_cost=0.2 \
#     --set overtime_cost=50 --set max_overtime=30 --out plan.xlsx --plot plan.png
# ```

# %% [markdown] slideshow={"slide_type": "slide"}
# ## Exercises

# %% [markdown] tags=["exercise", "easy"] slideshow={"slide_type": "slide"}
# **1. The price of a wrong guess** (easy). Read the workbook with a decimal comma and no overtime. Put the status of its solution into `status`, and the brackets that January's customers would not get into `short`.

# %% tags=["solution", "hide-cell"]
guessed = ls.read("workshop.xlsx", **answers | {"decimal": "comma"})
status = ls.solve(guessed).status  # a plan, and no sign that anything is wrong
short = plant.demand.sum() - guessed.demand.sum()

# %% tags=["check"]
assert status == "optimal"
assert np.isclose(short, 1198.8)

# %% [markdown] tags=["exercise", "medium"] slideshow={"slide_type": "slide"}
# **2. Order lines** (medium). An order system gives a row for each order, so that one week may appear twice and another article's not at all. Read the DataFrame below into `ordered`, with a capacity of 100, a setup cost of 50 and a holding cost of 1. Let the messages guide you.
#
# ```python
# lines = pd.DataFrame({"part": ["A", "B", "A", "A"], "week": ["W10", "W9", "W9", "W10"], "qty": [5, 20, 10, 25]})
# ```

# %% tags=["solution", "hide-cell"]
lines = pd.DataFrame(
    {"part": ["A", "B", "A", "A"], "week": ["W10", "W9", "W9", "W10"], "qty": [5, 20, 10, 25]}
)
costs = {"capacity": 100, "setup_cost": 50, "holding_cost": 1}
ordered = ls.read(lines, add_up=["demand"], blank={"demand": 0}, **costs)

# %% tags=["check"]
assert ordered.demand.tolist() == [[10, 30], [20, 0]]

# %% [markdown] tags=["exercise", "hard"] slideshow={"slide_type": "slide"}
# **3. Late instead of long** (hard). The workshop may work no overtime, but the customer for clamps (0107) accepts late delivery at €1 a unit and month. The others would charge €100. Give those costs by name, and put the clamps that are late at the end of January into `late`. Why is it not simply the missing hours divided by a clamp's run time?

# %% tags=["solution", "hide-cell"]
penalty = pd.Series({"0107": 1, "0042": 100, "0350": 100})
patient = ls.read("workshop.xlsx", **answers, backlog_cost=penalty)
late = -ls.solve(patient, gap=0).plan.tables()["stock"].loc["0107", "January"]
# The 18 missing hours are 180 clamps, but the repeated setups take time too.

# %% tags=["check"]
assert late > 180
assert np.isclose(late, 360)
