"""Checks npl's curves and plans against HiGHS. A model that disagrees is saved under target/differential."""

import json
import os
import subprocess
import sys
from collections import Counter
from pathlib import Path
from random import Random

import models
import periods
from models import Model

KINDS = models.KINDS + periods.KINDS
NPL = os.environ.get("NPL", "target/release/npl")
OUT = Path("target/differential")
TOLERANCE = 1e-6
# How far past an end of the curve HiGHS must find no optimum: well beyond its own tolerance.
BEYOND = 1e-3


class Disagreement(Exception):
    pass


def npl(*arguments: str | Path, given: str = "") -> str:
    run = subprocess.run([NPL, *arguments, "--format", "json"], input=given, capture_output=True, text=True, timeout=60)
    if run.returncode not in (0, 3):
        raise Disagreement(f"npl {' '.join(map(str, arguments))} exits with {run.returncode}\n{run.stderr}")
    return run.stdout


def agree(ours: float | str, theirs: float | str, where: str) -> None:
    numbers = not isinstance(ours, str) and not isinstance(theirs, str)
    if not (abs(ours - theirs) <= TOLERANCE * (1 + abs(theirs)) if numbers else ours == theirs):
        raise Disagreement(f"{where}: npl has {ours}, HiGHS {theirs}")


def probes(model: Model, curve: dict) -> list[tuple[float, float | None]]:
    """Places, each with the curve's height there, or None where it says there is no optimum."""
    points = curve["points"]
    if not points:
        return [(at, None) for at in (-5, 0, 0.5, 1, 2.5, 7, 10, 1000) if model.range[0] <= at <= model.range[1]]
    places = [(point["at"], point["objective"]) for point in points]
    places += [((a + b) / 2, (fa + fb) / 2) for (a, fa), (b, fb) in zip(places, places[1:])]
    for point, slope, way in [(points[0], points[0].get("slope_before"), -1), (points[-1], points[-1]["slope"], 1)]:
        if model.parameter == "duration" and way > 0:
            slope = 0
        if slope is not None:
            places.append((point["at"] + 1000 * way, point["objective"] + 1000 * way * slope))
        elif model.range[0] <= point["at"] + BEYOND * way <= model.range[1]:
            places.append((point["at"] + BEYOND * way, None))
    return places


def check(model: Model, path: Path, rng: Random, tally: Counter) -> None:
    curve = json.loads(npl("curve", path, *model.options, "--certify"))
    tally.update({curve["status"]: 1, "points": len(curve["points"]), "rounded": not curve["exact"]})
    for at, height in probes(model, curve):
        theirs = model.at(at).solve()
        tally["solves"] += 1
        agree("none" if height is None else height, "none" if isinstance(theirs, str) else theirs, f"the curve at {at}")
    method = rng.choice(model.methods)
    other = json.loads(npl("curve", path, *model.options, "--method", method))
    shape = lambda curve: [(point["at"], point["objective"], point["slope"]) for point in curve["points"]]
    if (other["status"], shape(other)) != (curve["status"], shape(curve)):
        raise Disagreement(f"--method {method} gives another curve")

    places = [point["at"] for point in curve["points"]] or [3]
    at = round(rng.uniform(places[0], places[-1]), 2)
    questions = [(["--set" if model.options else "--at", f"{model.parameter}={at}"], "objective", model.at(at))] + [([], "total", model.total)] * bool(model.total)
    for options, field, program in questions:
        text = npl("solve", path, *options)
        plan = json.loads(text)
        theirs = program.solve()
        tally["solves"] += 1
        # A negative cycle makes a network unbounded at every flow that it has.
        if not (plan["status"] == curve["status"] == "unbounded" and model.parameter == "flow"):
            agree(plan[field] if plan["status"] == "optimal" else plan["status"], theirs, f"solve {' '.join(options)}")
        if plan["objective"] is not None:
            npl("verify", path, "-", given=text)


def main() -> None:
    count, first = (int(word) for word in [*sys.argv[1:], *["10000", "0"][len(sys.argv) - 1 :]])
    tallies = {kind.__name__: Counter() for kind in KINDS}
    for seed in range(first, first + count):
        kind, rng = KINDS[seed % len(KINDS)], Random(seed)
        model, path, tally = kind(rng), OUT / f"{seed}.npl", tallies[kind.__name__]
        path.write_text(model.text)
        tally["models"] += 1
        try:
            check(model, path, rng, tally)
            path.unlink()
        except (Disagreement, subprocess.TimeoutExpired) as fault:
            tally["disagree"] += 1
            print(f"{path}: {fault}", file=sys.stderr)
    columns = ["models", "optimal", "infeasible", "unbounded", "points", "solves", "rounded", "disagree"]
    print("| kind | " + " | ".join(columns) + " |\n|---|" + "--:|" * len(columns))
    for name, tally in tallies.items():
        print(f"| {name} | " + " | ".join(str(tally[column]) for column in columns) + " |")
    failed = sum(tally["disagree"] for tally in tallies.values())
    print(f"\n{count - failed} passed, {failed} failed")
    sys.exit(failed > 0)


main()
