"""A model, and the questions that it answers."""

from __future__ import annotations

import os
from collections.abc import Callable, Mapping, Sequence
from typing import Any

from . import _native
from ._answers import Answer, Curve, FlowDict, Flows, Map, Plan, Verdict
from ._diagnostics import ModelWarning, StatusWarning, records, warn
from ._values import Number, Record

Vary = str | Mapping[str, tuple[Number | None, Number | None]]


class Model:
    """A network, a transport table, a project or a program that was read without errors.

    It never changes, and threads may share it. `read`, `parse` and the `from_` functions make one.
    """

    def __init__(self, native: _native.Model, flow_dict: Callable[[Flows], FlowDict] | None = None) -> None:
        self._native = native
        self._flow_dict = flow_dict

    @property
    def kind(self) -> str:
        """`network`, `transport`, `project` or `program`."""
        return self._native.kind()

    @property
    def title(self) -> str | None:
        """The title in its first line."""
        return self._native.title()

    @property
    def diagnostics(self) -> list[Record]:
        """The warnings and notes from reading it, such as what each column of a table was taken for."""
        return records(self._native.diagnostics())

    def __repr__(self) -> str:
        title = "" if self.title is None else f" {self.title!r}"
        return f"<npl {self.kind}{title}: {', '.join(self._native.counts())}>"

    def with_let(self, name: str, value: Number) -> Model:
        """The same model with another value for a `let`."""
        return Model(self._native.with_let(name, value))

    def solve(
        self,
        at: Number | Mapping[str, Number] | None = None,
        *,
        supply: Mapping[Any, Number] | None = None,
        method: str = "auto",
        exact: bool = False,
        time_limit: float | None = None,
    ) -> Plan:
        """One optimal plan: by default the one that meets every demand, or has the least total cost.

        `at` is a place on the model's curve, or `"min"` or `"max"`, or a mapping such as `{"budget": 80}`.
        `supply` holds sources at exactly these outputs. `exact` has a program worked out in fractions
        however long that takes. After `time_limit` seconds the status is `stopped`.
        """
        if at is not None and not isinstance(at, Mapping):
            at = {self._native.parameter(): at}
        outputs = [(str(node), output) for node, output in ({} if supply is None else supply).items()]
        query = _native.Query(pairs(at), outputs, [], [], method, exact, time_limit)
        return Plan(_told(self._native.solve(query)), self._native.shape(), self._flow_dict)

    def curve(
        self,
        vary: Vary | None = None,
        *,
        at: Mapping[str, Number] | None = None,
        show: str | Sequence[str] = (),
        method: str = "auto",
        exact: bool = False,
        time_limit: float | None = None,
    ) -> Curve:
        """The whole trade-off: cost against flow or duration, or a program's optimum against its parameter.

        `vary` draws it against a `let` instead: its name, or `{name: (from, to)}`, where `None` is an open
        end. `at` fixes whatever else could move, and `show` adds parts of the plan to each point.
        The other arguments are those of `solve`.
        """
        shown = [show] if isinstance(show, str) else list(show)
        query = _native.Query(pairs(at), [], _ranges(vary), shown, method, exact, time_limit)
        if self._native.has_map(query):
            raise ValueError("several parameters make a map: use `Model.map`, or fix all but one with `at`")
        return Curve(_told(self._native.curve(query)))

    def map(
        self,
        vary: Vary | None = None,
        *,
        at: Mapping[str, Number] | None = None,
        exact: bool = False,
        time_limit: float | None = None,
    ) -> Map:
        """The optimum against several parameters or `let`s at once. The arguments are those of `curve`."""
        query = _native.Query(pairs(at), [], _ranges(vary), [], "auto", exact, time_limit)
        return Map(_told(self._native.map(query)))

    def verify(self, answer: Answer | str | os.PathLike[str]) -> Verdict:
        """Proves or refutes an answer, or a file of the command's JSON, with none of the solver's code."""
        if isinstance(answer, Answer):
            return Verdict(self._native.verify(answer._native))
        return Verdict(self._native.verify_saved(answer))


def checked(native: _native.Model, flow_dict: Callable[[Flows], FlowDict] | None = None) -> Model:
    """The model that was just read, after any warnings about it."""
    warn(ModelWarning, native.diagnostics().findings(False))
    return Model(native, flow_dict)


def pairs(mapping: Mapping[str, Any] | None) -> list[tuple[str, Any]]:
    if mapping is not None and not hasattr(mapping, "items"):
        raise TypeError(f"expected a mapping of names to values, not {mapping!r}")
    return [] if mapping is None else list(mapping.items())


def _ranges(vary: Vary | None) -> list[tuple[str, Number | None, Number | None]]:
    if isinstance(vary, str):
        return [(vary, None, None)]
    try:
        return [(name, low, high) for name, (low, high) in pairs(vary)]
    except (TypeError, ValueError):
        raise TypeError(f'`vary` takes a name, or ranges such as {{"wage": (5, 12)}}, not {vary!r}') from None


def _told(answer: _native.Answer) -> _native.Answer:
    warn(ModelWarning, answer.findings(False))
    warn(StatusWarning, answer.findings(True))
    return answer
