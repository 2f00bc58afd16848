"""The Python package against NetworkX and POT, from data in memory to the answer.

Run it as `python tests/bench/python.py [graphs] [matrices]`, after `pip install cli/python/ networkx pot pynetgen`.
NetworkX takes some minutes. Exits with 1 if two answers differ or a target is missed.
"""

import gc
import math
import statistics
import sys
import time
import warnings
from collections.abc import Callable
from pathlib import Path

import families
import held_out
import networkx as nx
import npl
import numpy as np
import ot
from instances import instance
from measure import Timing, heading, median, milliseconds, missed, row, target

# Each has about 100,000 edges.
GRAPHS = [
    (families.netgen_sr, 11),
    (families.grid, 160),
    (families.road, 188),
    (families.transport, 316),
    (families.distance, 316),
    (families.stock, 360),
    (held_out.hubs, 16_000),
    (held_out.cube, 26),
    (held_out.reviewers, 2950),
]
SIZE = 1000

Problem = tuple[np.ndarray, np.ndarray, np.ndarray]


def timed(work: Callable[[], float]) -> Timing:
    def once() -> Timing:
        gc.collect()
        start = time.process_time()
        return Timing(work(), time.process_time() - start)

    return median(once)


def graph_of(path: Path) -> nx.DiGraph:
    """A DIMACS file's network, as a multigraph only if it needs to be one."""
    lines = [line.split() for line in path.read_text().splitlines() if line[:1] in ("a", "n")]
    arcs = [[int(word) for word in line[1:]] for line in lines if line[0] == "a"]
    graph = nx.DiGraph() if len({(u, v) for u, v, *_ in arcs}) == len(arcs) else nx.MultiDiGraph()
    graph.add_edges_from((u, v, {"capacity": capacity, "weight": cost}) for u, v, _, capacity, cost in arcs)
    graph.add_nodes_from((int(line[1]), {"demand": -int(line[2])}) for line in lines if line[0] == "n")
    return graph


def graphs() -> None:
    def ours(graph: nx.DiGraph) -> float:
        plan = npl.from_networkx(graph).solve()
        plan.to_flow_dict()
        return plan.objective

    heading("Graphs", "graph", "edges", "npl", "NetworkX", "times faster")
    ratios = []
    for family, size in GRAPHS:
        graph, name = graph_of(instance(family, size)), f"{family.__name__}-{size}"
        mine, theirs = timed(lambda: ours(graph)), timed(lambda: nx.network_simplex(graph)[0])
        if mine.objective != theirs.objective:
            sys.exit(f"{name}: the answers differ: {mine.objective} and {theirs.objective}")
        ratios.append(theirs.seconds / mine.seconds)
        times = milliseconds(mine.seconds), milliseconds(theirs.seconds)
        row(name, f"{graph.number_of_edges():,}", *times, f"{ratios[-1]:.1f}")
    heading("Against NetworkX", "measure", "result", "target")
    target("times faster, geometric mean", statistics.geometric_mean(ratios), least=20)
    target("times faster, worst", min(ratios), least=20)


