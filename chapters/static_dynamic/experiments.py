# %% [markdown] slideshow={"slide_type": "slide"}
# # What the formulation gains, and what the strategy is worth
#
# The [last page](formulations.ipynb) built two models of one policy. The paper's two tables time them. We repeat both, and then ask what its formulas leave out.
#
# The paper does not give its instances. Ours have a mean demand that is *erratic*, drawn anew for each period, or *lumpy*, mostly small with a few large peaks. They have deviations of 10% to 30% of the mean, and setup costs of 200 to 900. The extended model soon outgrows Gurobi's restricted licence, so HiGHS times everything, on one thread. First come three plants of twelve periods, live, with each model's LP bound and the nodes that branch and bound needs:

# %% tags=["nbval-ignore-output"]
import numpy as np
import pandas as pd

import lsmodels as ls
from lsmodels import plots, studies
from lsmodels.problems import static_dynamic

live = studies.run("static_dynamic", "quick")["models"]
assert (live["benchmark lp"] < 0.9 * live["extended lp"]).all()
names = {
    "benchmark lp": "benchmark's bound",
    "extended lp": "extended bound",
    "extended objective": "optimum",
    "benchmark nodes": "benchmark's nodes",
    "extended nodes": "extended nodes",
}
live[list(names)].round().astype(int).rename(columns=names).set_axis([1, 2, 3]).rename_axis("plant")

# %% [markdown] slideshow={"slide_type": "slide"}
# ## Table 1: the two formulations
#
# The *integrality gap* is the share of the optimum that the relaxation misses. We have five plants for each horizon, and stop a run at 20 seconds; the paper stops at 1,800.

# %%
stored = studies.stored("static_dynamic")
rows = stored["models"]
optimum = rows[["benchmark objective", "extended objective"]].min(axis=1)
ours = {
    name: pd.DataFrame(
        {
            "gap (%)": 100 * (1 - rows[f"{name} lp"] / optimum),
            "seconds": rows[f"{name} seconds"],
            "proven (%)": 100 * rows[f"{name} proven"],
        }
    )
    .groupby(rows.periods)
    .mean()
    for name in ("benchmark", "extended")
}
paper = studies.published("static_dynamic", "table_1").set_index(["model", "periods"])
paper = paper[["integrality_gap", "seconds"]].set_axis(["gap (%)", "seconds"], axis=1)
pd.concat({"ours": pd.concat(ours, names=["model"]), "paper": paper}, axis=1).round(2).abs()

# %% [markdown]
# The gaps are the paper's: about two thirds against none. The times tell less. The benchmark proves no plant of 40 periods, and its cut-off runs count as 20 seconds, so our ratio of 1.6 is only a floor. HiGHS also needs far longer than the paper's solver for the extended model's one large linear program.

# %% [markdown] slideshow={"slide_type": "slide"}
# ## Table 2: long horizons
#
# Now the extended model with ten fixed lines meets cuts, which run to a true gap of 0.01%, and our default. Each run has 60 seconds.

# %% tags=["hide-input"] mystnb={"code_prompt_hide": "Hide the code", "code_prompt_show": "Show the code of the figure", "image": {"alt": "Mean seconds against the horizon, on a logarithmic scale, in our run and in the paper. Both of the paper's methods grow steeply, cuts stay below the fixed model, and our default lies far below both."}}
rows = stored["horizons"]
picture, (left, right) = plots.figure(2, height=3.2, sharey=True)
paper = studies.published("static_dynamic", "table_2").set_index("periods")
for (name, label), marker in zip(
    {"extended": "fixed lines", "cuts": "cuts", "auto": "our default"}.items(),
    ("o-", "s-", "^-"),
    strict=True,
):
    left.semilogy(
        rows[f"{name} seconds"].clip(upper=60).groupby(rows.periods).mean(), marker, label=label
    )
    if name in paper:
        right.semilogy(paper[name], marker)
left.axhline(60, color=plots.GREY, linestyle="--")
left.set(xlabel="periods", ylabel="seconds", title="ours, with the limit dashed")
right.set(xlabel="periods", title="the paper's")
plots.legend(left)
picture

# %% [markdown]
# Where both finish, cuts are four times as fast as fixed lines, and more precise. At 120 periods neither finishes. The default proves those plants in about a second, more than sixty times as fast as the fixed model's limit, because it never builds the cycles that a shortest path rules out.

# %% [markdown] slideshow={"slide_type": "slide"}
# ## What the formulas hide
#
# They let every order set the stock to its level, even when that means sending goods back. A real store keeps what it has. The simulation can do either, on the same demand. Take a rush that is followed by a lull:

# %%
lull = ls.StaticDynamic(
    mean_demand=[200, 20, 20, 20],
    demand_sd=[60, 6, 6, 6],
    setup_cost=50,
    holding_cost=1,
    backlog_cost=9,
)
best = ls.solve(lull, gap=1e-8)
ideal, real = (static_dynamic.simulate(best.plan, 200_000, returns=back) for back in (True, False))
assert abs(ideal.cost.mean() - best.cost) < 3 * ideal.cost.sem()
assert real.cost.mean() > 1.05 * best.cost
costs = {
    "formula": best.cost,
    "simulated, with returns": ideal.cost.mean(),
    "simulated, real": real.cost.mean(),
}
pd.Series(costs).round().astype(int).to_frame("cost").T

# %% [markdown]
# The formula is exact for the policy that it describes. But when the rush fails to come, its stock lasts through the whole lull, and the formula charges nothing for that.

