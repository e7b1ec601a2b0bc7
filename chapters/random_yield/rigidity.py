# %% [markdown] slideshow={"slide_type": "slide"}
# # A machine that goes out of control
#
# > Stefan Helber, Karl Inderfurth, Florian Sahling and Katja Schimmelpfeng (2015). *Further approaches and preliminary results on flexible vs. robust lot scheduling subject to random interrupted yield and non-rigid dynamic demand.*
# > See the [bibliography](../../book/bibliography.md).
#
# A grinder makes lenses and prisms one at a time. With any unit it may slip out of adjustment, and all that follow in that lot are scrap. Nobody notices until the lot is inspected. Demand is known, so the only surprise is the yield. Should the planner wait for each inspection before sizing the next lot, or can the shop be given a fixed plan?
#
# The paper is one paragraph. It names three approaches and asks what a rigid plan costs, with no model and no result. **Everything below is ours.** We find that a rigid plan costs 15% more when three units in a hundred upset the machine, and 30% more when fifteen do.

# %% [markdown] slideshow={"slide_type": "slide"}
# ## Interrupted yield
#
# Let the process survive each unit with probability $\rho$. A lot of $x$ then yields at least $k$ good units with probability $\rho^k$, for $k \le x$. So
#
# \begin{align*}
# & \mathrm{E}[\text{yield}] = \rho + \rho^2 + \dots + \rho^x \ <\ \rho / (1 - \rho) \tag{1}
# \end{align*}
#
# However long the lot, it cannot pass that ceiling. A larger lot is also no cure for the worst case, since its first unit fails as often as any other lot's. Safety comes from *more* lots. For lenses $\rho$ is 0.9, so no lot can be expected to yield nine. This is the demand:

# %%
import numpy as np
import pandas as pd

import lsmodels as ls
from lsmodels import plots, studies
from lsmodels.problems import random_yield

plant = ls.example("random-yield")
plant.tables()["demand"].astype(int)

# %% tags=["hide-input"] mystnb={"code_prompt_hide": "Hide the code", "code_prompt_show": "Show the code of the figure", "image": {"alt": "Left, the chances of 0 to 6 good units from a lot of 6: they fall slowly, with a spike of over a half at 6. Right, the expected yield against the lot for three chances of survival; each curve flattens below the diagonal."}}
chances = random_yield.chain_of(plant, 0).move[6, 0, :7]
assert np.allclose(chances[[0, 6]], [0.1, 0.9**6])
picture, (left, right) = plots.figure(2, height=2.7)
left.bar(range(7), chances, color=plots.GREY)
left.set(xlabel="good units from a lot of 6, at ρ = 0.9", ylabel="probability")
for p in (0.97, 0.9, 0.8):
    right.plot(range(21), np.r_[0, np.cumsum(p ** np.arange(1, 21))], label=f"ρ = {p}")
right.set(xlabel="lot (units)", ylabel="expected yield (units)", xticks=range(0, 21, 5))
plots.legend(right)
picture

# %% [markdown] slideshow={"slide_type": "slide"}
# ## The model
#
# Let $G_{it}$ be the good units of item $i$ up to period $t$, and $D_{it}$ its demand so far. Every unit started costs $p_i$, good or not, and $(u)^+$ is short for $\max(u, 0)$.
#
# \begin{align*}
# \min\quad & \textstyle\mathrm{E} \sum_{i,t} \big( q_i\,[x_{it} > 0] + p_i\, x_{it} + h_i\,(G_{it} - D_{it})^+ \big) \tag{2} \\
# & \textstyle\sum_i \big( \tau_i\,[x_{it} > 0] + a_i\, x_{it} \big) \le C_t \tag{3} \\
# & \textstyle\mathrm{E} \sum_t (D_{it} - G_{it})^+ \le (1 - \delta_i) \sum_t D_{it} \tag{4}
# \end{align*}
#
# The cost (2) is that of setups, material and good units in stock, and (3) is the machine, whose time goes on scrap too. Row (4) is the [δ service level](../delta_service/model.ipynb): the expected backlog may be only a small share of what it would be if nothing were made. The approaches differ only in what $x_{it}$ may know. In a *rigid* plan it is a number. In a *flexible* policy it is a function of all the $G_{j,t-1}$.

# %% [markdown] slideshow={"slide_type": "slide"}
# ## The rigid plan
#
# Given an item's lots, the distribution of $G$ follows by adding up their independent yields, so (2) and (4) are exact. A larger lot never lowers the cost or the time. Only the *lean* schedules can therefore be optimal: those that meet δ, and would miss it with one unit less in any period. We list them, and a small integer program picks one for each item.

# %%
ls.source(random_yield.lean_schedules)

