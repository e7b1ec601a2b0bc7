# %% [markdown] slideshow={"slide_type": "slide"}
# # Buy new, or sterilise again
#
# > Steffen Rickers and Florian Sahling (2015). *Integrated procurement and reprocessing planning of perishable and re-usable medical devices in hospitals.*
# > See the [bibliography](../../book/bibliography.md).
#
# A hospital's clamps and scopes go round in a circle: from the sterile store to the theatre, back two periods later, through the steriliser, and into the store again. Some break on the way, and some stay on the shelf until their sterility expires. The hospital decides when to buy new ones and when to run the steriliser, which costs as much half empty as full.
#
# The paper lists its assumptions in words, and solves the model by column generation. It prints no row and no data, so **the model is our reconstruction and the hospitals are generated**. The method leaves smaller gaps on them than in the paper, as long as the stores are not cramped.

# %% [markdown] slideshow={"slide_type": "slide"}
# ## The cycle
#
# Our hospital starts with nothing. Nine clamps in ten come back undamaged, and eight scopes in ten. The steriliser has two processes, steam and plasma, and one run of it is a *charge*. Clamps stay sterile for three periods and can go through either. Scopes keep for four, and take only plasma.

# %%
import numpy as np
import pandas as pd

import lsmodels as ls
from lsmodels import plots, studies
from lsmodels.problems import reprocessing
from lsmodels.solver import Budget

hospital = ls.example("reprocessing")
hospital.tables()["demand"].astype(int)

# %% tags=["hide-input"] mystnb={"code_prompt_hide": "Hide the code", "code_prompt_show": "Show the code of the figure", "image": {"alt": "The cycle of devices with its flows over six periods. New devices go from the supplier to the sterile store and on to the theatres. Most return to the used store, and reach the sterile store again through the steriliser."}}
best = ls.solve(hospital, solver="highs", gap=0)
print(best)
best.plan.plot()

# %% [markdown]
# The figure adds up the best plan's flows over the horizon, and the diagonal is what expires. What is used in the last two periods is still on its way back at the end.

# %% [markdown] slideshow={"slide_type": "slide"}
# ## From the assumptions to the rows
#
# Device $i$ is ordered in the amount $x_{it}$, with the binary $y_{it}$. Process $m$ sterilises $z_{imt}$ of it, which is here an amount, in a whole number $n_{mt}$ of charges. Used devices wait in the amount $u_{it}$.
#
# Sterile stock is kept by age, because like [perishable raw material](../perishable_material/model.ipynb) it does not keep: $s_{ikt}$ is the closing stock that is $k$ periods old. With a shelf life of $A_i$ periods, the oldest, $e_{it} = s_{i,A_i-1,t}$, expires. What is handed out of each age, $w_{ikt}$, is whatever came into that age and is no longer there:
#
# \begin{align*}
# & w_{i0t} = x_{it} + \textstyle\sum_m z_{imt} - s_{i0t}, \qquad w_{ikt} = s_{i,k-1,t-1} - s_{ikt} \quad (0 < k < A_i) \tag{1}
# \end{align*}
#
# Each of the paper's assumptions then becomes a row or a cost. A device has the volume $v_i$; a charge holds $V_m$, costs $F_m$ and takes the time $\tau_m$; and the two stores hold $S$ and $U$.
#
# | The paper assumes | Our row | Its name |
# |---|---|---|
# | an order has a fixed and a variable cost | $q_i\, y_{it} + p_i\, x_{it}$ in the objective | |
# | orders are limited, and have a least size | $\underline x_i\, y_{it} \le x_{it} \le \bar x_i\, y_{it}$ | `min order`, `max order` |
# | there are several types of sterilisation | $z_{imt} = 0$ unless $m$ suits $i$ | `suits` |
# | each run has a fixed and a variable cost | $F_m\, n_{mt} + c_{im}\, z_{imt}$, with $\sum_i v_i\, z_{imt} \le V_m\, n_{mt}$ | `charges` |
# | the steriliser's capacity is limited | $\sum_m \tau_m\, n_{mt} \le C_t$ | `capacity` |
# | storage time is recorded and limited | $w_{ikt} \ge 0$, with (1) | `shelf life` |
# | demand is met, with no backlog | $\sum_k w_{ikt} = d_{it}$ | `demand` |
# | a safety stock is kept | $\sum_k s_{ikt} - e_{it} \ge \underline s_i$ | `safety stock` |
# | the share $\gamma_i$, the paper's $\beta$, returns after two periods | $u_{it} = u_{i,t-1} + e_{i,t-1} + \gamma_i\, d_{i,t-2} - \sum_m z_{imt}$ | `returns` |
# | there are two stores, both limited | $\sum_i v_i\,(\sum_k s_{ikt} - e_{it}) \le S$, $\ \sum_i v_i\,(u_{it} + e_{it}) \le U$ | `sterile store`, `used store` |
#
# No stock costs anything to hold. Only the shelf life and the stores keep the hospital from buying everything at once. Charges are counted like the containers of the [importer](../shipment_consolidation/families.ipynb), and the returns close a loop like that of the [wafers](../wafer_refresh/closed_loop.ipynb). We call this the *compact* model, since it holds all devices at once.

