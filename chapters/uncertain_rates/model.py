# %% [markdown] slideshow={"slide_type": "slide"}
# # Uncertain production rates
#
# > Patrizia Beraldi, Gianpaolo Ghiani, Emanuela Guerriero and Antonio Grieco (2006). *Scenario-based planning for lot-sizing and scheduling with uncertain processing times.* International Journal of Production Economics 101(1), 140–149.
# > See the [bibliography](../../book/bibliography.md).
#
# A weaving mill has dozens of identical looms and a book of firm orders. What it does not know is how much a loom will weave next week, since that depends on the people who tend it. Moving a loom to another cloth takes little time and skilled, expensive work. So the question is how many looms to put on each cloth, week by week,
# so that no order is late whatever happens, with as few changeovers as possible.
#
# Unlike [Brandimarte's bakery](../uncertain_demand/model.ipynb), the mill may not lose a sale. A heuristic that fixes one period at a time can therefore walk into a dead end. The paper's contribution is a guard against that, a theorem that the guard always works, and four heuristics that are said to come within 3% of the optimum.
# We find that the theorem is false as stated, and give the condition under which it holds. The best of the heuristics is usually within 1% of the optimum where we can prove one, but not always within 3%.
#
# This page states the model. The [second](fix_and_relax.ipynb) builds the heuristics and examines the theorem, and the [third](experiments.ipynb) repeats the experiments.

# %% [markdown] slideshow={"slide_type": "slide"}
# ## A small mill
#
# Six looms weave denim, linen and twill for three weeks. At the end, 52, 30 and 34 rolls are due. In a good week a loom weaves 10, 6 or 8 rolls, and in a bad week two fewer. The first week is good, and each later one is bad with a chance of 1 in 4. The planner sees a week's rates before assigning the looms.
# Four looms start on denim, and one on each of the others. The changeover costs are from the row's cloth to the column's.

# %%
import pandas as pd

import lsmodels as ls
from lsmodels.problems import uncertain_rates
from lsmodels.solver import Budget

mill = ls.example("uncertain-rates")
mill.tables()["changeover_cost"].astype(int)

# %% tags=["hide-input"] mystnb={"code_prompt_hide": "Hide the code", "code_prompt_show": "Show the code of the figure", "image": {"alt": "The optimal policy on a tree of seven nodes. Each node is a bar that shows how many of the six looms weave each cloth. Only the scenario with two bad weeks changes a loom after the first week."}}
best = ls.solve(mill, gap=0)
assert best.cost == 7 + 3 / 16
best.plan.plot()

# %% [markdown]
# Each upper branch is a good week, and the nodes are numbered from 0, period by period and from the top. The policy moves one loom from denim to linen and one to twill straight away, for 4 + 3, and then has two looms on each cloth. That is enough unless both later weeks are bad. Then linen would end at 12 + 8 + 8 = 28, so a loom moves from twill to linen in the last week. It costs 3, with a chance of 1 in 16.

# %%
moves = best.plan.tables()["changeovers"].astype({"machines": int}).set_index("node")
moves.rename(columns={"from_item": "from", "to_item": "to", "machines": "looms"})

# %% [markdown] slideshow={"slide_type": "slide"}
# ## The model
#
# Because the machines are identical, the model need not know *which* loom does what. It counts them. So $m$, which elsewhere names a machine, is here a number of machines, and $z$ counts changeovers where the [sequence-dependent models](../sequence_dependent/models.ipynb) have a binary.
#
# | Here | In the paper | In the code | Meaning |
# |---|---|---|---|
# | $K$, $K_i$ | $M$, $M_i$ | `machines`, `initial_machines` | the number of machines, and those that start on item $i$ |
# | $v_{in}$ | $a_{in}$ | `rate` | what one machine makes in node $n$ |
# | $d_{it}$ | $d_{it}$ | `demand` | demand, which is the same in every scenario |
# | $q_{ij}$ | $c_{ijn}$ | `changeover_cost` | the cost of moving one machine from $i$ to $j$ |
# | $\pi_n$, $\mathrm{pa}(n)$, $t_n$ | $p_n$, $b(n)$, $t_n$ | `probability`, `parent`, `period` | the tree |
# | $m_{in}$ | $x_{in}$ | `machines` | the machines on item $i$ |
# | $z_{ijn}$ | $y_{ijn}$ | `changed` | the machines that move from $i$ to $j$ |
#
# With $n' \preceq n$ for the nodes on the path to $n$, and $m_{i,\mathrm{pa}(n)} = K_i$ at the root:
#
# \begin{align*}
# \min\quad & \sum_n \pi_n \sum_{i \ne j} q_{ij}\, z_{ijn} \tag{6} \\
# & m_{i,\mathrm{pa}(n)} + \sum_{j \ne i} z_{jin} - \sum_{j \ne i} z_{ijn} = m_{in} && \text{for all } i, n \tag{7} \\
# & \sum_{n' \preceq n} v_{in'}\, m_{in'} \ge \sum_{t \le t_n} d_{it} && \text{for all } i, n \tag{8} \\
# & m_{in} \ge 0 \text{ and whole}, \qquad z_{ijn} \ge 0. \tag{9, 10}
# \end{align*}
#
# The objective (6) is the expected cost of changeovers; stock is free. Row (7) follows the machines from a node's parent to the node. Row (8) says that along every path, output so far covers demand so far. The numbers are the paper's; its deterministic model (1)-(5) is the same with periods for nodes.

