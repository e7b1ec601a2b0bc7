# %% [markdown] slideshow={"slide_type": "slide"}
# # Plans in microseconds
#
# > Fanny Hein, Christian Almeder, Gonçalo Figueira and Bernardo Almada-Lobo (2015). *Designing new heuristics for the capacitated lot sizing problem using genetic programming.*
# > See the [bibliography](../../book/bibliography.md).
#
# A solver needs seconds for a small capacitated problem. That is too long where the problem is solved a million times, inside a simulation or a search for routes. The heuristics of the 1980s need microseconds, and each rests on one small formula that someone thought of. The paper asks whether a computer can breed a better formula.
#
# This page builds the two old heuristics: that of Dixon and Silver (1981), and the "ABC" of Maes and Van Wassenhove (1986). The [next](evolution.ipynb) breeds formulas. We find the order that the paper reports: a bred formula beats Dixon and Silver's, and ABC beats both.

# %% [markdown] slideshow={"slide_type": "slide"}
# ## Jam and honey
#
# The problem is the [capacitated lot-sizing problem](../foundations/shared_capacity.ipynb) of Foundations, without setup times. One line fills 100 jars in the first week, and 70 in each of the next three. A setup costs 100 for jam and 60 for honey, and a jar in stock 1 and 2 a week.

# %%
import numpy as np
import pandas as pd

import lsmodels as ls
from lsmodels import plots, studies
from lsmodels.problems.clsp import periodwise
from lsmodels.problems.clsp.periodwise import Planner, Rule

plant = ls.Clsp(
    names={"item": ["jam", "honey"]},
    demand=[[20, 30, 40, 50], [30, 10, 50, 40]],
    capacity=[100, 70, 70, 70],
    setup_cost=[100, 60],
    holding_cost=[1, 2],
)
plant.tables()["demand"].astype(int)

# %% [markdown]
# Weeks 3 and 4 each ask for 90 jars, so 40 must be filled earlier, whatever that costs.

# %% [markdown] slideshow={"slide_type": "slide"}
# ## Dixon and Silver's index
#
# The heuristic goes through the periods once. In period $t$ it first makes what is due. Then it asks, again and again, which lot to extend by that item's next *open* demand, the first that no lot covers yet.
#
# | Here | In the paper | In a formula | Meaning |
# |---|---|---|---|
# | $q_i$, $a_i$ | $SC_i$, $k_i$ | `q`, `a` | setup cost and unit time |
# | $n_i$ | $T_i$ | `T` | the periods that the lot covers |
# | $H_i(n)$ | $HC_{i,T}$ | `HC` | its holding cost, if it covers $n$ periods |
# | $d_{i,t+n_i}$ | $D_{i,T_i+1}$ | `D` | the next open demand |
#
# \begin{align*}
# & u_i = \left( \frac{q_i + H_i(n_i)}{n_i} - \frac{q_i + H_i(n_i + 1)}{n_i + 1} \right) \Big/ \; a_i\, d_{i,t+n_i} \tag{1}
# \end{align*}
#
# The bracket is the fall in cost per period, as in [Silver and Meal's rule](../foundations/one_item.ipynb). It is divided by the machine time that the extension takes, so that a scarce hour goes where it saves most. The index does two jobs: the extension with the highest $u_i$ goes first, and none is made unless $u_i > 0$.
#
# In week 1 a lot of honey costs 60 for one week. With the 10 jars of week 2, held at 2 each, it costs 80 for two. So honey has $u = (60 - 80/2)/10 = 2$, and jam likewise $(100 - 130/2)/30 = 1.17$.

