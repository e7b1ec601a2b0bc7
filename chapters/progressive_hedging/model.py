# %% [markdown] slideshow={"slide_type": "slide"}
# # Progressive hedging
#
# > Kensuke Ishiwata, Jun Imaizumi, Takayuki Shiina and Susumu Morito (2012). *Stochastic programming model for discrete lotsizing and scheduling problem on parallel machines.*
# > See the [bibliography](../../book/bibliography.md).
#
# A moulding shop has a few presses of different ages. A press holds one mould, so it makes one item in a period, and it keeps its mould until someone changes it. Which press should take which item, and when, if the orders of the later periods may turn out higher?
#
# The [time sweep](../uncertain_demand/time_sweep.ipynb) and [fix-and-relax](../uncertain_rates/fix_and_relax.ipynb) cut a scenario tree by *periods*. This paper cuts it by *scenarios*. Each scenario is an ordinary deterministic problem; solved apart they disagree about what to do today, and a growing penalty talks them into one answer. The authors report that this comes close to the optimum, hardly depends on its one parameter, and scales better than branch and bound.
# The authors' data is unpublished, and on plants of our own all three patterns appear. But hedging is not yet the quicker at these sizes, nearly half of its runs go in circles unless they are stopped, and its parameter matters a great deal once scenarios really disagree.
#
# This page states the models and measures what the tree is worth. The [second](hedging.ipynb) carries out the method, and the [third](experiments.ipynb) repeats the experiments.

# %% [markdown] slideshow={"slide_type": "slide"}
# ## Two presses
#
# The old press has 40 hours in a period and the new one 50. A box of caps, lids or tubs takes an hour, a setup takes ten, and a box in stock costs 1 a period. Demand is certain for two periods. Then the market is quiet, with a chance of 0.4, or busy. The table has the cost of a setup, and the two figures the demand and the best policy.

# %%
import numpy as np
import pandas as pd

import lsmodels as ls
from lsmodels import plots
from lsmodels.problems import stochastic_dlsp
from lsmodels.problems.stochastic_dlsp.formulations import add_lot_sizing
from lsmodels.solver import Budget

shop = ls.example("stochastic-dlsp")
shop.tables()["setup_cost"].astype(int)

# %% tags=["hide-input"] mystnb={"code_prompt_hide": "Hide the code", "code_prompt_show": "Show the code of the figure", "image": {"alt": "A tree of six nodes over four periods with the demand for caps, lids and tubs. It branches after period 2 into a quiet scenario and a busy one."}}
picture, axes = plots.figure(height=2)
texts = [", ".join(f"{d:.0f}" for d in column) for column in shop.demand.T]
plots.tree(axes, shop.parent, texts, marked=shop.probability == 0.6)
axes.set_title("Demand for caps, lids and tubs; the busy scenario is shaded", fontsize=10)
picture

# %% tags=["hide-input"] mystnb={"code_prompt_hide": "Hide the code", "code_prompt_show": "Show the code of the figure", "image": {"alt": "The optimal schedule of both presses in both scenarios. The old press makes caps throughout. The new one makes lids in periods 1 and 2, and then changes to tubs."}}
best = ls.solve(shop, gap=0)
assert np.allclose(list(best.costs.values()), [170, 78])
assert best.plan.production[1, 1, :2].round().tolist() == [10, 50]
best.plan.plot()

# %% [markdown]
# Scenario 1 is the quiet one. A bar's length is the share of the period that the press works. In a busy market both presses are needed for caps and tubs from period 3 on, so all 60 boxes of lids must be made before anyone knows the market, 10 and then 50. If it turns out quiet, 20 of them are never sold.
# The three setups cost 50 + 70 + 50, stock is expected to cost 78, and the total is 248.

