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
# Take a certain demand of 10 in each of four periods, and two plans that both deliver 15 units late. One makes 15 in the first period and 25 in the last. The other makes 5, 10, 10 and 15. Their [fill rate](../foundations/uncertainty.ipynb) is the same, since it counts a late unit once, whether it waits a day or a year. Their customers do not fare alike.
#
# The δ service level of [Helber, Sahling and Schimmelpfeng (2013)](../../book/bibliography.md) counts a unit in every period that it waits. It adds up the expected backlog $b_{it}$, and compares it with the backlog if nothing were ever supplied. That would be all the demand so far, whose mean is $\mu_{i,1..t}$:
#
# \begin{align*}
# & \delta_i = 1 - \frac{\sum_t b_{it}}{\sum_t \mu_{i,1..t}} \tag{1}
# \end{align*}

# %%
import numpy as np
import pandas as pd
from scipy import stats

import lsmodels as ls
from lsmodels import plots, studies
from lsmodels.problems import service_level
from lsmodels.solver import Budget
from lsmodels.uncertainty import normal_loss
from lsmodels.uncertainty.linear import normal_points

certain = ls.ServiceLevel(demand=[[10] * 4], demand_sd=0, capacity=99, setup_cost=1, holding_cost=1)
two_plans = [
    service_level.ServiceLevelPlan(certain, production=[lots])
    for lots in ([15, 0, 0, 25], [5, 10, 10, 15])
]
assert np.allclose([each.served_within(0)[0] for each in two_plans], 25 / 40)
assert np.allclose([each.delta[0] for each in two_plans], [0.8, 0.85])

# %% tags=["hide-input"] mystnb={"code_prompt_hide": "Hide the code", "code_prompt_show": "Show the code of the figure", "image": {"alt": "Demand so far as bars of 10, 20, 30 and 40 for two plans, with the part still owed in orange. The first plan owes 5 and 15 in periods 2 and 3. The second owes 5 in each of the first three periods."}}
picture, panels = plots.figure(2, height=2.8, sharey=True)
for axes, each in zip(panels, two_plans, strict=True):
    met, owed = certain.demand[0].cumsum() - each.backlog[0], each.backlog[0]
    axes.bar(range(1, 5), met, color="#cccccc", label="demand so far: delivered")
    bars = axes.bar(range(1, 5), owed, bottom=met, color=plots.COLOURS[1], label="still owed")
    axes.bar_label(bars, [f"{b:.0f}" * bool(b > 0.5) for b in owed], label_type="center")
    lots = ", ".join(f"{x:.0f}" for x in each.production[0])
    axes.set_title(f"lots of {lots}: δ = {each.delta[0]:.0%}", fontsize=10)
    axes.set(xlabel="period", xticks=range(1, 5), ylim=(0, 42))
panels[0].set_ylabel("units")
plots.legend(*panels)
picture

# %% [markdown]
# The bars add up to 100, and δ is their grey share. The first plan owes 5 + 15 of it, because five units wait twice. The second owes 5 + 5 + 5.

# %% [markdown] slideshow={"slide_type": "slide"}
# ## One lot under random demand
#
# With random demand no plan is free of backlog. Let $Q_{it}$ be the supply so far: the opening stock and all lots up to period $t$. Demands are normal and independent, so the demand so far is normal too, with the standard deviation $\sigma_{i,1..t}$. The expected backlog is then the [loss function](../foundations/uncertainty.ipynb) of that demand, and depends on the plan through one number:
#
# \begin{align*}
# & L_{i,1..t}(Q_{it}) = \sigma_{i,1..t}\, \big[\varphi(z) - z\,(1 - \Phi(z))\big], \qquad z = (Q_{it} - \mu_{i,1..t}) / \sigma_{i,1..t} \tag{2}
# \end{align*}
#
# Let one lot serve two periods, with demands of 50 ± 12 and 50 ± 16. Variances add, so the two together are 100 ± 20. A lot of 100 is safe in period 1. In period 2 it has $z = 0$, where the bracket is 0.399, so the expected backlog is 8.0 and δ is 1 − 8.0 / 150. The stock on the shelf is the supply less the demand, *plus* the backlog: 50, and then 8.0.

