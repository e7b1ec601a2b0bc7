# %% [markdown] slideshow={"slide_type": "slide"}
# # A machine with a queue
#
# > Yongha Kang, Erinc Albey and Reha Uzsoy (2015). *A column generation approach for multiple product dynamic lot-sizing with congestion.*
# > See the [bibliography](../../book/bibliography.md).
#
# In a machine shop a setup costs hardly any money. It costs time, and in the classical model time is free until the last minute is used. But lots do not arrive on the minute. They queue, and the queue grows without limit as the machine fills. Small lots fill it with setups, and large lots make everything behind them wait.
#
# The paper sizes lots by that trade-off alone, and solves the non-linear model by column generation. It does not define its baseline, and much else here is **our reconstruction** too. We find a gain like the one that it reports if the baseline is rounded to the nearest lot. Rounded with more care, the baseline wins.

# %% [markdown] slideshow={"slide_type": "slide"}
# ## The clearing function
#
# Item $i$ makes $Y_i$ lots of size $Q_i$ in a period of length $C$. One lot takes the share $u_i = (\tau_i + a_i Q_i) / C$ of it, and the machine is busy for the share $\rho = \sum_j Y_j u_j$. Units that have been released to the shop and are not yet finished are *work in process*.
#
# Two results of queueing theory say how much of it there is. If lots arrive at random, their mean wait in periods is $\sum_j Y_j u_j^2 / (2\,(1 - \rho))$, by the formula of Pollaczek and Khinchine: it grows with long lots, and without limit as $\rho$ nears 1. And by Little's law, the mean work in process $\bar W_i$ is the output times the time that a unit spends, being made and waiting. Solved for the output, that is the **clearing function**:
#
# \begin{align*}
# & Q_i\, Y_i = \frac{\bar W_i}{u_i + \dfrac{\sum_j Y_j\, u_j^2}{2\,(1 - \rho)}} \tag{1}
# \end{align*}
#
# Take one item with a setup of 2, a unit time of 1 and a period of 100. Four lots of 18 take 0.2 each, so $\rho = 0.8$ and the wait is $0.16 / 0.4 = 0.4$. To make those 72 units, $72 \times 0.6 = 43.2$ must be in process.

# %%
import numpy as np
import pandas as pd

import lsmodels as ls
from lsmodels import plots, studies
from lsmodels.problems import congestion

one = ls.Congestion(
    demand=[[72]], capacity=100, setup_time=2, holding_cost=1, wip_cost=1, backlog_cost=4
)
assert np.isclose(congestion.needed_wip(one, 4, 18).item(), 43.2)
ls.source(congestion.needed_wip)

# %% tags=["hide-input"] mystnb={"code_prompt_hide": "Hide the code", "code_prompt_show": "Show the code of the figure", "image": {"alt": "Left, output against work in process for lots of 3, 9 and 36. Each curve flattens, small lots soonest and lowest, and simulated points lie on the curves. Right, the work in process that an output of 50, 65 or 80 needs, against the lot size: U-shaped curves whose lowest point moves right."}}
picture, (left, right) = plots.figure(2, height=3.2)
for size, colour in zip((3, 9, 36), plots.COLOURS, strict=False):
    lots = np.linspace(0, 0.995, 300)[None] * 100 / (2 + size)
    left.plot(
        congestion.needed_wip(one, lots, size)[0],
        size * lots[0],
        color=colour,
        label=f"lots of {size}",
    )
    for rate in lots[0, [120, 200, 250]]:
        plan = congestion.CongestionPlan(one, lots=rate, lot_size=size, release=0)
        simulated = congestion.simulate_queue(plan, 0).mean()
        assert np.isclose(simulated, congestion.needed_wip(one, rate, size).item(), rtol=0.03)
        left.plot(simulated, rate * size, "o", color=colour)
for output in (50, 65, 80):
    sizes = np.linspace(2.02 * output / (100 - output), 40, 300)[None]
    needed = congestion.needed_wip(one, output / sizes, sizes)[0]
    right.plot(sizes[0], needed, color="black")
    right.annotate(f"output {output}", (40, needed[-1] + 3), ha="right", fontsize=9)