# %% tags=["hide-input"] mystnb={"code_prompt_hide": "Hide the code", "code_prompt_show": "Show the code of the figure", "image": {"alt": "The rigid plan's machine time in five periods against a capacity of 10. Both items fill the first three periods, and the last two are empty."}}
rigid = ls.solve(plant, gap=0)
assert rigid.details["schedules"] == [612, 489]
print(rigid)
assert (rigid.plan.production.sum(axis=1) > plant.demand.sum(axis=1)).all()
rigid.plan.plot()

# %% [markdown]
# There are 612 lean schedules for lenses and 489 for prisms. The best pair starts more units of each than are ever demanded. On longer horizons the method `windows` lists only the schedules that differ from the present ones in a few periods, and repeats.

# %% [markdown] slideshow={"slide_type": "slide"}
# ## The optimal policy
#
# Row (4) is an average over the whole future, which no single decision can check. So we charge a price $g_i$ for each unit of backlog instead. The best policy at given prices is then a recursion over the *state* $G$, the good units of all items so far. Let $V_t(G)$ be the least expected cost from period $t$ on, and $G'$ the state after that period's yields. From the last period back:
#
# \begin{align*}
# & V_t(G) = \min_{x \text{ in } (3)}\ \mathrm{E}\big[\text{cost of period } t + \textstyle\sum_i g_i\,(D_{it} - G'_i)^+ + V_{t+1}(G')\big] \tag{5}
# \end{align*}

# %%
ls.source(random_yield.best_rule)

# %% [markdown]
# The right prices come from [column generation](../foundations/decomposition.ipynb): each column is a whole *rule*, which gives the lots for every period and state. The master mixes rules under the rows (4), and their duals are the $g_i$. So the optimum picks one of a few rules at random, once and at the start. Here is the likeliest in period 4:

# %% tags=["hide-input"] mystnb={"code_prompt_hide": "Hide the code", "code_prompt_show": "Show the code of the figure", "image": {"alt": "Two tables of lots in period 4, for lenses and for prisms, by the good units of each so far. An item's lot shrinks as its own supply rises, and is 0 once enough is in stock."}}
best = random_yield.optimal_policy(plant)
assert np.allclose(best.backlog, plant.allowed_backlog)
states = np.indices((8, 8)).reshape(2, -1).T + np.array([3, 2])
lots = best.rules[best.chances.argmax()](3, states).reshape(8, 8, 2)
picture, panels = plots.figure(2, height=3)
for item, axes in enumerate(panels):
    table = pd.DataFrame(lots[..., item], range(3, 11), range(2, 10))
    plots.grid(
        axes, table.rename_axis(index="good lenses so far", columns="good prisms so far"), top=10
    )
    axes.set_title(f"lot of {plant.labels.names('item')[item]} (units)", fontsize=10)
picture

# %% [markdown] slideshow={"slide_type": "slide"}
# ## A flexible heuristic
#
# The states multiply with each item, and three items are about the limit. But the tables above show that a lot depends mostly on its own item. So let each item solve (5) alone, paying a rent for machine time; the same column generation finds the rents, and a bound on every policy. In each period the items ask for their best lots. If these do not fit, we cut the lot that loses least for the time that it frees. The prices $g_i$ are then moved until δ is met.
#
# A simulation that draws every lot's yield, and shares no code with the recursions, confirms all three.

# %%
quick = random_yield.heuristic_policy(plant)
rows = {}
for name, policy, cost in [
    ("rigid plan", rigid.plan, rigid.cost),
    ("flexible heuristic", quick, quick.cost),
    ("optimal policy", best, best.cost),
]:
    paths, _ = random_yield.simulate(policy, 100_000)
    assert abs(paths.mean() - cost) < 3.5 * paths.std() / 100_000**0.5
    rows[name] = {"expected cost": cost, "its deviation over paths": paths.std()}
pd.DataFrame(rows).T.round().astype(int)

# %% [markdown]
# The policy is cheaper on average, but its cost varies far more: the rigid plan knows its setups and its material in advance. The same choice between a fixed plan and one that adapts returns, for random demand, with [δ service](../delta_service/model.ipynb) and the [two-stage programs](../robust_scheduling/two_stage.ipynb).

# %% [markdown] slideshow={"slide_type": "slide"}
# ## What rigidity costs
#
# One generated plant, live, at three chances of survival. The bound is the heuristic's, from its rents:

# %% tags=["nbval-ignore-output"]
live = studies.run("random_yield", "quick")["small"].set_index("survival")
assert (live.optimal <= live.rigid).all()
live[["rigid", "heuristic", "optimal", "bound"]].round(1)

