#!/usr/bin/env python3
"""Times npl's programs against HiGHS and QSopt_ex. docs/benchmarks-programs.md gives the method and the results.

    NPL_DATA=FOLDER python3 tests/bench/programs.py [solves] [exact] [curves] [staircase]

Needs `pip install highspy`, Debian's qsopt-ex, and MPS files in FOLDER/netlib and FOLDER/infeas.
Prints Markdown tables. Exits with 1 if any answers disagree or a target is missed.
"""

import argparse
import json
import math
import os
import random
import re
import resource
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeVar

import highspy
import measure
import staircase
from measure import heading, milliseconds, row, target

T = TypeVar("T")
Json = dict[str, Any]
# Moves HiGHS's program to a value of the parameter.
Move = Callable[[highspy.Highs, float], object]

FAMILIES = ["one cost", "one limit", "all costs"]
# A curve that takes longer is reported, and left out of the mean.
CURVE_SECONDS = 10
# Repeats stop once they have taken this long, or there are this many.
ENOUGH_SECONDS, ENOUGH_REPEATS = 0.15, 7


def least(once: Callable[[], tuple[T, float]]) -> tuple[T, float]:
    """Repeats a function that gives a result and a time. Gives the result, and the least time."""
    runs = [once()]
    while len(runs) < ENOUGH_REPEATS and sum(seconds for _, seconds in runs) < ENOUGH_SECONDS:
        runs.append(once())
    return runs[0][0], min(seconds for _, seconds in runs)


def process(command: list[str | Path], limit: int | None = None) -> tuple[str | None, float]:
    """A command's output and CPU time. The output is None if it was stopped after `limit` seconds of that."""

    def restrict() -> None:
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_CPU, (limit, limit))

    before = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
    run = subprocess.run(command, capture_output=True, text=True, check=False, preexec_fn=restrict if limit else None)
    seconds = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before
    return (None if run.returncode < 0 else run.stdout or run.stderr), seconds


def load(path: Path) -> highspy.Highs:
    highs = highspy.Highs()
    for option, value in [("output_flag", False), ("threads", 1), ("solver", "simplex")]:
        highs.setOptionValue(option, value)
    highs.readModel(str(path))
    return highs


def timed_run(highs: highspy.Highs) -> tuple[float | None, float]:
    """The optimum, if there is one, and the time."""
    start = time.process_time()
    highs.run()
    seconds = time.process_time() - start
    return (highs.getObjectiveValue() if highs.getModelStatus().name == "kOptimal" else None), seconds


def agree(ours: float | None, theirs: float | None, where: object) -> None:
    is_close = None not in (ours, theirs) and math.isclose(ours, theirs, rel_tol=1e-6, abs_tol=1e-6)
    if not (is_close or ours is theirs is None):
        print(f"{where}: npl has {ours}, its peer {theirs}", file=sys.stderr)
        measure.missed.append(f"agreement on {where}")