left.set(xlabel="work in process (units)", ylabel="output (units a period)", xlim=(0, 130), ylim=0)
right.set(xlabel="lot size (units)", ylabel="work in process (units)", xlim=0, ylim=(0, 130))
plots.legend(left)
picture

# %% [markdown]
# The dots come from a simulation of the queue, lot by lot. On the right is a lot-size trade-off with no setup cost in it, and the best size rises with the load. [Random setup times](../random_setup_times/overtime.ipynb) give another reason not to plan a machine full, and the [economic lot schedule](../lot_scheduling/cycles.ipynb) is another model in which setup times limit how small the lots can be.

# %% [markdown] slideshow={"slide_type": "slide"}
# ## The model
#
# A lot of the other chapters is here $x = Q\,Y$. We keep the paper's $Y$, $Q$, the releases $R$ of material to the shop, and the closing work in process $W$, which costs $w_i$. Its $I$, $B$ and $D$ are our $s$, $b$ and $d$.
#
# \begin{align*}
# \min\quad & \textstyle\sum_{i,t} (h_i\, s_{it} + w_i\, W_{it} + g_i\, b_{it}) \\
# & W_{it} = W_{i,t-1} + R_{it} - Q_{it} Y_{it} \tag{2} \\
# & s_{it} - b_{it} = s_{i,t-1} - b_{i,t-1} + Q_{it} Y_{it} - d_{it} \tag{3} \\
# & \text{(1) as a limit, with } \bar W_{it} = (W_{i,t-1} + W_{it}) / 2 \tag{4} \\
# & \rho_t \le 1, \qquad Q_{it},\ Y_{it} \text{ whole} \tag{5}
# \end{align*}
#
# Rows (2) and (3) follow the units before and after the machine, and (4) lets output be only what the queue supports. Row (5) is the classical capacity. The products $Q\,Y$ make the problem non-convex, so **no method here proves a bound**. Once the lots are fixed, however, the releases are a linear program. Every plan below gets its releases from it, and its cost from the true function (1).

# %%
ls.source(congestion.with_least_wip)

# %% [markdown] slideshow={"slide_type": "slide"}
# ## What the classical plan suffers
#
# Shafts and gears share a machine, and period 3 has a peak. The classical model sees room for it and makes each demand in its own period, at no cost at all.

# %% tags=["hide-input"] mystnb={"code_prompt_hide": "Hide the code", "code_prompt_show": "Show the code of the figure", "image": {"alt": "Machine time and work in process over four periods. The classical plan follows the peak in period 3, and its work in process soars. The plan that heeds the queue keeps a more even load and far less work in process."}}
plant = ls.example("congestion")
blind, best = ls.solve(plant, "ignore-queueing", "highs"), ls.solve(plant, solver="highs")
assert blind.details["estimate"] == 0
assert blind.cost > 3 * best.cost
picture, (left, right) = plots.figure(2, height=2.8)
for name, result, marker in [("classical", blind, "s--"), ("heeding the queue", best, "o-")]:
    plan = result.plan
    left.plot(range(1, 5), plan.load, marker, label=f"{name}: cost {result.cost:.0f}")
    right.plot(
        range(1, 5), congestion.needed_wip(plant, plan.lots, plan.lot_size).sum(axis=0), marker
    )
left.set(xlabel="period", ylabel="machine time, of 100", xticks=range(1, 5), ylim=(0, 100))
right.set(xlabel="period", ylabel="work in process (units)", xticks=range(1, 5), ylim=0)
plots.legend(left)
picture

# %% [markdown] slideshow={"slide_type": "slide"}
# ## Relax and round
#
# The paper's baseline, "RIM", is never defined. We read it as the relaxed model: allow fractional lots, find a local optimum, and round. How one rounds matters more than anything else in this chapter. Taking 2.4 lots to 2 loses a sixth of the output, which is then backlog in every later period. The option `keep_output` rounds the number of lots, and resizes them to make up for it.