# %% [markdown] slideshow={"slide_type": "slide"}
# ## One future
#
# | Here | In the paper | In the code | Meaning |
# |---|---|---|---|
# | $i$, $m$ | $n$, $m$ | `item`, `machine` | an item and a machine |
# | $a_{im}$, $\tau_{im}$, $C_m$ | $p_{nm}$, $C_{nm}$, $L_{mt}$ | `unit_time`, `setup_time`, `capacity` | times |
# | $q_{im}$, $h_i$ | $c_{nm}$, $h_n$ | `setup_cost`, `holding_cost` | costs |
# | $x_{imt}$, $s_{it}$ | $x_{nmt}$, $I_{nt}$ | `made`, `stock` | production and closing stock |
# | $y_{imt}$ | $y_{nmt}$ | `ready` | 1 if the machine is set up for the item |
# | $z_{imt}$ | $z_{nmt}$ | `setup` | 1 if it takes the item up in this period |
# | $\omega$, $\pi_\omega$ | $s$, $P^s$ | | a scenario and its probability |
#
# \begin{align*}
# \min\quad & \sum_{i,m,t} q_{im} z_{imt} + \sum_{i,t} h_i s_{it} \tag{1} \\
# & s_{it} = s_{i,t-1} + \sum_m x_{imt} - d_{it} && \text{for all } i, t \tag{2} \\
# & a_{im} x_{imt} + \tau_{im} z_{imt} \le C_m\, y_{imt} && \text{for all } i, m, t \tag{3} \\
# & \sum_i y_{imt} \le 1 && \text{for all } m, t \tag{4} \\
# & z_{imt} \ge y_{imt} - y_{im,t-1} && \text{for all } i, m, t \tag{5}
# \end{align*}
#
# The objective (1) pays for setups and stock. Row (2) balances stock. Row (3) gives a machine's time only to the item that it is set up for, and (4) allows one such item. Row (5) charges a setup when $y$ switches on. Rows (6)-(11) start with no stock and no setup, make $y$ binary, and keep everything else non-negative. The code's name, DLSP, is the title's *discrete lot-sizing and scheduling problem*, but despite that word a lot may be any size that fits. As in the [carryover models](../setup_splitting/model.ipynb), $y$ is a state that lasts, and only a change of it is paid for.
#
# One function states these rows for any chain of nodes, and serves all of this chapter's models. It also caps $C_m$ in (3) at the time that the remaining demand can use.

# %%
ls.source(add_lot_sizing)

# %% [markdown] slideshow={"slide_type": "slide"}
# ## The tree, stated twice
#
# The paper gives every scenario its own copy of all variables and of rows (2)-(11), and minimises the expected cost. That is its (12)-(18) and (23)-(26). Left so, each scenario would plan as if it knew that it was the true one. The **non-anticipativity** rows forbid that. Two scenarios $\omega$ and $\omega'$ that share a history up to $t$ form a *bundle*, and must act alike in that period:
#
# \begin{align*}
# & x^\omega_{imt} = x^{\omega'}_{imt}, \quad y^\omega_{imt} = y^{\omega'}_{imt}, \quad z^\omega_{imt} = z^{\omega'}_{imt}, \quad s^\omega_{it} = s^{\omega'}_{it} \tag{19-22}
# \end{align*}

# %%
ls.source(stochastic_dlsp.by_scenario)

# %% [markdown]
# A bundle is just a node of the tree. So one can also give each *node* one set of variables, as the earlier chapters did, and need no such rows. The two models have the same optimum and the same relaxation.

# %%
table = {}
for build in (stochastic_dlsp.by_scenario, stochastic_dlsp.by_node):
    model = build(shop).model
    optimum, relaxed = model.solve(Budget(gap=0)), model.solve(relax=True)
    table[build.__name__.replace("_", " ")] = {
        **model.size,
        "LP bound": round(relaxed.bound),
        "optimum": round(optimum.objective),
    }
table = pd.DataFrame(table).T
assert table[["LP bound", "optimum"]].nunique().tolist() == [1, 1]
table

# %% [markdown]
# The model by node is the smaller, and is what the default method solves. The model by scenario has another virtue: delete (19)-(22) and it falls apart into independent problems. The next page starts there.

