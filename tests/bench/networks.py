"""The whole curve and one point of each network, against solvers of one point or of curves."""

import functools
import json
import os
import statistics
import time
from pathlib import Path

import families
from held_out import HELD_OUT
from instances import Family, instance
from measure import Timing, agreed, driver, execute, heading, lemon, median, milliseconds, reported, row, target

# LEMON's first method is given up after this many seconds, and its second after this many times the first's.
PATIENCE, SLOWER = 20, 2

# Successive shortest paths take minutes on anything larger.
SLOPE_INSTANCES = [
    (families.netgen, 12), (families.grid, 128), (families.road, 256),
    (families.transport, 300), (families.assignment, 1000), (families.distance, 300),
]
TRANSPORT_FAMILIES = [
    families.transport, families.assignment, families.mingled, families.distance, families.squared, families.pictures,
]


@functools.cache
def ours(mode: str, path: Path) -> Timing:
    return reported(driver(), mode, path)


@functools.cache
def by_lemon(path: Path) -> list[Timing | None]:
    """The network simplex method and cost scaling. One that was given up is None."""
    timings, limit = [], PATIENCE
    for method in ("simplex", "scaling"):
        output = execute(lemon(), method, path, limit).output
        timings.append(Timing(**json.loads(output)) if output else None)
        limit = SLOWER * timings[0].seconds if timings[0] else 10 * PATIENCE
    return timings


def fastest(timings: list[Timing | None]) -> Timing:
    return min(filter(None, timings), key=lambda it: it.seconds)


def paths(sizes_of: dict[Family, tuple[int, ...]]) -> list[Path]:
    return [instance(family, size) for family, sizes in sizes_of.items() for size in sizes]


def compare(title: str, instances: list[Path]) -> list[tuple[float, float]]:
    """Prints a table, and returns the ratios of each instance's curve and point."""
    heading(
        f"{title} (milliseconds; ratios are to the faster of LEMON's two)",
        "instance", "npl curve", "npl solve", "LEMON simplex", "LEMON scaling", "curve ratio", "solve ratio",
    )
    ratios = []
    for path in instances:
        timings = [ours("curve", path), ours("solve", path), *by_lemon(path)]
        agreed(path.stem, filter(None, timings))
        ratios.append(tuple(it.seconds / fastest(by_lemon(path)).seconds for it in timings[:2]))
        times = (milliseconds(it.seconds) if it else "slower" for it in timings)
        row(path.stem, *times, *(f"{it:.2f}" for it in ratios[-1]))
    return ratios


def networks() -> None:
    groups = {"Tuned families": paths(families.TUNED), "Held-out families": paths(HELD_OUT)}
    if folder := os.environ.get("NPL_NETWORKS"):
        groups["Public files"] = sorted(Path(folder).glob("*.min"))
    ratios = {title: compare(title, instances) for title, instances in groups.items()}
    heading("Ratios by group", "group", "instances", "curve, mean", "curve, worst", "solve, mean", "solve, worst")
    for title, group in ratios.items():
        summary = (f"{of(column):.2f}" for column in zip(*group) for of in (statistics.geometric_mean, max))
        row(title, len(group), *summary)
    heading("All networks against their targets", "measure", "result", "target")
    curves, points = zip(*(pair for group in ratios.values() for pair in group))
    target("whole curve ÷ LEMON, geometric mean", statistics.geometric_mean(curves), most=1.0)
    target("whole curve ÷ LEMON, worst", max(curves), most=3)
    target("one point ÷ LEMON, geometric mean", statistics.geometric_mean(points), most=0.7)
    target("one point ÷ LEMON, worst", max(points), most=1.25)


def by_transport_peers(path: Path) -> list[Timing]:
    """POT's `emd` and OR-Tools, on an instance in which every source has a branch to every sink."""
    import numpy
    import ot
    from ortools.graph.python.min_cost_flow import SimpleMinCostFlow

    lines = path.read_text().splitlines()
    (tails, heads, _, capacities, costs), (nodes, balances) = (
        numpy.loadtxt((line[2:] for line in lines if line.startswith(letter)), dtype=numpy.int64).T for letter in "an"
    )
    supplies, demands = balances[balances > 0].astype(float), -balances[balances < 0].astype(float)
    matrix = costs.reshape(len(supplies), len(demands)).astype(float)

    def by_pot() -> Timing:
        start = time.process_time()
        _, log = ot.emd(supplies, demands, matrix, numItermax=10**9, log=True)
        return Timing(round(log["cost"]), time.process_time() - start)

    def by_ortools() -> Timing:
        start, solver = time.process_time(), SimpleMinCostFlow()
        solver.add_arcs_with_capacity_and_unit_cost(tails - 1, heads - 1, capacities, costs)
        solver.set_nodes_supplies(nodes - 1, balances)
        solved = solver.solve() == solver.OPTIMAL
        return Timing(solver.optimal_cost() if solved else None, time.process_time() - start)

    return [median(by_pot), median(by_ortools)]


def transport_peers() -> None:
    heading("Transport (milliseconds)", "instance", "npl solve", "POT emd", "OR-Tools", "÷ POT", "÷ OR-Tools")
    for family in TRANSPORT_FAMILIES:
        path = instance(family, families.TUNED[family][-1])
        timings = [ours("solve", path), *by_transport_peers(path)]
        agreed(path.stem, timings)
        ratios = (f"{timings[0].seconds / it.seconds:.2f}" for it in timings[1:])
        row(path.stem, *(milliseconds(it.seconds) for it in timings), *ratios)


def slope() -> None:
    heading("Whole curves (milliseconds)", "instance", "npl curve", "ac-library-rs slope", "ratio")
    slow = []
    for path in (instance(*which) for which in SLOPE_INSTANCES):
        curve, peer = ours("curve", path), reported(driver(), "slope", path)
        agreed(path.stem, [curve, peer])
        row(path.stem, milliseconds(curve.seconds), milliseconds(peer.seconds), f"{curve.seconds / peer.seconds:.3f}")
        if peer.seconds > 1:
            slow.append(curve.seconds / peer.seconds)
    heading("Whole curves against their target", "measure", "result", "target")
    target("whole curve ÷ slope, worst where that takes over a second", max(slow, default=0), most=0.1)


def tracking() -> None:
    heading("Tracking on netgen-10: LEMON afresh ÷ the median of 1,000 changes", "measure", "result", "target")
    path = instance(families.netgen, 10)
    for mode, change in [("track-demand", "1% of a demand"), ("track-capacity", "1% of a full branch's capacity")]:
        fresh, tracked = fastest(by_lemon(path)), reported(driver(), mode, path)
        agreed(mode, [fresh, tracked])
        target(f"{change} ({tracked.seconds * 1e6:.0f} µs)", fresh.seconds / tracked.seconds, least=20)
