# %% [markdown] slideshow={"slide_type": "slide"}
# # Fix the dates, and leave the sizes open
#
# > Onur Kilic, Huseyin Tunc, Armagan Tarim and Roberto Rossi (2015). *A new formulation and dynamic cut generation approach for the static-dynamic uncertainty strategy.*
# > See the [bibliography](../../book/bibliography.md).
#
# A wholesaler's supplier wants to know now in which weeks the orders will come. How large they are can wait until the week itself. So the wholesaler fixes the dates, and for each a level: the order will be whatever brings the stock up to it. This is the *static-dynamic strategy* of [Bookbinder and Tan (1988)](../../book/bibliography.md). It lies between a *static* plan, which fixes the sizes too, and a *dynamic* policy, which fixes nothing.
#
# The paper replaces the usual model of it by a larger one with an almost exact relaxation, and then lays that model's linear pieces only where they are needed. It prints neither model, so **the rows here are our reconstruction**. This page builds both, and a faster method of our own. The [next](experiments.ipynb) times them, and asks what the strategy is worth. There is one item and no capacity; the [next chapter](../delta_service/model.ipynb) takes the strategy to a shared machine.

# %% [markdown] slideshow={"slide_type": "slide"}
# ## One cycle
#
# Demand is normal and independent between periods, and what cannot be delivered waits as backlog. A *cycle* runs from an order in period $k$ to the last period $l$ before the next. Let $\mu_{k..t}$ and $\sigma_{k..t}$ be the mean and standard deviation of the demand of periods $k$ to $t$. If the order lifts the stock to the level $S$, the expected shortage at the end of $t$ is the [loss function](../foundations/uncertainty.ipynb) of that demand:
#
# \begin{align*}
# & L_{k..t}(S) = \sigma_{k..t}\, \big[\varphi(z) - z\,(1 - \Phi(z))\big], \qquad z = (S - \mu_{k..t}) / \sigma_{k..t} \tag{1} \\
# & c_{kl}(S) = q + \textstyle\sum_{t=k}^{l} \big[ h\,(S - \mu_{k..t}) + (h + g)\, L_{k..t}(S) \big] \tag{2}
# \end{align*}
#
# The *net stock*, which is stock less backlog, has the mean $S - \mu_{k..t}$. What lies on the shelf is the net stock plus the shortage. Charging $h$ for that and $g$ for the shortage gives the cycle's cost (2). Nothing before $k$ appears in it: each order makes up for all earlier surprises. That needs an assumption, namely that the stock never lies above the level when an order is due.
#
# Our wholesaler has eight weeks, each with a deviation of 30% of its mean. The figure shows the best dates and levels.

# %%
import numpy as np
import pandas as pd

import lsmodels as ls
from lsmodels import plots
from lsmodels.problems import static_dynamic
from lsmodels.solver import Budget
from lsmodels.uncertainty import normal_loss
from lsmodels.uncertainty.linear import Shortfall, normal_points, normal_tangent

plant = ls.example("static-dynamic")
plant.tables()["by period"].astype(int)

# %% tags=["hide-input"] mystnb={"code_prompt_hide": "Hide the code", "code_prompt_show": "Show the code of the figure", "image": {"alt": "The best policy over eight periods. A bar marks each order's level. Within a cycle the mean closing stock falls and its range widens, reaching below zero in the last period."}}
best = ls.solve(plant)
print(best)
best.plan.plot()

# %% [markdown] slideshow={"slide_type": "slide"}
# ## Straight lines for the loss
#
# A linear model cannot hold the curve (1). But the curve is convex, so every tangent lies below it, and a variable $b$ that must lie above several tangents is nearly the expected shortage. With $e = S - \mu$ for the expected net stock, the tangent at a fixed point $z$ reads
#
# \begin{align*}
# & b \ \ge\ -(1 - \Phi(z))\, e + \varphi(z)\, \sigma \tag{3}
# \end{align*}
#
# Each further unit of stock lowers it by the chance of a shortage, since that unit helps only then. The row is linear in $e$ *and* in $\sigma$. So the deviation may itself depend on the binaries, and both formulations rest on that.

