"""The same instance in other units, worked out from the unit that each field declares."""

import numpy as np

from lsmodels.schema import Array, Number, OptionalArray, Table

KINDS = {
    "unit": "quantity",
    "units": "quantity",
    "wafer": "quantity",
    "wafers": "quantity",
    "units of material": "material",
    "unit of material": "material",
    "volume": "volume",
    "time": "time",
    "money": "money",
    "length": "length",
    "distance": "length",
}
COUNTS = {
    "",
    "fraction",
    "periods",
    "times",
    "lots",
    "items",
    "routes",
    "setups",
    "machine",
    "machines",
    "objects",
    "charges",
}
WHOLE = {"random-yield", "cutting-stock", "congestion"}  # their quantities are pieces


def powers(unit):
    """`money per unit and time` is {"money": 1, "quantity": -1, "time": -1}. An unknown word is an error."""
    above, _, below = unit.partition(" per ")
    found = {}
    for word, power in [(above, 1), *((word, -1) for word in below.split(" and "))]:
        if word not in COUNTS:
            found[KINDS[word]] = found.get(KINDS[word], 0) + power
    return {kind: power for kind, power in found.items() if power}


def numbers(record):
    """Each field of numbers, and each such column of a table, by its path."""
    for name, field in record.fields().items():
        parts = field.columns.items() if isinstance(field, Table) else [(None, field)]
        for column, part in parts:
            if isinstance(part, Array | Number | OptionalArray):
                yield name, column, part


def factor(unit, factors):
    return np.prod([factors.get(kind, 1.0) ** power for kind, power in powers(unit).items()])


def converted(record, **factors):
    """The fields of an instance or a plan that hold numbers, each kind so many times as large."""
    values = record.to_dict()
    changes = {name: values.get(name, []) for name, column, _ in numbers(record) if column}
    for name, column, field in numbers(record):
        if column:
            for row in changes[name]:
                row[column] *= factor(field.unit, factors)
        elif getattr(record, name) is not None:
            changes[name] = getattr(record, name) * factor(field.unit, factors)
    return changes


def restated(instance, **factors):
    """`quantity=1000` turns kilograms into grams."""
    return instance.replace(**converted(instance, **factors))


def by_item(instance, sizes):
    """Each item's quantities in a unit of its own; None if a field counts the units of several items together."""
    changes = {}
    for name, column, field in numbers(instance):
        power = powers(field.unit).get("quantity")
        if (name, column) == ("bill", "quantity"):
            changes[name] = [
                part | {column: part[column] * sizes[part["component"]] / sizes[part["parent"]]}
                for part in instance.to_dict().get(name, [])
            ]
        elif power and getattr(instance, name) is not None:
            if field.axes[:1] != ("item",):
                return None
            changes[name] = (getattr(instance, name).T * np.asarray(sizes) ** power).T
    return instance.replace(**changes) if changes else None


def worth(result, **factors):
    """What a result's plan achieves, back in the first units."""
    if result.plan is None:
        return []
    if result.problem == "supply-network":
        ranked = result.plan.instance.objectives.split(", ")
        units = {name: "time" if name == "overload" else "units" for name in ranked}
        return [result.plan.objectives[name] / factor(units[name], factors) for name in ranked]
    return [
        result.cost / factor("money per time" if result.problem == "elsp" else "money", factors)
    ]
