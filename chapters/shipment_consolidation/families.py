# %% [markdown] slideshow={"slide_type": "slide"}
# # Who shares a container, and when it sails
#
# > Tiffany Bayley and James Bookbinder (2015). *A lot-sizing and bin-packing heuristic for outbound shipment consolidation.*
# > See the [bibliography](../../book/bibliography.md).
#
# An importer brings in chairs, lamps and rugs by container, and pays as much for a half-empty one as for a full one. Goods may come early and wait, or late as long as the month is not over. So the importer can fill containers in two ways: by mixing orders, and by moving them between weeks.
#
# The paper alternates between the two. It describes its method and its experiment, with no formula and no result, so **the models are our reconstruction and the comparison is ours**. Its method saves 19% on packing alone, but the older method that it sets out to beat is on average 1.5% cheaper still.

# %% [markdown] slideshow={"slide_type": "slide"}
# ## Packing alone
#
# The paper calls each kind of goods an *order*, where the book says item. Demand is a volume, and is due in a week. Here a month has two weeks.
#
# A container holds 100 and costs 300. An order pays a setup cost for every container that it travels in: 40 for chairs, 30 for lamps and 50 for rugs. A week early costs 1 for a unit of volume, and a week late 2.

# %%
import numpy as np
import pandas as pd

import lsmodels as ls
from lsmodels import plots, studies
from lsmodels.problems import consolidation

firm = ls.example("consolidation")
firm.tables()["demand"].astype(int)

# %% [markdown]
# The simplest plan sends each week's demand in that week. Filling the fewest containers is the *bin-packing problem*, which is hard in general. But orders are divisible, so a week needs its volume over 100 in containers, rounded up. The only art is to split few orders: we place the largest first, each into the first container that takes it whole.

# %% tags=["hide-input"] mystnb={"code_prompt_hide": "Hide the code", "code_prompt_show": "Show the code of the figure", "image": {"alt": "Each week's demand packed in that week. There are seven containers, and three of them are at most half full."}}
alone = ls.solve(firm, "bin-packing")
assert len(alone.plan.containers) == 7
assert alone.costs["containers"] + alone.costs["setup"] == 2100 + 480 == alone.cost
alone.plan.plot()

# %% [markdown]
# Seven containers cost 2,100, and each order pays four setups, 480 in all. That makes 2,580. Yet the whole volume is 430, which five containers could hold. No cleverer packing will find them: goods must change weeks. That trades stock against transport, as the vans of [production routing](../dantzig_wolfe/routing.ipynb) do.

# %% [markdown] slideshow={"slide_type": "slide"}
# ## Joint replenishment by families
#
# Choosing the weeks is lot sizing. It is called *joint replenishment* when items share a large fixed cost, here the container's, beside their own small ones. Forget the packing, and fix which orders travel together. Each such *family* $f$ has containers of its own, which are only counted.
#
# | Symbol | In the code | Meaning |
# |---|---|---|
# | $d_{it}$ | `demand` | the volume of order $i$ that is due in week $t$; the paper's $\bar d_{it}$ |
# | $F$, $V$ | `container_cost`, `container_volume` | what a container costs and holds |
# | $q_i$, $h_i$, $g_i$ | `setup_cost`, `holding_cost`, `backlog_cost` | an order's setup, and a week early or late |
# | $w_{ikt}$ | `share` | the share of $d_{it}$ that is sent in week $k$; it exists only if $k$ is not in a later month than $t$ |
# | $y_{ik}$ | `setup` | 1 if the order is sent in week $k$ |
# | $n_{fk}$ | `containers` | the whole number of containers of family $f$ in week $k$ |
#
# With $f(i)$ for the family of order $i$, and $(u)^+$ for $\max(u, 0)$:
#
# \begin{align*}
# \min\quad & \textstyle\sum_{f,k} F\, n_{fk} + \sum_{i,k} q_i\, y_{ik} \\
# & \textstyle\quad + \sum_{i,k,t} d_{it}\, \big(h_i\,(t - k)^+ + g_i\,(k - t)^+\big)\, w_{ikt} \tag{1} \\
# & \textstyle\sum_k w_{ikt} = 1 \tag{2} \\
# & w_{ikt} \le y_{ik} \tag{3} \\
# & y_{ik} \le n_{f(i),k} \tag{4} \\
# & \textstyle\sum_{i \in f} \sum_t d_{it}\, w_{ikt} \le V\, n_{fk} \tag{5}
# \end{align*}
#
# The objective (1) pays for containers, for setups, and for every week that a volume is early or late. Row (2) sends every demand in full, and (3) only in weeks in which its order is set up. So far this is the [plant-location model](../foundations/shared_capacity.ipynb), with late deliveries allowed. Row (4) asks for at least one container wherever an order is sent, and (5) for enough to hold the family's volume.

