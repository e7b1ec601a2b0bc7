"""Put periods in the order of time, and find the ones that are missing or in doubt."""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from datetime import date
from itertools import pairwise, product

from lsmodels.files.tables.reading import Reading, quoted
from lsmodels.schema.moments import CYCLES, DATES, DAY, YEARLESS, meanings

Place = Callable[[str], str]


def _scales(found: Sequence[Mapping[str, int]], dates: str | None) -> list[str]:
    """Those that all names fit."""
    fitting = [scale for scale in found[0] if all(scale in own for own in found)]
    if dates and not set(DATES).isdisjoint(found[0]) and "number" not in fitting:
        return [scale for scale in fitting if scale == dates]
    return fitting


def _hole(counts: Sequence[int], scale: str) -> int | None:
    """The position after which a period is missing from these rising counts."""
    steps, step = [b - a for a, b in pairwise(counts)], 1
    if scale in DATES and steps:
        days, step = [date.fromordinal(count // DAY) for count in counts], min(steps)
        months = [12 * (b.year - a.year) + b.month - a.month for a, b in pairwise(days)]
        if step >= 25 * DAY and min(months) and set(steps) != {28 * DAY}:
            steps, step = months, min(months) if min(months) in (3, 6, 12) else 1
        elif step == DAY:  # a week may have five working days, or six
            last = max(4, *(day.weekday() for day in days))
            steps = [
                DAY if day.weekday() == last and own == (7 - last) * DAY else own
                for day, own in zip(days, steps, strict=False)
            ]
        elif step % (7 * DAY) == 0 and len(steps) > 1:
            step = step if len(set(steps)) == 1 else 7 * DAY
    return next((k for k, own in enumerate(steps) if own != step), None)


def _unwrapped(listed: list[int], scale: str) -> dict[int, int] | None:
    """Counts that go on past the end of a year that is not named, if the periods run over it."""
    rising, cycle = sorted(listed), CYCLES.get(scale, 0)
    if scale == "weekday":
        cycle = max(5, rising[-1])
    elif scale == "week":
        cycle = max(cycle, rising[-1])
    elif scale in DATES and all(count // DAY in YEARLESS for count in rising):
        cycle = 366 * DAY
    if not cycle or len(listed) < 2:
        return None
    widest, start = max((b - a, b) for a, b in pairwise(rising))
    over_the_end = rising[0] + cycle - rising[-1]
    if widest < over_the_end:
        return None
    start = listed[0] if widest == over_the_end else start
    counts = {count: count + cycle * (count < start) for count in listed}
    as_listed = sorted(listed, key=counts.__getitem__) == listed
    # A narrow gap is likelier to be a missing period than the end of the horizon.
    shuffled = rising not in (listed, listed[::-1]) and widest > 3 * over_the_end
    return counts if start != rising[0] and (as_listed or shuffled) else None


def in_time(names: Mapping[str, str], place: Place, reading: Reading) -> dict[str, int] | None:
    """Each name's position; two spellings of one period share it. None means the order in which they are listed.

    `names` gives the heading above each.
    """
    hints, listed = reading.hints, list(names)
    if hints.periods == "listed" or reading.exact or len(listed) < 2:
        return None
    as_listed = f"{hints.say('periods', 'listed')} takes the periods in the order listed"
    found = [meanings(name, heading) for name, heading in names.items()]
    if not any(found):
        reading.note(place(listed[0]), "the periods are no dates, so they keep the order listed")
        return None
    if not (scales := _scales(found, hints.dates)):
        tally = Counter(
            s for own in found for s in own if s not in DATES or hints.dates in (s, None)
        )
        usual = tally.most_common(1)[0][0] if tally else ""
        odd = next((n for n, own in zip(listed, found, strict=True) if usual not in own), listed[0])
        cause = f"the period {quoted(odd)} cannot be put in time with the others"
        reading.fault(place(odd), f"{cause}; write them all alike, or {as_listed}")
        return None
    orders, holes, wrapped = {}, {}, {}
    for scale in scales:
        counts = [own[scale] for own in found]
        wrapped[scale] = unwrapped = _unwrapped(list(dict.fromkeys(counts)), scale)
        counts = [unwrapped[count] for count in counts] if unwrapped else counts
        rank = {count: position for position, count in enumerate(sorted(set(counts)))}
        orders[scale] = [rank[count] for count in counts]
        holes[scale] = _hole(list(rank), scale)
    scale = min(scales, key=lambda scale: holes[scale] is not None)
    if scale in DATES and set(DATES) <= set(scales):
        doubtful = [
            n for n, own in zip(listed, found, strict=True) if own[DATES[0]] != own[DATES[1]]
        ]
        for name in doubtful[:1]:
            cause = f"{quoted(name)} may have the day or the month first"
            mend = " or ".join(hints.say("dates", way) for way in DATES)
            if orders[DATES[0]] != orders[DATES[1]]:
                reading.fault(place(name), f"{cause}; say {mend}")
                return None
            reading.note(place(name), f"{cause}, which gives the same order; {mend} says which")
    order = orders[scale]
    if wrapped[scale]:
        first = listed[order.index(0)]
        reading.note(place(first), f"the periods were taken to begin with {quoted(first)}")
    if (hole := holes[scale]) is not None and hints.periods != "uneven":
        before, after = (listed[order.index(position)] for position in (hole, hole + 1))
        reading.fault(
            place(after),
            f"a period is missing between {quoted(before)} and {quoted(after)}; add it, or say "
            f"{hints.say('periods', 'uneven')} if none is; {as_listed}",
        )
    return dict(zip(listed, order, strict=True))


def _by_month(found: Sequence[Mapping[str, int]], scale: str) -> dict[str, list[int]]:
    """Dates also name their months."""
    counts = [own[scale] for own in found]
    if scale not in DATES:
        return {scale: counts}
    days = [date.fromordinal(count // DAY) for count in counts]
    months = [12 * day.year + day.month - 1 for day in days]
    return {"date": counts, "month of a year": months, "month": [day.month for day in days]}


def matched(names: Sequence[str], known: Sequence[str], dates: str | None) -> dict[str, int]:
    """The positions of the known periods that these spell otherwise, if there is one way to match them all."""
    found, theirs = ([meanings(name) for name in group] for group in (names, known))
    ways = set()
    for own, other in product(_scales(found, dates), _scales(theirs, dates)):
        ours, others = _by_month(found, own), _by_month(theirs, other)
        for scale in [scale for scale in ours if scale in others][:1]:
            positions = {count: position for position, count in enumerate(others[scale])}
            if len(positions) == len(known) and positions.keys() >= set(ours[scale]):
                ways.add(tuple(positions[count] for count in ours[scale]))
    return dict(zip(names, ways.pop(), strict=True)) if len(ways) == 1 else {}