# %%
pair = ls.ServiceLevel(
    demand=[[50, 50]], demand_sd=[[12, 16]], capacity=999, setup_cost=0, holding_cost=1
)
table = {}
for lot in (100, 120, 140):
    plan = service_level.ServiceLevelPlan(pair, production=[[lot, 0]])
    table[lot] = plan.backlog.sum(), 100 * plan.delta[0], ls.check(pair, plan).cost
assert np.allclose(table[100], [8, 100 - 8 / 1.5, 58], atol=0.05)
pd.DataFrame(table, ["expected backlog", "δ (%)", "expected stock"]).T.rename_axis("lot").round(1)

# %% [markdown]
# The first 20 units of safety stock remove four fifths of the backlog. The next 20 cost more in stock, and have little left to remove. Service has diminishing returns, and a good plan buys it wherever it is still cheap.

# %% [markdown] slideshow={"slide_type": "slide"}
# ## The workshop
#
# Each demand has a standard deviation of a quarter of its mean, and the target is δ = 97% for both items. A setup costs 150 for pumps and 200 for valves, and takes 10 of the machine's 220 minutes. A unit takes one minute, and costs 1 a period in stock. Up to 30 minutes of overtime can be had at 3 each.

# %%
plant = ls.example("service-level")
best = ls.solve(plant, gap=1e-7)
assert np.allclose(best.plan.delta, 0.97)
assert (round(best.cost), round(best.plan.load[0])) == (1280, 220)
assert (best.plan.stock[[0, 1], [1, 2]] < 0).all()
assert np.allclose(best.plan.backlog.sum(axis=1), [0.03 * 1230, 0.03 * 880])
tables = best.plan.tables()
shown = {
    "mean demand": plant.tables()["demand"],
    "lot": tables["production"],
    "expected backlog": tables["expected backlog"],
}
pd.concat(shown).round().astype(int)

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

# %% [markdown]
# The best plan costs 1,280. For pumps the denominator of (1) is 1,230, so the target is an allowance of 37 units of backlog. The plan spends all of it, and nearly all in the last period of each lot, when stock is lowest.
#
# Its safety stock is the height of a step above the last dot that it covers, and is about zero. For the two first lots, which fill the machine, it is even negative. So 97% is a milder promise than it sounds: the denominator counts the first period's demand six times. No rule of "so many deviations for every item" would have found this plan.

# %% [markdown] slideshow={"slide_type": "slide"}
# ## The non-linear model
#
# | Here | In the paper | In the code | Meaning |
# |---|---|---|---|
# | $i$ | $k$ | `item` | an item |
# | $x_{it}$, $y_{it}$ | $Q_{k,t}$, $X_{k,t}$ | `made`, `setup` | lot and setup |
# | $Q_{it}$ | | `supply` | the supply so far |
# | $b_{it}$ | $BL_{k,t}$ | `backlog` | the expected backlog |
# | $o_t$, $\bar o$ | $O_t$, $O_{\max}$ | `overtime`, `max_overtime` | overtime, and its limit |
# | $q_i$, $h_i$, $c$ | $sc_k$, $hc_k$, $oc$ | `setup_cost`, `holding_cost`, `overtime_cost` | costs; a backlog may also cost $g_i$ |
# | $a_i$, $\tau_i$ | $tb_k$, $tr_k$ | `unit_time`, `setup_time` | time for a unit, and for a setup |
#
# \begin{align*}
# \min\quad & \textstyle\sum_{i,t} \big[ q_i\, y_{it} + h_i\,(Q_{it} - \mu_{i,1..t} + b_{it}) + g_i\, b_{it} \big] + \sum_t c\, o_t \tag{3} \\
# & b_{it} \ge L_{i,1..t}(Q_{it}) \tag{4} \\
# & \textstyle\sum_t b_{it} \le (1 - \delta_i) \sum_t \mu_{i,1..t} \tag{5} \\
# & Q_{it} = Q_{i,t-1} + x_{it}, \qquad x_{it} \le M_{it}\, y_{it} \tag{6} \\
# & \textstyle\sum_i (a_i\, x_{it} + \tau_i\, y_{it}) \le C_t + o_t, \qquad o_t \le \bar o \tag{7} \\
# & Q_{iT} \ge \mu_{i,1..T} \tag{8}
# \end{align*}
#
# The objective (3) pays for setups, for the expected stock on the shelf, for backlog and for overtime. Row (4) is the loss function; it may be an inequality, since a larger $b$ only costs more. Row (5) is the target (1), multiplied out. Rows (6) add the lots up and tie each to its setup, and (7) is the machine. Row (8) stops the plan from leaving the final demand unmade, which δ alone would allow, since that demand is late only once.
#
# No random variable is left. All lots are fixed in advance, so this is the [CLSP](../foundations/shared_capacity.ipynb) with one curved row, (4). In the code a `Shortfall` stands for that row, and the promises belong to the [next chapter](../waiting_times/promises.ipynb).

