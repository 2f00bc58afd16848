"""Seeded network instances, written once as DIMACS files and then cached."""

import math
import os
import random
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
CACHE = Path(os.environ.get("NPL_BENCH_CACHE", ROOT / "target" / "bench"))


def write(path, nodes, balances, arcs):
    """Writes {node: supply} and (tail, head, capacity, cost), with nodes numbered from 0."""
    with open(path, "w") as file:
        file.write(f"p min {nodes} {len(arcs)}\n")
        file.writelines(f"n {node + 1} {amount}\n" for node, amount in sorted(balances.items()))
        file.writelines(f"a {u + 1} {v + 1} 0 {capacity} {cost}\n" for u, v, capacity, cost in arcs)


def shares(rng, total, count):
    """Splits a total at random into positive parts."""
    cuts = sorted(rng.sample(range(1, total), count - 1))
    return [high - low for low, high in zip([0] + cuts, cuts + [total])]


def netgen(path, exponent):
    """NETGEN-8: 8 branches per node, and √n sources and sinks of 1,000 units each on average."""
    from pynetgen import netgen_generate

    nodes = 2**exponent
    ends = round(math.sqrt(nodes))
    netgen_generate(
        seed=13502460, nodes=nodes, sources=ends, sinks=ends, density=8 * nodes,
        mincost=1, maxcost=10_000, supply=1000 * ends, hicost=100, capacitated=100,
        mincap=1, maxcap=1000, fname=str(path),
    )


def sparse(path, exponent):
    """The shape of NETGEN-8, for sizes that its generator would take many minutes over."""
    rng, nodes = random.Random(exponent), 2**exponent
    arcs = []
    for u in range(nodes):
        arcs.append((u, (u + 1) % nodes, 10_000, 10_000))
        arcs += [(u, v, rng.randint(1, 1000), rng.randint(1, 10_000)) for v in rng.sample(range(nodes), 7)]
    ends = rng.sample(range(nodes), 2 * round(math.sqrt(nodes)))
    write(path, nodes, {node: 1000 * (-1) ** i for i, node in enumerate(ends)}, arcs)


def neighbours(side):
    for node in range(side * side):
        if (node + 1) % side:
            yield node, node + 1
        if node + side < side * side:
            yield node, node + side


def grid(path, side):
    """A two-way square grid, crossed from its left column to its right."""
    rng = random.Random(side)
    arcs = [
        (u, v, rng.randint(100, 1000), rng.randint(1, 10_000))
        for pair in neighbours(side)
        for u, v in (pair, pair[::-1])
    ]
    balances = {}
    for row in range(side):
        balances[row * side], balances[row * side + side - 1] = 100, -100
    write(path, side * side, balances, sorted(arcs))


def road(path, side):
    """A planar network of jittered crossings. A third of the side streets are missing,
    every eighth street is a wide and fast one, and cost is travel time."""
    rng = random.Random(side)
    place = [
        (node % side + rng.uniform(-0.4, 0.4), node // side + rng.uniform(-0.4, 0.4))
        for node in range(side * side)
    ]
    arcs = []
    for u, v in neighbours(side):
        main = (u // side if v == u + 1 else u % side) % 8 == 0
        if main or rng.random() < 2 / 3:
            capacity, pace = (400, 400) if main else (rng.choice((40, 80, 120)), 1000)
            cost = round(pace * math.dist(place[u], place[v]))
            arcs += [(u, v, capacity, cost), (v, u, capacity, cost)]
    junctions = [row * side + column for row in range(0, side, 8) for column in range(0, side, 8)]
    ends = rng.sample(junctions, side // 2)
    write(path, side * side, {node: 400 * (-1) ** i for i, node in enumerate(ends)}, sorted(arcs))


def bipartite(path, rng, supplies, demands):
    size = len(supplies)
    arcs = [
        (u, size + v, min(supply, demand), rng.randint(1, 10_000))
        for u, supply in enumerate(supplies)
        for v, demand in enumerate(demands)
    ]
    write(path, 2 * size, dict(enumerate(supplies + [-demand for demand in demands])), arcs)


def transport(path, size):
    """Every source can ship to every sink."""
    rng = random.Random(size)
    bipartite(path, rng, shares(rng, 1000 * size, size), shares(rng, 1000 * size, size))


def assignment(path, size):
    """Every worker can do every job."""
    bipartite(path, random.Random(size), [1] * size, [1] * size)


FAMILIES = {
    netgen: (10, 12, 13, 14, 16),
    grid: (128, 256, 512),
    road: (128, 256, 512),
    transport: (300, 1000),
    assignment: (300, 1000),
}


def instance(family, size):
    """The path of an instance, which is generated if need be."""
    path = CACHE / f"{family.__name__}-{size}.min"
    if not path.exists():
        CACHE.mkdir(parents=True, exist_ok=True)
        partial = path.with_suffix(".partial")
        family(partial, size)
        partial.rename(path)
    return path
