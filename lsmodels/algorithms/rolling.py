"""A rolling horizon: plan, carry out the first period, see what happens, and plan again."""

from collections.abc import Callable, Iterable
from typing import TypeVar

Carried = TypeVar("Carried")
Event = TypeVar("Event")
State = TypeVar("State")
Decision = TypeVar("Decision")


def rolling_horizon(
    carried: Carried,
    events: Iterable[Event],
    observe: Callable[[Carried, Event], State],
    planner: Callable[[State], Decision],
    carry_out: Callable[[Carried, Event, Decision], Carried],
) -> list[Decision]:
    """Each period's decision. `carried` is what one period leaves to the next, such as stock.

    The planner gets only what `observe` shows it, and the next event is not read until it has decided.
    """
    decisions = []
    for event in events:
        decisions.append(planner(observe(carried, event)))
        carried = carry_out(carried, event, decisions[-1])
    return decisions