# %%
ls.source(reprocessing.compact)

# %% [markdown]
# Lifting one assumption at a time shows which of them cost money here.

# %%
lifted = {
    "nothing expires": {"shelf_life": None},
    "no safety stock": {"safety_stock": None},
    "orders have no upper limit": {"max_order": None},
    "orders have no least size": {"min_order": None},
    "the sterile store has no limit": {"sterile_store": None},
    "the store of used devices has none": {"used_store": None},
    "steam suits the scopes too": {"suits": None},
    "the steriliser always has time": {"capacity": 99},
    "nothing breaks": {"return_share": 1},
}
savings = {
    name: best.cost - ls.solve(hospital.replace(**change), gap=0).cost
    for name, change in lifted.items()
}
pd.Series(savings).round().astype(int).to_frame("saving")

# %% [markdown] slideshow={"slide_type": "slide"}
# ## Columns by device
#
# Only the rows of the steriliser and the two stores join the devices. So we use [column generation](../foundations/decomposition.ipynb). A column is one device's whole schedule, and the master picks one for each under those rows; the paper calls that a set-partitioning problem. Pricing is a small integer program for one device, in which the steriliser's room and the shelves have a rent. The book's general [Dantzig-Wolfe method](../dantzig_wolfe/copies.ipynb) does the work, once it is told which rows belong to which device.

# %%
ls.source(reprocessing.by_device)

# %% [markdown]
# To see what that gains, take a generated hospital with four devices and half the usual sterile store. These are its orders in the linear relaxation and in the master.

# %% tags=["hide-input"] mystnb={"code_prompt_hide": "Hide the code", "code_prompt_show": "Show the code of the figure", "image": {"alt": "Two tables of orders by device and period. In the linear relaxation every order is a small fraction. In the master all are 0 or 1."}}
cramped = reprocessing.generate(4, 6, 2, seed=1)
cramped = cramped.replace(sterile_store=cramped.sterile_store / 2)
formulation = reprocessing.compact(cramped)
relaxed = reprocessing.by_device(formulation, Budget(solver="highs"))
weak, optimum = formulation.lp_bound(), ls.solve(cramped).cost
assert weak < relaxed.bound < optimum
print(f"linear relaxation {weak:,.0f}, by device {relaxed.bound:,.0f}, optimum {optimum:,.0f}")
order = formulation.model["order"]
points = {
    "linear relaxation": formulation.model.solve(Budget(solver="highs"), relax=True)[order],
    "master": relaxed.latest[order.columns],
}
picture, panels = plots.figure(2, height=2.3, sharey=True)
for axes, (name, values) in zip(panels, points.items(), strict=True):
    table = pd.DataFrame(values, cramped.labels.names("item"), range(1, 7)).round(2) + 0.0
    plots.grid(axes, table.rename_axis(columns="period"))
    axes.set_title(f"orders in the {name}", fontsize=10)
panels[0].set_ylabel("device")
picture

# %% [markdown]
# The bound makes each device pay its orders in full. It still lets the steriliser run a fraction of a charge, and that is most of the gap that is left.
#
# A device is *integral* if the master's mixture has whole orders. The paper fixes those, and hands the rest to branch and bound for a limited time. A basic solution mixes no more devices than it has binding shared rows, so the integral share must grow with the number of devices.

# %%
ls.source(reprocessing.methods.column_generation)

# %% [markdown] slideshow={"slide_type": "slide"}
# ## The four classes
#
# One small hospital runs live. Then come three of each of the paper's sizes, with 0.75 seconds for each device. As in the paper's table, *gap* is the plan's cost above the bound by device, and *integral* the share of integral devices. *Converged* is the share of masters that were solved to the end.

# %% tags=["nbval-ignore-output"]
live = studies.run("sterile_devices", "quick")["classes"]
assert ((live.lp < live.bound) & (live.bound <= live.compact)).all()
names = {
    "lp": "LP bound",
    "bound": "bound by device",
    "compact": "optimum",
    "cost": "columns' plan",
}
live[list(names)].round().astype(int).rename(columns=names).set_axis(["cost"])