# %%
ls.source(consolidation.replenishment)

# %% [markdown]
# [Ben-Khedher and Yano (1994)](../../book/bibliography.md) solve this with *one* family, and pack afterwards; theirs is the older method. The model then charges an order once a week, however many containers it ends up in. It can only underrate a plan, so its optimum, 1,890 for the importer, is also a bound.

# %% [markdown] slideshow={"slide_type": "slide"}
# ## Dynamic families, step by step
#
# The paper lets the packing choose the families, and the families the weeks, in turn.
#
# **Step 1: pack, and read off the families.** Full containers are kept as they are, and only the rest is planned again. An order joins the family of the part-filled container in which it has its largest load. In the first figure none is full. The chairs' 70 and the lamps' 50 each lie in a week's container no. 1, and the rugs' 50 in a no. 2. So chairs and lamps form one family, and rugs another.
#
# **Step 2: choose the weeks,** by (1) to (5) for those families. The heuristic that solves it is the subject of the next section.

# %%
rest, family = consolidation.families_of(firm.demand, firm.container_volume)
assert np.array_equal(rest, firm.demand)
assert family.tolist() == [0, 0, 1]

weeks = consolidation.lagrangian_heuristic(firm.replace(demand=rest), family)
assert np.isclose(weeks.cost, 6 * 300 + 240 + 150)

# %% tags=["hide-input"] mystnb={"code_prompt_hide": "Hide the code", "code_prompt_show": "Show the code of the figure", "image": {"alt": "Two tables by order and week. On the left every order is due in every week. On the right chairs are sent as 90 and 90 in weeks 1 and 3, lamps as 80 and 50 in weeks 1 and 4, and rugs as 30 and 90 in weeks 1 and 3."}}
picture, panels = plots.figure(2, height=2, sharey=True)
for axes, (name, volumes) in zip(panels, {"due": rest, "sent": weeks.shipped}.items(), strict=True):
    table = pd.DataFrame(volumes.round(), firm.labels.names("item"), range(1, 5))
    plots.grid(axes, table.where(table > 0).rename_axis(columns="week"), top=100, text="{:.0f}")
    axes.axhline(1.5, color="black")
    axes.axvline(1.5, color="black", linestyle=":")
    axes.set_title(f"volume {name}", fontsize=10)
assert weeks.shipped.round().tolist() == [[90, 0, 90, 0], [80, 0, 0, 50], [30, 0, 90, 0]]
picture

# %% [markdown]
# The solid line parts the families, and the dotted one the months. Every order is now sent twice and not four times, which halves the setups to 240, and costs 150 for being early. The model counts six containers, since in week 1 the rugs' 30 may not join the other family's 170.
#
# **Step 3: pack again.** The packing knows no families, and sees that week 1 has exactly 200.

# %% tags=["hide-input"] mystnb={"code_prompt_hide": "Hide the code", "code_prompt_show": "Show the code of the figure", "image": {"alt": "Five containers. The two of week 1 are full, with the rugs split between them. Those of week 3 hold 90 of rugs and 90 of chairs, and that of week 4 holds 50 of lamps."}}
repacked = consolidation.packed(firm, weeks.shipped)
assert len(repacked.containers) == 5
assert np.isclose(ls.check(firm, repacked).cost, 5 * 300 + 240 + 50 + 150)
repacked.plot()

# %% [markdown]
# Five containers suffice. The rugs are split over two of them and pay one more setup, so the plan costs 1,500 + 290 + 150 = 1,940.
#
# **Then repeat.** Week 1 is full and is frozen. The other three containers give new families, with the chairs alone, but these find nothing to move, and the families of the next round are the same. The paper stops there, when they have settled.

