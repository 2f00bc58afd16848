"""Models from pandas tables, or from plain columns or rows."""

from __future__ import annotations

import sys
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any, Literal, TypeAlias

from . import _native
from ._diagnostics import Error
from ._model import Model, checked, pairs
from ._values import Number

if TYPE_CHECKING:
    import pandas as pd

    Table: TypeAlias = pd.DataFrame | Mapping[str, Sequence[Any]] | Sequence[Mapping[str, Any]]

_MATRICES = ("costs", "profits", "capacities")


def from_tables(
    kind: Literal["network", "transport", "project", "program"],
    *statements: str,
    let: Mapping[str, Number] | None = None,
    **tables: Table,
) -> Model:
    """A model with the tables, columns and statements of the `.npl` language.

    Each table is a DataFrame, a mapping of columns or a list of rows, such as `branches=frame`.
    A statement is a line such as `"overhead 80"`, and `let` names values that formulas may use.
    `None` and `pd.NA` are empty cells. NaN is an error where a number is needed.
    """
    laid_out = [(name, *_header_and_rows(name, table)) for name, table in tables.items()]
    try:
        return checked(_native.Model.of_tables(kind, pairs(let), list(statements), laid_out))
    except Error as error:
        if any("`NaN`" in found.message for found in error.diagnostics):
            error.add_note("If NaN stands for an empty cell, `frame.convert_dtypes()` makes it one.")
        raise


def _header_and_rows(name: str, table: Table) -> tuple[list[Any], list[Sequence[Any]]]:
    columns: list[tuple[Any, Any]]
    if hasattr(table, "columns") and hasattr(table, "index"):
        columns = _frame_columns(name, table)
    elif isinstance(table, Mapping) and not any(isinstance(column, str | Mapping) for column in table.values()):
        columns = list(table.items())
    elif isinstance(table, Sequence) and all(isinstance(row, Mapping) for row in table):
        columns = [(key, [row.get(key) for row in table]) for key in {key: None for row in table for key in row}]
    else:
        raise TypeError(f"`{name}` must be a DataFrame, a mapping of lists, or a list of mappings")
    cells = [_cells(column) for _, column in columns]
    if len({len(column) for column in cells}) > 1:
        raise ValueError(f"the columns of `{name}` differ in length")
    return [key for key, _ in columns], list(zip(*cells))


def _frame_columns(name: str, frame: Any) -> list[tuple[Any, Any]]:
    """An index with names counts as columns. In a matrix it is the sources, unless a column of text is."""
    index, columns = frame.index, list(frame.items())
    if name in _MATRICES:
        is_counted = index.name is None and index.dtype.kind in "iu"
        has_names = is_counted and bool(columns) and columns[0][1].dtype.kind == "O"
        return columns if has_names else [(None, index), *columns]
    levels = [level for level in index.names if level is not None and level not in frame.columns]
    return [*((level, index.get_level_values(level)) for level in levels), *columns]


def _cells(column: Any) -> list[Any]:
    # `tolist` would widen a short float, and so lengthen its shortest decimal.
    is_short = str(getattr(column, "dtype", "")).lower() in ("float16", "float32")
    values = list(getattr(column, "array", column)) if is_short or not hasattr(column, "tolist") else column.tolist()
    pandas = sys.modules.get("pandas")
    na, nat = (pandas.NA, pandas.NaT) if pandas else (None, None)
    return [
        None if value is na or value is nat else ", ".join(map(str, value)) if isinstance(value, list | set) else value
        for value in values
    ]
