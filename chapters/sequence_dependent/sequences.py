# %% [markdown] slideshow={"slide_type": "slide"}
# # Sequence-dependent setups
#
# > András Kovács, Kenneth N. Brown and S. Armagan Tarim (2008). *An efficient MIP model for the capacitated lot-sizing and
# > scheduling problem with sequence-dependent setups.* See the [bibliography](../../book/bibliography.md).
#
# On a bottling line, changing from water to cherry soda takes a rinse, and changing from cherry to water takes a thorough wash. How long a period's setups take
# then depends on the *order* of its lots, so the planner can no longer choose quantities first and leave the order to the shop floor. Every period hides a
# travelling-salesman problem, with the items as cities and the changeovers as distances. And the periods are chained, because the machine starts each one set up as the last one left it.
#
# Kovács, Brown and Tarim solve all the salesman problems before the optimisation starts. They then tell a small MIP the answers through a set of
# carefully tightened inequalities, and claim that this beats the earlier model of Haase and Kimms by up to two orders of magnitude.
#
# We rebuild both models and repeat the experiments. The main finding holds: the models agree on every optimum, and the new one pulls ahead quickly as items are added, although our short time limits cannot confirm the factor of a hundred. So do the paper's findings on the
# *zero-switch rule*, which allows a new lot only when an item's stock has run out. But its tightening procedure, followed to the letter, now and then gives a wrong model, and needs a one-line repair.
#
# This page sets out the problem and the efficient sequences. The [second](models.ipynb) states the two models, the [third](tightening.ipynb) tightens the inequalities, and the
# [fourth](experiments.ipynb) runs the experiments and judges the claims.

# %% [markdown] slideshow={"slide_type": "slide"}
# ## A bottling line
#
# Four flavours are planned over four periods of 100 minutes, and a unit takes one minute. A changeover costs 50, plus 10 for each minute that it takes. In the table of changeover times, rows are
# *from* and columns are *to*. The machine starts set up for water.

# %%
import itertools

import pandas as pd

import lsmodels as ls
from lsmodels import plots
from lsmodels.problems import clspsd

line = ls.example("clspsd")
line

# %% mystnb={"image": {"alt": "A Gantt chart with a lane for each period. Period 1 runs water, orange and cherry; period 2 cherry and mint; period 3 mint and water; period 4 water and orange. Hatched bars between the flavours are changeovers."}}
best = ls.solve(line, "item-related", gap=0)
flavours = line.labels.names("item")
order = " ".join(flavours[i] for i in best.plan.lots["item"])
assert order == "water orange cherry cherry mint mint water water orange"
best.plan.plot()

# %% [markdown]
# Each period opens with the flavour that closed the one before, at no cost. The line runs from weak to strong in period 1, and comes back through mint, which it needs anyway, in two steps. Check the cost by hand: five changeovers
# make 250, their 2 + 3 + 8 + 10 + 2 minutes make 250, and the stock of 20 orange, 30 cherry and 10 mint, each held for one period, makes 150.

# %%
assert best.costs == {
    "setup": 5 * 50,
    "changeover time": 10 * (2 + 3 + 8 + 10 + 2),
    "holding": 20 * 3 + 30 * 2 + 10 * 3,
}
ls.check(line, best.plan)

# %% [markdown] slideshow={"slide_type": "slide"}
# ## The problem
#
# The problem is called the **CLSPSD**: capacitated lot sizing and scheduling with sequence-dependent setups. It is the [capacitated problem](../foundations/shared_capacity.ipynb), or CLSP, with the setup time $\tau_i$ replaced by a changeover time $\tau_{ij}$,
# under four assumptions.
#
# 1. A changeover from $i$ to $j$ costs $q_j + r\,\tau_{ij}$: a fixed amount for the new item, and a rate for the time.
# 2. Changeover times obey the **triangle inequality** $\tau_{ij} \le \tau_{ik} + \tau_{kj}$. No detour is a short cut.
# 3. The setup is **carried over** from one period to the next, also through idle time.
# 4. A changeover lies wholly within one period.
#
# Other chapters drop two of these. A [product that cleans the line](../setup_operator/models.ipynb) breaks the second, and a [furnace's long setups](../setup_splitting/model.ipynb) the fourth. A [weaving mill](../uncertain_rates/model.ipynb) keeps the changeover costs and needs no sequences, because a loom weaves one cloth a period. On this page $k$, $f$ and $l$ are items, like $i$ and $j$.
#
# | Here | In the paper | Meaning |
# |---|---|---|
# | $N$, $T$ | $N_I$, $N_T$ | the numbers of items and periods |
# | $d_{it}$, $C_t$ | $d_t^i$, $C_t$ | demand and capacity |
# | $a_i$, $h_i$ | $p^i$, $h^i$ | the time to make a unit, and its holding cost |
# | $\tau_{ij}$, $q_j$, $r$ | $T^{i,j}$, $q^j$, $r$ | changeover time, its fixed cost and its rate |
# | $\sigma$, $\tau_\sigma$ | $\sigma$, $T_\sigma$ | a sequence of items, and the time of all its changeovers |
#
# The first two assumptions do the work. By the first, the quickest order of a given set of items is also the cheapest. By the second, it never pays to visit an item just to pass through it. Data that
# breaks the second is refused, since the methods of this chapter would miss such a short cut:

