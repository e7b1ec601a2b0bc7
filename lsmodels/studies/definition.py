"""What a study consists of: experiments that make rows, and claims that are judged on them."""

from __future__ import annotations

import hashlib
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Literal, TypeAlias

if TYPE_CHECKING:
    from lsmodels.schema import Result
    from lsmodels.studies.storage import Results

Scale: TypeAlias = Literal["quick", "book", "paper"]
Verdict: TypeAlias = Literal[
    "reproduced", "same-direction", "differs", "inconclusive", "ours", "untestable"
]
Row: TypeAlias = dict[str, Any]
Finding: TypeAlias = tuple[Verdict, str]  # the verdict, and our figure in words

NO_LIMIT = 1e6  # seconds
# Settings of `solve`: to the default gap, and to the optimum.
UNHURRIED: Row = {"time_limit": NO_LIMIT, "threads": 1}
EXACT: Row = UNHURRIED | {"gap": 1e-6}


@dataclass(frozen=True)
class Experiment:
    """`design(scale)` lists parameter sets, seeds included, and `measure(**parameters)` makes a row of each.

    `repeatable` names the results that no clock and no solver can change; a test measures some of them again. In a
    row with a `status`, they count only if it is `optimal`. `recheck` replaces parameters in that test, to cut a long
    row short where the repeatable results do not depend on the rest of it.
    """

    design: Callable[[Scale], list[Row]]
    measure: Callable[..., Row]
    repeatable: tuple[str, ...]
    recheck: Mapping[str, Any] = field(default_factory=dict)


@dataclass(frozen=True)
class Claim:
    """A testable statement and its published figure. `judge` gives ours and the verdict; its docstring is the rule."""

    statement: str
    published: str
    judge: Callable[[Results], Finding]

    @property
    def rule(self) -> str:
        return " ".join((self.judge.__doc__ or "").split())


@dataclass(frozen=True)
class Study:
    title: str
    experiments: Mapping[str, Experiment]
    claims: Sequence[Claim]


def seed_of(*identity: object) -> int:
    """A seed that depends on what an instance is, and not on the scale, the order of work or the number of jobs."""
    return int.from_bytes(hashlib.sha256(repr(identity).encode()).digest()[:4]) >> 1


def seeded(name: str, count: int) -> list[Row]:
    """A design whose rows differ only in their seed."""
    return [{"seed": seed_of(name, number)} for number in range(count)]


def summary(result: Result) -> Row:
    """The part of a result that a row keeps."""
    kept = {name: getattr(result, name) for name in ("status", "cost", "bound", "solver")}
    return kept | {"seconds": round(result.seconds, 3), "nodes": result.details.get("nodes")}