# %%
ls.source(service_level.linearised)

# %% [markdown] slideshow={"slide_type": "slide"}
# ## Chords or tangents
#
# The loss function is convex. So (4) can be replaced by several straight lines that $b$ must all lie above, and needs no binary to choose among them. There are two ways to draw the lines. *Chords* join points of the curve and lie above it. They overrate the backlog, so their plan is safe and a little dear. *Tangents* touch the curve and lie below it. They underrate the backlog, so they give a bound, and a plan that just misses its target.
#
# The right-hand panel measures both against the true optimum, on ten stored plants.

# %% tags=["hide-input"] mystnb={"code_prompt_hide": "Hide the code", "code_prompt_show": "Show the code of the figure", "image": {"alt": "Left, the loss function with four chords above it and a tangent below. Right, on logarithmic axes, the error against the number of pieces for the chords' estimate, their plan's true cost, and the tangents' bound. All fall along nearly parallel lines."}}
stored = studies.stored("delta_service")
rows, counts = stored["pieces"], [2, 4, 8, 16, 32]
picture, (left, right) = plots.figure(2, height=3)
z, ends = np.linspace(-4, 4, 200), normal_points(4)
left.plot(z, normal_loss(z, 0, 1), color="black")
left.plot(ends, normal_loss(ends, 0, 1), "o--", color=plots.GREY)
left.plot(z, normal_loss(0.5, 0, 1) - stats.norm.sf(0.5) * (z - 0.5), ":", color=plots.GREY)
left.annotate("chords", (1.6, 0.15), fontsize=9)
left.annotate("a tangent", (-2.4, 0.4), fontsize=9)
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
# Doubling the pieces cuts the error to about a quarter. That is geometry: the distance between a smooth curve and its chord grows with the square of the chord's length. Here is the same comparison with eight pieces, live:

# %% tags=["nbval-ignore-output"]
live = studies.run("delta_service", "quick")["pieces"]
assert ((live["tangents 8"] <= live.cost) & (live.cost <= live["true 8"])).all()
names = {
    "tangents 8": "tangents' bound",
    "cost": "optimum",
    "true 8": "chords' plan",
    "estimate 8": "chords' estimate",
}
live[list(names)].rename(columns=names).set_axis([1, 2]).rename_axis("plant").round(1)

# %% [markdown] slideshow={"slide_type": "slide"}
# ## Tangents where they are needed
#
# A fixed set of lines wastes most of them, since each $b_{it}$ ends up at one point of its curve. The default method borrows the [cut generation](../static_dynamic/formulations.ipynb) of Kilic and others instead. Start with two lines for each backlog, and solve. Wherever the solution claims less backlog than (2) gives for its supply, add the tangent at that supply, and solve again.

