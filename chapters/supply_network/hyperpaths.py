# %% [markdown] slideshow={"slide_type": "slide"}
# # A whole supply chain, one objective at a time
#
# > Eric Prescott-Gagnon, Vincent Raymond and Marc Brisson (2015). *Large-scale supply chain production planning at JDA Software.*
# > See the [bibliography](../../book/bibliography.md).
#
# A vendor of planning software cannot write a new model for each customer. It needs one that fits cars and yoghurt alike, and whose users need not price a lost sale against an hour of overtime. The paper's answer has three nouns, *buffer*, *operation* and *resource*, and a ranked list of objectives in place of a cost.
#
# It asks whether [column generation](../foundations/decomposition.ipynb) would let that model grow, and reports no result. **The networks here are generated, and the comparison is ours.** The plain linear program wins at every size that either method can finish.

# %% [markdown] slideshow={"slide_type": "slide"}
# ## A bicycle maker
#
# A buffer is one product at one place. An operation takes from some buffers and gives to others, with a *lead time* between the two; buying, building and shipping are all operations. A resource is a machine or a crew whose time they share. There are no setups, so unlike the [several levels](../dantzig_wolfe/copies.ipynb) of Lu and Degraeve this is a linear program, unless an operation has a batch size. Ours builds a bike from a frame and two wheels, on a line or, as an alternative, by hand. The shop's demand peaks at 50 in period 4, and the line makes 20. The figure adds up the best plan's flows over the horizon, with buffers in boxes and operations in italics.

# %% tags=["hide-input"] mystnb={"code_prompt_hide": "Hide the code", "code_prompt_show": "Show the code of the figure", "image": {"alt": "The network. Welding and buying feed the buffers of frames and wheels. Both feed building on the line and by hand, which fill the buffer of bikes; shipping takes them to the shop. Each arrow carries its total over the horizon."}}
import numpy as np
import pandas as pd

import lsmodels as ls
from lsmodels import plots, studies
from lsmodels.problems import supply_network

net = ls.example("supply-network")
best = ls.solve(net, solver="highs")
best.plan.plot()

# %% [markdown] slideshow={"slide_type": "slide"}
# ## The flow model
#
# We keep the paper's letters, so in this chapter $b$ is a buffer, $o$ an operation and $r$ a resource, $q$ is a delivery and $l$ a lead time. Let $s_{bt}$ be a buffer's closing stock, $x_{ot}$ the amount of an operation, and $q_{but}$ the demand of period $u$ that is met in $t$. One unit of $o$ takes $a^-_{ob}$ from $b$, $l^-_{ob}$ periods before, and gives it $a^+_{ob}$, $l^+_{ob}$ periods after. It also takes the time $a_{or}$ of a resource.
#
# \begin{align*}
# & \textstyle s_{b,t-1} + \sum_o a^+_{ob}\, x_{o,\,t - l^+_{ob}} = s_{bt} + \sum_o a^-_{ob}\, x_{o,\,t + l^-_{ob}} + \sum_u q_{but} \tag{1} \\
# & \textstyle\sum_o a_{or}\, x_{ot} \le C_{rt} + e_{rt}, \qquad e_{rt} \le \bar e_r \tag{2} \\
# & \textstyle\sum_t q_{but} \le d_{bu} \tag{3} \\
# & s_{bt} + v_{kt} \ge \underline s_k \quad \text{for each safety level } k \text{ of } b \tag{4}
# \end{align*}
#
# Row (1) balances a buffer: the last stock and what operations give equal the new stock, what they take, and what is delivered. In (2) a flexible resource may be overloaded by $e$. By (3) demand may stay unmet, so there is always a plan. In (4), $v$ is the shortfall on a safety level; with several levels a deep shortfall counts several times. An operation with a batch size is also a whole multiple of it.

# %%
ls.source(supply_network.flow_model)

# %% [markdown] slideshow={"slide_type": "slide"}
# ## Objectives in order
#
# Each objective counts infinitely more than the next. So we minimise the first, add a row that holds it there, and go on; this is called *lexicographic* optimisation. There are six: demand that stays `unmet`, units times periods `late`, the shortfall on `safety` levels, the `overload` of resources, the use of `alternative` operations, and `stock`.

# %%
ls.source(supply_network.in_order)

# %%
rankings = {
    "service first": "unmet, late, safety, overload, alternative, stock",
    "calm shop floor": "unmet, overload, alternative, late, safety, stock",
    "lean": "unmet, stock, late, overload, alternative, safety",
    "never late": "late, overload, alternative, unmet, safety, stock",
}
values = {
    name: ls.solve(net.replace(objectives=order)).plan.objectives
    for name, order in rankings.items()
}
pd.DataFrame(values).T.round().astype(int)

# %% [markdown]
# The ranking is a blunt tool, and it does exactly what it is told. The last one is never late because it turns customers away. `ls.solve` gives the first objective as the plan's cost, and says `optimal` only when all have been minimised.

