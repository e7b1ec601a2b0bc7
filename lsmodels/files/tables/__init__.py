"""Tables to and from the declared fields of an instance or a plan, with no code for any one problem."""

from lsmodels.files.tables.blocks import stated, unstacked
from lsmodels.files.tables.cells import Cells
from lsmodels.files.tables.interpreting import Found, interpret, typed
from lsmodels.files.tables.reading import Reading
from lsmodels.files.tables.tabulating import guide, pages_of, stacked
from lsmodels.files.tables.vocabulary import Vocabulary

__all__ = [
    "Cells",
    "Found",
    "Reading",
    "Vocabulary",
    "guide",
    "interpret",
    "pages_of",
    "stacked",
    "stated",
    "typed",
    "unstacked",
]
