# %% [markdown] slideshow={"slide_type": "slide"}
# # A limit on how much is late, and for how long
#
# > Svenja Lagershausen and Stefan Helber (2015). *Flexible multi-product lot sizing with a static-dynamic uncertainty strategy.*
# > See the [bibliography](../../book/bibliography.md).
#
# A workshop makes pumps and valves on one machine. It has a forecast and knows how far off that tends to be. Customers who find no stock will wait, but not gladly, so management sets a target for the backlog. The plan must meet it at the least expected cost, and thereby decides the safety stock of every item in every period.
#
# The abstract lists its symbols and names its methods, but prints no model and no result. **The rows here are our reconstruction.** Its title promises lots that adapt to demand, while its text fixes them in advance. We build both, and find that adapting saves 1% when forecasts are good and 5% when they are poor.

# %% [markdown] slideshow={"slide_type": "slide"}
# ## The δ service level
#
# A fill rate counts a late unit once, whether it waits a day or a year. The δ service level of Helber, Sahling and Schimmelpfeng counts it in every period that it waits. It compares the expected backlog with the backlog if nothing were ever supplied:
#
# \begin{align*}
# & \delta_i = 1 - \frac{\sum_t \mathrm{E}[b_{it}]}{\sum_t (T - t + 1)\, \mu_{it}} \tag{1}
# \end{align*}
#
# With a demand of 10 in each of four periods, the denominator is 100. Making 15 in the first period and 25 in the last leaves backlogs of 5 and 15, so δ is 80%.

# %%
import numpy as np
import pandas as pd

import lsmodels as ls
from lsmodels import plots, studies
from lsmodels.problems import service_level
from lsmodels.uncertainty import normal_loss
from lsmodels.uncertainty.linear import normal_points

plant = ls.example("service-level")
best = ls.solve(plant, gap=1e-7)
assert np.allclose(best.plan.delta, 0.97)
print(best)
best.plan.tables()["production"].round().astype(int)

# %% tags=["hide-input"] mystnb={"code_prompt_hide": "Hide the code", "code_prompt_show": "Show the code of the figure", "image": {"alt": "For pumps and for valves, supply so far as a staircase over a widening band of demand so far. Each step lasts until the band has caught up with it, and the last ends near the band's middle."}}
picture, panels = plots.figure(2, height=3, sharey=True)
mean, spread = plant.demand.cumsum(axis=1), np.sqrt((plant.demand_sd**2).cumsum(axis=1))
for item, axes in enumerate(panels):
    axes.errorbar(
        range(1, 7),
        mean[item],
        1.645 * spread[item],
        fmt="o",
        color=plots.COLOURS[1],
        capsize=3,
        label="demand so far: mean and 90% range",
    )
    axes.stairs(
        best.plan.production[item].cumsum(),
        np.arange(0.5, 7),
        baseline=None,
        color=plots.COLOURS[0],
        linewidth=2,
        label="supply so far",
    )
    axes.set(xlabel="period", title=plant.labels.names("item")[item])
panels[0].set(ylabel="units", ylim=0)
plots.legend(*panels)
picture