# %% tags=["nbval-ignore-output"]
lots, size, relaxed = congestion.relaxation(plant)
ways = {
    "fractional": (lots, size),
    "to the nearest": congestion.rounded(plant, lots, size),
    "output kept": congestion.rounded(plant, lots, size, keep_output=True),
}
assert abs(np.prod(ways["output kept"], axis=0).sum() - (lots * size).sum()) < 4
pd.DataFrame(
    {
        name: [f"{n:.2g} x {q:.3g}" for n, q in zip(y[0], z[0], strict=True)]
        for name, (y, z) in ways.items()
    },
    range(1, 5),
).T.rename_axis(columns="shafts in period")

# %% [markdown] slideshow={"slide_type": "slide"}
# ## Column generation
#
# A column is one item's schedule $k$, with its cost $c_{ik}$ and its use $\rho_{ikt}$ of the machine. The [master](../foundations/decomposition.ipynb) mixes them with weights $\theta$, so that the machine suffices and each item has one schedule in all:
#
# \begin{align*}
# & \textstyle\min \sum_{i,k} c_{ik}\, \theta_{ik}, \qquad \sum_{i,k} \rho_{ikt}\, \theta_{ik} \le 1, \qquad \sum_k \theta_{ik} = 1 \tag{6}
# \end{align*}
#
# Pricing solves the relaxed model for one item, and charges the duals for machine time. But (6) hides a difficulty. An item's cost depends on the others' lots, through the queue, and a machine that is never full has duals of 0. So we cost each column against the others' average traffic so far, and cost all again in each round. At the end the columns are rounded, and the integer master picks one for each item.

# %%
ls.source(congestion.columns.column_generation)

# %% [markdown]
# Our default avoids the rounding altogether. It is *simulated annealing* on whole lots and sizes: it tries small random changes, keeps those that help, and less and less often one that does not. All methods now run live, on three periods. *No queue* is the classical model, on the whole machine or on 85% of it, and *rounded* is the relaxed model.

# %% tags=["nbval-ignore-output"]
live = studies.run("congestion", "quick")["design"]
names = [
    "no queue",
    "no queue, 85%",
    "rounded",
    "columns",
    "rounded, output kept",
    "columns, output kept",
]
assert (live[names].min(axis=1) > 0.99 * live.annealing).all()
live[[*names, "annealing"]].round().astype(int).set_axis(["cost"])

# %% [markdown] slideshow={"slide_type": "slide"}
# ## The 80 plants
#
# Four items have setups of 20 to 80, over ten periods. Total demand is 200 or 300 a period, which fills 42% or 62% of the machine before any setup. It is spread evenly or not, and varies by 10% or 50%.

# %% tags=["hide-input"] mystnb={"code_prompt_hide": "Hide the code", "code_prompt_show": "Show the code of the figure", "image": {"alt": "For six methods, the cost of each of the 80 plans over that of annealing, on a logarithmic scale. Plans rounded to the nearest cost several times as much. The relaxed model with its output kept is closest, and the classical plan has a long tail of disasters."}}
stored = studies.stored("congestion")
rows = stored["design"]
ratios = rows[names].div(rows.annealing, axis=0)
picture, axes = plots.figure(height=3.4)
assert list(ratios.median().round(2)[[names[0], names[4]]]) == [1.25, 1.05]
assert list(ratios.median().round()[["rounded", "columns"]]) == [4, 3]
assert ratios["no queue"][(rows["mean"] == 300) & (rows.variation == 0.5)].median() > 10
assert (rows[names[4]] < rows[names[5]]).sum() == 78
gain = 1 - rows["columns"] / rows.rounded
assert (round(gain.max(), 2), (gain < -0.25).sum()) == (0.85, 17)
spread = np.linspace(-0.25, 0.25, len(rows))
for height, name in enumerate(names):
    axes.semilogx(ratios[name], height + spread, ".", color=plots.COLOURS[0], alpha=0.6)
    axes.plot([ratios[name].median()] * 2, [height - 0.35, height + 0.35], color="black")
axes.set_yticks(range(len(names)), names)
axes.set_xticks([1, 2, 5, 10, 20], [1, 2, 5, 10, 20])
axes.set(xlabel="cost over that of annealing, with the median", ylim=(5.6, -0.6))
picture