# %% [markdown] slideshow={"slide_type": "slide"}
# ## Hyperpaths
#
# Draw a node for each buffer and period. Stock is an arc to the next period. An operation with two inputs is a *hyperarc*, which has two tails. To deliver one bike, walk back from the delivery and choose an arc into every node that you need. The result is a tree, the paper's *hyperpath*.
#
# Any flow is a sum of such trees, each of which obeys (1) by itself. So a master can mix hyperpaths under (2) to (4) alone. At its duals every arc has a cost $\bar c$. The cheapest way to have a unit at node $n$ costs $P_n$: take the best arc into it, pay for the arc and for its inputs from the nodes $n'$, and divide by what it yields.
#
# \begin{align*}
# & P_n = \min_{\text{arcs } o \text{ into } n}\ \Big(\bar c_o + \sum_{n'} a^-_{on'}\, P_{n'}\Big) \Big/ a^+_{on} \tag{5}
# \end{align*}
#
# One sweep through the nodes prices every demand at once.

# %%
ls.source(supply_network.Hypergraph.cheapest)

# %% [markdown]
# Suppose that stock costs 1, and 2 in the shop, that the opening stock is spoken for, and that the line is dear from period 3 on. Here is the hyperpath for the shop's demand of period 5:

# %% tags=["hide-input"] mystnb={"code_prompt_hide": "Hide the code", "code_prompt_show": "Show the code of the figure", "image": {"alt": "Buffers against periods. A frame is welded and two wheels are bought in period 1. They arrive in period 2 and become a bike, which waits, and reaches the shop in period 5."}}
model = supply_network.flow_model(net).model
cost = np.zeros(model["served"].columns.max() + 1)
cost[model["opening"].columns], cost[model["stock"].columns] = 99, [[1], [1], [1], [2]]
cost[model["run"].columns[2, 2:]], cost[model["run"].columns[3]] = 9, 20
cost[model.program().upper[: len(cost)] == 0] = np.inf
balance = model.program().matrix[: net.demand.size, : len(cost)]
graph = supply_network.Hypergraph(balance)
path = graph.paths(model["served"].columns[[4]], graph.cheapest(cost)[1]).toarray()[0]
assert np.allclose(balance @ path, 0)
assert path[model["run"].columns].sum(axis=1).tolist() == [1, 2, 1, 0, 1]

picture, axes = plots.figure(height=2.8)
row, period = np.divmod(np.arange(net.demand.size), 6)
at = np.column_stack([period + 1, row])
axes.plot(*at.T, "o", color="#cccccc")
for arc in np.flatnonzero(path):
    tails, head = graph.takes[[arc]].indices, graph.head[arc]
    starts = at[tails] if len(tails) else [at[head] - [1, 0]]
    for start in starts:
        end = at[head] if head >= 0 else start + np.array([0, 0.7])
        bend = "arc3,rad=0.5" if end[1] - start[1] == 2 else "arc3"
        axes.annotate(
            "",
            end,
            start,
            arrowprops={
                "arrowstyle": "-|>",
                "color": plots.COLOURS[0],
                "linewidth": 1.5 * path[arc],
                "connectionstyle": bend,
            },
        )
for operation, when in np.argwhere(path[model["run"].columns]):
    x, y = at[graph.head[model["run"].columns[operation, when]]]
    axes.text(
        x - 0.55,
        y + (0.3 if operation == 2 else -0.15),
        net.labels.label("operation", operation),
        fontsize=9,
    )
axes.text(5.08, 3.6, "deliver", fontsize=9)
axes.set_yticks(range(4), net.labels.names("buffer"))
axes.set(xlabel="period", ylim=(3.9, -0.5))
picture

# %% [markdown]
# Recursion (5) has its limits, and the method `hyperpaths` refuses what lies beyond them:
#
# - **Several outputs.** An operation that also gives a by-product has no cost for one unit of either.
# - **Cycles with no lead time.** No node of the cycle can be priced first. A cycle that takes time is harmless.
# - **Batches.** A mixture of trees does not keep to them.

# %% [markdown] slideshow={"slide_type": "slide"}
# ## Which is faster?
#
# Generated networks have four tiers, in which each buffer is made from two of the tier before, and resources with about the time that mean demand needs. On small ones both methods must agree in any order of the six objectives. Three run live:

# %% tags=["nbval-ignore-output"]
live = studies.run("supply_network", "quick")["orders"]
assert (live[["apart", "harm"]] < 1e-6).all(axis=None)
print(f"{len(live)} networks: the methods differ by at most {live.apart.max():.0e} of the demand")

# %% [markdown]
# For size we take 26 periods and unmet demand alone, and give each method a minute of HiGHS on one thread.