@dataclass
class Bench:
    binary: Path
    netlib: list[Path]
    infeasible: list[Path]
    exact_limit: int
    curve_limit: float
    scratch: Path

    def npl(self, *arguments: str | Path) -> tuple[Json, float]:
        """Its time is its own elapsed `solve_seconds`, or the CPU time of its whole process if that is less."""

        def once() -> tuple[Json, float]:
            output, seconds = process([self.binary, *arguments, "--format", "json", "--stats"])
            result = json.loads(output)
            return result, min(result["stats"]["solve_seconds"], seconds)

        return least(once)

    def solves(self) -> None:
        means = []
        for title, paths in [("One solve", self.netlib), ("Infeasible programs", self.infeasible)]:
            heading(title, "program", "answer", "npl (ms)", "HiGHS (ms)", "ratio")
            ratios = []
            for path in paths:
                plan, ours = self.npl("solve", path)
                optimum, theirs = least(lambda path=path: timed_run(load(path)))
                agree(plan["objective"], optimum, path.name)
                if optimum is None and plan["status"] != "infeasible":
                    measure.missed.append(f"the verdict on {path.name}")
                ratios.append(ours / theirs)
                answer = "exact" if plan["exact"] else "rounded"
                row(path.stem, answer, milliseconds(ours), milliseconds(theirs), f"{ratios[-1]:.2f}")
            means.append(ratios)
        heading("Solves in all", "measure", "result", "target")
        target("one solve ÷ HiGHS, geometric mean", statistics.geometric_mean(means[0]), most=1.5)
        target("one solve ÷ HiGHS, worst", max(means[0]), most=8)
        if means[1]:
            row("infeasible ÷ HiGHS, geometric mean", f"{statistics.geometric_mean(means[1]):.3g}", "")

    def exact(self) -> None:
        heading("Exact solves, whole process", "program", "npl (ms)", "QSopt_ex (ms)", "ratio")
        ratios, limit = [], self.exact_limit
        for path in self.netlib:
            command = [self.binary, "solve", path, "--exact", "--format", "json"]
            output, ours = least(lambda command=command: process(command, limit))
            log, theirs = least(lambda path=path: process(["esolver", path], limit))
            solved = re.findall(r"Problem solved to optimality, LP value (\S+)", log or "")
            if output and not json.loads(output)["exact"]:
                measure.missed.append(f"an exact answer to {path.name}")
            if output and solved:
                ratios.append(ours / theirs)
            unfinished = f"over {1000 * limit:,}"
            peer = milliseconds(theirs) if solved else "fails" if log else unfinished
            row(
                path.stem,
                milliseconds(ours) if output else unfinished,
                peer,
                f"{ours / theirs:.2f}" * bool(output and solved),
            )
        heading("Exact solves in all", "measure", "result", "target")
        target(
            f"÷ QSopt_ex, geometric mean of the {len(ratios)} that both finish",
            statistics.geometric_mean(ratios),
            most=1.0,
        )

    def sweep(self, family: str, path: Path, plan: Json) -> tuple[list[str | Path], Move]:
        """npl's arguments for a curve, and the same change for HiGHS."""
        if family == "one limit":
            index, line = max(
                enumerate(plan["constraints"]), key=lambda it: abs(it[1]["price"] * (it[1]["limit"] or 1))
            )
            lp, reach = load(path).getLp(), abs(line["limit"]) + 1
            lower, upper = lp.row_lower_[index], lp.row_upper_[index]
            anchor = upper if math.isfinite(upper) else lower
            arguments = [path, "--vary", f"rhs:{line['name']}", f"--from={anchor - reach}", f"--to={anchor + reach}"]
            return arguments, lambda highs, at: highs.changeRowBounds(index, lower + at - anchor, upper + at - anchor)
        costs = [variable["coefficient"] for variable in plan["variables"]]
        if family == "one cost":
            index, line = max(enumerate(plan["variables"]), key=lambda it: abs(it[1]["value"] * it[1]["coefficient"]))
            reach = 2 * abs(costs[index]) + 1
            arguments = [path, "--vary", f"cost:{line['name']}", f"--from={-reach}", f"--to={reach}"]
            return arguments, lambda highs, at: highs.changeColCost(index, at)
        rng = random.Random(path.name)
        rates = [round((abs(cost) + 0.1) * rng.random(), 3) for cost in costs]
        names = (variable["name"].replace("]", "]]") for variable in plan["variables"])
        moving = "".join(f" + {rate}*sweep*[{name}]" for rate, name in zip(rates, names))
        text, _ = process([self.binary, "export", path, "--to", "npl"])
        model = self.scratch / "sweep.npl"
        model.write_text(
            re.sub(r"(?m)^minimize.*", lambda line: f"parameter sweep from 0 to 1\n{line[0]}{moving}", text)
        )

        def move(highs: highspy.Highs, at: float) -> None:
            highs.changeColsCost(len(costs), range(len(costs)), [cost + at * rate for cost, rate in zip(costs, rates)])

        return [model], move

    def curves(self) -> None:
        heading("Curves", "program", *(f"{family}: points, ratio" for family in FAMILIES))
        ratios: dict[str, list[float]] = {family: [] for family in FAMILIES}
        for path in self.netlib:
            if timed_run(load(path))[1] > self.curve_limit:
                continue
            (plan, _), cells = self.npl("solve", path), []
            for family in FAMILIES:
                arguments, move = self.sweep(family, path, plan)
                curve, ours = self.npl("curve", *arguments, "--time-limit", str(CURVE_SECONDS))
                if curve["status"] == "stopped":
                    measure.missed.append(f"a curve of {path.name}")
                    cells.append("stopped")
                    continue
                _, theirs = least(
                    lambda path=path, curve=curve, move=move: (None, resolve(path, curve["points"], move))
                )
                ratios[family].append(ours / theirs)
                cells.append(f"{len(curve['points']):,}, {ours / theirs:.2f}")
            row(path.stem, *cells)
        heading("Curves in all", "measure", "result", "target")
        for family, found in ratios.items():
            target(f"{family} ÷ warm HiGHS, geometric mean of {len(found)}", statistics.geometric_mean(found), most=1)

    def staircase(self) -> None:
        heading("A staircase program", "periods", "npl solve (ms)", "HiGHS (ms)", "npl curve (ms)", "points")
        times = []
        for periods in (876, 8760):
            model, mps = self.scratch / "staircase.npl", self.scratch / "staircase.mps"
            model.write_text(staircase.model(periods))
            process([self.binary, "export", model, "--to", "mps", "-o", mps])
            plan, solve = self.npl("solve", model)
            optimum, theirs = least(lambda mps=mps: timed_run(load(mps)))
            agree(plan["objective"], optimum, f"{periods} periods")
            curve, sweep = self.npl("curve", model, "--vary", "size", "--from", "0", "--to", "400")
            times.append((solve, sweep))
            row(f"{periods:,}", *map(milliseconds, (solve, theirs, sweep)), f"{len(curve['points']):,}")
        heading("Ten times the periods", "measure", "result", "target")
        for name, short, long in zip(["solve", "curve"], *times):
            target(f"time to {name}", long / short, most=20)