# %%
exact = Budget(solver="highs", gap=0)  # ties decide the path, so we name the solver
rough, rounds = service_level.linearised(plant, pieces=2), {}
for number in range(1, 8):
    solution = rough.model.solve(exact)
    lots = solution[rough.model["made"]].round(6).clip(0)
    delta = 100 * service_level.ServiceLevelPlan(plant, production=lots).delta
    rounds[number] = solution.objective, *delta
    assert np.array_equal(lots > 0, best.plan.production > 0)
    rough.separate(solution, 1e-6)  # adds the tangents

# %% tags=["hide-input"] mystnb={"code_prompt_hide": "Hide the code", "code_prompt_show": "Show the code of the figure", "image": {"alt": "Over seven rounds the model's cost rises from 1,265 to the optimum of 1,280, and the true delta of its lots rises from 96.3% for pumps and 96.7% for valves to the target of 97%."}}
history = pd.DataFrame(rounds, ["bound", "pumps", "valves"]).T
assert (round(history.bound[1]), round(history.pumps[1], 1)) == (1265, 96.3)
assert best.cost - history.bound[7] < 0.01
picture, (left, right) = plots.figure(2, height=2.8)
left.plot(history.bound, "o-", color=plots.GREY)
right.plot(history.pumps, "o-", label="pumps")
right.plot(history.valves, "s--", label="valves")
left.axhline(best.cost, color="black", linewidth=0.8, label="optimum, and target")
right.axhline(97, color="black", linewidth=0.8)
left.set(xlabel="round", ylabel="the model's cost", xticks=history.index)
right.set(xlabel="round", ylabel="true δ of its lots (%)", xticks=history.index)
plots.legend(right, left)
picture

# %% [markdown]
# The first model believes that it reaches 97% for 1,265, and really gives the pumps 96.3%. Every round takes away some of that self-deception, until bound and plan meet. The setups were right from the start, and only the lots moved. So the package does most of these rounds with the setups fixed, where each is a linear program.

# %% [markdown] slideshow={"slide_type": "slide"}
# ## Fix-and-optimize
#
# The setups have the textbook model's [weak relaxation](../foundations/shared_capacity.ipynb), so proofs end at a few items. The paper turns to [fix-and-optimize](../foundations/decomposition.ipynb). Ours starts with a setup in every period, which is dear and leaves the lots the most freedom. It then frees one item's setups at a time, with all lots free throughout. On the workshop:

# %%
model = service_level.linearised(plant).model
setups, stages = np.ones(plant.demand.shape), {}
for name, held in {"start": [0, 1], "pumps freed": [1], "valves freed": [0]}.items():
    with model.temporarily():
        model.fix(model["setup"][held], setups[held])
        stages[name] = model.solve(exact)
    setups = stages[name][model["setup"]].round()
assert np.array_equal(setups, best.plan.production > 0)

# %% tags=["hide-input"] mystnb={"code_prompt_hide": "Hide the code", "code_prompt_show": "Show the code of the figure", "image": {"alt": "The lots of pumps and valves at three stages. At the start both are made in every period, for 2,275. Freeing the pumps leaves them three lots, for 1,901. Freeing the valves leaves them two, for 1,279."}}
picture, panels = plots.figure(3, height=1.9, sharey=True)
for axes, (name, stage) in zip(panels, stages.items(), strict=True):
    lots = pd.DataFrame(stage[model["made"]].round(), plant.labels.names("item"), range(1, 7))
    plots.grid(axes, lots.where(lots > 0).rename_axis(columns="period"), top=200, text="{:.0f}")
    axes.set_title(f"{name}: cost {stage.objective:,.0f}", fontsize=10)
picture

# %% [markdown]
# Two subproblems of six binaries each reach the optimal setups; the last cost is a little under 1,280 because it is that of ten tangents. Where items compete harder for the machine, none may be able to move alone, so the method goes on to free windows of three periods. With four items and eight periods, the first round of items still does nearly all the work:

