# %% [markdown] slideshow={"slide_type": "slide"}
# # Tightening the rows
#
# The [item-related model](models.ipynb) learns a period's changeover time from the rows
#
# $$u_t \ge K_\sigma + \sum_i \left( L_{\sigma i}\, y_{it} + F_{\sigma i}\, z_{i,t-1} + E_{\sigma i}\, z_{it} \right). \tag{10}$$
#
# Here $y$ says which items the period holds, and $z$ which item ends the period before and which ends this one. Put the binaries of any sequence $\sigma'$ into the row of $\sigma$, and the right-hand side becomes a number: the time that this row *demands* of $\sigma'$. A set of rows is **sound** if the largest demand on every sequence is exactly its true time.
# Demand more, and a good plan is overcharged. Demand less, and the model gets changeovers for free.
#
# Many sets of rows are sound, and all give the same optimum. They differ on fractional $y$ and $z$, and so in their LP bound. This page builds three, each better than the last. In all of them the constant $K_\sigma$ is whatever makes the row exact on $\sigma$ itself.

# %%
import numpy as np
import pandas as pd

import lsmodels as ls
from lsmodels import plots, studies
from lsmodels.problems import clspsd

line = ls.example("clspsd")
sequences = clspsd.efficient_sequences(line.changeover_time[:3, :3])  # without cherry
orders = [
    sequences.order(*scenario)
    for scenario in zip(sequences.first, sequences.last, sequences.members, strict=True)
]
names = ["".join("wom"[i] for i in order) for order in orders]
own = names.index("wow")
assert (len(names), sequences.time[own]) == (24, 8)

# %% [markdown] slideshow={"slide_type": "slide"}
# ## Big M, and the initial coefficients
#
# To keep the pictures small we drop cherry, and follow one row: that of the round trip water → orange → water, `wow` for short, which takes 8 minutes.
#
# The obvious row is a **big M**. It demands 8 of its own sequence, and takes 8 off for each of that sequence's binaries that is 0. It is sound, and next to useless: set two of them to one half, and it demands nothing.
#
# The paper's **initial coefficients** use what the table of efficient sequences knows. Go from $\sigma$ to any $\sigma'$ in small steps: add the missing items one by one, change the first item, change the last, and remove the surplus items. Over the whole table,
#
# - adding item $i$ lengthens a sequence by at least $L^{\min}_i$, and removing it saves at most $L^{\max}_i$;
# - starting with $i$ instead of $j$ lengthens it by at least $F^{\min}_{ij}$, which is usually negative;
# - ending with $i$ instead of $j$ lengthens it by at least $E^{\min}_{ij}$.
#
# So $\tau_\sigma$ plus these worst cases never exceeds $\tau_{\sigma'}$. The row takes $L_{\sigma i} = L^{\max}_i$ for its own items and $L^{\min}_i$ for the others, and likewise $F$ and $E$, which are 0 for its own two ends.

# %%
ls.source(clspsd.initial_rows)

# %% [markdown] slideshow={"slide_type": "slide"}
# ## Figure 3, step by step
#
# Worst cases over the whole table are too cautious for any one row. The paper's Figure 3 takes up the slack, one coefficient at a time. Changing the coefficient of a variable affects only the sequences that differ from $\sigma$ in that variable. Find the one among them with the least slack between its
# true time and the row's demand, and move the coefficient by just that much. The paper likens this to *lifting*, by which a [cover inequality](../two_period_theory/polyhedra.ipynb) takes in further items. Below, "has", "starts" and "ends" are the coefficients $L$, $F$ and $E$, and each line of the table is the row of `wow` after one more step.

# %%
initial = clspsd.initial_rows(sequences)
binaries = np.hstack([sequences.members, np.eye(3)[sequences.first], np.eye(3)[sequences.last]])
variables = [
    f"{kind} {flavour}"
    for kind in ("has", "starts", "ends")
    for flavour in ("water", "orange", "mint")
]
row = np.hstack([initial.member, initial.first, initial.last])[own]


def demanded(row):
    return sequences.time[own] + (binaries - binaries[own]) @ row


history = {"initial": row.copy()}
for k, variable in enumerate(variables):
    if k < 3 or not binaries[own, k]:  # the coefficients of its own two ends stay 0
        differing = binaries[:, k] != binaries[own, k]
        slack = (sequences.time - demanded(row))[differing].min()
        row[k] += -slack if binaries[own, k] else slack
        if slack:
            history[f"{variable}: slack {slack:.0f}"] = row.copy()

assert history["initial"][:2].tolist() == [13, 9]
assert row[:2].tolist() == [0, 8]
pd.DataFrame(history, index=variables).T.astype(int)

