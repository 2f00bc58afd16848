"""Seeded network instances, written once as DIMACS files and then cached."""

import os
import random
from collections.abc import Callable, Iterator
from itertools import pairwise
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
CACHE = Path(os.environ.get("NPL_BENCH_CACHE", ROOT / "target" / "bench"))

# Tail, head, capacity and cost, with nodes numbered from 0.
Arc = tuple[int, int, int, int]
# Writes the instance of a size to a path.
Family = Callable[[Path, int], None]


def write(path: Path, nodes: int, balances: dict[int, int], arcs: list[Arc]) -> None:
    """Writes a DIMACS file. A balance is a supply, or if negative a demand."""
    with open(path, "w") as file:
        file.write(f"p min {nodes} {len(arcs)}\n")
        file.writelines(f"n {node + 1} {amount}\n" for node, amount in sorted(balances.items()) if amount)
        file.writelines(f"a {u + 1} {v + 1} 0 {capacity} {cost}\n" for u, v, capacity, cost in arcs)


def shares(rng: random.Random, total: int, count: int) -> list[int]:
    """Splits a total at random into positive parts."""
    cuts = sorted(rng.sample(range(1, total), count - 1))
    return [high - low for low, high in pairwise([0, *cuts, total])]


def neighbours(side: int) -> Iterator[tuple[int, int]]:
    """The adjacent pairs of a square grid."""
    for node in range(side * side):
        if (node + 1) % side:
            yield node, node + 1
        if node + side < side * side:
            yield node, node + side


def bipartite(path: Path, supplies: list[int], demands: list[int], cost: Callable[[int, int], int]) -> None:
    """Writes a transport problem in which every source can ship to every sink."""
    size = len(supplies)
    arcs = [
        (u, size + v, min(supply, demand), cost(u, v))
        for u, supply in enumerate(supplies)
        for v, demand in enumerate(demands)
    ]
    write(path, size + len(demands), dict(enumerate(supplies + [-demand for demand in demands])), arcs)


def instance(family: Family, size: int) -> Path:
    """The path of an instance, which is generated if need be."""
    path = CACHE / f"{family.__name__}-{size}.min"
    if not path.exists():
        CACHE.mkdir(parents=True, exist_ok=True)
        partial = path.with_suffix(".partial")
        family(partial, size)
        partial.rename(path)
    return path
