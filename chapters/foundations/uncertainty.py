# %% [markdown] slideshow={"slide_type": "slide"}
# # Uncertainty
#
# So far demand was known. In a plant it is a forecast, and the usual practice is to plan as if the forecast were true and plan again when it is not. Planning several periods ahead, carrying out the first and then starting over is called a **rolling horizon**.
# This page shows what that costs, on a case small enough to draw, and introduces the two ways in which the literature does better. A **scenario tree** lists the possible futures and
# minimises the expected cost. A **service level** keeps one plan, and makes it large enough to keep a promise.

# %% [markdown] slideshow={"slide_type": "slide"}
# ## A tree of futures
#
# One item is planned over three periods. Demand is 50 today. In each later period it is 30, or with probability 1/4 a rush of 110, so its mean is 50 too.
# A setup costs 200 and holding costs 1. Demand that is not met is lost, at 10 a unit.
#
# Each **node** $n$ of the tree is a period together with all that has happened up to it. It has a demand $d_n$, a probability $\pi_n$ of being reached, and a parent $\mathrm{pa}(n)$. A path from the root to a leaf is a **scenario**.

# %%
import numpy as np
import pandas as pd

from lsmodels import plots
from lsmodels.solver import Budget, Model, previous
from lsmodels.uncertainty import ScenarioTree, normal_loss

tree = ScenarioTree(
    parent=[-1, 0, 0, 1, 1, 2, 2], probability=np.array([16, 12, 4, 9, 3, 3, 1]) / 16
)
demand = np.array([50, 30, 110, 30, 110, 30, 110])

# %% tags=["hide-input"] mystnb={"code_prompt_hide": "Hide the code", "code_prompt_show": "Show the code of the figure", "image": {"alt": "A tree with one node in period 1, two in period 2 and four in period 3, each with its demand and probability."}}
picture, axes = plots.figure(height=2.8)
texts = [
    f"demand {d}\nprobability {16 * p:.0f}/16"
    for d, p in zip(demand, tree.probability, strict=True)
]
plots.tree(axes, tree.parent, texts, marked=demand > 100)
picture


# %% [markdown] slideshow={"slide_type": "slide"}
# ## The model on the tree
#
# Give every node its own setup $y_n$, production $x_n$, closing stock $s_n$ and lost sales $\ell_n$, which cost $g$ a unit. A node decides after it has seen its own demand.
#
# \begin{align*}
# \min\quad & \sum_n \pi_n \left( q\, y_n + h\, s_n + g\, \ell_n \right) \tag{1} \\
# & s_{\mathrm{pa}(n)} + x_n + \ell_n - s_n = d_n && \text{for all } n \tag{2} \\
# & x_n \le M y_n && \text{for all } n \tag{3}
# \end{align*}
#
# This is the [single-item model](one_item.ipynb) with "the period before" replaced by "the parent", and with costs weighted by probability. Scenarios that share a node share its
# decision, so no decision can use knowledge of the future. That property is called **non-anticipativity**.

# %%
def tree_model(tree, demand, setup_cost=200, holding_cost=1, lost_sale_cost=10):
    model, nodes = Model(), len(tree)
    setup = model.binaries(nodes, "setup", cost=setup_cost * tree.probability)
    made = model.variables(nodes, "made")
    stock = model.variables(nodes, "stock", cost=holding_cost * tree.probability)
    lost = model.variables(nodes, "lost", cost=lost_sale_cost * tree.probability, upper=demand)

    opening = previous(stock, parent=tree.parent)
    most = max(demand[tree.path(leaf)].sum() for leaf in tree.leaves)
    model.add(opening + made + lost - stock == demand, "balance")  # (2)
    model.add(made <= most * setup, "setup")  # (3)
    return model


exact = Budget(gap=0)
model = tree_model(tree, demand)
policy = model.solve(exact)

# %% tags=["hide-input"] mystnb={"code_prompt_hide": "Hide the code", "code_prompt_show": "Show the code of the figure", "image": {"alt": "The optimal decisions on the tree. The root makes 110. Another lot is made only in nodes where a rush arrives and stock does not cover it."}}
made, stock = policy[model["made"]].round(), policy[model["stock"]].round()
picture, axes = plots.figure(height=2.8)
texts = [
    f"demand {d}\nmake {x:.0f}, keep {s:.0f}" for d, x, s in zip(demand, made, stock, strict=True)
]
plots.tree(axes, tree.parent, texts, marked=made > 0)
assert made[0] == 110
assert ((made[1:] > 0) == (demand[1:] > 100)).all()
picture

