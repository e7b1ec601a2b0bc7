"""Why an instance has no plan: by counting, by the least change that mends it, and by the rules in conflict.

A problem that can lack a plan has a module `elastic`, with a function `elastic(instance, budget)` that returns an
`Elastic` model, and where counting can tell a function `count(instance)`.
"""

from lsmodels.problems.diagnosis.explaining import explain
from lsmodels.problems.diagnosis.explanation import Explanation, Remedy, Rule, Shortage

__all__ = ["Explanation", "Remedy", "Rule", "Shortage", "explain"]