def resolve(path: Path, points: list[Json], move: Move) -> float:
    """The time that HiGHS spends in solving at each point, from the basis of the last."""
    highs, total = load(path), 0.0
    for index, point in enumerate(points):
        move(highs, point["at"])
        optimum, seconds = timed_run(highs)
        total += seconds
        # Where the curve ends, HiGHS may find the rounded value just beyond the end.
        if optimum is not None or 0 < index < len(points) - 1:
            agree(point["objective"], optimum, f"{path.name} at {point['at']}")
    return total


def main() -> int:
    suites = ["solves", "exact", "curves", "staircase"]
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("suites", nargs="*", metavar="SUITE", help=", ".join(suites))
    parser.add_argument("--npl", type=Path, help="the command to time, in place of a new release build")
    parser.add_argument("--data", type=Path, default=os.environ.get("NPL_DATA"))
    parser.add_argument("--only", default="", metavar="PATTERN", help="the programs whose names match")
    parser.add_argument("--exact-limit", type=int, default=600, metavar="S", help="CPU time for an exact solve")
    parser.add_argument(
        "--curve-limit", type=float, default=0.3, metavar="S", help="no curves where HiGHS needs longer"
    )
    options = parser.parse_args()
    if not options.data or not any(options.data.glob("netlib/*.mps")):
        parser.error("NPL_DATA or --data must name a folder with netlib/*.mps")
    if not set(options.suites) <= set(suites):
        parser.error(f"the suites are {', '.join(suites)}")
    netlib, infeasible = (
        [path for path in sorted(options.data.glob(f"{folder}/*.mps")) if re.search(options.only, path.stem)]
        for folder in ("netlib", "infeas")
    )
    with tempfile.TemporaryDirectory() as scratch:
        limits = options.exact_limit, options.curve_limit
        bench = Bench(options.npl or measure.npl(), netlib, infeasible, *limits, Path(scratch))
        for suite in options.suites or suites:
            getattr(bench, suite)()
    return int(bool(measure.missed))


if __name__ == "__main__":
    sys.exit(main())