def problems() -> dict[str, dict[str, Problem]]:
    """Marginals and costs. Only the first group has guided the tuning."""
    rng, uniform = np.random.default_rng(2), ot.unif(SIZE)

    def histogram(weights: np.ndarray) -> np.ndarray:
        return weights / weights.sum()

    def weighted(costs: np.ndarray) -> Problem:
        return histogram(rng.random(SIZE)), histogram(rng.random(SIZE)), costs

    def cloud(dimensions: int = 2) -> np.ndarray:
        return rng.normal(size=(SIZE, dimensions))

    def clusters() -> np.ndarray:
        return 10 * rng.random((8, 2))[rng.integers(8, size=SIZE)] + 0.3 * cloud()

    def picture() -> np.ndarray:
        spots = np.exp(-ot.dist(pixels, pixels[rng.integers(SIZE, size=6)]) / 20).sum(axis=1)
        return histogram(np.where(spots > 0.05, spots, 0))

    def bell(mean: float, deviation: float) -> np.ndarray:
        return ot.datasets.make_1D_gauss(SIZE, mean, deviation)

    pixels = np.array([(x, y) for x in range(25) for y in range(40)], dtype=float)
    bins, same = np.arange(SIZE, dtype=float)[:, None], cloud(3)
    return {
        "tuned": {
            "random costs": (uniform, uniform, rng.random((SIZE, SIZE))),
            "random costs, weighted": weighted(rng.random((SIZE, SIZE))),
            "mingled clouds, squared": (uniform, uniform, ot.dist(cloud(), cloud())),
            "mingled clouds, squared, weighted": weighted(ot.dist(cloud(), cloud())),
            "clouds apart, squared, weighted": weighted(ot.dist(cloud(), cloud() + 4)),
            "clouds apart, distance": (uniform, uniform, ot.dist(cloud(), cloud() + 4, "euclidean")),
            "clouds apart, distance, weighted": weighted(ot.dist(cloud(), cloud() + 4, "euclidean")),
        },
        "held out": {
            "whole costs up to 1,000": weighted(rng.integers(1, 1001, (SIZE, SIZE)).astype(float)),
            "50 dimensions, cosine": weighted(ot.dist(cloud(50), cloud(50), "cosine")),
            "colours": (uniform, uniform, ot.dist(rng.beta(2, 5, (SIZE, 3)), rng.beta(4, 2, (SIZE, 3)))),
            "clusters": (uniform, uniform, ot.dist(clusters(), clusters())),
            "one cloud, two weights": weighted(ot.dist(same, same)),
            "street distances": weighted(ot.dist(cloud(), cloud(), "cityblock")),
            "pictures with empty pixels": (picture(), picture(), ot.dist(pixels, pixels)),
            "bell curves on a line": (bell(200, 50), bell(600, 100), ot.dist(bins, bins) / (SIZE - 1) ** 2),
        },
        "many ties": {
            "whole costs up to 10": (uniform, uniform, rng.integers(1, 11, (SIZE, SIZE)).astype(float)),
            "distance on a line": (uniform, uniform, ot.dist(cloud(1), cloud(1), "euclidean")),
        },
    }


def matrices() -> None:
    def ours(supply: np.ndarray, demand: np.ndarray, costs: np.ndarray) -> float:
        plan = npl.from_matrix(costs, supply, demand).solve()
        plan.to_numpy()
        return float(plan.objective)

    def peer(supply: np.ndarray, demand: np.ndarray, costs: np.ndarray) -> float:
        return ot.emd(supply, demand, costs, numItermax=10**9, log=True)[1]["cost"]

    warnings.simplefilter("ignore", npl.ModelWarning)
    heading("Matrices", "problem", "group", "npl", "POT", "ratio")
    ratios: dict[str, list[float]] = {}
    for group, named in problems().items():
        for name, problem in named.items():
            mine, theirs = timed(lambda: ours(*problem)), timed(lambda: peer(*problem))
            if not math.isclose(mine.objective, theirs.objective, rel_tol=1e-9):
                sys.exit(f"{name}: the answers differ: {mine.objective} and {theirs.objective}")
            ratios.setdefault(group, []).append(mine.seconds / theirs.seconds)
            row(name, group, milliseconds(mine.seconds), milliseconds(theirs.seconds), f"{ratios[group][-1]:.2f}")
    heading("Against POT", "measure", "result", "target")
    for group, each in ratios.items():
        target(f"{group}, geometric mean", statistics.geometric_mean(each), most=1.25)
        target(f"{group}, worst", max(each), most=1.25)


if __name__ == "__main__":
    suites = {suite.__name__: suite for suite in (graphs, matrices)}
    if not set(sys.argv[1:]) <= set(suites):
        sys.exit(__doc__)
    for chosen in sys.argv[1:] or suites:
        suites[chosen]()
    if missed:
        sys.exit("\nMissed: " + "; ".join(missed))
