"""The stored runs are those of today's code, and the rules that judge them can fail."""

import copy

import pytest

from lsmodels import studies
from lsmodels.studies import runner, sequence_dependent, statistics

EXPERIMENTS = [
    (chapter, name) for chapter in studies.CHAPTERS for name in studies.study(chapter).experiments
]


@pytest.mark.parametrize("chapter", studies.CHAPTERS)
def test_the_stored_run_has_exactly_the_rows_of_the_design(request, chapter):
    rows = studies.stored(chapter).rows
    if any("file" in row["parameters"] for row in rows):
        request.getfixturevalue("trigeiro")
    assert [(row["experiment"], row["parameters"]) for row in rows] == runner.tasks(chapter, "book")


@pytest.mark.parametrize(("chapter", "name"), EXPERIMENTS)
def test_a_few_stored_rows_come_out_the_same_again(request, chapter, name):
    experiment = studies.study(chapter).experiments[name]
    rows = [row for row in studies.stored(chapter).rows if row["experiment"] == name]
    rows = sorted(
        (row for row in rows if row["results"].get("status", "optimal") == "optimal"),
        key=lambda r: r["seconds"],
    )
    assert rows
    # Spread over the quicker half; one will do where rows are slow.
    spread = 3 if experiment.recheck or rows[len(rows) // 3]["seconds"] < 5 else 1
    for row in [rows[k * len(rows) // 6] for k in range(spread)]:
        parameters = row["parameters"] | dict(experiment.recheck)
        if "time_limit" in parameters:
            parameters["time_limit"] = 300
        if "file" in parameters:
            request.getfixturevalue("trigeiro")
        again = experiment.measure(**parameters)
        for key in experiment.repeatable:
            stored = row["results"][key]
            expected = pytest.approx(stored, rel=2e-4) if isinstance(stored, float) else stored
            assert again[key] == expected, (parameters, key)


def test_the_papers_designs_have_the_papers_sizes():
    for cases, count in [
        (sequence_dependent.main_instances(), 1296),
        (sequence_dependent.backlog_instances(), 252),
    ]:
        assert len({case["seed"] for case in cases}) == len(cases) == count
    assert (
        studies.stored("sequence_dependent")["models"]
        .groupby(["items", "periods", "method"])
        .size()
        .min()
        >= 5
    )


def scaled(key, factor, **where):
    def change(parameters, results):
        if (
            all(parameters.get(name) == value for name, value in where.items())
            and results.get(key) is not None
        ):
            results[key] = results[key] * factor

    return change


def swap_models(parameters, _):
    parameters["method"] = {"item-related": "sequence-related", "sequence-related": "item-related"}[
        parameters["method"]
    ]


@pytest.mark.parametrize(
    ("chapter", "claim", "experiment", "change"),
    [
        ("foundations", "twelve months", "optima", scaled("cost", 1.01)),
        ("foundations", "optima of G53", "optima", scaled("cost", 0.9)),
        ("foundations", "give one bound", "bounds", scaled("dantzig-wolfe", 0.999)),
        ("sequence_dependent", "Figure 2", "preprocessing", scaled("scenarios", 2, items=9)),
        ("sequence_dependent", "ends on the item", "round_trip", scaled("without_round_trips", 0)),
        (
            "sequence_dependent",
            "initial coefficients",
            "preprocessing",
            scaled("initial_sound", 0, items=4),
        ),
        ("sequence_dependent", "Preprocessing", "preprocessing", scaled("seconds", 100, items=10)),
        ("sequence_dependent", "than big-M", "bounds", scaled("tightened", 0.5)),
        ("sequence_dependent", "Figure 3 lifts", "bounds", scaled("tightened", 0.5)),
        (
            "sequence_dependent",
            "Hardly any",
            "feasibility",
            lambda _, results: results.update(infeasible=2),
        ),
        (
            "sequence_dependent",
            "same optimum",
            "models",
            scaled("cost", 1.001, method="item-related"),
        ),
        ("sequence_dependent", "solves more", "models", swap_models),
        ("sequence_dependent", "pulls ahead", "models", swap_models),
        (
            "sequence_dependent",
            "most optima",
            "zero_switch",
            scaled("cost", 1.001, zero_switch=True),
        ),
        (
            "sequence_dependent",
            "costs little",
            "zero_switch",
            scaled("cost", 1.05, zero_switch=True),
        ),
        (
            "sequence_dependent",
            "rule hardly changes",
            "zero_switch",
            scaled("seconds", 5, zero_switch=True),
        ),
        (
            "sequence_dependent",
            "Backlog hardly changes the",
            "backlog",
            scaled("seconds", 5, backlog=True),
        ),
        (
            "sequence_dependent",
            "how many",
            "backlog",
            lambda p, r: p["backlog"] and r.update(status="feasible"),
        ),
    ],
)
def test_a_rule_says_differs_when_the_rows_contradict_its_claim(chapter, claim, experiment, change):
    results = copy.deepcopy(studies.stored(chapter))
    for row in results.rows:
        if row["experiment"] == experiment:
            change(row["parameters"], row["results"])
    (chosen,) = (each for each in studies.study(chapter).claims if claim in each.statement)
    assert chosen.judge(results)[0] == "differs"


def test_intervals_against_textbook_values():
    assert statistics.mean([1, 2, 3]) == pytest.approx((2, 2 - 2.4841, 2 + 2.4841, 3), abs=1e-4)
    assert statistics.share(80, 100) == pytest.approx((0.8, 0.7112, 0.8666, 100), abs=1e-4)
    assert statistics.ratio([2, 8], [1, 1]).value == pytest.approx(4)
    assert statistics.shares_differ((60, 100), (80, 100))
    assert not statistics.shares_differ((72, 100), (80, 100))