# %% [markdown]
# The answer is not a plan but a **policy**: what to do in each situation. It makes 110 today, which is just enough if no rush comes, and meets a rush with a new lot.

# %% [markdown] slideshow={"slide_type": "slide"}
# ## What the tree is worth
#
# Compare three planners, all judged by their expected cost on the tree.
#
# - The **forecaster** plans for the mean demand of 50 in every period, and carries out today's decision. From tomorrow on we let them react perfectly.
# - The **tree planner** follows the policy above.
# - The **clairvoyant** knows the scenario in advance, and solves each one separately. This is known as *wait and see*.

# %%
line = ScenarioTree.regular([1, 1])  # a single future is a tree that never branches
forecast_model = tree_model(line, np.array([50, 50, 50]))
forecast = forecast_model.solve(exact)
first_lot = forecast[forecast_model["made"]][0]
with model.temporarily():
    model.fix(model["made"][0], first_lot)
    forecaster = model.solve(exact).objective

known = [tree_model(line, demand[tree.path(leaf)]).solve(exact).objective for leaf in tree.leaves]
clairvoyant = tree.probability[tree.leaves] @ known

assert clairvoyant <= policy.objective <= forecaster
assert (round(first_lot), round(forecast.objective)) == (150, 350)
costs = {"forecaster": forecaster, "tree planner": policy.objective, "clairvoyant": clairvoyant}
pd.DataFrame(costs, index=["expected cost"]).round(1)

# %% [markdown]
# The forecaster makes 150, expecting to pay 350. But the mean of 50 never happens. A lot of 150 is 40 too many when demand stays low, and still too few for a rush.
#
# The difference between the forecaster and the tree planner is the **value of the stochastic solution** (VSS): what a better model gains from the same information. The difference between the tree planner and
# the clairvoyant is the **expected value of perfect information** (EVPI), and no forecast can be worth more. Neither can be negative, since each planner could copy the one before
# ([Birge and Louveaux, 1997](../../book/bibliography.md)).
#
# [Uncertain demand](../uncertain_demand/model.ipynb) puts many items and a capacity on such a tree, and asks whether the gain survives demand that is not in the tree. [Progressive hedging](../progressive_hedging/model.ipynb) starts from the clairvoyant's separate plans, and pushes them until they agree.

# %%
print(f"VSS {forecaster - policy.objective:.1f}, EVPI {policy.objective - clairvoyant:.1f}")

# %% [markdown] slideshow={"slide_type": "slide"}
# ## Service levels
#
# Trees grow fast: two branches a period over 26 weeks make over 33 million scenarios. And few firms can say what a lost sale costs. The other tradition therefore fixes the
# lots in advance and *promises* a level of service. Two promises are common, and they are often confused.
#
# - The **$\alpha$ service level** is the probability that stock does not run out before the next lot.
# - The **$\beta$ service level**, or **fill rate**, is the share of demand that is delivered from stock.
#
# Let one lot bring the stock up to the level $S$, to cover a demand $D$ that is normal with mean $\mu$ and standard deviation $\sigma$. The expected shortage is the **loss function**
# $L(S) = \mathrm{E}\left[\max(D - S, 0)\right]$. With $z = (S - \mu) / \sigma$, and the standard normal density $\varphi$ and distribution function $\Phi$,
#
# $$\alpha = \Phi(z), \qquad \beta = 1 - \frac{L(S)}{\mu}, \qquad L(S) = \sigma \left[ \varphi(z) - z\,(1 - \Phi(z)) \right]. \tag{4}$$
#
# The amount $S - \mu$ is the **safety stock**. Take a lot that lasts four weeks, each with an independent demand of mean 50 and standard deviation 20, and check the formulas by simulation.

# %%
from scipy import optimize, stats

mean, deviation = 4 * 50, 20 * np.sqrt(4)
safety = np.arange(-40, 101, 10)
alpha = stats.norm.cdf(safety / deviation)
beta = 1 - normal_loss(mean + safety, mean, deviation) / mean