# %%
ls.source(consolidation.methods.dynamic_families)

# %%
dynamic = ls.solve(firm, "dynamic-families")
assert dynamic.details["families"] == [[0, 0, 1], [0, 1, 1]]
assert dynamic.details["ended"] == "stable"
costs = np.round(dynamic.details["costs"]).astype(int)
pd.DataFrame([costs], ["cost"]).rename_axis(columns="after round")

# %% [markdown]
# Nothing makes this loop settle or descend, since each step solves a problem that is not the real one. So we stop when any families recur, and keep the best round.

# %% [markdown] slideshow={"slide_type": "slide"}
# ## Choosing the weeks without a solver
#
# Step 2 runs in every round, and the paper solves it by a Lagrangian heuristic, a genetic algorithm and a neighbourhood search. It names the three and describes none. Here is our version, for one family.
#
# Only the containers tie the orders together. By (4) and (5), $n_k$ is at least each order's $y_{ik}$, and at least the week's volume over $V$. So it is also at least any weighted mean of them. With weights $\theta \ge 0$ that add up to 1 in each week,
#
# \begin{align*}
# & \textstyle F\, n_k \ \ge\ \sum_i \theta_{ik}\, F\, y_{ik} + \theta_{0k}\, \dfrac{F}{V} \sum_{i,t} d_{it}\, w_{ikt} \tag{6}
# \end{align*}
#
# Charge the right side in place of the left. The container has then become a surcharge on each setup and a freight rate on each unit, and every order is a [single-item problem](../foundations/one_item.ipynb) of its own. The sum of their optima is a *Lagrangian bound*, whatever the weights, just as with the [rents on machine time](../foundations/decomposition.ipynb).
#
# Put all the weight on the volume. A unit then pays 3 in any week, which is 1,290 in all. The chairs, alone, are best sent once a month, for 2 · 40 + 20 + 30 = 130. The lamps cost 100 and the rugs 150, and the bound is 1,670. The heuristic starts with half of the weight on the volume. It solves sixty such relaxations, and each time moves weight to whichever order, or the volume, asks for most containers.
#
# The orders' own schedules are then the first population of a genetic algorithm, with a mark for each order and week. A child takes its marks from two parents, sends each demand in the cheapest marked week, and empties nearly empty containers into spare room. It then improves by a [neighbourhood search](../setup_operator/search.ipynb) that flips a mark, shifts one, or shifts a whole week. The table has the importer, and a firm with four orders and six weeks.

# %%
table = {}
for name, case in {
    "importer": firm,
    "larger firm": consolidation.generate(4, 3, 2, seed=1),
}.items():
    together = np.zeros(len(case.demand), dtype=int)
    orders_alone = consolidation.replenishment(case.replace(container_cost=0), together)
    freight = case.container_cost / case.container_volume * case.demand.sum()
    found = consolidation.lagrangian_heuristic(case, together)
    table[name] = {
        "bound, all on volume": freight + orders_alone.model.solve().objective,
        "bound, sixty steps": found.bound,
        "optimum": consolidation.replenishment(case, together).model.solve().objective,
        "after breeding": found.cost,
        "before breeding": found.unbred,
    }
table = pd.DataFrame(table).T.round().astype(int)
assert table.loc["importer", ["bound, all on volume", "optimum"]].tolist() == [1670, 1890]
assert (table["after breeding"] == table.optimum).all()
assert (table["bound, sixty steps"] < table.optimum).all()
table

# %% [markdown]
# After breeding the plans are optimal, and the bounds cannot show it. They pay for 4.3 of the importer's containers where any plan needs five, and no choice of weights can round that up. Nor do the sixty steps do much for the bound; on the larger firm they end just below the simple weights. The relaxation earns its place by its schedules, which are good before any breeding.

# %% [markdown] slideshow={"slide_type": "slide"}
# ## The best plan
#
# To see what either heuristic loses, the method `integrated` chooses the weeks and packs each container in one model. It stays small, since a best plan never needs as many mixed containers in a week as there are orders.

