"""The whole trade-off curve of a network, a project or a linear program, exactly.

`read`, `parse`, `from_tables`, `from_networkx` and `from_matrix` give a `Model`, whose `curve`,
`solve`, `map` and `verify` answer with the fields of the command's JSON.
"""

from . import _native
from ._answers import Answer, Curve, Map, Plan, Verdict
from ._diagnostics import Error, ModelWarning, StatusWarning
from ._files import parse, read
from ._graphs import from_networkx
from ._matrices import from_matrix
from ._model import Model
from ._tables import from_tables
from ._values import Record

__version__: str = _native.VERSION

__all__ = [
    "Answer",
    "Curve",
    "Error",
    "Map",
    "Model",
    "ModelWarning",
    "Plan",
    "Record",
    "StatusWarning",
    "Verdict",
    "from_matrix",
    "from_networkx",
    "from_tables",
    "parse",
    "read",
]

# Tracebacks and `help` then show the names that users write.
for _name in __all__:
    globals()[_name].__module__ = __name__
