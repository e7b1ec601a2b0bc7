# %% [markdown] slideshow={"slide_type": "slide"}
# # Solvers
#
# Every MIP in this book goes to one of two solvers. **Gurobi** is commercial. Its Python package comes with a free *restricted* licence for non-production use, which holds
# 2,000 variables and 2,000 rows. **HiGHS** is open source and has no limit. This page writes one model in plain gurobipy, writes it again through `lsmodels`, and then makes it too
# large for the licence, to show what the package does for you and what it does not hide.

# %% [markdown] slideshow={"slide_type": "slide"}
# ## In plain gurobipy
#
# This is the [textbook model](shared_capacity.ipynb) for the three-item example, as you would write it without this book.

# %%
import gurobipy as gp
import numpy as np
import pandas as pd

import lsmodels as ls
from lsmodels import plots

plant = ls.example("clsp")
quiet = gp.Env(params={"OutputFlag": 0})


def in_gurobipy(plant):
    items, periods = map(range, plant.demand.shape)
    model = gp.Model(env=quiet)
    made, stock = model.addVars(items, periods), model.addVars(items, periods)
    setup = model.addVars(items, periods, vtype=gp.GRB.BINARY)
    for t in periods:
        for i in items:
            model.addConstr(
                (stock[i, t - 1] if t else 0) + made[i, t] - stock[i, t] == plant.demand[i, t]
            )
            model.addConstr(made[i, t] <= plant.demand[i, t:].sum() * setup[i, t])
        load = gp.quicksum(
            plant.unit_time[i] * made[i, t] + plant.setup_time[i] * setup[i, t] for i in items
        )
        model.addConstr(load <= plant.capacity[t])
    model.setObjective(
        gp.quicksum(
            plant.setup_cost[i] * setup[i, t] + plant.holding_cost[i] * stock[i, t] for i, t in made
        )
    )
    return model


direct = in_gurobipy(plant)
direct.optimize()
round(direct.ObjVal)

# %% [markdown] slideshow={"slide_type": "slide"}
# ## Through `lsmodels`
#
# The package's `Model` takes whole arrays, which broadcast as in NumPy, so a family of rows is one line and has a name. `previous` shifts an array by one period. The model belongs to neither solver.

# %%
from lsmodels.solver import Budget, Model, previous

shape = plant.axes("item", "period")
model = Model()
made = model.variables(shape, "made")
stock = model.variables(shape, "stock", cost=plant.holding_cost[:, None])
setup = model.binaries(shape, "setup", cost=plant.setup_cost[:, None])
still_to_come = plant.demand[:, ::-1].cumsum(axis=1)[:, ::-1]

model.add(previous(stock) + made - stock == plant.demand, "balance")
model.add(made <= still_to_come * setup, "setup")
capacity = model.add(
    plant.unit_time @ made + plant.setup_time @ setup <= plant.capacity, "capacity"
)
model

# %% [markdown]
# A `Budget` says which solver to use and what it may spend: time, and nodes of [branch and bound](shared_capacity.ipynb). It also names the gap between a plan's cost and the bound at which the search may stop.

# %%
for name in ("gurobi", "highs"):
    solution = model.solve(Budget.of(time_limit=10, gap=0, solver=name))
    assert np.isclose(solution.objective, direct.ObjVal)
    print(f"{solution.solver}: {solution.status}, {solution.objective:,.0f}")

# %% [markdown]
# A model can be changed and solved again, and the solver is told only what changed. A MIP has no duals, but the linear program that is left when its setups are fixed has. They say what one
# more minute of machine time would save in each period, as long as the setups stay as they are. That makes them a local answer, unlike the rents of [column generation](decomposition.ipynb), which let the setups move.

# %%
with model.temporarily():
    model.fix(setup, solution[setup])
    saving = -model.solve(relax=True).dual(capacity)
assert saving[[2, 4]].round(6).tolist() == [2, 4]
pd.DataFrame([saving.round(2) + 0], ["saving per minute"], range(1, 7)).rename_axis(
    columns="period"
)

# %% [markdown]
# A minute in period 3 saves holding one pin for two periods, which is worth 2. A minute in period 5 is worth 4, because the pin that it makes would otherwise come all the way from period 1.

# %% [markdown] slideshow={"slide_type": "slide"}
# ## At the licence's limit
#
# The model has $3NT$ variables. With 20 periods, 33 items make 1,980 and 34 items make 2,040. Under the restricted licence plain gurobipy builds the larger model and then refuses to solve it.
# The package's setting `auto` asks the licence first, and takes HiGHS if it must. (With a full licence, the next two cells show no refusal.)

# %% tags=["nbval-ignore-output"]
from lsmodels.problems import clsp

plants = {items: clsp.generate(items, periods=20, seed=0, utilisation=0.6) for items in (33, 34)}
for items, large in plants.items():
    direct = in_gurobipy(large)
    direct.Params.MIPGap = 0.01
    try:
        direct.optimize()
        outcome = "solved"
    except gp.GurobiError as error:
        outcome = str(error).partition(";")[0]
    result = ls.solve(large, "textbook", gap=0.01)
    assert result.status == "optimal"
    assert direct.NumVars == 60 * items
    assert outcome == "solved" or result.solver == "highs"
    print(
        f"{direct.NumVars:,} variables. gurobipy: {outcome}. lsmodels: {result.status}, by {result.solver}."
    )