# %% [markdown] slideshow={"slide_type": "slide"}
# ## The non-linear model
#
# | Here | Paper | Meaning |
# |---|---|---|
# | $x_{it}$, $y_{it}$, $o_t$ | $Q_{k,t}$, $X_{k,t}$, $O_t$ | lot, setup and overtime |
# | $q_i$, $h_i$, $r$ | $sc_k$, $hc_k$, $oc$ | their costs; a backlog costs $g_i$ |
# | $a_i$, $\tau_i$ | $tb_k$, $tr_k$ | time for a unit, and for a setup |
#
# Let $Q_{it}$ be the supply so far, and $M_{it}$ and $\Sigma_{it}$ the mean and deviation of the demand so far. The backlog depends on the plan only through $Q_{it}$, by the [loss function](../static_dynamic/formulations.ipynb) $L$.
#
# \begin{align*}
# \min\quad & \textstyle\sum_{i,t} q_i\, y_{it} + h_i\,(Q_{it} - M_{it} + b_{it}) + g_i\, b_{it} + \sum_t r\, o_t \\
# & b_{it} \ge \Sigma_{it}\, L\big((Q_{it} - M_{it}) / \Sigma_{it}\big) \tag{2} \\
# & \textstyle\sum_t b_{it} \le (1 - \delta_i) \sum_t M_{it} \tag{3} \\
# & \textstyle\sum_i a_i\, x_{it} + \tau_i\, y_{it} \le C_t + o_t, \qquad o_t \le O_{\max} \tag{4} \\
# & Q_{it} = Q_{i,t-1} + x_{it}, \qquad x_{it} \le \bar x_{it}\, y_{it}, \qquad Q_{iT} \ge M_{iT} \tag{5}
# \end{align*}
#
# Row (3) is (1), and (4) is the machine. The last row of (5) stops the plan from leaving the final demand unmade, which δ alone would allow. Only (2) is curved.

# %%
ls.source(service_level.linearised)

# %% [markdown] slideshow={"slide_type": "slide"}
# ## Chords or tangents
#
# The loss function is convex, so straight lines for it need no binaries. *Chords* lie above it. They overrate the backlog, so their plan is safe and a little dear. *Tangents* lie below, and give a bound.

# %% tags=["hide-input"] mystnb={"code_prompt_hide": "Hide the code", "code_prompt_show": "Show the code of the figure", "image": {"alt": "Left, the loss function with four chords above it. Right, on logarithmic axes, the error against the number of pieces for the chords' estimate, their plan's true cost, and the tangents' bound. All fall along nearly parallel lines."}}
stored = studies.stored("delta_service")
rows, counts = stored["pieces"], [2, 4, 8, 16, 32]
picture, (left, right) = plots.figure(2, height=3)
z, ends = np.linspace(-4, 4, 200), normal_points(4)
left.plot(z, normal_loss(z, 0, 1), color="black")
left.plot(ends, normal_loss(ends, 0, 1), "o--", color=plots.GREY)
left.set(
    xlabel="supply above the mean (deviations)",
    ylabel="backlog (deviations)",
    xlim=(-2.5, 4.2),
    ylim=(-0.1, 2.5),
)
for name, label in {
    "estimate": "chords' estimate",
    "true": "their plan's true cost",
    "tangents": "tangents' bound",
}.items():
    errors = [100 * (rows[f"{name} {n}"] / rows.cost - 1).abs().mean() for n in counts]
    assert errors[-1] < 0.2
    right.loglog(counts, errors, "o-", label=label)
right.set(xlabel="pieces", ylabel="off the optimum (%)")
right.set_xticks(counts, counts)
right.minorticks_off()
plots.legend(right)
picture

# %% [markdown]
# Doubling the pieces cuts the error to about a quarter. The default method needs no such choice. It adds tangents where the solution lies, until the plan's exact cost meets the bound. Here is the same comparison, live:

# %% tags=["nbval-ignore-output"]
live = studies.run("delta_service", "quick")["pieces"]
assert ((live["tangents 8"] <= live.cost) & (live.cost <= live["true 8"])).all()
live[["tangents 8", "cost", "true 8", "estimate 8"]].rename(columns={"cost": "optimum"}).round(1)

# %% [markdown] slideshow={"slide_type": "slide"}
# ## Fix-and-optimize
#
# The setups have the textbook model's weak relaxation, so proofs end at a few items. The paper turns to fix-and-optimize. Ours starts with a setup in every period. It frees one item's setups at a time and then windows of three periods, with all lots free throughout.