# %% [markdown] slideshow={"slide_type": "slide"}
# ## Three degrees of freedom
#
# A *static* plan fixes dates and sizes, so its uncertainty grows to the end of the horizon. The *(s,S) policy* fixes nothing: in each period it orders up to a level $S$ if the stock is below a reorder point, the s of its name. It comes from a recursion over the stock, and is the best that any policy can do. The static-dynamic policy lies between them. Here are 60 plants of 18 periods:

# %% tags=["hide-input"] mystnb={"code_prompt_hide": "Hide the code", "code_prompt_show": "Show the code of the figure", "image": {"alt": "Cost above the (s,S) policy for erratic and lumpy demand at three levels of variation. The static plan costs far more as the variation grows. The static-dynamic policy is much closer, but with lumpy demand its real cost is well above its formula."}}
rows = stored["strategies"]
costs = pd.DataFrame(
    {
        "static plan": rows.static,
        "static-dynamic, real": rows.cost + rows.hidden,
        "static-dynamic, by formula": rows.cost,
    }
)
above = 100 * (costs.div(rows.reordering, axis=0) - 1)
table = above.groupby(rows.pattern + rows.variation.map("\n{:.0%}".format)).mean()
hidden = 100 * rows.hidden / rows.cost
assert [*hidden.groupby(rows.pattern).mean().round(), round(hidden.max())] == [0, 6, 19]
assert list(table.iloc[-1, 1:].round()) == [16, 2]
picture, axes = plots.figure(height=3.2)
plots.grouped_bars(
    axes, table.rename_axis("demand, and its variation"), "above the (s,S) policy (%)"
)
plots.legend(axes)
picture

# %% [markdown]
# Leaving the sizes open wins most of what can be won. With erratic demand the formulas hide next to nothing. With lumpy demand the real policy costs 6% more than they say, and on one plant 19%. At the highest variation the formula even makes it look within 3% of the best policy, when it is 16% above. So simulate a plan before you trust it with lumpy demand. The [closing chapter](../head_to_head/planners.ipynb) does, for several items on one machine and against the book's other planners.

# %% [markdown] slideshow={"slide_type": "slide"}
# ## What held
#
# The claims on the formulations' strength reproduce. The two on speed keep only their direction: our limit of 20 seconds cuts the benchmark off long before the paper's does, and against our ten fixed lines the cuts gain more than the paper's.

# %% tags=["remove-cell"]
# The figures in the text above.
ours = [claim["ours"] for claim in studies.claims("static_dynamic")]
assert (ours[2][:3], ours[4][:2], ours[-1][:10]) == ("1.6", "4.", "at least 6")

# %%
print(stored.provenance)
studies.claims_table("static_dynamic")

# %% [markdown] slideshow={"slide_type": "slide"}
# ## Where we depart from the paper
#
# **Errata.**

# %% [markdown] tags=["errata"]
# - Section 3 gives the extended formulation a mean integrality gap of 0.11%. Table 1 has 0.01%, and its three rows, of 0.00%, 0.01% and 0.01%, agree with the table's mean.

# %% [markdown]
# **Reconstructed or assumed.**
#
# - Both models, the cuts and the instances are our reconstruction. Our fixed lines are ten tangents.
# - Our cuts are added between solves, so that HiGHS can run them. The paper does not say how it adds its own.
# - The first period always orders, and a setup is paid on every planned date, even if nothing is then needed.
# - The default method, the static plan and the (s,S) policy are our additions.
# - The rule for the extended model's gap accepts either of the paper's two figures.

# %% [markdown] slideshow={"slide_type": "slide"}
# ## Exercises

# %% [markdown] tags=["exercise", "easy"] slideshow={"slide_type": "slide"}
# **1. Stock above the level** (easy). In the plan for the lull, period 1 orders up to 267 and period 2 up to 67. With what `chance` is the stock already above that level when the second order is due?

# %% tags=["solution", "hide-cell"]
# The first demand must stay below 267 - 67 = 200, which is its mean.
chance = 0.5

# %% tags=["check"]
assert list(best.plan.level[:2].round()) == [267, 67]
assert abs(chance - (real.above > 0).mean()) < 0.01

# %% [markdown] tags=["exercise", "medium"] slideshow={"slide_type": "slide"}
# **2. The price of fixed dates** (medium). For the wholesaler of the last page, what `fee`, as a share of today's cost, could the supplier ask for accepting orders in any week?

# %% tags=["solution", "hide-cell"]
plant = ls.example("static-dynamic")
fixed = static_dynamic.simulate(ls.solve(plant).plan, 200_000).cost.mean()
fee = 1 - static_dynamic.best_reordering(plant).cost / fixed

# %% tags=["check"]
assert abs(fee - 0.05) < 0.005


# %% [markdown] tags=["exercise", "hard"] slideshow={"slide_type": "slide"}
# **3. Mend the first level** (hard). Keep the dates of the lull's plan. Write `real_cost(cut)`, the simulated *real* cost when the first level is lowered by `cut`, and search for the best cut, `lower`.

# %% tags=["solution", "hide-cell"]
def real_cost(cut):
    level = best.plan.level - cut * (np.arange(4) == 0)
    plan = static_dynamic.StaticDynamicPlan(lull, order=best.plan.order, level=level)
    return static_dynamic.simulate(plan, 200_000).cost.mean()


lower = min(range(0, 41, 2), key=real_cost)

# %% tags=["check"]
assert lower > 5
assert real_cost(lower) < 0.99 * real.cost.mean()