# %% [markdown]
# Asking for Gurobi by name is a promise that the package does not quietly break:

# %% tags=["nbval-ignore-output"]
try:
    assert ls.solve(plants[34], "textbook", solver="gurobi", gap=0.01).solver == "gurobi"
except ls.SolverError as error:
    assert "restricted licence" in str(error)
    print(error)

# %% [markdown]
# The choice is made again at every solve. A model that starts inside the limit and grows past it, as cuts or columns arrive, moves to HiGHS in mid-run, and its result names the solver `gurobi+highs`.
# The limit comes sooner for the strong formulations:

# %%
sizes = pd.DataFrame(
    {
        label: {
            n: build(clsp.generate(n, periods=20, seed=0)).model.size["variables"]
            for n in range(1, 41)
        }
        for label, build in [("textbook", clsp.textbook), ("plant location", clsp.plant_location)]
    }
)

# %% tags=["hide-input"] mystnb={"code_prompt_hide": "Hide the code", "code_prompt_show": "Show the code of the figure", "image": {"alt": "Variables against items for the textbook and plant-location models with 20 periods. The textbook model passes the limit of 2,000 at 34 items, and plant location at 9."}}
picture, axes = plots.figure(height=2.8)
for label, style in zip(sizes, ("-", "--"), strict=True):
    axes.plot(sizes[label], style, label=label)
axes.axhline(2000, color="black", linewidth=1, label="restricted licence")
axes.set(xlabel="items, over 20 periods", ylabel="variables", ylim=(0, 4000))
plots.legend(axes)
assert (sizes > 2000).idxmax().tolist() == [34, 9]
picture

# %% [markdown] slideshow={"slide_type": "slide"}
# ## Do not trust a solver's cost
#
# A solver counts a binary as 0 if it lies within a tolerance of 0, about $10^{-5}$ or $10^{-6}$. In the row $x \le M y$ with $M = 10^7$, such a "zero" lets ten units or more through without a setup.
# The solver may then report an optimum that no real plan has.
#
# The package guards against this in three ways. It keeps each $M$ as small as the data allows. After the search it fixes the setups at exactly 0 or 1 and solves again for the quantities. And the cost in a result is
# never the solver's: a **checker**, which shares no code with any model, recomputes it from the plan and tests every rule. Here one unit is due long before ten million more:

# %%
lopsided = ls.Clsp(demand=[[1, 0, 10_000_000]], capacity=1e9, setup_cost=1000, holding_cost=1)
results = [ls.solve(lopsided, solver=name, gap=0) for name in ("gurobi", "highs")]
assert all(result.cost == 2000 for result in results)  # the single unit pays for its own setup
ls.check(lopsided, results[0].plan)

# %% [markdown] slideshow={"slide_type": "slide"}
# ## Exercises

# %% [markdown] tags=["exercise", "easy"] slideshow={"slide_type": "slide"}
# **1. Will it fit?** (easy). With 12 periods, what is the largest number of items, `most`, whose textbook model the restricted licence holds? Count both variables and rows.

# %% tags=["solution", "hide-cell"]
# There are 3 * 12 variables an item, and only 2 * 12 rows an item plus 12, so the variables run out first.
most = 2000 // 36

# %% tags=["check"]
fits, too_large = (clsp.textbook(clsp.generate(n, 12, seed=0)).model.size for n in (most, most + 1))
assert max(fits["variables"], fits["rows"]) <= 2000 < too_large["variables"]

# %% [markdown] tags=["exercise", "medium"] slideshow={"slide_type": "slide"}
# **2. Test a dual** (medium). Give period 5 one more minute with `model.set_right_side`, solve the MIP again, and set `gain` to the fall in cost. Restore the capacity afterwards.

# %% tags=["solution", "hide-cell"]
model.set_right_side(capacity, plant.capacity + np.eye(6)[4])
gain = solution.objective - model.solve(Budget(gap=0)).objective
model.set_right_side(capacity, plant.capacity)

# %% tags=["check"]
assert np.isclose(gain, saving[4])

# %% [markdown] tags=["exercise", "hard"] slideshow={"slide_type": "slide"}
# **3. Take the model elsewhere** (hard). Write `model` to an MPS file, the format that all solvers read. Read that with plain gurobipy, and put the optimal production of pins in period 3 into `pins`. Open the file to see how the variables are named.

# %% tags=["solution", "hide-cell"]
import tempfile
from pathlib import Path

with tempfile.TemporaryDirectory() as folder:
    model.write(Path(folder, "plant.mps"))
    copy = gp.read(str(Path(folder, "plant.mps")), quiet)
copy.optimize()
pins = copy.getVarByName("made(2,2)").X  # names count from 0

# %% tags=["check"]
assert np.isclose(pins, solution[made][2, 2])