# %% [markdown] slideshow={"slide_type": "slide"}
# ## Looking ahead
#
# A greedy pass can run into a period that it can no longer serve. So before each move it adds up, for each later period $k$, the open work less the capacity:
#
# \begin{align*}
# & E_k = \sum_{l = t+1}^{k} \Big( \sum_i a_i\, d^{\text{open}}_{il} - C_l \Big). \tag{2}
# \end{align*}
#
# If some $E_k > 0$, then $\max_k E_k$ must still be made now. Two rules secure that. No lot is extended past the *first* such $k$, because that would use today's time and not help. And when no extension pays any more, just the missing work is brought forward, where the index is highest, even if that takes a part of a demand or a new setup.
#
# Every move then lowers each positive $E_k$ by as much as it lowers today's free time. So if any plan exists, the pass finds one. With setup times that argument fails, and the methods refuse such an instance.
#
# Here are all the moves on the jars. A move is *forced* if only (2) asks for it.

# %%
moves = pd.DataFrame(
    Planner(plant).moves(Rule("u")), columns=["week", "item", "for week", "jars", "u", "forced"]
)
moves = moves.astype({"week": int, "item": int, "for week": int, "jars": int, "forced": bool})
moves[["week", "for week"]] += 1
moves.assign(item=np.take(["jam", "honey"], moves.item)).set_index(["week", "item"]).round(2)

# %% [markdown]
# Week 1 takes both extensions, and has 10 jars of room left, too few for another. Week 2 has nothing due and so no lot to extend, but $E_4 = 40$. It starts a lot of jam for week 3. Week 3 must then fill 20 jars for week 4, and adds them to its honey.

# %% tags=["hide-input"] mystnb={"code_prompt_hide": "Hide the code", "code_prompt_show": "Show the code of the figure", "image": {"alt": "Two plans as stacked bars under the capacity line. Dixon-Silver makes 50 jam and 40 honey in week 1, and 40 jam in week 2. The optimum makes 20 jam in week 1 and 70 in week 2. Weeks 3 and 4 are the same in both, and full."}}
results = {"Dixon-Silver": ls.solve(plant, "dixon-silver"), "optimum": ls.solve(plant, gap=0)}
assert [round(result.cost) for result in results.values()] == [610, 580]
picture, panels = plots.figure(2, sharey=True, height=2.8)
for axes, (name, result) in zip(panels, results.items(), strict=True):
    jam, honey = result.plan.production
    axes.bar([1, 2, 3, 4], jam, 0.7, label="jam")
    axes.bar([1, 2, 3, 4], honey, 0.7, jam, label="honey")
    axes.stairs(plant.capacity, np.arange(5) + 0.5, baseline=None, color="black", label="capacity")
    axes.set(xlabel="week", xticks=[1, 2, 3, 4], title=f"{name}: {result.cost:.0f}")
panels[0].set_ylabel("jars")
plots.legend(panels[0])
picture

# %% [markdown]
# The heuristic loses 30. It held jam for week 2 to save a setup there, and then had to pay for that setup after all.

# %% [markdown] slideshow={"slide_type": "slide"}
# ## ABC: many simple rules
#
# Maes and Van Wassenhove take the opposite course. Their rules are cruder, and they try many. Three choices make a rule: (A) an order of the items, (B) a test of whether to extend a lot, and (C) a way to walk through the table of demands. *East* finishes one item before the next, *south* gives each item one more period in turn, and *south-east* lies between.
#
# In our code every heuristic is a pair of formulas for the same compiled pass. `rank` picks among the extensions that `accept` rates above 0. Dixon-Silver is `u` and `u`. ABC has six orders, four tests and three walks, which make 72 rules. A walk is a formula around the order's own. The [next page](evolution.ipynb) lists what each name in a formula means.

# %% tags=["hide-input"] mystnb={"code_prompt_hide": "Hide the code", "code_prompt_show": "Show the code of the table"}
choices = {
    "(A) order": periodwise.ORDERS,
    "(B) test": periodwise.CRITERIA,
    "(C) walk": {name: walk.format("order") for name, walk in periodwise.SEARCHES.items()},
}
assert (len(periodwise.ABC), ls.solve(plant, "abc").cost) == (72, 630)
pd.concat({choice: pd.Series(options) for choice, options in choices.items()}).to_frame("formula")