# %%
stored = studies.stored("sterile_devices")
paper = studies.published("sterile_devices", "table_1").set_index("devices")
tables = {"paper": paper[["gap", "integral"]]}
for name, label in {"classes": "ours", "cramped": "ours, half the stores"}.items():
    rows = stored[name]
    figures = {
        "gap": 100 * (rows.cost / rows.bound - 1),
        "integral": 100 * rows.integral,
        "converged": 100 * rows.converged,
    }
    tables[label] = pd.DataFrame(figures).astype(float).groupby(rows["items"]).mean()
pd.concat(tables, axis=1).round(1).astype(object).fillna("no plan").rename_axis(
    "devices"
).rename_axis(columns=[None, "per cent"])

# %% [markdown]
# Every gap is below 1%, and the compact model alone finds a plan for only four of the twelve hospitals in the same time. But neither trend of the paper shows clearly. Our hospitals share too little: the stores seldom bind, the master converges in a few rounds, and nearly all devices are integral at every size.
#
# We added the last three columns to see the other side, on two hospitals of each size. With half the stores, a quarter of ten devices are mixed. From twenty devices on the master does not converge in its time, so the integral share means little, and **no plan is found**. Cramped stores need longer runs than ours.

# %% [markdown] slideshow={"slide_type": "slide"}
# ## What held
#
# The paper's message, that every gap is under 4%, holds with room to spare. What differs is the growth of the gap with the size, which our roomy hospitals do not show.

# %% tags=["remove-cell"]
# The figures in the text above.
roomy, tight = stored["classes"], stored["cramped"].set_index("items")
assert (roomy.cost < 1.01 * roomy.bound).all()
assert (roomy.compact.count(), tight.integral[10].mean(), tight.cost.drop(10).count()) == (
    4,
    0.75,
    0,
)

# %%
print(stored.provenance)
studies.claims_table("sterile_devices")

# %% [markdown] slideshow={"slide_type": "slide"}
# ## Where we depart from the paper
#
# - Its 768 instances are not given. Ours are plausible and no more, and their numbers of processes are ours.
# - We read "each sterilisation process" as a whole charge that devices share, and the ordering capacity as a limit for each device. New devices come sterile, and amounts may be fractions.
# - Devices that expire at a period's end can be sterilised in the next. Only damaged ones are thrown away.
# - Our master starts at the duals of the linear relaxation, and is stabilised: its duals are kept from jumping between rounds. We fix a device's orders, and leave its amounts free.
# - The search starts from the master's orders, rounded up. We added that after a first run in which it sometimes found no plan, and ran everything again.

# %% [markdown] slideshow={"slide_type": "slide"}
# ## Exercises

# %% [markdown] tags=["exercise", "easy"] slideshow={"slide_type": "slide"}
# **1. How many must be bought?** (easy). A ward uses 10 clamps in each of six periods, and 9 of every 10 come back. With no limit but that, how many are `bought`?

# %% tags=["solution", "hide-cell"]
# All of the first two periods, and then the one in ten that breaks.
bought = 2 * 10 + 4 * 1

# %% tags=["check"]
free = {"order_cost": 0, "charge_cost": [0], "charge_time": 0, "charge_volume": 99, "capacity": 0}
ward = ls.Reprocessing(demand=[[10] * 6], return_share=0.9, price=1, **free)
assert np.isclose(ls.solve(ward).plan.ordered.sum(), bought)

# %% [markdown] tags=["exercise", "medium"] slideshow={"slide_type": "slide"}
# **2. Cheaper packing** (medium). A thinner wrap would cut every shelf life to two periods. What `extra` cost does that bring the hospital? And why is a life of one period impossible?

# %% tags=["solution", "hide-cell"]
# With one period, all that is left at its end expires, and no safety stock can be kept.
extra = ls.solve(hospital.replace(shelf_life=2), gap=0).cost - best.cost

# %% tags=["check"]
assert extra > 0
assert ls.solve(hospital.replace(shelf_life=1)).status == "infeasible"

# %% [markdown] tags=["exercise", "hard"] slideshow={"slide_type": "slide"}
# **3. One supplier** (hard). Let both devices come in one delivery, which costs 100 in place of the two order costs. Change the model, and find the `cost`.

# %% tags=["solution", "hide-cell"]
joint = reprocessing.compact(hospital.replace(order_cost=0)).model
delivery = joint.binaries(6, "delivery", cost=100)
joint.add(joint["order"] <= delivery, "delivery")
cost = joint.solve().objective

# %% tags=["check"]
assert abs(cost - 2714) < 0.5
