# %% [markdown] slideshow={"slide_type": "slide"}
# # Uncertain demand
#
# > Paolo Brandimarte (2006). *Multi-item capacitated lot-sizing with demand uncertainty.* International Journal of Production Research 44(15), 2997–3022.
# > See the [bibliography](../../book/bibliography.md).
#
# A plant has two defences against a surge in demand. It can hold stock before the surge, or it can keep enough free capacity to react when the surge comes. A model that plans for the mean demand knows only the second, since it sees no
# reason to hold a unit that it does not expect to sell. Brandimarte asks when that blindness matters. He puts the [capacitated lot-sizing problem](../foundations/shared_capacity.ipynb) on a scenario tree, solves it by a heuristic, and lets it run a simulated plant against the ordinary model.
#
# His answer is that it depends on the slack: ignoring uncertainty costs 2% where capacity is ample, and 140% where setups take up much of it. We find the same pattern and far smaller figures: 1% and 13%. His heuristic is as accurate as he reports, and a method of ours solves the same trees some 90 times as fast. Solving a small tree better does not always run the plant better, though. We also take up his two open questions, and find that a modest safety stock gives the simple model much of the tree's advantage.
#
# This page states the models. The [second](time_sweep.ipynb) solves them, the [third](scenarios.ipynb) draws the trees, and the [fourth](simulation.ipynb) runs the plant and judges the claims. If scenario trees are new to you, read
# [Uncertainty](../foundations/uncertainty.ipynb) first. The [closing chapter](../head_to_head/planners.ipynb) lets such a tree run one plant against planners that need none.

# %% [markdown] slideshow={"slide_type": "slide"}
# ## A bakery
#
# One oven bakes rye and spelt loaves on three days. It has 110 minutes a day, a loaf takes one minute, and a setup takes 20 minutes and costs 40. Keeping a loaf overnight costs 2 for rye and 3 for spelt, and a customer who is turned away costs 30.
# Today's orders are for 30 and 20 loaves. Each later day is, with equal chances, quiet (10 and 10) or busy (50 and 30). The baker sees a day's orders before deciding what to bake on it.

# %%
import numpy as np
import pandas as pd

import lsmodels as ls
from lsmodels import plots
from lsmodels.problems import stochastic_clsp
from lsmodels.solver import Budget

bakery = ls.example("stochastic-clsp")
best = ls.solve(bakery, gap=0)
assert best.costs == {"setup": 200, "holding": 60, "lost sales": 0}

# %% tags=["hide-input"] mystnb={"code_prompt_hide": "Hide the code", "code_prompt_show": "Show the code of the figure", "image": {"alt": "The optimal policy on a tree of seven nodes. The root bakes 50 rye and keeps 20. Quiet nodes bake only spelt, and busy nodes bake 40 rye and 30 spelt."}}
assert best.plan.production[0].tolist() == [50, 0, 40, 0, 40, 0, 40]
best.plan.plot()

# %% [markdown]
# An average day needs 50 + 40 = 90 minutes, and fits. A busy day needs 80 + 40 = 120, and does not. So the policy enters every day with at least 10 rye loaves, the cheaper kind to keep. Nobody told the model about **safety stock**: it falls out of the tree. The expected cost is 260.

# %% [markdown] slideshow={"slide_type": "slide"}
# ## The model for one future
#
# The paper starts from the [plant-location formulation](../foundations/shared_capacity.ipynb), which splits each lot by the period that it is meant for.
#
# | Here | In the paper | In the code | Meaning |
# |---|---|---|---|
# | $d_{in}$, $\pi_n$ | $d_i^{[n]}$, $p^{[n]}$ | `demand`, `probability` | the demand in node $n$, and the chance of reaching it |
# | $t_n$, $\mathrm{pa}(n)$ | $T(n)$, $a(n)$ | `period`, `parent` | its period and its parent |
# | $q_i$, $h_i$, $g_i$ | $f_i$, $h_i$, $g_i$ | `setup_cost`, `holding_cost`, `lost_sale_cost` | the costs |
# | $a_i$, $\tau_i$, $C$ | $r_i$, $r'_i$, $R$ | `unit_time`, `setup_time`, `capacity` | machine time |
# | $y_{in}$ | $s_i^{[n]}$ | `setup` | 1 if the item is made in the node |
# | $w_{ink}$ | $y_{i\tau}^{[n]}$ | `ship` | what the node makes for period $k \ge t_n$: an amount here, where Foundations had a share |
# | $s_{in}$ | $I_i^{[n]}$ | `leftover` | what was meant for this period or an earlier one, and is still unsold |
# | $\ell_{in}$ | $z_i^{[n]}$ | `lost` | lost sales |
#
# With a single future, nodes are periods:
#
# \begin{align*}
# \min\quad & \sum_{i,t} \Bigl( q_i y_{it} + g_i \ell_{it} + \sum_{k \ge t} h_i (k - t)\, w_{itk} \Bigr) \tag{1} \\
# & \sum_{t \le k} w_{itk} + \ell_{ik} = d_{ik} && \text{for all } i, k \\
# & w_{itk} \le d_{ik}\, y_{it} && \text{for all } i, t \le k \\
# & \sum_i \Bigl( \tau_i y_{it} + a_i \sum_{k \ge t} w_{itk} \Bigr) \le C && \text{for all } t.
# \end{align*}
#
# The rows meet or lose each demand, tie each shipment to a setup, and share the machine. The lost sales are our addition: without them this planner has no answer on a day that it cannot serve.

