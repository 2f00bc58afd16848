"""The numbers that go in, and the records that come out."""

from typing import Any, SupportsFloat

Number = SupportsFloat | str
"""An `int`, `Fraction`, `Decimal` or float of any kind, or a formula such as `"1000/3"`."""


class Record(dict[str, Any]):
    """A dictionary whose keys are also attributes. The key `from` is the attribute `from_`."""

    __slots__ = ()

    def __getattr__(self, name: str) -> Any:
        try:
            return self["from" if name == "from_" else name]
        except KeyError:
            raise AttributeError(f"this record has no {name!r}; it has {', '.join(self)}") from None

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *("from_" if key == "from" else key for key in self)]