# %% tags=["hide-input"] mystnb={"code_prompt_hide": "Hide the code", "code_prompt_show": "Show the code of the figure", "image": {"alt": "Left, the loss function with 4 and with 10 lines below it. Right, the error of 4 and of 10 lines: a row of peaks of about equal height, much lower with 10."}}
z = np.linspace(-3, 3, 601)
picture, (left, right) = plots.figure(2, height=2.8)
left.plot(z, normal_loss(z, 0, 1), color="black", label="loss function")
for pieces in (4, 10):
    slope, intercept = normal_tangent(normal_points(pieces)[1:-1, None])
    lines = np.max([0 * z, -z, *(slope * z + intercept)], axis=0)
    left.plot(z, lines, "--", label=f"{pieces} lines")
    right.plot(z, normal_loss(z, 0, 1) - lines)
assert (normal_loss(z, 0, 1) - lines).max() < 0.01
left.set(xlabel="z", ylabel="shortage (deviations)", xlim=(-2, 2), ylim=(-0.05, 2))
right.set(xlabel="z", ylabel="error (deviations)")
plots.legend(left)
picture

# %% [markdown] slideshow={"slide_type": "slide"}
# ## The benchmark: a stock for each period
#
# The model of [Tarim and Kingsman (2006), and of Rossi and others (2015)](../../book/bibliography.md), is the [textbook model](../foundations/one_item.ipynb) with expected values. It has an order binary $y_t$, an expected net stock $s_t$, which may be negative, and an expected backlog $b_t$. A further variable $P_{kt}$ is 1 if the last order up to $t$ was in $k$.
#
# \begin{align*}
# \min\quad & \textstyle\sum_t \big[ q\, y_t + h\, s_t + (h + g)\, b_t \big] \\
# & 0 \le s_t + \mu_t - s_{t-1} \le M\, y_t \tag{4} \\
# & \textstyle P_{kt} \ge y_k - \sum_{l=k+1}^{t} y_l, \qquad \sum_k P_{kt} = 1 \tag{5} \\
# & \textstyle\text{rows (3) for } b_t, \text{ with } e = s_t \text{ and } \sigma = \sum_k \sigma_{k..t}\, P_{kt} \tag{6}
# \end{align*}
#
# By (4) an order's expected size is not negative, and needs its binary. Rows (5) find the cycle, from which (6) takes the deviation. The relaxation cheats twice: a sliver of $y_t$ buys a whole order, and (5) then lets it claim the smallest deviation.

# %%
ls.source(static_dynamic.benchmark)

# %% [markdown] slideshow={"slide_type": "slide"}
# ## The extended formulation: a level for each cycle
#
# Give every possible cycle a binary $y_{kl}$, and its own level $S_{kl}$ and shortages $b_{klt}$, all 0 unless it is chosen.
#
# \begin{align*}
# \min\quad & \textstyle\sum_{k \le l} \Big( q\, y_{kl} + \sum_{t=k}^{l} \big[ h\,(S_{kl} - \mu_{k..t}\, y_{kl}) + (h + g)\, b_{klt} \big] \Big) \\
# & \textstyle\sum_l y_{tl} = \sum_k y_{k,t-1}, \qquad \sum_l y_{1l} = 1 \tag{7} \\
# & \textstyle\sum_l S_{tl} \ge \sum_k S_{k,t-1} - \mu_{k..t-1}\, y_{k,t-1} \tag{8} \\
# & S_{kl} \le M\, y_{kl} \tag{9} \\
# & \text{rows (3) for } b_{klt}, \text{ with } e = S_{kl} - \mu_{k..t}\, y_{kl} \text{ and } \sigma = \sigma_{k..t}\, y_{kl} \tag{10}
# \end{align*}
#
# Rows (7) string the cycles into a path: one starts in $t$ exactly if one has ended in $t - 1$. By (8) a level is at least the stock that the last cycle is expected to leave, and (9) gives a level only to a chosen cycle. In (10) half a cycle pays exactly half of a whole cycle's cost, so a fraction gains nothing. Without (8) this would be the [shortest path](../foundations/shared_capacity.ipynb) of Foundations, whose relaxation is exact.