# %% tags=["hide-input"] mystnb={"code_prompt_hide": "Hide the code", "code_prompt_show": "Show the code of the figure", "image": {"alt": "Cost above the optimal policy against the chance of survival. The rigid plan climbs steadily from 7 per cent at 1 to 30 at 0.85. The flexible heuristic stays within a few per cent."}}
stored = studies.stored("random_yield")
small = stored["small"].dropna(subset=["rigid", "heuristic"])
above = 100 * (small[["rigid", "heuristic"]].div(small.optimal, axis=0) - 1)
groups = above.groupby(small.survival)
assert list(groups.rigid.mean()[[1, 0.97, 0.85]].round()) == [7, 15, 30]
assert groups.heuristic.mean()[:0.97].max() < 1
setups = small.groupby("survival")["rigid setup"].mean()
assert round(setups[0.85] / setups[1]) == 3
picture, axes = plots.figure()
for name, label in {"rigid": "optimal rigid plan", "heuristic": "flexible heuristic"}.items():
    axes.errorbar(
        groups.mean().index,
        groups[name].mean(),
        2 * groups[name].sem(),
        fmt="o-",
        capsize=3,
        label=label,
    )
axes.set(
    xlabel="chance of surviving a unit",
    ylabel="above the optimal policy (%)",
    xlim=(1.01, 0.84),
    ylim=0,
)
plots.legend(axes)
picture

# %% [markdown]
# The bars are two standard errors over twenty plants of two items. The rigid plan insures itself by making more lots, and its setup costs triple from left to right. The policy adds a lot only after one has failed. With any random yield the heuristic is within 1% of the optimum on average.
#
# Why is there a gap of 7% when nothing can fail? Units are whole, so a plan overshoots δ, while a policy may draw among plans and meet it exactly on average. That much of the gap is owed to small numbers, and not to information.

# %% [markdown] slideshow={"slide_type": "slide"}
# ## What held
#
# A paper of one paragraph has little to reproduce. The first two rows check our own recursions, and the others answer its question, with a few that follow from it.

# %%
print(stored.provenance)
studies.claims_table("random_yield")

# %% [markdown] slideshow={"slide_type": "slide"}
# ## Where we depart from the paper
#
# It gives the setting in words, and we assumed the rest:
#
# - The process is back in control at each lot, and a lot's yield is seen only when it ends. An item has one lot a period.
# - The costs are those of (2), and δ is read as in (4). Nothing is due at the horizon's end beyond δ.
# - Its title speaks of *robust* plans. We take that to mean rigid plans that meet δ on average.
# - Our heuristic is not the authors'. On more than 4,000 joint states its prices are set by simulation, so it can miss δ by sampling error.
# - `ls.solve` returns rigid plans. Policies are tables too large for a plan's file, and have functions of their own.

# %% [markdown] slideshow={"slide_type": "slide"}
# ## Exercises

# %% [markdown] tags=["exercise", "easy"] slideshow={"slide_type": "slide"}
# **1. One lot or two** (easy). At $\rho = 0.9$, what is the expected `gain` in good units from making two lots of 3 instead of one of 6?

# %% tags=["solution", "hide-cell"]
gain = 2 * (0.9 + 0.81 + 0.729) - sum(0.9**k for k in range(1, 7))

# %% tags=["check"]
split = random_yield.RandomYieldPlan(plant, production=[[3, 3, 0, 0, 0], [6, 0, 0, 0, 0]])
assert np.isclose(gain, split.good[0].sum() - split.good[1].sum())

# %% [markdown] tags=["exercise", "medium"] slideshow={"slide_type": "slide"}
# **2. The most that can be promised** (medium). With unlimited machine time, what is the `highest` δ that any plan can give the lenses? Why is it not 1?

# %% tags=["solution", "hide-cell"]
# Even an endless lot can fail at its first unit. No lot need pass the whole demand of 11.
backlog = random_yield.RandomYieldPlan(plant, production=11).backlog[0].sum()
highest = 1 - backlog / plant.demand[0].cumsum().sum()

# %% tags=["check"]
roomy = plant.replace(capacity=100)
assert ls.solve(roomy.replace(delta=[highest - 1e-3, 0.5])).status == "optimal"
assert ls.solve(roomy.replace(delta=[highest + 1e-3, 0.5])).status == "infeasible"

# %% [markdown] tags=["exercise", "hard"] slideshow={"slide_type": "slide"}
# **3. Flexibility or a better machine?** (hard). In steps of 0.01, which `survival` would let a rigid plan match today's optimal policy?

# %% tags=["solution", "hide-cell"]
survival = next(
    p for p in np.arange(90, 101) / 100 if ls.solve(plant.replace(survival=p)).cost <= best.cost
)

# %% tags=["check"]
assert round(survival, 2) == 0.95