# %% tags=["hide-input"] mystnb={"code_prompt_hide": "Hide the code", "code_prompt_show": "Show the code of the figure", "image": {"alt": "The cost after each subproblem on a plant of four items and eight periods. It falls steeply over the first four, one for each item, and then creeps to just above the optimum."}}
larger = service_level.generate(4, 8, seed=0).replace(delta=0.97)
found = ls.solve(larger, "fix-and-optimize", "highs", threads=1)
costs = [step.objective for step in found.details["steps"]]
assert costs[3] < 1.1 * costs[-1] < costs[0]
picture, axes = plots.figure(height=2.5)
axes.plot(range(1, len(costs) + 1), costs, "o-")
axes.set(xlabel="subproblem", ylabel="expected cost")
picture

# %%
rows = stored["methods"]
names = {"fix-and-optimize": "fix-and-optimize", "chords": "whole model", "auto": "default"}
above = 100 * (rows[list(names)].div(rows[list(names)].min(axis=1), axis=0) - 1)
above["default's gap"] = 100 * (1 - rows.bound / rows.cost)
table = above.groupby([rows["items"], rows.periods]).mean().round(1)
assert (table["auto"] == 0).all()
assert round(table["chords"].iloc[-1]) == 2
table.rename(columns=names).rename_axis(columns="per cent above the best, in 10 s")

# %% [markdown]
# The default starts from fix-and-optimize, and is as good as any at each size. With ten items, and only ten seconds, the whole model falls 2% behind. The bound is weak there, so its gap says little about the plan.

# %% [markdown] slideshow={"slide_type": "slide"}
# ## Lots that adapt
#
# A fixed plan never corrects itself, so $\Sigma_{it}$ grows to the end of the horizon. Under the [static-dynamic strategy](../static_dynamic/formulations.ipynb) the setups stay, and each lot fills the stock up to a level. The uncertainty then starts afresh at every lot. The same model finds the levels, once $\Sigma_{it}$ counts only the periods since the last setup.
#
# But the surprises have not gone. They now land on the machine, whose capacity the model checks only on average. In the simulation, lots that do not fit are cut in proportion. The real δ then falls short, and we correct each item's target until it does not.

# %%
ls.source(service_level.flexible)

# %%
busy = service_level.generate(3, 8, seed=0, variation=0.3, utilisation=0.85).replace(delta=0.98)
plan = ls.solve(busy, "fix-and-optimize", "highs", threads=1).plan
levels, corrected = (service_level.flexible(plan, rounds) for rounds in (0, 4))
runs = {
    "fixed lots": service_level.simulate(plan, 50_000, 1),
    "levels, as the formulas assume": service_level.simulate(levels, 50_000, 1, ideal=True),
    "levels, real": service_level.simulate(levels, 50_000, 1),
    "corrected levels, real": service_level.simulate(corrected, 50_000, 1),
}
assert np.isclose(runs["fixed lots"].cost.mean(), ls.check(busy, plan).cost, rtol=2e-3)
pd.DataFrame(
    {
        name: {
            "holding": round(paths.costs["holding"].mean(), -1),
            "overtime": round(paths.costs["overtime"].mean(), -1),
            "lowest δ (%)": round(100 * paths.delta.mean(axis=0).min(), 1),
        }
        for name, paths in runs.items()
    }
).T

# %% tags=["hide-input"] mystnb={"code_prompt_hide": "Hide the code", "code_prompt_show": "Show the code of the figure", "image": {"alt": "The saving of flexible lots on twenty plants. It is 1 to 2 per cent at a variation of 0.1 and about 5 at 0.3, and a little lower at the higher load."}}
rows = stored["flexibility"].assign(saving=lambda r: 100 * (1 - r.corrected / r.static))
picture, axes = plots.figure(height=2.6)
groups = dict(list(rows.groupby(["utilisation", "variation"]).saving))
for height, saving in enumerate(groups.values()):
    axes.plot(saving, [height] * len(saving), "o")