# %% tags=["hide-input"] mystnb={"code_prompt_hide": "Hide the code", "code_prompt_show": "Show the code of the figure", "image": {"alt": "The cost after each subproblem on a plant of four items and eight periods. It falls steeply over the first four, one for each item, and then creeps to just above the optimum."}}
larger = service_level.generate(4, 8, seed=0).replace(delta=0.97)
found = ls.solve(larger, "fix-and-optimize", "highs", threads=1)
costs = [step.objective for step in found.details["steps"]]
assert costs[3] < 1.1 * costs[-1] < costs[0]
picture, axes = plots.figure(height=2.5)
axes.plot(range(1, len(costs) + 1), costs, "o-")
axes.set(xlabel="subproblem", ylabel="expected cost")
picture

# %% [markdown]
# The stored run has five plants of each of three sizes. The *whole model* is (3) to (8) with ten chords, handed to the solver as it is.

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
# The default starts from fix-and-optimize on the two larger sizes, and is as good as any at each. With ten items, and only ten seconds, the whole model falls 2% behind. The weak relaxation gives the search little guidance there, and it is also why the default's gap says little about its plan.

# %% [markdown] slideshow={"slide_type": "slide"}
# ## Lots that adapt
#
# A fixed plan never corrects itself. A surprise in period 1 is still in the stock in period 6, so the deviation in (2) grows to the end of the horizon, and each lot needs more protection than the last. Under the [static-dynamic strategy](../static_dynamic/formulations.ipynb) the setups stay, and each lot fills the stock up to a level. The uncertainty then starts afresh at every lot.

# %% tags=["hide-input"] mystnb={"code_prompt_hide": "Hide the code", "code_prompt_show": "Show the code of the figure", "image": {"alt": "The standard deviation of the closing stock by period, for pumps and valves. With fixed lots it rises steadily, to 38 for pumps. With levels it falls back at each lot, and ends at 23."}}
adaptive = service_level.flexible(best.plan)
assert (round(spread[0, -1]), round(adaptive.spread[0, -1])) == (38, 23)
assert round(100 * (1 - service_level.simulate(adaptive, 50_000).cost.mean() / best.cost)) == 3
picture, panels = plots.figure(2, height=2.7, sharey=True)
for item, axes in enumerate(panels):
    axes.plot(range(1, 7), spread[item], "o-", label="fixed lots")
    axes.plot(range(1, 7), adaptive.spread[item], "s--", label="lots that fill up to a level")
    made_in = np.flatnonzero(best.plan.production[item]) + 1
    axes.plot(made_in, 2 + 0 * made_in, "^", color="black", label="a lot")
    axes.set(xlabel="period", ylim=(0, 42))
    axes.set_title(plant.labels.names("item")[item], fontsize=10)
panels[0].set_ylabel("deviation of the stock (units)")
plots.legend(*panels)
picture

# %% [markdown]
# The pumps end with a deviation of 23 in place of 38, and the workshop saves 3%. The same model finds the levels, once the deviation in (2) counts only the periods since the last setup.
#
# But the surprises have not gone. They now land on the machine, whose capacity the model checks only on average. In the simulation, lots that do not fit are cut in proportion. The real δ then falls short, and we correct each item's target until it does not.

# %%
ls.source(service_level.flexible)

# %% [markdown]
# A plant with a load of 85%, and deviations of 30% of the mean, shows all three effects. Levels save a fifth of the holding cost, give part of that back as overtime, and miss the target of 98% by a little until they are corrected.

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
held = [paths.costs["holding"].mean() for paths in runs.values()]
assert round(1 - held[-1] / held[0], 1) == 0.2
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

