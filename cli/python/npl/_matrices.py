"""Transport tables from a matrix of costs and its two marginals."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from . import _native
from ._model import Model, checked

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

# Up to this size, every whole number is a float.
_WHOLE_FLOATS = 2**53


def from_matrix(costs: ArrayLike, supply: ArrayLike = 1, demand: ArrayLike = 1) -> Model:
    """The transport table that ships from a source for each row to a destination for each column.

    A marginal is an array, or one amount for all. A cost that is infinite or masked forbids its route.
    A DataFrame names the places, and a Series or a mapping is then matched to it by label.
    If float supplies fall short of the demands by their rounding alone, the greatest is raised by so much.
    """
    matrix = _array(costs)
    if matrix.ndim != 2:
        raise ValueError(f"`costs` must be a dense matrix, and its shape is {matrix.shape}")
    labels = [getattr(costs, "index", ()), getattr(costs, "columns", ())]
    is_frame = hasattr(costs, "columns")
    sides = labels if is_frame else [range(size) for size in matrix.shape]
    rows, columns = ([str(label) for label in side] for side in sides)
    supplies, demands = _marginal("supply", supply, sides[0], is_frame), _marginal("demand", demand, sides[1], is_frame)
    return checked(_native.Model.of_matrix(rows, columns, _flat(matrix), supplies, demands))


def _marginal(name: str, amounts: Any, labels: Any, is_labelled: bool) -> Any:
    import numpy as np

    if hasattr(amounts, "keys") and (is_labelled or not hasattr(amounts, "dtype")):
        strangers = set(amounts.keys()).symmetric_difference(labels)
        if strangers or len(amounts) != len(labels):
            some = ", ".join(sorted(map(repr, strangers))[:5]) or "one is repeated"
            raise ValueError(f"`{name}` and `costs` differ in their labels: {some}")
        amounts = amounts.loc[list(labels)] if hasattr(amounts, "loc") else [amounts[label] for label in labels]
    array = _array(amounts)
    if array.ndim > 1:
        raise ValueError(f"`{name}` must have one dimension, and its shape is {array.shape}")
    return _flat(array if array.ndim else np.full(len(labels), array))


def _array(values: Any) -> Any:
    import numpy as np

    if isinstance(values, np.ma.MaskedArray):
        return np.ma.filled(values if values.dtype.kind == "f" else values.astype(object), np.inf)
    # NumPy would make floats of long whole numbers that stand beside a float.
    if isinstance(values, list | tuple) and not any(isinstance(value, np.ndarray | np.float32) for value in values):
        return np.array(values, dtype=object)
    return np.asarray(values)


def _flat(array: Any) -> Any:
    """A buffer of floats if that loses nothing, and otherwise a list."""
    import numpy as np

    if array.dtype.kind in "cmM":
        raise ValueError(f"costs and amounts must be real numbers, not {array.dtype}")
    if array.dtype == np.float32 or array.dtype == np.float64:
        return array.ravel()
    if (
        array.dtype.kind in "biu"
        and -_WHOLE_FLOATS <= int(array.min(initial=0))
        and int(array.max(initial=0)) <= _WHOLE_FLOATS
    ):
        return array.astype(np.float64, order="C").ravel()
    return list(array.flat)
