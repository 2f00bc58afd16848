"""Networks from NetworkX graphs, and their flows in its form."""

from __future__ import annotations

import math
from fractions import Fraction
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
    nodes = list(graph)
    demands = [data.get(demand, 0) for _, data in graph.nodes(data=True)]
    position = {node: index for index, node in enumerate(nodes)}
    is_directed, is_multigraph = graph.is_directed(), graph.is_multigraph()
    # Flat lists, since a tuple for each edge would keep the garbage collector busy.
    tails: list[int] = []
    heads: list[int] = []
    keys: list[Any] = []
    attributes: list[Any] = []
    for node, neighbours in graph.adjacency():
        tail = position[node]
        if is_directed and not is_multigraph:
            heads += [position[neighbour] for neighbour in neighbours]
            attributes += neighbours.values()
        else:
            for neighbour, data in neighbours.items():
                head = position[neighbour]
                if is_directed or head >= tail:
                    keys += data if is_multigraph else ()
                    attributes += data.values() if is_multigraph else (data,)
                    heads += [head] * (len(attributes) - len(heads))
        tails += [tail] * (len(heads) - len(tails))
    capacities = [data.get(capacity, math.inf) for data in attributes]
    weights = [data.get(weight, 0) for data in attributes]
    names = [str(node) for node in nodes]
    native = _native.Model.of_graph(names, demands, tails, heads, capacities, weights, not is_directed)

    def flow_dict(flows: Flows) -> FlowDict:
        rows: list[dict[Any, Any]] = [{} for _ in nodes]
        for starts, ends in [(tails, heads)] if is_directed else [(tails, heads), (heads, tails)]:
            if is_multigraph:
                for start, end, key in zip(starts, ends, keys):
                    rows[start].setdefault(nodes[end], {})[key] = _ZERO
            else:
                for start, end in zip(starts, ends):
                    rows[start][nodes[end]] = _ZERO
        for edge, start, end, flow in flows:
            if flow.numerator < 0:
                start, end, flow = end, start, -flow
            if is_multigraph:
                rows[start][nodes[end]][keys[edge]] = flow
            else:
                rows[start][nodes[end]] = flow
        return dict(zip(nodes, rows))

    return checked(native, flow_dict)