# %%
ls.source(static_dynamic.extended)

# %%
models = {name: getattr(static_dynamic, name)(plant) for name in ("benchmark", "extended")}
pd.DataFrame(
    {
        name: {
            **each.model.size,
            "LP bound": each.lp_bound(),
            "optimum": each.model.solve().objective,
        }
        for name, each in models.items()
    }
).T.round().astype(int)

# %% [markdown]
# Both find the same optimum, a little below the true cost because tangents underrate the loss. The extended model gets there without branching. Its price is size: the rows grow with the cube of the horizon.

# %% [markdown] slideshow={"slide_type": "slide"}
# ## Tangents on demand
#
# Most of those rows belong to cycles that nobody would choose. *Dynamic cut generation* starts with two lines for each shortage. It solves the relaxation, and wherever a shortage is underrated it adds the tangent at that very point.

# %%
ls.source(Shortfall.refine)

# %% tags=["hide-input"] mystnb={"code_prompt_hide": "Hide the code", "code_prompt_show": "Show the code of the figure", "image": {"alt": "The distance between the bound and the true optimum after each round of cuts, on a logarithmic scale. It falls from several per cent to less than a millionth, far below the level of ten fixed lines."}}
cut = ls.solve(plant, "cuts", "highs", gap=1e-6)
left = 100 * (1 - np.array([step.bound for step in cut.details["root"]]) / best.cost)
fixed = 100 * (1 - models["extended"].lp_bound() / best.cost)
assert left[-1] < 1e-4 < 0.1 < fixed
assert cut.details["rows"] < models["extended"].model.size["rows"] / 2
picture, axes = plots.figure(height=2.8)
axes.semilogy(left, "o-", label="cuts")
axes.axhline(fixed, color=plots.GREY, linestyle="--", label="ten fixed lines")
axes.set(xlabel="round", ylabel="bound below the optimum (%)")
plots.legend(axes)
picture

# %% [markdown]
# With fewer than half of the rows, the bound comes as near as we ask. If the relaxation stays fractional, the method solves the integer model, cuts off its solution and solves again. That needs no callback, so it works on HiGHS too. The chapters on [δ service](../delta_service/model.ipynb) and [random setup times](../random_setup_times/overtime.ipynb) use the same loop for their curves, and the [repeating schedule](../lot_scheduling/cycles.ipynb) lays tangents under its cost of stock.

# %% [markdown] slideshow={"slide_type": "slide"}
# ## Our default: price the cycles first
#
# The cost (2) is convex in one variable, so each cycle's best level can be found by halving, with no solver. [Wagner and Whitin's recursion](../foundations/one_item.ipynb) then strings the cycles into a cheapest path, which ignores only (8). The table shows, for each cycle, how much dearer the best path that uses it is; the zeros are the optimal cycles.

# %% tags=["hide-input"] mystnb={"code_prompt_hide": "Hide the code", "code_prompt_show": "Show the code of the figure", "image": {"alt": "A triangle of cycles by first and last period. Each cell shows how much dearer the best path through that cycle is than the best of all. A few cells are 0, and long cycles are dearest."}}
path = static_dynamic.best_path(plant, static_dynamic.cycles_of(plant), Budget())
assert np.isclose(path.bound, best.cost)
extra = pd.DataFrame(path.through - path.bound, index=range(1, 9), columns=range(1, 9))
picture, axes = plots.figure(height=3)
table = (
    extra.where(np.isfinite(extra)).abs().rename_axis(index="first period", columns="last period")
)
plots.grid(axes, table, top=1500, text="{:,.0f}")
axes.set_title("extra cost of the best path through a cycle", fontsize=10)
picture