drawn = np.random.default_rng(0).normal(50, 20, (100_000, 4)).sum(axis=1, keepdims=True)
short = np.maximum(drawn - (mean + safety), 0)
simulated = (short == 0).mean(axis=0), 1 - short.mean(axis=0) / drawn.mean()
assert np.allclose(simulated, (alpha, beta), atol=0.005)
assert round(beta[safety == 0][0], 2) == 0.92

# %% tags=["hide-input"] mystnb={"code_prompt_hide": "Hide the code", "code_prompt_show": "Show the code of the figure", "image": {"alt": "Both service levels against safety stock. With none, alpha is 50% and the fill rate is already 92%. Simulated points lie on the curves."}}
picture, axes = plots.figure()
axes.plot(safety, 100 * alpha, label="α: no stock-out")
axes.plot(safety, 100 * beta, linestyle="--", label="β: fill rate")
axes.scatter(
    np.tile(safety, 2), 100 * np.ravel(simulated), s=10, color="black", zorder=3, label="simulated"
)
axes.set(xlabel="safety stock (units)", ylabel="service level (%)")
plots.legend(axes)
picture


# %%
def safety_stock_for(fill_rate, mean, deviation):
    return optimize.brentq(
        lambda s: 1 - normal_loss(mean + s, mean, deviation) / mean - fill_rate,
        -mean,
        10 * deviation,
    )


print(
    f"95% as α needs {stats.norm.ppf(0.95) * deviation:.0f} units; 95% as β needs {safety_stock_for(0.95, mean, deviation):.0f}"
)

# %% [markdown]
# With no safety stock at all, every second lot runs out, and yet 92% of demand is served, because a stock-out usually comes late and is small. So "95% service" means
# nothing until it says which kind. Both $\mu$ and $\sigma$ depend on how long a lot lasts, so safety stock and lot size cannot be chosen one after the other.
#
# [The static-dynamic strategy](../static_dynamic/formulations.ipynb) chooses them together, with the loss function (4) inside a MIP. The [δ service level](../delta_service/model.ipynb) is a third promise, which also counts how long a shortage lasts. The [closing chapter](../head_to_head/planners.ipynb) lets trees and service levels run the same plant.

# %% [markdown] slideshow={"slide_type": "slide"}
# ## Exercises

# %% [markdown] tags=["exercise", "easy"] slideshow={"slide_type": "slide"}
# **1. Price the policy** (easy). Read the setups and stocks off the second tree, and compute the policy's expected cost by hand, as `by_hand`.

# %% tags=["solution", "hide-cell"]
# Setups: the root, and the three nodes with a rush. Stock: 60 at the root, and 30 in both nodes of period 2.
by_hand = 200 * (1 + 4 / 16 + 3 / 16 + 1 / 16) + 60 + 30

# %% tags=["check"]
assert np.isclose(by_hand, policy.objective)

# %% [markdown] tags=["exercise", "medium"] slideshow={"slide_type": "slide"}
# **2. Longer lots** (medium). Find the safety stock for a fill rate of 95% when a lot lasts 1, 4 and 16 weeks, as the list `needed`. Why does it end up negative?

# %% tags=["solution", "hide-cell"]
# The permitted shortage grows with the length of the lot, and the deviation only with its square root.
needed = [safety_stock_for(0.95, 50 * weeks, 20 * np.sqrt(weeks)) for weeks in (1, 4, 16)]
print(np.round(needed, 1))

# %% tags=["check"]
assert np.allclose(needed, [15.6, 13.8, -15.0], atol=0.1)

# %% [markdown] tags=["exercise", "hard"] slideshow={"slide_type": "slide"}
# **3. Frozen setups** (hard). Suppose that the *periods* with a setup must be announced today, while quantities may still react. Add that rule to the tree model, and find its expected cost, `frozen`.

# %% tags=["solution", "hide-cell"]
# All nodes of a period must agree with its first node.
rigid = tree_model(tree, demand)
first_of_period = np.searchsorted(tree.period, tree.period)
rigid.add(rigid["setup"] == rigid["setup"][first_of_period], "announced")
frozen = rigid.solve(exact).objective
print(f"{frozen:.1f}, against {policy.objective:.1f} with free setups")

# %% tags=["check"]
assert np.isclose(frozen, 525)