# %% [markdown] slideshow={"slide_type": "slide"}
# ## What the tree is worth
#
# The paper compares the tree's optimum $c_\text{tree}$ with a planner who solves (1)-(11) for the mean demand, and then sticks to that plan in every scenario. Such a plan can run short. Its cost $c_\text{mean}$ therefore includes lost sales $\ell$, at $g_i = 2 h_i$ a unit:
#
# \begin{align*}
# \min\quad & \sum_\omega \pi_\omega \Bigl( \sum_{i,m,t} q_{im} z_{imt} + \sum_{i,t} \bigl( h_i s^\omega_{it} + g_i \ell^\omega_{it} \bigr) \Bigr) \tag{27} \\
# & s^\omega_{it} = s^\omega_{i,t-1} + \sum_m x_{imt} - d^\omega_{it} + \ell^\omega_{it} \tag{28} \\
# & s^\omega_{i0} = 0, \qquad s, \ell \ge 0. \tag{29-31}
# \end{align*}
#
# With $x$ and $z$ given there is nothing to choose: sell what there is. The paper's **value of the stochastic solution** is $\mathrm{VSS} = (c_\text{mean} - c_\text{tree}) / c_\text{mean}$; it writes $z_d$ and $z_p$ for the two costs. We put the **wait-and-see** cost beside it, which is the mean of the scenarios' own optima.

# %%
values = stochastic_dlsp.values(shop)
assert values.wait_and_see < values.stochastic < values.deterministic
costs = {
    "mean plan": values.deterministic,
    "tree": values.stochastic,
    "wait and see": values.wait_and_see,
    "VSS (%)": values.vss,
}
pd.DataFrame(costs, index=["the shop"]).round(1)

# %% [markdown]
# This is not the VSS of [Foundations](../foundations/uncertainty.ipynb), and two differences pull in opposite ways. The mean planner here may never react, even when the market is known, which makes the tree look better. But that planner may buy off a shortage for $2h$, while the tree may not run short at any price. If a rush is rare, that privilege is worth more than foresight:

# %%
rare = shop.replace(probability=[1, 1, 0.98, 0.02, 0.98, 0.02])
assert stochastic_dlsp.values(rare).vss < 0
print(f"VSS {stochastic_dlsp.values(rare).vss:.1f}% if the market is busy once in 50")

# %% [markdown] slideshow={"slide_type": "slide"}
# ## Exercises

# %% [markdown] tags=["exercise", "easy"] slideshow={"slide_type": "slide"}
# **1. The stock of lids** (easy). Only lids are ever kept. Work out their closing stock in the four periods of both scenarios, and from it the expected holding cost, `by_hand`.

# %% tags=["solution", "hide-cell"]
# Both keep 10 and then 40. After that the quiet market keeps 20 and 20, and the busy one 20 and 0.
by_hand = 10 + 40 + 0.4 * (20 + 20) + 0.6 * (20 + 0)

# %% tags=["check"]
assert np.isclose(by_hand, best.costs["holding"])

# %% [markdown] tags=["exercise", "medium"] slideshow={"slide_type": "slide"}
# **2. The price of a shortage** (medium). The cost (27) is linear in $g$. With `stochastic_dlsp.fixed_plan_cost`, find the price `even` at which the mean plan for `rare` costs as much as the tree's policy. What does that say of $g = 2h$?

# %% tags=["solution", "hide-cell"]
# A price of 2 makes a lost sale as cheap as two periods in stock, and the result hangs on that choice.
found = stochastic_dlsp.values(rare)
free, at_one = (stochastic_dlsp.fixed_plan_cost(rare, found.mean_plan, price) for price in (0, 1))
even = (found.stochastic - free) / (at_one - free)
print(round(even))

# %% tags=["check"]
at_rush = stochastic_dlsp.values(rare)
assert np.isclose(
    stochastic_dlsp.fixed_plan_cost(rare, at_rush.mean_plan, even), at_rush.stochastic
)

# %% [markdown] tags=["exercise", "hard"] slideshow={"slide_type": "slide"}
# **3. Which rows are needed?** (hard). Of the four families (19)-(22), two follow from the others at an optimum. Build both scenarios with `add_lot_sizing` in one model, tie only $y$ together in the first two periods, and find the optimum, `loose`. Why is it too low?

# %% tags=["solution", "hide-cell"]
# Equal setups do not make equal lots: the quiet scenario would secretly make fewer lids. Tying x as well ties the stock.
from lsmodels.solver import Model

model = Model()
quiet, busy = (
    add_lot_sizing(
        shop, model, shop.tree.path(leaf), np.arange(4) - 1, np.full(4, shop.probability[leaf])
    )
    for leaf in shop.tree.leaves
)
model.add(quiet.ready[..., :2] == busy.ready[..., :2])
loose = model.solve(Budget(gap=0)).objective

# %% tags=["check"]
assert values.wait_and_see < loose < best.cost
assert round(loose) == 210