assert list(rows.groupby("variation").saving.mean().round()) == [1, 5]
assert rows.saving.min() > 0
assert 0.4 < -rows.groupby("utilisation").saving.mean().diff().iloc[1] < 0.6
assert round(98 - 100 * rows["plain delta"].min(), 2) == 0.15
axes.axvline(0, color=plots.GREY, linestyle="--")
axes.set_yticks(range(4), [f"load {load:.0%}, variation {spread}" for load, spread in groups])
axes.set(xlabel="saving of flexible lots on fixed ones (%)", ylim=(3.5, -0.5))
picture

# %% [markdown]
# Flexible lots win on all twenty plants. The variation of demand decides by how much. A busy machine takes back only about half a point, although it turns surprises into overtime. The shortfall in δ that the correction mends is small too: at worst 0.15 points.

# %% [markdown] slideshow={"slide_type": "slide"}
# ## What held

# %%
print(stored.provenance)
studies.claims_table("delta_service")

# %% [markdown] slideshow={"slide_type": "slide"}
# ## Where we depart from the paper
#
# - The abstract cites δ and does not define it. Formula (1) is our reading of it; we have not seen the cited paper.
# - It names no distribution. Ours is normal, and independent between periods and items.
# - Its text mentions backlog costs that its table of symbols lacks. `backlog_cost` is optional, and the study leaves it out.
# - The rule on total supply, the plants, and the whole flexible policy are ours. That policy keeps the fixed plan's setups, so it may understate what flexibility is worth.

# %% [markdown] slideshow={"slide_type": "slide"}
# ## Exercises

# %% [markdown] tags=["exercise", "easy"] slideshow={"slide_type": "slide"}
# **1. The same fill rate** (easy). Demand is 10 in each of four periods. Making 10, 0, 20 and 10 delays ten units by a period. What is its `delta`?

# %% tags=["solution", "hide-cell"]
delta = 1 - 10 / 100

# %% tags=["check"]
certain = ls.ServiceLevel(demand=[[10] * 4], demand_sd=0, capacity=99, setup_cost=1, holding_cost=1)
by_hand = service_level.ServiceLevelPlan(certain, production=[[10, 0, 20, 10]])
assert np.isclose(by_hand.delta[0], delta)


# %% [markdown] tags=["exercise", "medium"] slideshow={"slide_type": "slide"}
# **2. A lenient measure** (medium). Repeat the workshop's six periods twice over, and its plan too, with certain demand. By what `factor` does 1 − δ of the pumps change, although customers fare exactly as before?

# %% tags=["solution", "hide-cell"]
# The backlog doubles, and the denominator nearly quadruples.
def missed(times):
    longer = ls.ServiceLevel(
        demand=np.tile(plant.demand, times), demand_sd=0, capacity=999, setup_cost=1, holding_cost=1
    )
    late = np.tile([[0, 180, 0, 0, 180, 0], [260, 0, 0, 0, 0, 0]], times)
    return 1 - service_level.ServiceLevelPlan(longer, production=late).delta[0]


factor = missed(2) / missed(1)

# %% tags=["check"]
assert 0.5 < factor < 0.6

# %% [markdown] tags=["exercise", "hard"] slideshow={"slide_type": "slide"}
# **3. The price hidden in a target** (hard). Fix the best setups and read the duals of row (3). What `price` for a unit of backlog does δ = 97% imply for each item?

# %% tags=["solution", "hide-cell"]
formulation = service_level.linearised(plant, pieces=100)
model = formulation.model
model.fix(model["setup"], best.plan.production > 0)
price = -model.solve(relax=True).dual(model.rows["delta"])

# %% tags=["check"]
# Charging that price in place of the target gives nearly the same service.
priced = service_level.linearised(plant.replace(delta=0, backlog_cost=price))
priced.model.fix(priced.model["setup"], best.plan.production > 0)
assert np.allclose(priced.solve().plan.delta, 0.97, atol=0.003)