# %% tags=["hide-input"] mystnb={"code_prompt_hide": "Hide the code", "code_prompt_show": "Show the code of the figure", "image": {"alt": "The best plan for the importer: five containers, of which four are full or nearly so."}}
results = {
    method: ls.solve(firm, method, "highs")
    for method in ("bin-packing", "dynamic-families", "ben-khedher-yano", "integrated")
}
assert [round(result.cost) for result in results.values()] == [2580, 1940, 1940, 1890]
best = results["integrated"]
assert (best.status, len(best.plan.containers)) == ("optimal", 5)
best.plan.plot()

# %%
costs = pd.DataFrame({method: result.costs for method, result in results.items()}).T
costs.assign(total=costs.sum(axis=1)).round().astype(int)

# %% [markdown]
# The optimum is 1,890. It keeps ten of the lamps back for week 4, so that the rugs fit into week 1 unsplit. Those ten are then a week late and not two weeks early, which costs the same 20. Model (1) to (5) therefore cannot tell the two plans apart, and only a model that sees inside the containers saves the 50. [Cutting stock](../cutting_stock/formulations.ipynb) has the same lesson for beams, and the hospital's [steriliser](../sterile_devices/cycle.ipynb) counts its charges as (5) counts containers.

# %% [markdown] slideshow={"slide_type": "slide"}
# ## The experiment
#
# The paper's design has 4 to 10 orders, 3 to 8 months, and 2 or 4 weeks a month, with five firms of each kind. Both heuristics use the Lagrangian heuristic for their weeks, so only the families differ. Two of the 120 run live:

# %% tags=["nbval-ignore-output"]
live = studies.run("shipment_consolidation", "quick")["design"].set_index("weeks_per_month")
assert ((live.bound < live.families) & (live.families < live.packing)).all()
live[["packing", "families", "one family", "bound"]].round().astype(int).rename_axis(
    "weeks a month"
)

# %% [markdown]
# *Families* is the paper's method, and *one family* is Ben-Khedher and Yano's. Either can win on a single firm, so the figure has the means of the stored run, with bars of two standard errors.

# %% tags=["hide-input"] mystnb={"code_prompt_hide": "Hide the code", "code_prompt_show": "Show the code of the figure", "image": {"alt": "The saving on packing alone against the number of orders, for two and for four weeks a month, by dynamic families and by one family. It falls with the orders and is far larger with four weeks. One family saves as much or a little more."}}
stored = studies.stored("shipment_consolidation")
rows = stored["design"]
saving = 100 * (1 - rows[["families", "one family"]].div(rows.packing, axis=0))
picture, panels = plots.figure(2, height=3, sharey=True)
for axes, (weeks, own) in zip(panels, saving.groupby(rows.weeks_per_month), strict=True):
    groups = own.groupby(rows.orders)
    assert (groups["one family"].mean() > groups.families.mean() - 0.1).all()
    for name, marker in zip(own, ("o-", "s--"), strict=True):
        axes.errorbar(
            groups.mean().index,
            groups[name].mean(),
            2 * groups[name].sem(),
            fmt=marker,
            capsize=3,
            label=name,
        )
    axes.set(xlabel="orders", title=f"{weeks} weeks a month", xticks=[4, 6, 8, 10])
panels[0].set(ylabel="saving on packing alone (%)", ylim=0)
plots.legend(*panels)
picture

# %% [markdown]
# Timing is worth most when there are few orders and many weeks, since the containers then start emptiest. Packing alone fills them to 62% with four orders and four weeks a month, and to 89% with ten orders and two weeks.
#
# One family is never behind on average, and draws ahead as the orders grow. Families forbid goods of different families to be planned into one container, as they did the importer's rugs, and full containers are frozen in their week. Both give up freedom that one family keeps. Nearly all of the gain comes in the first round, and 3 of the 120 runs would have cycled for ever without the guard.
#
# On twenty firms of four orders the integrated model is proven. Solving the replenishment step exactly changes little, so the loss lies in the methods' design and not in the Lagrangian heuristic:

# %%
small = stored["small"].query("status == 'optimal'")
names = ["packing", "families", "families, exact", "one family", "one family, exact"]
above = 100 * (small[names].div(small.cost, axis=0) - 1)
above.agg(["mean", "max"]).round(1).rename_axis(columns="per cent above the optimum")

