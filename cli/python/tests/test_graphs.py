"""Graphs, against NetworkX."""

import math
import random
from fractions import Fraction

import networkx as nx
import npl
import pytest


def random_graph(seed, kind):
    """It has loops, negative weights, missing attributes and nodes of several types, and may have no optimum."""
    rng, graph = random.Random(seed), kind()
    nodes = [rng.choice([index, f"n{index}", (index, "x")]) for index in range(rng.randint(2, 14))]
    graph.add_nodes_from(nodes)
    for _ in range(rng.randint(1, 4)):
        amount = rng.randint(1, 9)
        for node, sign in zip(rng.sample(nodes, 2), (-1, 1)):
            graph.nodes[node]["demand"] = graph.nodes[node].get("demand", 0) + sign * amount
    if not any(demand for _, demand in graph.nodes(data="demand")):
        return random_graph(seed + 1000, kind)
    for _ in range(5 * len(nodes)):
        data = {"capacity": rng.randint(0, 12), "weight": rng.randint(-3 if graph.is_directed() else 0, 20)}
        graph.add_edge(*rng.choices(nodes, k=2), **{key: value for key, value in data.items() if rng.random() < 0.85})
    return graph


def checked_cost(graph, flows):
    """The cost of flows that must keep every capacity and meet every demand."""
    cost, inflow = 0, dict.fromkeys(graph, 0)
    for u, v, *key, data in graph.edges(data=True, **({"keys": True} if graph.is_multigraph() else {})):
        flow = flows[u][v][key[0]] if key else flows[u][v]
        assert 0 <= flow <= data.get("capacity", math.inf)
        cost += flow * data.get("weight", 0)
        inflow[u] -= flow
        inflow[v] += flow
    assert inflow == dict(graph.nodes(data="demand", default=0))
    return cost


@pytest.mark.filterwarnings("ignore::npl.StatusWarning")
@pytest.mark.parametrize("kind", [nx.DiGraph, nx.MultiDiGraph, nx.Graph, nx.MultiGraph])
def test_the_answer_is_that_of_network_simplex(kind):
    statuses = []
    for seed in range(80):
        graph = random_graph(seed, kind)
        model, directed = npl.from_networkx(graph), graph.to_directed()
        plan = model.solve()
        statuses.append(plan.status)
        assert model.verify(plan), seed
        try:
            cost, flows = nx.network_simplex(directed)
        except (nx.NetworkXUnfeasible, nx.NetworkXUnbounded):
            assert plan.status in ("infeasible", "unbounded"), seed
            continue
        ours = plan.to_flow_dict()
        assert (plan.status, plan.objective, checked_cost(directed, ours)) == ("optimal", cost, cost), seed
        assert {node: set(row) for node, row in ours.items()} == {node: set(row) for node, row in flows.items()}
    assert statuses.count("optimal") > 30 and "infeasible" in statuses


@pytest.mark.parametrize("seed", range(10))
def test_the_curve_is_the_least_cost_of_each_flow_up_to_the_maximum(seed):
    rng, graph = random.Random(seed), nx.gnm_random_graph(12, 60, seed=seed, directed=True)
    for _, _, data in graph.edges(data=True):
        data.update(limit=rng.randint(1, 6), km=rng.randint(0, 20))
    nx.set_node_attributes(graph, {0: -math.inf, 11: math.inf}, "need")
    curve = npl.from_networkx(graph, demand="need", capacity="limit", weight="km").curve()
    most = nx.maximum_flow_value(graph, 0, 11, capacity="limit")
    assert curve.points[-1].at == most
    for flow in range(most + 1):
        nx.set_node_attributes(graph, {0: -flow, 11: flow}, "need")
        assert curve(flow) == nx.min_cost_flow_cost(graph, demand="need", capacity="limit", weight="km")


def path(*nodes, **data):
    graph = nx.DiGraph()
    nx.add_path(graph, nodes, **data)
    nx.set_node_attributes(graph, {nodes[0]: -2, nodes[-1]: 2}, "demand")
    return graph


def test_nodes_are_told_apart_as_the_graph_does():
    graph = path("a", "A", 1, "1", "Junction", "Junctoin", "Total", "", "a #0", weight=1)
    model = npl.from_networkx(graph)
    assert model.solve().objective == 16 == checked_cost(graph, model.solve().to_flow_dict())
    assert [found.code for found in model.diagnostics] == ["npl::network::repeated_node"] * 2
    with pytest.raises(npl.Error, match="`A` is not a source"):
        model.solve(supply={"A": 1})


@pytest.mark.parametrize(
    ("weight", "cost"), [(0.1, "0.4"), (Fraction(1, 3), "4/3"), (2**70 + 1, 2**72 + 4), ("2.5", 10), (None, 0)]
)
def test_weights_are_exact(weight, cost):
    assert npl.from_networkx(path("a", "b", "c", weight=weight)).solve().objective == Fraction(cost)


def test_views_of_a_graph_are_read_and_later_changes_to_it_are_not():
    graph = nx.MultiDiGraph(path("a", "b", "c", weight=1))
    graph.add_edge("a", "c", "short", weight=1)
    whole, part = npl.from_networkx(graph), npl.from_networkx(nx.restricted_view(graph, [], [("a", "c", "short")]))
    graph.clear()
    assert whole.solve().to_flow_dict() == {"a": {"b": {0: 0}, "c": {"short": 2}}, "b": {"c": {0: 0}}, "c": {}}
    assert part.solve().to_flow_dict() == {"a": {"b": {0: 2}}, "b": {"c": {0: 2}}, "c": {}}


def test_float_demands_that_nearly_balance_are_met():
    graph = nx.DiGraph([("a", "c"), ("b", "c")])
    nx.set_node_attributes(graph, {"a": -0.1, "b": -0.2, "c": 0.1 + 0.2}, "demand")
    assert npl.from_networkx(graph).solve().at == Fraction("0.30000000000000004")


@pytest.mark.parametrize(
    ("data", "code"),
    [
        ({"weight": math.nan}, "value::not_finite"),
        ({"weight": -math.inf}, "value::not_finite"),
        ({"weight": "far"}, "value::not_finite"),
        ({"capacity": math.nan}, "value::not_finite"),
        ({"capacity": -1}, "value::negative"),
    ],
)
def test_a_faulty_edge_is_shown(data, code):
    graph = path("a", "b", "c", "d")
    graph["b"]["c"].update(data)
    with pytest.raises(npl.Error, match=r"3 │ b \| c \|") as caught:
        npl.from_networkx(graph)
    assert [(it.code, it.file, it.line) for it in caught.value.diagnostics] == [(f"npl::{code}", "branches", 3)]


def test_other_faults_are_told():
    with pytest.raises(npl.Error, match="two-way branch cannot have a negative cost"):
        npl.from_networkx(path("a", "b", weight=-1).to_undirected())
    with pytest.warns(npl.ModelWarning, match="no node has a demand"):
        assert npl.from_networkx(nx.DiGraph()).solve().objective == 0
    with pytest.warns(npl.StatusWarning, match="the bottleneck is `a → b`"):
        npl.from_networkx(path("a", "b", weight=math.inf)).solve()
    graph = path("a", "b")
    graph.nodes["b"]["demand"] = math.nan
    with pytest.raises(npl.Error, match=r"b \| NaN"):
        npl.from_networkx(graph)
