"""Plans, curves, maps and verdicts. A field is worked out when it is first asked for."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from fractions import Fraction
from typing import TYPE_CHECKING, Any, Generic, Literal, TypeVar, overload

from . import _native
from ._values import Number, Record

if TYPE_CHECKING:
    import numpy as np
    import pandas as pd
    from numpy.typing import NDArray

_T = TypeVar("_T")

Flows = list[tuple[int, int, int, Fraction]]
"""The branches in use: each one's position, those of its two nodes, and its flow."""
FlowDict = dict[Any, dict[Any, Any]]


class _Field(Generic[_T]):
    """A field of the JSON. Where that would leave it out, it is what `absent` gives."""

    def __init__(self, absent: Callable[[], Any] = lambda: None) -> None:
        self._absent = absent

    def __set_name__(self, owner: type, name: str) -> None:
        self._name = name

    @overload
    def __get__(self, answer: None, owner: type) -> _Field[_T]: ...
    @overload
    def __get__(self, answer: _Fields, owner: type) -> _T: ...
    def __get__(self, answer: _Fields | None, owner: type) -> Any:
        if answer is None:
            return self
        return answer[self._name] if self._name in answer else self._absent()


class _Fields:
    def __init__(self, native: _native.Answer) -> None:
        self._native = native
        self._names = native.names()
        self._values: dict[str, Any] = {}

    def keys(self) -> list[str]:
        """The names of the fields, in the order of the JSON. `dict(answer)` has them all."""
        return list(self._names)

    def __contains__(self, name: object) -> bool:
        return name in self._names

    def __iter__(self) -> Any:
        return iter(self._names)

    def __getitem__(self, name: str) -> Any:
        if name not in self._names:
            raise KeyError(name)
        if name not in self._values:
            self._values[name] = self._native.field(name)
        return self._values[name]

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        if name not in self._names:
            raise AttributeError(f"this {type(self).__name__.lower()} has no {name!r}; it has {', '.join(self._names)}")
        return self[name]

    def __dir__(self) -> Iterable[str]:
        return {*super().__dir__(), *self._names}

    def __repr__(self) -> str:
        # The command's table says where a longer one is to be had.
        text = self._native.text().replace("--format csv or json gives them all", "to_pandas() gives them all")
        errors = self._native.findings(True)
        return (text if errors is None else f"{text}\n{errors.text()}").rstrip()


class Answer(_Fields):
    """A plan, a curve or a map. Each field of the command's JSON is an attribute, and also an item."""

    kind: _Field[str] = _Field()
    status: _Field[Literal["optimal", "infeasible", "unbounded", "stopped"]] = _Field()
    exact: _Field[bool] = _Field()
    """False if anything was rounded while solving."""
    reason: _Field[str | None] = _Field()
    """Why the status is not optimal."""
    notes: _Field[list[str]] = _Field(list)

    def to_pandas(self, field: str | None = None, *, exact: bool = False) -> pd.DataFrame:
        """The rows of the command's CSV, or else those of a field such as `nodes`.

        Numbers are floats unless `exact` is true.
        """
        import pandas as pd

        def cell(value: Any) -> Any:
            return float(value) if isinstance(value, Fraction) and not exact else value

        if field is None:
            header, *rows = self._native.rows()
            return pd.DataFrame([[cell(value) for value in row] for row in rows], columns=header)
        records = getattr(self, field)
        if not isinstance(records, list) or not all(isinstance(record, Record) for record in records):
            raise ValueError(f"{field!r} is not a list of rows")
        return pd.DataFrame([{key: cell(value) for key, value in record.items()} for record in records])

    def _repr_svg_(self) -> str | None:
        return self._native.svg()


class Plan(Answer):
    """One optimal plan, with the prices that prove it.

    If more or less was asked of a network or a project than it can do, the status is infeasible and this
    is the nearest plan. With no plan at all, `at` and `objective` are `None`.
    """

    at: _Field[Any] = _Field()
    """The flow, the duration or the parameter; a record of several parameters."""
    objective: _Field[Fraction | None] = _Field()

    def __init__(
        self, native: _native.Answer, shape: tuple[int, int] | None, flow_dict: Callable[[Flows], FlowDict] | None
    ) -> None:
        super().__init__(native)
        self._shape = shape
        self._flow_dict = flow_dict

    def to_numpy(self, *, exact: bool = False) -> NDArray[Any]:
        """What a transport table ships, as a matrix like that of its costs: of floats, unless `exact` is true."""
        import numpy as np

        if self._shape is None:
            raise TypeError("only the plan of a transport table is a matrix; `to_pandas` lists any plan")
        matrix = np.full(self._shape, Fraction(0)) if exact else np.zeros(self._shape)
        for _, source, destination, flow in self._flows():
            matrix[source, destination - self._shape[0]] = flow
        return matrix

    def to_flow_dict(self) -> FlowDict:
        """The flows of a graph by its own nodes, as NetworkX gives them: `flows[u][v]`, or `flows[u][v][key]`."""
        if self._flow_dict is None:
            raise TypeError("only a model from `from_networkx` has a flow dictionary; `branches` lists any flows")
        return self._flow_dict(self._flows())

    def _flows(self) -> Flows:
        flows = self._native.flows()
        if flows is None:
            raise ValueError(f"there is no plan: {self.reason}")
        return flows


class Curve(Answer):
    """The optimum against one parameter, which is straight between its points. It can be called at any value."""

    parameter: _Field[str] = _Field()
    """The name of each point's `at`."""
    points: _Field[list[Record]] = _Field()
    """Each has `at`, `objective`, the `slope` to its right, and `changes`."""

    @overload
    def __call__(self, at: NDArray[Any]) -> NDArray[np.float64]: ...  # type: ignore[overload-overlap]
    @overload
    def __call__(self, at: Number) -> Fraction: ...  # type: ignore[overload-overlap]
    @overload
    def __call__(self, at: Iterable[Number]) -> list[Fraction]: ...
    def __call__(self, at: Any) -> Any:
        """The optimum at a value, or at each of several. A NumPy array gives one of floats.

        A value off the curve is a `ValueError`.
        """
        if hasattr(at, "flat") and at.ndim > 0:
            import numpy as np

            return np.array([self(value) for value in at.flat], dtype=float).reshape(at.shape)
        if isinstance(at, Iterable) and not isinstance(at, str) and not hasattr(at, "flat"):
            return [self(value) for value in at]
        objective = self._native.objective_at(at)
        if objective is not None:
            return objective
        if not self.points:
            raise ValueError(f"there is no curve: {self.reason}")
        first, last = (float(self.points[end].at) for end in (0, -1))
        raise ValueError(f"{self.parameter} {at} is off the curve, whose points run from {first!r} to {last!r}")


class Map(Answer):
    """The optimum against several parameters, as regions with a formula each."""

    parameters: _Field[list[str]] = _Field()
    regions: _Field[list[Record]] = _Field()


class Verdict(_Fields):
    """Whether an answer was proven right. It is true if so."""

    verified: _Field[bool] = _Field()
    tolerance: _Field[Fraction | None] = _Field()
    """The relative tolerance of the proof, which is 0 for an exact one."""
    findings: _Field[list[str]] = _Field(list)
    reason: _Field[str | None] = _Field()
    """Why the answer is wrong."""

    def __bool__(self) -> bool:
        return self.verified
