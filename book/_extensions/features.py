"""What the chooser asks about a plant, and how each problem answers."""

from typing import NamedTuple


class Question(NamedTuple):
    """`plain` is the answer of a plant that has none of the `features`."""

    label: str
    plain: str
    features: dict[str, str]


QUESTIONS = {
    "capacity": Question(
        "Items and capacity",
        "one item, no limit on output",
        {
            "limit": "one item, limited output",
            "items": "several items, no limit on output",
            "machine": "several items on one machine",
            "machines": "several items on several machines",
        },
    ),
    "sequences": Question(
        "Setups and sequences",
        "each lot takes its own setup",
        {
            "carry-over": "a setup lasts into the next period",
            "changeovers": "changeovers depend on the sequence",
        },
    ),
    "levels": Question(
        "Levels",
        "one level",
        {"series": "two levels, one supplying the other", "bill": "a bill of materials"},
    ),
    "uncertain": Question(
        "What is uncertain",
        "nothing",
        {
            "scenarios": "demand, as a tree of scenarios",
            "distribution": "demand, with a mean and a spread",
            "intervals": "demand or unit times, within limits",
            "rates": "production rates, as a tree",
            "yield": "the yield of a lot",
            "setup-times": "the length of a setup",
            "queue": "arrivals of lots, which queue",
        },
    ),
    "special": Question(
        "A special feature",
        "none",
        {
            "stores": "limited room for stock",
            "payments": "delays in payment",
            "shelf-life": "a shelf life",
            "split-setups": "setups that cross a period's end",
            "operator": "one operator for all setups",
            "one-a-period": "one item a period on each machine",
            "cycle": "steady demand, a repeating cycle",
            "choice": "orders that may be refused",
            "min-lots": "minimum lot sizes",
            "lost-sales": "lost sales",
            "service": "a service level",
            "waiting": "a limit on customers' waiting",
            "routes": "delivery routes",
            "cutting": "items cut from long objects",
            "containers": "orders shipped in containers",
            "devices": "used products that come back",
            "refresh": "a raw material that is used again",
            "objectives": "several objectives, in order of rank",
        },
    ),
}

# A model with the first feature also takes a plant that has only one of the others.
INCLUDES = {
    "machine": ("limit", "items"),
    "machines": ("machine", "limit", "items"),
    "changeovers": ("carry-over",),
    "bill": ("series",),
}

# The features that a problem is made for, and after the bar those that it allows.
PROBLEMS = {
    "single-item": "| limit stores",
    "working-capital": "payments |",
    "two-level": "series | stores",
    "perishable": "series shelf-life | limit",
    "clsp": "machine |",
    "clsp-carryover": "machine carry-over | split-setups",
    "multi-level": "machines bill |",
    "production-routing": "routes | limit series stores",
    "clspsd": "machine changeovers |",
    "glsp": "machine changeovers | choice min-lots",
    "setup-operator": "machines changeovers operator |",
    "elsp": "machine cycle |",
    "stochastic-clsp": "machine scenarios | lost-sales",
    "uncertain-rates": "machines changeovers rates one-a-period |",
    "stochastic-dlsp": "machines carry-over scenarios one-a-period |",
    "static-dynamic": "distribution | service lost-sales",
    "service-level": "machine distribution | service waiting",
    "random-yield": "machine yield | service",
    "random-setups": "machine setup-times |",
    "robust-glsp": "machine changeovers intervals | min-lots",
    "safety-stock-glsp": "machine changeovers distribution | service min-lots",
    "cutting-stock": "machine cutting |",
    "consolidation": "items containers |",
    "congestion": "machine queue |",
    "reprocessing": "machine devices | shelf-life stores",
    "wafer-refresh": "machine series refresh |",
    "supply-network": "machines bill objectives |",
}


def features_of(problem: str) -> tuple[list[str], list[str]]:
    """What the problem is made for, and what else it allows."""
    if problem not in PROBLEMS:
        raise ValueError(f"the chooser lacks the problem {problem}: add it to {__file__}")
    own, _, allowed = PROBLEMS[problem].partition("|")
    return own.split(), allowed.split()