# %%
ls.source(stochastic_clsp.deterministic)

# %% [markdown]
# On the mean demand it bakes each day's loaves that day, and expects to pay 240. To see what that belief costs, fix today's lots at its choice, and let the tree model react as well as it can from tomorrow on.

# %%
believed = stochastic_clsp.deterministic(bakery).solve(Budget(gap=0)).plan
assert believed.production.tolist() == [[30, 30, 30], [20, 20, 20]]

reacting = stochastic_clsp.natural(bakery)
reacting.model.fix(reacting.model["made"][:, 0], believed.production[:, 0])
report = ls.check(bakery, reacting.solve(Budget(gap=0)).plan)
assert np.isclose(report.cost, 465)
report

# %% [markdown]
# With empty shelves tomorrow, a busy day turns customers away, and the expected cost rises from 260 to 465.

# %% [markdown] slideshow={"slide_type": "slide"}
# ## The model on the tree
#
# A node cannot ship to one chosen future, because it does not know which will come. It ships to a *period*, and every descendant in that period receives the same amount. Some of them will get too much, and pass it on as leftover stock. Others will get too little, and lose sales. With $n' \preceq n$ for the nodes on the path to $n$, itself included, and a row for every item and node:
#
# \begin{align*}
# \min\quad & \sum_{i,n} \pi_n \Bigl( q_i y_{in} + h_i s_{in} + g_i \ell_{in} + \sum_{k > t_n} h_i (k - t_n)\, w_{ink} \Bigr) \tag{2} \\
# & s_{i,\mathrm{pa}(n)} + \sum_{n' \preceq n} w_{in't_n} + \ell_{in} - s_{in} = d_{in} \tag{3} \\
# & w_{ink} \le \max \{ d_{in'} : n \preceq n',\ t_{n'} = k \}\; y_{in}, \qquad k > t_n \tag{4} \\
# & w_{int_n} \le d_{in}\, y_{in} \tag{5} \\
# & \sum_i \Bigl( \tau_i y_{in} + a_i \sum_{k \ge t_n} w_{ink} \Bigr) \le C \tag{6}
# \end{align*}
#
# The objective (2) weights each node's costs by its probability; a shipment pays for all the periods that it will wait. Row (3) balances a node: what its parent left over and what its ancestors sent must cover its demand. Rows (4) and (5) are the setup rows. Today's demand is known, but a shipment to a later period must allow for the *largest* demand that it may meet there. Row (6) is capacity.
# In the code, a *route* is a pair of a node and a period.

# %%
ls.source(stochastic_clsp.plant_location)

# %% [markdown] slideshow={"slide_type": "slide"}
# ## Is the detour worth it?
#
# The **natural** formulation has one lot $x_{in}$ in each node, the balance $s_{i,\mathrm{pa}(n)} + x_{in} + \ell_{in} - s_{in} = d_{in}$, and the setup row $x_{in} \le M_{in} y_{in}$. Its $M_{in}$ is the most that any scenario can still sell, or what fits into the period.

# %%
ls.source(stochastic_clsp.natural)

# %% [markdown]
# The paper argues that the plant-location model is the stronger, and warns that the maximum in (4) weakens it. We can measure both statements. Take one random plant with four items, four periods and no opening stock, on ever bushier trees.