# %% [markdown]
# The stored run does this for five plants at each of two loads and two variations, where *variation* is the standard deviation of a demand over its mean.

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
# Flexible lots win on all twenty plants. The variation of demand decides by how much, because all that they save is the stock that guards against old surprises, and a good forecast leaves few. A busy machine takes back only about half a point, although it turns surprises into overtime. The shortfall in δ that the correction mends is small too: at worst 0.15 points.
#
# The chapter on [random yield](../random_yield/rigidity.ipynb) asks the same question under the same target, and finds rigidity far dearer against a policy that may move the setups too. The [closing chapter](../head_to_head/planners.ipynb) runs both of this page's plans against safety stock, a robust plan and a scenario tree.

# %% [markdown] slideshow={"slide_type": "slide"}
# ## What held
#
# The abstract gives no figure, so the verdicts say only that its methods do what it says they do. The other three rows are our answers to what it leaves open.

# %%
print(stored.provenance)
studies.claims_table("delta_service")

# %% [markdown] slideshow={"slide_type": "slide"}
# ## Where we depart from the paper
#
# **Errata.**

# %% [markdown] tags=["errata"]
# - In the paper's (1), the physical inventory, the bracket of the sum closes before the demand $d_{k,\tau}$. Demand belongs inside the sum, as it is in the paper's (2).

# %% [markdown]
# **Reconstructed or assumed.**
#
# - The abstract cites δ and does not define it. Formula (1) is our reading of it; we have not seen the cited paper.
# - It says that a period's demand is known as the period begins. A fixed plan cannot use that, and our levels do not: they are filled before the demand is seen.
# - It names no distribution. Ours is normal, and independent between periods and items.
# - Its text mentions backlog costs that its table of symbols lacks. `backlog_cost` is optional, and the study leaves it out.
# - Row (8), the plants, and the whole flexible policy are ours. That policy keeps the fixed plan's setups, so it may understate what flexibility is worth.

# %% [markdown] slideshow={"slide_type": "slide"}
# ## Exercises

# %% [markdown] tags=["exercise", "easy"] slideshow={"slide_type": "slide"}
# **1. Two late plans** (easy). Demand is 10 in each of four periods. Making 10, 0, 20 and 10 delays ten units by a period, and making 0, 10, 10 and 20 delays thirty. Work out the δ of both plans, as the list `deltas`.

# %% tags=["solution", "hide-cell"]
# The backlogs are 0, 10, 0, 0 and 10, 10, 10, 0.
deltas = [1 - 10 / 100, 1 - 30 / 100]

# %% tags=["check"]
for lots, delta in zip(([10, 0, 20, 10], [0, 10, 10, 20]), deltas, strict=True):
    assert np.isclose(service_level.ServiceLevelPlan(certain, production=[lots]).delta[0], delta)

# %% [markdown] tags=["exercise", "medium"] slideshow={"slide_type": "slide"}
# **2. Size one lot** (medium). For the two periods of `pair`, find the `lot` in period 1 that gives exactly δ = 99%. Period 1's backlog is too small to count. How many deviations of safety stock is that?

# %% tags=["solution", "hide-cell"]
# The allowance is 1.5 units, so the bracket of (2) must be 1.5 / 20. That takes z = 1.05.
from scipy import optimize

lot = optimize.brentq(lambda supply: normal_loss(supply, 100, 20) - 0.01 * 150, 100, 200)
assert round((lot - 100) / 20, 2) == 1.05

# %% tags=["check"]
assert abs(service_level.ServiceLevelPlan(pair, production=[[lot, 0]]).delta[0] - 0.99) < 2e-4


# %% [markdown] tags=["exercise", "medium"] slideshow={"slide_type": "slide"}
# **3. A lenient measure** (medium). Let the workshop's demand be certain, and make 180 pumps in each of periods 2 and 5. Now repeat the six periods and that plan twice over. By what `factor` does 1 − δ of the pumps change, although customers fare exactly as before?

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
assert abs(factor - 0.532) < 0.005

# %% [markdown] tags=["exercise", "hard"] slideshow={"slide_type": "slide"}
# **4. The price hidden in a target** (hard). In `service_level.linearised(plant, pieces=100)`, fix the best setups and read the duals of the rows `delta`. What `price` for a unit of backlog does δ = 97% imply for each item?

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
