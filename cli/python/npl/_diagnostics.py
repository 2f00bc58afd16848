"""Diagnostics as exceptions and warnings. Each shows the report that the command would."""

import sys
import warnings
from collections.abc import Sequence
from types import FrameType

from . import _native
from ._values import Record


class _Reported(Exception):
    diagnostics: list[Record]
    """Each has the fields of a diagnostic of `npl check --format json`."""

    def __init__(self, report: str, diagnostics: Sequence[Record] = ()) -> None:
        super().__init__(report)
        self.diagnostics = list(diagnostics)

    @property
    def code(self) -> str | None:
        """The code of the first error, or else of the first warning, such as `npl::value::negative`."""
        gravest = sorted(self.diagnostics, key=lambda found: found.severity != "error")
        return gravest[0].code if gravest else None


class Error(_Reported, ValueError):
    """A model or a question is wrong."""


class ModelWarning(_Reported, UserWarning):
    """There is an answer, but perhaps not to the question that was meant, or not an exact one."""


class StatusWarning(_Reported, UserWarning):
    """An answer's status is infeasible, unbounded or stopped."""


def records(found: _native.Answer) -> list[Record]:
    """The diagnostics, with their lines and columns as `int`s."""
    diagnostics: list[Record] = found.field("diagnostics")
    for record in [*diagnostics, *(label for diagnostic in diagnostics for label in diagnostic.labels)]:
        places = [key for key in record if key.endswith(("line", "column")) and record[key] is not None]
        record.update({key: int(record[key]) for key in places})
    return diagnostics


def error(found: _native.Answer) -> Error:
    """The extension module calls this for what it raises."""
    return Error(found.text().rstrip(), records(found))


def warn(category: type[ModelWarning | StatusWarning], found: _native.Answer | None) -> None:
    """Warns at the nearest line outside this package."""
    if found is None:
        return
    frame: FrameType | None = sys._getframe()
    level = 1
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    warnings.warn(category(found.text().rstrip(), records(found)), stacklevel=level)