# %% [markdown]
# Against rounding to the nearest, column generation gains up to 85% and is far worse on 17 plants, much as the paper reports. But both are then three or four times as dear as they need be. The columns probably win by having several roundings to choose from. Once rounding keeps the output, the plain relaxed model is within 5% of annealing at the median, and beats the columns on 78 of 80 plants.
#
# Ignoring the queue costs a quarter more at the median. On the busy plants with variable demand it costs over ten times as much, since the plan then fills the machine to the brim. Keeping 15% idle removes those disasters.

# %% [markdown] slideshow={"slide_type": "slide"}
# ## What held
#
# The paper's one figure, a gain of up to 55%, is judged twice, once for each reading of its baseline. It keeps its direction under the first and fails under the second, and the abstract does not say which is the authors'.

# %%
print(stored.provenance)
studies.claims_table("congestion")

# %% [markdown] slideshow={"slide_type": "slide"}
# ## Where we depart from the paper
#
# **Errata.**

# %% [markdown] tags=["errata"]
# - The master's capacity row, the paper's (9), is stated for each product alone, so that nothing makes the products share the machine. It must sum over the products, and has one dual for each period.
# - In the second line of the paper's (1), the last sum runs over the other products $j$, but in our copy its terms have the index $i$. They are $Y_{jt}\,(s'_j + p'_j Q_{jt})$.
# - Section 4 gives the four products "setup costs" of 20 to 80. The model has no setup cost, so these can only be setup times.

# %% [markdown]
# **Reconstructed or assumed.**
#
# - It states the clearing row, our (4), as an equality. Work in process that an earlier peak left behind would then force output, so we take it as a limit. No method loads the machine beyond 99%.
# - Our copy of its Table 2 shows one of two demand means. The other is ours, as are the period of 1,440, the unit time of 3, and the costs of 1 for stock, 1 for work in process and 4 for backlog.
# - It does not say what pricing assumes of the other items, when it stops, or how fractional columns become a plan. We run eight rounds, and take the best of five integer masters.
# - Function (1) is that of a queue in its steady state, and the simulation confirms only that. A real queue needs many lots to get there, and a period here has few.

# %% [markdown] slideshow={"slide_type": "slide"}
# ## Exercises

# %% [markdown] tags=["exercise", "easy"] slideshow={"slide_type": "slide"}
# **1. Smaller lots** (easy). Make the 72 units of the first example in nine lots of 8. What `wip` does that need?

# %% tags=["solution", "hide-cell"]
# A lot takes 0.1, so the machine is 90% busy, and the wait is 0.09 / 0.2.
wip = 72 * (0.1 + 0.45)

# %% tags=["check"]
assert np.isclose(wip, congestion.needed_wip(one, 9, 8).item())

# %% [markdown] tags=["exercise", "medium"] slideshow={"slide_type": "slide"}
# **2. A quicker setup** (medium). Halve that item's setup time. With the best fractional lot size for 72 units before and after, by what `factor` does the work in process change?

# %% tags=["solution", "hide-cell"]
sizes = np.linspace(6, 40, 2000)[None], np.linspace(3, 20, 2000)[None]
before, after = (
    congestion.needed_wip(one.replace(setup_time=time), 72 / size, size).min()
    for time, size in zip((2, 1), sizes, strict=True)
)
factor = after / before

# %% tags=["check"]
# Halving the setup and the lot leaves the load alone, and halves every time.
assert abs(factor - 0.5) < 0.01

# %% [markdown] tags=["exercise", "hard"] slideshow={"slide_type": "slide"}
# **3. The planner's rule of thumb** (hard). Planners keep the classical model and cap its utilisation. Run `ignore-queueing` with a `utilisation` of 0.6, 0.65, …, 0.95, and keep each cap's cost in the dictionary `costs`. Which `cap` serves the shafts and gears best, and how far is it still from annealing?

# %% tags=["solution", "hide-cell"]
costs = {
    share / 100: ls.solve(plant, "ignore-queueing", "highs", utilisation=share / 100).cost
    for share in range(60, 100, 5)
}
cap = min(costs, key=costs.get)

# %% tags=["check"]
# One lot a period is too large, whatever the cap.
assert 0.6 < cap < 0.85
assert 1.3 * best.cost < costs[cap] < blind.cost