# %%
shares = {}
for branching in ([1, 1, 1], [2, 1, 1], [2, 2, 1], [3, 2, 2]):
    plant, _ = stochastic_clsp.generate(4, seed=0, branching=branching)
    plant = plant.replace(initial_inventory=0)
    models = {
        "natural": stochastic_clsp.natural(plant),
        "plant location": stochastic_clsp.plant_location(plant),
    }
    optima = [each.model.solve(Budget(gap=0)).objective for each in models.values()]
    assert np.isclose(*optima)
    shares[len(plant.tree.leaves)] = {
        name: 100 * (1 - each.lp_bound() / optima[0]) for name, each in models.items()
    }
gaps = pd.DataFrame(shares).T.rename_axis("scenarios")

# %% tags=["hide-input"] mystnb={"code_prompt_hide": "Hide the code", "code_prompt_show": "Show the code of the figure", "image": {"alt": "The distance of each LP bound from the optimum, on trees of 1, 2, 4 and 12 scenarios. The plant-location gap is far smaller than the natural one, and grows with the tree."}}
picture, axes = plots.figure(height=2.8)
plots.grouped_bars(axes, gaps, "gap of the LP bound (%)")
plots.legend(axes)
assert (gaps["plant location"] < gaps["natural"] / 2).all()
assert gaps["plant location"][1] < 1 < 5 < gaps["plant location"][12]
picture

# %% [markdown]
# The optima agree every time, and the bounds do not. With one scenario the plant-location bound is almost exact. On a real tree it is not: a node that ships only for its low scenario pays only a fraction of a setup. Opening stock has the same effect, because (4) and (5) do not net it off. That remaining gap is what makes the problem hard, and why the paper turns to a heuristic.

# %% [markdown] slideshow={"slide_type": "slide"}
# ## A tree of your own
#
# The bakery's tree was typed in, as a `parent`, a `probability` and a `demand` for each node. With means and standard deviations instead, and the number of children that a node has in each period, the package draws a tree; the [third page](scenarios.ipynb) shows how. The same fields work in a [JSON file](../../book/manual/files.md).

# %%
drawn = ls.StochasticClsp(
    names={"item": ["rye", "spelt"]},
    mean_demand=[30, 20],
    demand_sd=[20, 10],
    branching=[4, 2],
    capacity=110,
    setup_cost=40,
    setup_time=20,
    holding_cost=[2, 3],
    lost_sale_cost=30,
)
print(f"{len(drawn.tree)} nodes and {len(drawn.tree.leaves)} scenarios")
print(ls.solve(drawn, gap=0))

# %% [markdown] slideshow={"slide_type": "slide"}
# ## Exercises

# %% [markdown] tags=["exercise", "easy"] slideshow={"slide_type": "slide"}
# **1. Price the policy** (easy). From the figure of the bakery's tree, add up the expected number of setups and the expected loaves kept, and from them the cost, `by_hand`.

# %% tags=["solution", "hide-cell"]
# Two setups today, and on each later day one if it is quiet and two if it is busy. 20 rye are kept, then 10.
by_hand = 40 * (2 + 1.5 + 1.5) + 2 * (20 + 10)

# %% tags=["check"]
assert by_hand == best.cost

# %% [markdown] tags=["exercise", "medium"] slideshow={"slide_type": "slide"}
# **2. Capacity instead of stock** (medium). Give the oven 120 minutes. Fix today's lots at the mean planner's 30 and 20 again, and find how much more than the optimum that costs now, as `regret`. Which of the two defences is at work?

# %% tags=["solution", "hide-cell"]
# A busy day now fits, so the oven can always react, and stock has nothing left to protect.
roomy = bakery.replace(capacity=120)
model = stochastic_clsp.natural(roomy).model
optimum = model.solve(Budget(gap=0)).objective
model.fix(model["made"][:, 0], [30, 20])
regret = model.solve(Budget(gap=0)).objective - optimum

# %% tags=["check"]
assert abs(regret) < 1e-6

# %% [markdown] tags=["exercise", "hard"] slideshow={"slide_type": "slide"}
# **3. There is a fourth day** (hard). The policy ends with empty shelves, as if the bakery closed. The fields `leftover_value` and `leftover_limit` pay for stock at the leaves. Pay 20 for each of up to 10 rye loaves, and find the rye that the four leaves keep, as the list `kept`. One leaf turns the offer down: why?

# %% tags=["solution", "hide-cell"]
# Today and both busy days fill the oven. After two busy days, a spare loaf could only come from a lost sale.
valued = bakery.replace(leftover_value=[20, 0], leftover_limit=10)
kept = ls.solve(valued, gap=0).plan.stock[0, bakery.tree.leaves].round().tolist()

# %% tags=["check"]
assert kept == [10, 10, 10, 0]
