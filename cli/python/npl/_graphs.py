"""Networks from NetworkX graphs, and their flows in its form."""

from __future__ import annotations

import gc
import math
import operator
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from fractions import Fraction
from itertools import chain, compress, islice, repeat
from typing import TYPE_CHECKING, Any

from . import _native
from ._answers import FlowDict, Flows
from ._model import Model, checked

if TYPE_CHECKING:
    import networkx as nx

_ZERO = Fraction(0)


def from_networkx(
    graph: nx.Graph, *, demand: str = "demand", capacity: str = "capacity", weight: str = "weight"
) -> Model:
    """The network of a graph, by the attributes and defaults of NetworkX's `network_simplex`.

    A node with a negative demand gives at most so much, and an infinite demand of either sign is unlimited.
    An undirected edge carries up to its capacity in whichever direction pays.
    """
    rows = dict(graph.adjacency())
    nodes, is_directed = list(rows), graph.is_directed()
    position = {node: index for index, node in enumerate(nodes)}
    # Flat lists, made by built-in functions where they can be: a loop over the edges takes longer than solving.
    neighbours = [list(row) for row in rows.values()]
    degrees = list(map(len, neighbours))
    heads = list(map(position.__getitem__, chain.from_iterable(neighbours)))
    data = list(chain.from_iterable(row.values() for row in rows.values()))
    keys: list[Any] | None = None
    if not is_directed:
        is_first = list(map(operator.le, _repeated(range(len(nodes)), degrees), heads))
        degrees, heads, data = _sums(is_first, degrees), list(compress(heads, is_first)), list(compress(data, is_first))
    if graph.is_multigraph():
        counts, keys = list(map(len, data)), list(chain.from_iterable(data))
        degrees, heads = _sums(counts, degrees), list(_repeated(heads, counts))
        data = list(chain.from_iterable(parallel.values() for parallel in data))
    demands = dict(graph.nodes(data=demand, default=0))
    wanted = [(capacity, math.inf), (weight, 0)]
    names, amounts = list(map(str, nodes)), [demands[node] for node in nodes]
    native = _native.Model.of_graph(names, amounts, degrees, heads, data, wanted, not is_directed)

    @_no_collection()
    def flow_dict(flows: Flows) -> FlowDict:
        if keys is None:
            table: list[dict[Any, Any]] = [dict.fromkeys(row, _ZERO) for row in neighbours]
        else:
            table = [{neighbour: {} for neighbour in row} for row in neighbours]
            for tail, head, key in zip(_repeated(range(len(nodes)), degrees), heads, keys):
                table[tail][nodes[head]][key] = _ZERO
                if not is_directed:
                    table[head][nodes[tail]][key] = _ZERO
        for edge, tail, head, flow in flows:
            if flow.numerator < 0:
                tail, head, flow = head, tail, -flow
            if keys is None:
                table[tail][nodes[head]] = flow
            else:
                table[tail][nodes[head]][keys[edge]] = flow
        return dict(zip(nodes, table))

    return checked(native, flow_dict)


@contextmanager
def _no_collection() -> Iterator[None]:
    """A dictionary for each edge sets off searches of the whole heap, which take longer than making them."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


def _repeated(items: Iterable[int], counts: Iterable[int]) -> Iterator[int]:
    return chain.from_iterable(map(repeat, items, counts))


def _sums(numbers: Iterable[int], lengths: Iterable[int]) -> list[int]:
    """The sum of each run of numbers, where the runs have these lengths."""
    rest = iter(numbers)
    return [sum(islice(rest, length)) for length in lengths]