# %% [markdown]
# The initial row feared that dropping water could save 13 minutes. But a sequence without water must also start and end elsewhere, and the row already allows for that, so the coefficient falls to 0. The figure shows what the three versions of this one row demand of all 24 sequences.

# %%
versions = {
    "big M": clspsd.big_m_rows(sequences).substitution(sequences)[own],
    "initial": demanded(history["initial"]),
    "tightened": demanded(row),
}

# %% tags=["hide-input"] mystnb={"code_prompt_hide": "Hide the code", "code_prompt_show": "Show the code of the figure", "image": {"alt": "For each of 24 sequences, a grey bar shows its true time and three markers the time that the row demands. The big-M row demands nothing of most. The tightened row touches the top of 11 bars and never passes one."}}
picture, axes = plots.figure(height=3.6)
axes.bar(names, sequences.time, color="#dddddd", label="true time")
for (label, demands), marker, size in zip(versions.items(), "xso", (30, 70, 22), strict=True):
    axes.scatter(
        names, np.maximum(demands, 0), size, marker=marker, label=label, zorder=3 + (marker == "x")
    )
axes.set(xlabel="sequence", ylabel="minutes (a negative demand is shown as 0)")
axes.tick_params(axis="x", rotation=90)
plots.legend(axes)

exact_on = {label: int((demands == sequences.time).sum()) for label, demands in versions.items()}
assert (exact_on["initial"], exact_on["tightened"]) == (6, 11)
assert (versions["tightened"] <= sequences.time).all()
picture

# %% [markdown]
# The tightened row is exact on 11 sequences, where the initial one was exact on 6. That brings a second gain. A sequence on which some row is already exact needs no row of its own, so Figure 3 puts it into a set $\Omega$ of sequences, and skips it. Seven rows then do the work of 24.

# %%
tightened = clspsd.tightened_rows(sequences)
coefficients = np.hstack([tightened.member, tightened.first, tightened.last])
assert tightened.is_sound(sequences)
assert len(tightened) == 7
assert (coefficients[list(tightened.owner).index(own)] == row).all()
table = pd.DataFrame(coefficients, [names[k] for k in tightened.owner], variables)
table.assign(constant=tightened.constant).astype(int).rename_axis(columns="row of")

# %% [markdown] slideshow={"slide_type": "slide"}
# ## How far the bound rises
#
# The stored study solves the relaxation with each set of rows, on six random instances of the paper's design for each number of items, with four periods.

# %%
stored = studies.stored("sequence_dependent")
bounds = stored["bounds"]
share = 100 * bounds[["big-m", "initial", "tightened"]].div(bounds["optimum"], axis=0)

# %% tags=["hide-input"] mystnb={"code_prompt_hide": "Hide the code", "code_prompt_show": "Show the code of the figure", "image": {"alt": "The LP bound as a share of the optimum, for 3 to 8 items. Big-M rows give about 55%, the initial coefficients about 70%, and the tightened ones from 79% at three items to 90% at eight."}}
picture, axes = plots.figure()
plots.grouped_bars(axes, share.groupby(bounds["items"]).mean(), "LP bound (% of the optimum)")
axes.axhline(100, color="black", linewidth=1)
plots.legend(axes)
assert share.mean().round().tolist() == [55, 71, 85]
picture

# %% [markdown]
# On average the bound is 55% of the optimum with big-M rows, 71% with the initial coefficients and 85% after tightening, although most rows are gone by then. Only about one sequence in thirty keeps a row at ten items:

# %%
work = (
    stored["preprocessing"]
    .groupby("items")
    .agg(sequences=("scenarios", "max"), rows=("rows", "mean"), seconds=("seconds", "max"))
)
assert 25 < work.sequences[10] / work.rows[10] < 35
work.round({"rows": 0, "seconds": 3}).astype({"rows": int}).astype(str).T.rename(
    index={"rows": "rows kept (mean of 5)", "seconds": "seconds (longest)"}
)

# %% [markdown] slideshow={"slide_type": "slide"}
# ## A trap in Figure 3
#
# As printed, the procedure adds to $\Omega$ *every* sequence on which the current row is exact, and model (10) then has no row for any sequence in $\Omega$. That includes a sequence whose row was tightened earlier, and on which others rely. Say the row of $\sigma_1$ is exact on $\sigma_2$, so $\sigma_2$ gets no row.
# Later the row of $\sigma_3$ turns out exact on $\sigma_1$, and the row of $\sigma_1$ is dropped. Now nothing may be left that charges $\sigma_2$ its true time.
#
# This is rare, so it is easy to miss. Here is the first four-item matrix from our copy of the paper's generator, counting seeds from 0, on which it happens:

# %%
for seed in range(100):
    plant = clspsd.generate(4, periods=1, rate=1, utilisation=1, seed=seed)
    drawn = clspsd.efficient_sequences(plant.changeover_time)
    printed = clspsd.tightened_rows(drawn, as_printed=True)
    if not printed.is_sound(drawn):
        break

charged = printed.substitution(drawn).max(axis=0)
for k in np.flatnonzero(charged < drawn.time):
    order = " → ".join(
        "ABCD"[i] for i in drawn.order(drawn.first[k], drawn.last[k], drawn.members[k])
    )
    print(
        f"seed {seed}: {order} takes {drawn.time[k]:.0f} minutes, and the rows demand {charged[k]:.0f}"
    )
assert not printed.is_sound(drawn)
assert clspsd.tightened_rows(drawn).is_sound(drawn)

# %% [markdown]
# A model with these rows would accept a plan that overruns its period. The repair is to **keep every row that was tightened**, and to use $\Omega$ only to skip sequences whose turn has not yet come. Then each sequence either has its own row or was skipped for a row that stays.
# The authors' program may well have done just this; the flaw is in the procedure as printed.

# %%
ls.source(clspsd.tightened_rows)

# %%
stored["as_printed"].set_index("items")[["count", "unsound", "unsound_when_kept"]].set_axis(
    ["random matrices", "unsound as printed", "unsound with the repair"], axis=1
)

# %% [markdown] slideshow={"slide_type": "slide"}
# ## Exercises

# %% [markdown] tags=["exercise", "easy"] slideshow={"slide_type": "slide"}
# **1. Substitute** (easy). From the table of seven rows, work out by hand what the row of `wow` demands of the sequence `wom`, and call it `of_wom`. Is the row exact there?

# %% tags=["solution", "hide-cell"]
# All three flavours are present, it starts with water and ends with mint. The sequence takes 2 + 2, so yes.
of_wom = (0 + 8 + 6) + 0 - 10

# %% tags=["check"]
assert of_wom == versions["tightened"][names.index("wom")] == sequences.time[names.index("wom")]

# %% [markdown] tags=["exercise", "medium"] slideshow={"slide_type": "slide"}
# **2. Does the order matter?** (medium). Tighten the initial row of the sequence `wo` twice: with the variables in the order above, and in reverse. Keep the rows as `forwards` and `backwards`. Are both valid, and are they the same?

# %%
wo = names.index("wo")
differences = binaries - binaries[wo]


# %% tags=["solution", "hide-cell"]
# Whichever coefficient comes first takes the slack that several could have had. Both rows are valid, and neither
# can be pushed further, which is why the paper calls its procedure a heuristic.
def tighten(order):
    row = np.hstack([initial.member, initial.first, initial.last])[wo]
    for k in order:
        if k < 3 or not binaries[wo, k]:
            slack = (sequences.time - sequences.time[wo] - differences @ row)[
                differences[:, k] != 0
            ].min()
            row[k] += -slack if binaries[wo, k] else slack
    return row


forwards, backwards = tighten(range(9)), tighten(reversed(range(9)))
print(forwards.astype(int), backwards.astype(int), sep="\n")

# %% tags=["check"]
assert all(
    (sequences.time[wo] + differences @ each <= sequences.time).all()
    for each in (forwards, backwards)
)
assert (forwards != backwards).any()

# %% [markdown] tags=["exercise", "hard"] slideshow={"slide_type": "slide"}
# **3. The limit of tightening** (hard). No rows in $y$, $z$ and $u$ can describe a period better than the convex hull of its sequences. Add that hull to the item-related model of `plant` below, through continuous weights on the sequences, and set `hull` to the LP bound. How much has Figure 3 left to gain?

# %%
plant = clspsd.generate(6, periods=4, rate=200, utilisation=0.6, seed=1)

# %% tags=["solution", "hide-cell"]
from lsmodels.solver import previous

model, every = clspsd.item_related(plant).model, clspsd.efficient_sequences(plant.changeover_time)
weight, item = model.variables((len(every), 4), "weight"), np.arange(6)[:, None]
model.add(every.members.T @ weight == model["ready"])
model.add((every.last == item) @ weight == model["last"])
model.add(
    (every.first == item) @ weight == previous(model["last"], np.arange(6) == plant.initial_item)
)
model.add(every.time @ weight <= model["time"])
hull = model.solve(relax=True).bound
print(
    f"tightened {clspsd.item_related(plant).lp_bound():,.0f}, hull {hull:,.0f}, optimum {ls.solve(plant, gap=0).cost:,.0f}"
)

# %% tags=["check"]
assert round(hull) == 12_576
assert clspsd.item_related(plant).lp_bound() < hull <= ls.solve(plant, gap=0).cost