# %% tags=["hide-input"] mystnb={"code_prompt_hide": "Hide the code", "code_prompt_show": "Show the code of the figure", "image": {"alt": "Seconds and peak memory against the number of variables, on logarithmic axes. Building stays far below solving. Hyperpaths reach the time limit at a much smaller size than the flow model does."}}
stored = studies.stored("supply_network")
rows = stored["growth"].set_index("build variables")
picture, (left, right) = plots.figure(2, height=3.2)
for (name, label), colour in zip(
    {"flows": "flow model", "hyperpaths": "hyperpaths", "build": "building alone"}.items(),
    plots.COLOURS,
    strict=False,
):
    done = rows.get(f"{name} status", pd.Series("optimal", rows.index)) == "optimal"
    for axes, what in ((left, "seconds"), (right, "megabytes")):
        axes.loglog(rows[f"{name} {what}"], "o-", color=colour, markerfacecolor="white")
        axes.loglog(rows[f"{name} {what}"][done], "o", color=colour, label=label)
left.set(xlabel="variables of the flow model", ylabel="seconds; hollow if unfinished")
right.set(xlabel="variables of the flow model", ylabel="peak memory (MB)")
plots.legend(left)
picture

# %% [markdown]
# The flow model wins. Where both finish, hyperpaths take five to eight times as long, and they run out of time at a quarter of the size. The trouble is the master. Shared resources make many paths almost equally good, so on those networks it ends with more columns than the flow model has variables, and denser ones.
#
# From 60,000 variables on, neither finishes in a minute, and the times there are only floors. Hyperpaths then have two small merits: they need somewhat less memory, and they always hold a plan, if only one that serves little. Building is no obstacle: a million variables take a second and 300 MB, of which 90 are Python's own. We have not solved a network of that size.

# %% [markdown] slideshow={"slide_type": "slide"}
# ## What held
#
# What the abstract states are two properties of its models, and both hold. The question that it leaves open gets a no from our plain column generation.

# %% tags=["remove-cell"]
# The figures in the text above.
ours = [claim["ours"] for claim in studies.claims("supply_network")]
assert "15,302, hyperpaths 3,936; hyperpaths take 4.8 to 8.0" in ours[2]
assert ours[3] == "1,046,364 variables in 0.9 s and 302 MB"
assert (rows["hyperpaths paths"] > rows.index).iloc[:2].all()

# %%
print(stored.provenance)
studies.claims_table("supply_network")

# %% [markdown] slideshow={"slide_type": "slide"}
# ## Where we depart from the paper
#
# **Errata.**

# %% [markdown] tags=["errata"]
# - The paper's balance (2) shifts what an operation produces by the consumption lead time $l^-_{ob}$, and what it consumes by the production lead time $l^+_{ob}$. By their definitions the two must change places.
# - The paper's demand row (4) is stated for every buffer and period, although it has the index of neither. It holds for every demand $d$.

# %% [markdown]
# **Reconstructed or assumed.**
#
# - It names its objectives and gives no formula. Ours count units, or units times periods; "just in time" is the least stock. Rows (4), the overload and the batches are our reading of its text.
# - A demand belongs to one buffer, and an alternative resource is a second operation with a flag. The paper's wider forms can be stated by adding operations.
# - Our column generation is the plain one: a column for every improving demand in each round, none dropped, and no stabilisation. The authors' may be much better.

# %% [markdown] slideshow={"slide_type": "slide"}
# ## Exercises

# %% [markdown] tags=["exercise", "easy"] slideshow={"slide_type": "slide"}
# **1. Price a bike** (easy). A frame is worth 7 and a wheel 2. Building costs 9 on the line and 5 by hand. By (5), what is the `price` of a bike?

# %% tags=["solution", "hide-cell"]
price = min(9, 5) + 7 + 2 * 2

# %% tags=["check"]
arcs = np.array([[1, 0, -1, -1, 0], [0, 1, -2, -2, 0], [0, 0, 1, 1, -1]])
assert supply_network.Hypergraph(type(balance)(arcs)).cheapest(np.array([7, 2, 9, 5, 0]))[
    0
].tolist() == [price]

# %% [markdown] tags=["exercise", "medium"] slideshow={"slide_type": "slide"}
# **2. Full lorries** (medium). Let `ship` run only in batches of 25. Which objective is the first to get worse? Set `harmed` to its name.

# %% tags=["solution", "hide-cell"]
lorries = ls.solve(net.replace(batch=[0, 0, 0, 0, 25])).plan.objectives
harmed = next(name for name, value in best.plan.objectives.items() if lorries[name] > value + 1e-3)

# %% tags=["check"]
assert harmed == "late"

# %% [markdown] tags=["exercise", "hard"] slideshow={"slide_type": "slide"}
# **3. What the ranking hides** (hard). Serve as well as the best plan does, in `unmet` and `late`. What is the least `effort`, counted as overload plus work by hand? What does the best plan buy with the rest?

# %% tags=["solution", "hide-cell"]
flows = supply_network.flow_model(net)
goal = flows.objectives
flows.model.add(goal["unmet"] <= 0)
flows.model.add(goal["late"] <= best.plan.objectives["late"] + 1e-6)
flows.model.add_cost(goal["overload"] + goal["alternative"])
# The rest builds safety stock, which outranks any amount of effort.
effort = flows.model.solve().objective

# %% tags=["check"]
assert np.allclose(
    [effort, best.plan.objectives["overload"] + best.plan.objectives["alternative"]], [30, 40]
)
