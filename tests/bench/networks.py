"""The whole curve and one point of each network, against solvers of one point or of curves."""

import functools
import json
import statistics
import time

from instances import FAMILIES, assignment, grid, instance, netgen, road, transport
from measure import (
    Timing, agreed, driver, execute, heading, lemon, median, milliseconds, npl, reported, row, target,
)

# Successive shortest paths take minutes on anything larger.
SLOPE_INSTANCES = [(netgen, 12), (netgen, 13), (netgen, 14), (grid, 128), (road, 256), (transport, 300), (assignment, 1000)]


@functools.cache
def ours(command, path):
    def once():
        result = json.loads(execute(npl(), command, path, "--format", "json", "--stats").output)
        last = result["points"][-1] if command == "curve" else result
        return Timing(last["objective"], result["stats"]["solve_seconds"])

    return median(once)


@functools.cache
def by_lemon(method, path):
    return median(lambda: reported(lemon(), method, path, 1))


def best_of_lemon(path):
    return min((by_lemon(method, path) for method in ("simplex", "scaling")), key=lambda it: it.seconds)


def by_ortools(path):
    import numpy
    from ortools.graph.python.min_cost_flow import SimpleMinCostFlow

    lines = path.read_text().splitlines()

    def columns(letter):
        return numpy.loadtxt((line[2:] for line in lines if line.startswith(letter)), dtype=numpy.int64).T

    (tails, heads, _, capacities, costs), (nodes, supplies) = columns("a"), columns("n")

    def once():
        start, solver = time.process_time(), SimpleMinCostFlow()
        solver.add_arcs_with_capacity_and_unit_cost(tails - 1, heads - 1, capacities, costs)
        solver.set_nodes_supplies(nodes - 1, supplies)
        solved = solver.solve() == solver.OPTIMAL
        return Timing(solver.optimal_cost() if solved else None, time.process_time() - start)

    return median(once)


def networks():
    heading(
        "Networks (milliseconds; ratios are to the faster of LEMON's two)",
        "instance", "npl curve", "npl solve", "LEMON simplex", "LEMON scaling", "OR-Tools", "curve ratio", "solve ratio",
    )
    ratios = {}
    for family, sizes in FAMILIES.items():
        for path in (instance(family, size) for size in sizes):
            timings = [ours("curve", path), ours("solve", path), by_lemon("simplex", path), by_lemon("scaling", path), by_ortools(path)]
            agreed(path.stem, timings)
            ratios[path.stem] = [it.seconds / best_of_lemon(path).seconds for it in timings[:2]]
            row(path.stem, *(milliseconds(it.seconds) for it in timings), *(f"{it:.2f}" for it in ratios[path.stem]))
    heading("Networks against their targets", "measure", "result", "target")
    curves, points = zip(*ratios.values())
    target("whole curve ÷ LEMON, geometric mean", statistics.geometric_mean(curves), most=1.25)
    target("whole curve ÷ LEMON, worst", max(curves), most=3)
    target("whole curve ÷ LEMON, netgen-13", ratios["netgen-13"][0], most=4)
    target("one point ÷ LEMON, geometric mean", statistics.geometric_mean(points), most=1.0)
    target("one point ÷ LEMON, worst", max(points), most=1.5)


def slope():
    heading("Whole curves (milliseconds)", "instance", "npl curve", "ac-library-rs slope", "ratio")
    slow = []
    for path in (instance(*which) for which in SLOPE_INSTANCES):
        curve, peer = ours("curve", path), median(lambda: reported(driver(), "slope", path, 1))
        agreed(path.stem, [curve, peer])
        row(path.stem, milliseconds(curve.seconds), milliseconds(peer.seconds), f"{curve.seconds / peer.seconds:.3f}")
        if peer.seconds > 1:
            slow.append(curve.seconds / peer.seconds)
    heading("Whole curves against their target", "measure", "result", "target")
    target("whole curve ÷ slope, worst where that takes over a second", max(slow, default=0), most=0.1)


def tracking():
    heading("Tracking on netgen-10: LEMON afresh ÷ the median of 1,000 changes", "measure", "result", "target")
    path = instance(netgen, 10)
    for mode, change in [("track-demand", "1% of a demand"), ("track-capacity", "1% of a full branch's capacity")]:
        fresh, tracked = best_of_lemon(path), reported(driver(), mode, path, 500)
        agreed(mode, [fresh, tracked])
        target(f"{change} ({tracked.seconds * 1e6:.0f} µs)", fresh.seconds / tracked.seconds, least=20)