# %%
ls.source(uncertain_rates.tree_model)

# %% [markdown]
# Two things follow from (7) being a flow. Once $m$ is whole, the cheapest $z$ is whole too, so only $m$ is declared integer. And nothing stops a machine from changing twice in a node, so a changeover that is dearer than a detour over a third item is never used. The code leaves those out, unless asked for `every_pair`.
#
# What makes the model hard is (8). A loom weaves one cloth for a whole week, so each order must be made up from whole loom-weeks of different sizes, as in a knapsack problem. The relaxation may use a fifth of a loom, and pays a fifth of a changeover for it.

# %%
relaxed = uncertain_rates.tree_model(mill).lp_bound()
assert relaxed < 0.8 * best.cost
print(f"LP bound {relaxed:.2f}, optimum {best.cost:.2f}")

# %% [markdown] slideshow={"slide_type": "slide"}
# ## Why not one plan?
#
# The simpler course is to replace the rates by their means, or by their worst values, and to follow the resulting plan whatever happens. The second is [robust planning](../robust_scheduling/counterpart.ipynb) at its most careful, with every rate bad at once.

# %%
tree, table = mill.tree, {}
estimates = {
    "mean rates": tree.expected(mill.rate),
    "worst rates": uncertain_rates.worst_rates(mill),
}
for name, rate in estimates.items():
    model = uncertain_rates.deterministic(mill, rate).model
    found = model.solve(Budget(gap=0))
    machines = found[model["machines"]][:, tree.period]
    output = tree.so_far(mill.rate * machines)[:, tree.leaves]
    late = (output < mill.demand[:, [-1]] - 1e-6).any(axis=0)
    table[name] = {"cost": found.objective, "may be late": late.any()}
table["the tree"] = {"cost": best.cost, "may be late": False}
assert table["mean rates"]["may be late"]
assert table["worst rates"]["cost"] > 1.3 * best.cost
pd.DataFrame(table).T

# %% [markdown]
# The plan for the mean is cheap and can be late. The plan for the worst case is safe, and pays in every scenario what the policy pays in one of sixteen. The policy is as safe as the second and almost as cheap as the first, because it waits to see.

# %% [markdown] slideshow={"slide_type": "slide"}
# ## Exercises

# %% [markdown] tags=["exercise", "easy"] slideshow={"slide_type": "slide"}
# **1. The bad scenario** (easy). Follow the lowest branch of the figure, and work out the rolls of denim, linen and twill at the end, as the list `rolls`.

# %% tags=["solution", "hide-cell"]
# Two looms each in weeks 1 and 2. In week 3 linen has three, and twill one.
rolls = [2 * (10 + 8 + 8), 2 * (6 + 4) + 3 * 4, 2 * (8 + 6) + 6]

# %% tags=["check"]
assert rolls == best.plan.supply[:, -1].tolist()

# %% [markdown] tags=["exercise", "medium"] slideshow={"slide_type": "slide"}
# **2. A promise of 90%** (medium). The scenario with two bad weeks has a chance of 1 in 16. Drop its demand rows with `set_right_side`, and find the optimal cost, `relaxed_cost`, of serving only the other three.

# %% tags=["solution", "hide-cell"]
# The rows "demand" have the shape [item, node], and the last node is that scenario's leaf.
model = uncertain_rates.tree_model(mill).model
owed = mill.demand.cumsum(axis=1)[:, tree.period]
owed[:, -1] = 0
model.set_right_side(model.rows["demand"], owed)
relaxed_cost = model.solve(Budget(gap=0)).objective
print(round(relaxed_cost, 2))

# %% tags=["check"]
assert abs(relaxed_cost - 7) < 1e-6

# %% [markdown] tags=["exercise", "hard"] slideshow={"slide_type": "slide"}
# **3. A perfect forecast** (hard). Suppose that the mill learnt all three weeks' rates today. Solve each scenario alone, in the order of `tree.leaves`. Keep the four optima as `costs`, and their expectation as `clairvoyant`. What is the most that a forecast could be worth?

# %% tags=["solution", "hide-cell"]
paths = [tree.path(leaf) for leaf in tree.leaves]
costs = [ls.solve(mill.along(mill.rate[:, path]), gap=0).cost for path in paths]
clairvoyant = tree.probability[tree.leaves] @ costs
print(costs, f"so at most {best.cost - clairvoyant:.2f}")

# %% tags=["check"]
assert abs(costs[-1] - table["worst rates"]["cost"]) < 1e-6
assert abs(clairvoyant - best.cost) < 1e-6