# %% [markdown]
# Here the path obeys (8), so it is optimal. When it does not, raising its levels gives a plan. Only the cycles whose extra cost lies within that plan's gap can be in a better one, and cuts on those few finish the proof.

# %% [markdown] slideshow={"slide_type": "slide"}
# ## Service levels and lost sales
#
# A shortage cost is hard to name, so firms set a [service level](../foundations/uncertainty.ipynb) instead. Each costs one row.
#
# | `service` | Promise | In the model |
# |---|---|---|
# | `alpha` | every period ends without a shortage with probability $\alpha$ | a least level for each cycle |
# | `cycle-beta` | every cycle meets the share $\beta$ of its demand from stock | a least level for each cycle |
# | `beta` | so does the horizon as a whole | $\sum_{k \le l} b_{kll} \le (1 - \beta)\, \mu_{1..T}$ |
#
# With lost sales a cycle pays once for the shortage $b_{kll}$ at its end, and (8) adds it to the stock that is handed on. The same 95% buys very different things:

# %%
free = plant.replace(backlog_cost=None)
rows = {}
for service in ("alpha", "cycle-beta", "beta"):
    result = ls.solve(free.replace(service=service, service_level=0.95), gap=1e-7)
    worst = result.plan.no_shortage.min()
    rows[service] = [round(result.cost), round(100 * worst), round(100 * result.plan.fill_rate, 1)]
pd.DataFrame(rows, ["cost", "worst period without shortage (%)", "met from stock (%)"]).T

# %% [markdown] slideshow={"slide_type": "slide"}
# ## Exercises

# %% [markdown] tags=["exercise", "easy"] slideshow={"slide_type": "slide"}
# **1. A cycle of one period** (easy). Period 1 has a mean of 60 and a deviation of 18. Stock costs 1, and backlog 9. Which `level` is best if period 2 orders again?

# %% tags=["solution", "hide-cell"]
# The newsvendor's rule: no shortage with probability 9 / (1 + 9), which is 1.2816 deviations.
level = 60 + 1.2816 * 18

# %% tags=["check"]
assert abs(ls.solve(plant.replace(setup_cost=0)).plan.level[0] - level) < 0.01

# %% [markdown] tags=["exercise", "medium"] slideshow={"slide_type": "slide"}
# **2. When the path is no plan** (medium). Let demands of 200 and 3 follow each other, with deviations of 60 and 1, and let an order cost 1. Which rule do the shortest path's levels break, and why? Set `rule` to the name that `ls.check` gives it.

# %% tags=["solution", "hide-cell"]
# Period 1 leaves 77 units of safety stock behind, and period 2 would like to start with 4.
steep = ls.StaticDynamic(
    mean_demand=[200, 3], demand_sd=[60, 1], setup_cost=1, holding_cost=1, backlog_cost=9
)
levels = static_dynamic.best_path(steep, static_dynamic.cycles_of(steep), Budget()).level
rule = ls.check(steep, {"order": 1, "level": levels}).violations[0].rule

# %% tags=["check"]
assert rule == "order"

# %% [markdown] tags=["exercise", "hard"] slideshow={"slide_type": "slide"}
# **3. A small store** (hard). No level may pass 200. Add that to the extended model without weakening its relaxation, and keep the best policy as `small`, with its `cost` to within 0.01%.

# %% tags=["solution", "hide-cell"]
# The bound is scaled by the cycle's binary, like everything else.
formulation = static_dynamic.extended(plant, pieces=2)
model = formulation.model
model.add(model["level"] <= 200 * model["cycle"], "store")
small = formulation.refine(Budget()).plan
cost = ls.check(plant, small).cost

# %% tags=["check"]
assert small.level.max() < 200.001 < best.plan.level.max()
assert abs(cost / 1429.4 - 1) < 2e-4