# %%
slow = line.changeover_time.copy()
slow[0, 3] = 9
try:
    line.replace(changeover_time=slow)
except ls.InputError as error:
    print(error)

# %% [markdown] slideshow={"slide_type": "slide"}
# ## Efficient sequences
#
# Seen from outside, a period's sequence matters in only three ways: its first item $f$, its last item $l$, and the set $I$ of items that it holds. The paper calls such a triple $\langle f, l, I \rangle$ a **scenario**, which has nothing to do with uncertainty.
# Among the orders that realise a scenario, the quickest leaves the most time for production and costs least, so no other is ever needed. It is the scenario's **efficient sequence**.
#
# Take the scenario that starts with cherry, ends with orange and holds all four flavours. Two orders realise it:

# %%
water, orange, mint, cherry = range(4)


def minutes(order):
    return sum(line.changeover_time[i, j] for i, j in itertools.pairwise(order))


def spelled(order):
    return " → ".join(flavours[i] for i in order)


for middle in itertools.permutations([water, mint]):
    order = [cherry, *middle, orange]
    print(f"{spelled(order)}: {minutes(order):.0f} minutes")

# %% [markdown]
# To count the scenarios, choose two different ends and any set of the other items, or one item for both ends and any set of the others:
#
# $$N_S = N (N - 1)\, 2^{N-2} + N\, 2^{N-1}.$$
#
# The second term includes **round trips**, which leave an item and come back to it within the period. The paper notes that earlier work overlooked them. Exercise 2 shows that they can be needed.

# %% [markdown] slideshow={"slide_type": "slide"}
# ## All of them at once
#
# Haase and Kimms solve a salesman problem for each scenario. The paper's Figure 2 shares the work, as [Bellman (1962)](../../book/bibliography.md) did within a single tour. Cut the last item off an efficient sequence,
# and what is left must be efficient too, or we could improve the whole. So, with $\tau(f, l, I)$ the least time of a scenario,
#
# \begin{align*}
# \tau(f, l, I) &= \min_{k} \left\{ \tau(f, k, I \setminus \{l\}) + \tau_{kl} \right\} && \text{for } l \ne f \\
# \tau(f, f, I) &= \min_{k \ne f} \left\{ \tau(f, k, I) + \tau_{kf} \right\} && \text{for a round trip.}
# \end{align*}
#
# Working from small sets to large ones, each scenario takes at most $N$ additions. Here it is for all the sequences that start with cherry. A state is a set of items and the last of them.

# %%
time, came_from = {(frozenset([cherry]), cherry): 0}, {}
for size in (1, 2, 3):
    for others in itertools.combinations([water, orange, mint], size):
        items = frozenset([cherry, *others])
        for last in others:
            options = {
                s: time[s] + line.changeover_time[s[1], last]
                for s in time
                if s[0] == items - {last}
            }
            came_from[items, last] = sorted(options, key=options.get)
            time[items, last] = min(options.values())