# %% [markdown] slideshow={"slide_type": "slide"}
# ## What held
#
# The abstract's two promises, lower cost and fuller containers, hold against packing alone. The one claim that differs is its stopping rule, which takes for granted that the families settle.

# %% tags=["remove-cell"]
# The figures in the text above.
assert (round(saving.families.mean()), (rows.ended == "cycle").sum(), len(small)) == (19, 3, 20)
assert round(100 * (rows.families / rows["one family"] - 1).mean(), 1) == 1.5
filled = rows.groupby(["weeks_per_month", "orders"])["packing utilisation"].mean().round(2)
assert (filled[4, 4], filled[2, 10]) == (0.62, 0.89)

# %%
print(stored.provenance)
studies.claims_table("shipment_consolidation")

# %% [markdown] slideshow={"slide_type": "slide"}
# ## Where we depart from the paper
#
# - It names its Lagrangian heuristic and does not describe it. The relaxation, the coding and the moves are ours.
# - It takes its data from Trigeiro's files in a way that it does not give. We draw monthly demand and costs in their ranges, and split a month at random. The containers and the lateness cost are ours, and the savings depend on them.
# - As we read it, a round treats the last round's shipments as its demand. Every round's plan is costed against the true due dates.
# - Ben-Khedher and Yano have a last step for goods that the packing leaves over. Divisible orders leave none, so we omit it.

# %% [markdown] slideshow={"slide_type": "slide"}
# ## Exercises

# %% [markdown] tags=["exercise", "easy"] slideshow={"slide_type": "slide"}
# **1. One container less** (easy). In the first month, packing alone sends 130 and then 60. What `saving` comes from sending 30 of the lamps a week late, if that adds no setup?

# %% tags=["solution", "hide-cell"]
saving = 300 - 2 * 30

# %% tags=["check"]
month = firm.replace(demand=firm.demand[:, :2], setup_cost=0)
assert np.isclose(ls.solve(month, "bin-packing").cost - ls.solve(month).cost, saving)

# %% [markdown] tags=["exercise", "medium"] slideshow={"slide_type": "slide"}
# **2. The price of a family** (medium). Solve the replenishment model with all orders together, and with each on its own. What is the `ratio` of the second cost to the first, and why can it never be below 1?

# %% tags=["solution", "hide-cell"]
# The containers of separate families can always be counted as one family's.
one, own = (
    consolidation.replenishment(firm, np.array(f)).model.solve().objective
    for f in ([0, 0, 0], [0, 1, 2])
)
ratio = own / one

# %% tags=["check"]
assert abs(ratio - 2190 / 1890) < 0.002

# %% [markdown] tags=["exercise", "medium"] slideshow={"slide_type": "slide"}
# **3. Other weights** (medium). In (6), put all the weight of every week on the chairs. Work out the `bound` by hand. Why is it so much weaker than 1,670?

# %% tags=["solution", "hide-cell"]
# The chairs now pay 340 a setup, so they come once: in week 1 for 20 + 2·60 + 3·30 of holding,
# or in week 2 for 2·70 + 60 + 2·30. Lamps and rugs travel free, and so one container is paid for.
bound = 340 + min(230, 260) + 100 + 150

# %% tags=["check"]
surcharged = firm.replace(container_cost=0, setup_cost=firm.setup_cost + np.array([300, 0, 0]))
apart = consolidation.replenishment(surcharged, np.zeros(3, dtype=int)).model
assert np.isclose(bound, apart.solve().objective)

# %% [markdown] tags=["exercise", "hard"] slideshow={"slide_type": "slide"}
# **4. A narrow dock** (hard). The dock takes one container a week, and two in the first. Add that to the integrated model, and keep the best plan as `narrow`. What is its `extra` cost?

# %% tags=["solution", "hide-cell"]
formulation = consolidation.integrated(firm)
formulation.model.add(formulation.model["containers"][0] <= np.array([2, 1, 1, 1]), "dock")
narrow = formulation.solve().plan
extra = ls.check(firm, narrow).cost - best.cost

# %% tags=["check"]
assert (narrow.shipped.sum(axis=0) <= np.array([200, 100, 100, 100]) + 1e-6).all()
assert np.isclose(extra, ls.check(firm, narrow).cost - best.cost)
assert extra > 0
