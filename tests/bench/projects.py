#!/usr/bin/env python3
"""Times npl's whole time-cost curve against HiGHS's solve for one deadline.

    cargo build --release && python3 tests/bench/projects.py

Needs `pip install highspy`. Prints a Markdown table. Fails if the two disagree on the
cost at that deadline, or if a curve takes longer than HiGHS. Neither side's time includes reading.
"""

import argparse
import json
import math
import random
import statistics
import subprocess
import sys
import tempfile
import time
from collections import namedtuple
from pathlib import Path

import highspy

ROOT = Path(__file__).resolve().parents[2]

# `links` holds (predecessor, type, lag). Cutting `duration` to `shortest` costs `extra` in all.
Activity = namedtuple("Activity", "duration shortest extra links")


def generate(family, count):
    """Each activity follows one to three of the few before it; `reach` says how few."""
    rng = random.Random(f"{family} {count}")
    reach = {"deep": 20, "wide": count // 10}.get(family, 2 * math.isqrt(count))
    activities = []
    for index in range(count):
        duration = rng.randint(2, 30)
        cut = rng.randint(0, duration // 2)
        earlier = range(max(0, index - reach), index)
        links = [(other, "FS", 0) for other in rng.sample(earlier, min(len(earlier), rng.randint(1, 3)))]
        if family == "lags":
            links = [(other, rng.choice(["FS", "FS", "SS", "FF"]), rng.randint(-2, 6)) for other, *_ in links]
        # Only where a total does not divide by the cut are the rates fractions.
        extra = rng.randint(50, 1000) * cut + (rng.randrange(cut) if family == "lags" and cut else 0)
        activities.append(Activity(duration, duration - cut, extra, links))
    return activities


def model(activities):
    lines = ["project", "activities", "name | after | duration | cost | crash duration | crash cost"]
    for index, it in enumerate(activities):
        after = ", ".join(f"a{other}" + (f" {kind}{lag:+}" if (kind, lag) != ("FS", 0) else "")
                          for other, kind, lag in it.links)
        lines.append(f"a{index} | {after} | {it.duration} | 0 | {it.shortest} | {it.extra}")
    return "\n".join(lines) + "\n"


def curve(npl, path, runs):
    """The points, and the median of `solve_seconds`."""
    command = [npl, "curve", path, "--format", "json", "--stats"]
    results = [json.loads(subprocess.run(command, capture_output=True, check=True).stdout) for _ in range(runs)]
    assert results[0]["exact"] and results[0]["status"] == "optimal"
    return results[0]["points"], statistics.median(result["stats"]["solve_seconds"] for result in results)


def highs(activities, deadline, solver):
    """The least extra cost and the time taken. Column 2i is a start, and 2i + 1 a cut."""
    lp = highspy.Highs()
    for option, value in [("output_flag", False), ("threads", 1), ("solver", solver)]:
        lp.setOptionValue(option, value)
    for it in activities:
        cut = it.duration - it.shortest
        lp.addCol(0, 0, highspy.kHighsInf, 0, [], [])
        lp.addCol(it.extra / cut if cut else 0, 0, cut, 0, [], [])

    def moment(index, end):
        """Its terms, and its constant."""
        return ({2 * index: 1}, 0) if end == "S" else ({2 * index: 1, 2 * index + 1: -1}, activities[index].duration)

    followed = set()
    for index, it in enumerate(activities):
        for other, kind, lag in it.links:
            (before, early), (after, late) = moment(other, kind[0]), moment(index, kind[1])
            row = after | {column: -value for column, value in before.items()}
            lp.addRow(lag + early - late, highspy.kHighsInf, len(row), list(row), list(row.values()))
            if kind[0] == "F" and lag >= 0:
                followed.add(other)
    for index in set(range(len(activities))) - followed:
        row, constant = moment(index, "F")
        lp.addRow(-highspy.kHighsInf, deadline - constant, 2, list(row), list(row.values()))
    start = time.perf_counter()
    lp.run()
    seconds = time.perf_counter() - start
    assert lp.getModelStatus() == highspy.HighsModelStatus.kOptimal
    return lp.getObjectiveValue(), seconds


def compare(activities, points, runs):
    """HiGHS's time half way along the curve, by the faster of its two solvers."""
    deadline = (points[0]["at"] + points[-1]["at"]) // 2
    left = [point for point in points if point["at"] <= deadline][-1]
    ours = left["objective"] + (left["slope"] or 0) * (deadline - left["at"])
    times = {solver: [] for solver in ["simplex", "ipm"]}
    for _ in range(runs):
        for solver in list(times):
            theirs, seconds = highs(activities, deadline, solver)
            assert math.isclose(ours, theirs, rel_tol=1e-7), f"npl {ours}, HiGHS {theirs}"
            times[solver].append(seconds)
        fastest = min(times, key=lambda solver: times[solver][0])
        times = {fastest: times[fastest]}
    return statistics.median(times[fastest]), fastest


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--npl", default=ROOT / "target" / "release" / "npl")
    parser.add_argument("--sizes", type=int, nargs="+", default=[10_000, 100_000])
    parser.add_argument("--families", nargs="+", default=["square", "deep", "wide", "lags"])
    parser.add_argument("--peer-up-to", type=int, default=10_000, help="larger projects are timed without HiGHS")
    parser.add_argument("--runs", type=int, default=3)
    options = parser.parse_args()
    print("| project | activities | points | npl, whole curve (s) | HiGHS, one deadline (s) | ratio |")
    print("|---|---:|---:|---:|---:|---:|")
    slower = False
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "project.npl"
        for count in options.sizes:
            for family in options.families:
                activities = generate(family, count)
                path.write_text(model(activities))
                points, ours = curve(options.npl, path, options.runs)
                peer = " | "
                if count <= options.peer_up_to:
                    theirs, solver = compare(activities, points, options.runs)
                    peer = f"{theirs:.3f} ({solver}) | {ours / theirs:.2f}"
                    slower |= ours >= theirs
                print(f"| {family} | {count:,} | {len(points):,} | {ours:.3f} | {peer} |", flush=True)
    return int(slower)


if __name__ == "__main__":
    sys.exit(main())
