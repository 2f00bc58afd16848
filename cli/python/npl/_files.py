"""Models from files and from text."""

from __future__ import annotations

import os
from collections.abc import Mapping, Sequence

from . import _native
from ._model import Model, checked, pairs
from ._values import Number

Path = str | os.PathLike[str]


def read(
    path: Path,
    *,
    set: Mapping[str, Number] | None = None,
    at: Mapping[str, Number] | None = None,
    columns: Mapping[str, str] | None = None,
    sheet: str | None = None,
    range: str | None = None,
    with_files: Path | Sequence[Path] = (),
    encoding: str | None = None,
) -> Model:
    """Reads a `.npl` model, or a CSV, workbook, DIMACS, MPS, LP or PSPLIB file.

    The keywords are the command's options. `set` overrides `let`s, and `at` fixes those parameters of
    a program that stand where they could not vary. For a table file, `columns` maps npl's names to the
    file's headers, `sheet` and `range` choose its cells, `with_files` are further tables of the same
    model, and `encoding` is its code page.
    """
    further = [with_files] if isinstance(with_files, str | os.PathLike) else list(with_files)
    options = _native.ReadOptions(pairs(set), pairs(at), pairs(columns), sheet, range, further, encoding)
    return checked(_native.Model.read(path, options))


def parse(
    text: str | bytes,
    *,
    name: str = "text",
    set: Mapping[str, Number] | None = None,
    at: Mapping[str, Number] | None = None,
    columns: Mapping[str, str] | None = None,
    sheet: str | None = None,
    range: str | None = None,
    encoding: str | None = None,
) -> Model:
    """Reads what a file called `name` might hold, in any of the formats of `read` and with its keywords."""
    if isinstance(text, str):
        text, encoding = text.encode(), None
    options = _native.ReadOptions(pairs(set), pairs(at), pairs(columns), sheet, range, [], encoding)
    return checked(_native.Model.parse(name, text, options))