# %% tags=["hide-input"] mystnb={"code_prompt_hide": "Hide the code", "code_prompt_show": "Show the code of the figure", "image": {"alt": "The dynamic program from cherry, drawn as a graph with one column for each size of set. Each box shows a set, its last item and its time. Solid lines are the best predecessors and dotted lines the rejected ones."}}
columns = [[state for state in time if len(state[0]) == size] for size in (1, 2, 3, 4)]
spot = {
    state: (x, (k + 0.5) / len(column))
    for x, column in enumerate(columns, 1)
    for k, state in enumerate(column)
}
picture, axes = plots.figure(height=3.8)
for state, (x, y) in spot.items():
    for rank, before in enumerate(came_from.get(state, [])):
        style = {"color": plots.GREY, "linestyle": ":"} if rank else {"color": plots.COLOURS[0]}
        axes.plot([spot[before][0] + 0.22, x - 0.22], [spot[before][1], y], **style)
    text = f"{{{', '.join(flavours[i][0] for i in sorted(state[0]))}}}\nends {flavours[state[1]]}: {time[state]:.0f}"
    axes.text(
        x,
        y,
        text,
        ha="center",
        va="center",
        fontsize=9,
        bbox={"boxstyle": "round", "facecolor": "white"},
    )
axes.set(xlabel="items in the set", xticks=[1, 2, 3, 4], yticks=[], xlim=(0.7, 4.35), ylim=(1, 0))
axes.spines["left"].set_visible(False)
assert time[frozenset(range(4)), orange] == 20 == minutes([cherry, mint, water, orange])
picture

# %% [markdown]
# Follow the solid lines back from the box that holds all four flavours and ends with orange, and you find the 20-minute order of above. The package runs the same recursion on whole arrays, with a set written as a bit mask:

# %%
ls.source(clspsd.efficient_sequences)

# %%
sequences = clspsd.efficient_sequences(line.changeover_time)
for (items, last), length in time.items():
    assert sequences.table[sum(1 << i for i in items), cherry, last] == length

counts = {
    n: len(clspsd.efficient_sequences(clspsd.generate(n, 1, 1, 1, seed=0).changeover_time))
    for n in range(3, 11)
}
assert all(count == n * (n - 1) * 2 ** (n - 2) + n * 2 ** (n - 1) for n, count in counts.items())
assert (counts[4], counts[10]) == (80, 28_160)
pd.DataFrame(counts, index=["efficient sequences"]).rename_axis(columns="items")

# %% [markdown]
# The bottling line has 80 efficient sequences, and ten items have 28,160. Listing them is quick. The question for the [next page](models.ipynb) is how to put so many into a MIP.

# %% [markdown] slideshow={"slide_type": "slide"}
# ## Exercises

# %% [markdown] tags=["exercise", "easy"] slideshow={"slide_type": "slide"}
# **1. A round trip by hand** (easy). What is the time of the efficient sequence that starts and ends with mint, and holds all four flavours? Set `round_trip` to it.

# %% tags=["solution", "hide-cell"]
# Somewhere the line must get back to water. The quickest ways do it in one wash, from mint or from cherry.
orders = [[mint, *middle, mint] for middle in itertools.permutations([water, orange, cherry])]
round_trip = min(map(minutes, orders))
print(spelled(min(orders, key=minutes)), round_trip)

# %% tags=["check"]
assert round_trip == sequences.table[0b1111, mint, mint]

# %% [markdown] tags=["exercise", "medium"] slideshow={"slide_type": "slide"}
# **2. When a round trip is needed** (medium). Change the bottling line's demand and capacity to get an instance `forced` in which period 1 must start and end with water and make another flavour in between. The paper's hint: let one item fill a whole period.

# %% tags=["solution", "hide-cell"]
# Orange is due in period 1, and water fills period 2 so that no changeover fits there. A very high holding cost
# rules out making some of that water early.
forced = line.replace(demand=[[10, 100], [10, 0], [0, 0], [0, 0]], capacity=100, holding_cost=1000)

# %% tags=["check"]
plan = ls.solve(forced, gap=0).plan
first_period = plan.lots["item"][plan.lots["period"] == 0]
assert first_period[-1] == water
assert (first_period != water).any()

# %% [markdown] tags=["exercise", "hard"] slideshow={"slide_type": "slide"}
# **3. Without assumption 1** (hard). Suppose that changeover costs were a matrix of their own. Give a matrix `cost` for the bottling line under which the cheapest order from cherry to orange through all four flavours is not the quickest.
# What would a scenario then have to keep?

# %% tags=["solution", "hide-cell"]
# Make one quick changeover dear, say because it wastes syrup. Neither order is then better in both time and cost,
# so a scenario must keep every order that no other beats in both, and there can be very many.
cost = line.changeover_time.copy()
cost[mint, water] = 100

# %% tags=["check"]
both = [[cherry, water, mint, orange], [cherry, mint, water, orange]]
assert min(both, key=minutes) != min(both, key=lambda order: cost[order[:-1], order[1:]].sum())