# %% [markdown]
# On the jars the best of the 72 costs 630, which is worse than Dixon-Silver's 610. On [Trigeiro's files](../foundations/shared_capacity.ipynb) it is the other way round, and no single rule is the reason:

# %% tags=["hide-input"] mystnb={"code_prompt_hide": "Hide the code", "code_prompt_show": "Show the code of the figure", "image": {"alt": "The mean cost of the 72 rules above the best of them on each file, by test and walk. The best single rules are about 3% above, like Dixon-Silver. Least unit cost is worst, at 7% to 8%."}}
stored = studies.stored("evolved_heuristics")["table"]
index = pd.MultiIndex.from_tuples(periodwise.ABC, names=["order", "test", "walk"])
loss = pd.Series(100 * (np.mean(stored.variants.tolist(), axis=0) - 1), index)
own = 100 * (stored.dixon_silver / stored.abc - 1).mean()
assert own - 0.5 < loss.min() < own < loss.median()
picture, axes = plots.figure(height=3)
plots.grouped_bars(
    axes,
    loss.groupby(["test", "walk"], sort=False).min().unstack(sort=False),
    "above the best of 72 (%)",
)
axes.axhline(own, color="black", linestyle="--", label="Dixon-Silver")
plots.legend(axes)
picture

# %% [markdown]
# Each bar is the best of its six orders. The best single rule is hardly better than Dixon-Silver, and most are worse. ABC wins by taking 72 draws and keeping the luckiest, at 72 times the work. The [closing chapter](../head_to_head/methods.ipynb) sets these heuristics against the book's slower methods.

# %% [markdown] slideshow={"slide_type": "slide"}
# ## Exercises

# %% [markdown] tags=["exercise", "easy"] slideshow={"slide_type": "slide"}
# **1. A third week of jam** (easy). After week 1's two moves, work out the index (1) for extending the jam to week 3, as `u`. Would it be accepted if there were room?

# %% tags=["solution", "hide-cell"]
# The lot costs 130 for two weeks. Forty more jars are held for two weeks.
u = (130 / 2 - 210 / 3) / 40

# %% tags=["check"]
roomy = Planner(plant.replace(capacity=999)).moves(Rule("u", accept="1"))
assert np.isclose(u, roomy[(roomy[:, :3] == [0, 0, 2]).all(axis=1), 4][0])
assert u < 0

# %% [markdown] tags=["exercise", "medium"] slideshow={"slide_type": "slide"}
# **2. A rule of your own** (medium). Write a formula, `accept`, that makes the heuristic find the optimum of 580. `periodwise.QUANTITIES` lists what you may use.

# %% tags=["solution", "hide-cell"]
# Ask for a clear gain. Week 1 then extends only the honey, and week 2 has a lot of jam to extend.
accept = "u - 1.5"

# %% tags=["check"]
assert ls.solve(plant, "dixon-silver", accept=accept).cost == 580

# %% [markdown] tags=["exercise", "hard"] slideshow={"slide_type": "slide"}
# **3. Setup times** (hard). Give each setup 5 jars' worth of time, and the line 10 more. Call that plant `slower`. The methods refuse it. Get a feasible `plan` for it from Dixon-Silver all the same.

# %% tags=["solution", "hide-cell"]
# Reserve time for every setup in every week. That is safe, and wasteful where there are many items.
slower = plant.replace(setup_time=5, capacity=plant.capacity + 10)
reserved = slower.replace(setup_time=None, capacity=slower.capacity - slower.setup_time.sum())
plan = ls.solve(reserved, "dixon-silver").plan

# %% tags=["check"]
assert (slower.setup_time == 5).all()
assert (slower.capacity == plant.capacity + 10).all()
assert ls.check(slower, plan)
assert ls.check(slower, plan).cost > ls.solve(slower).cost
