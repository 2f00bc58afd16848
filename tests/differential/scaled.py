"""Checks npl against `glpsol --exact` on seeded, badly scaled programs of 10 to 200 constraints.

GLPK reads each number as a float, and its exact method takes a float that is not whole for a simple fraction
near it. So all the numbers here are whole and have few binary digits, and GLPK solves the very program that npl
does. A tiny coefficient is one in a row whose others are huge.
"""

import json
import math
import resource
import subprocess
import sys
from collections import Counter
from dataclasses import dataclass, replace
from fractions import Fraction
from pathlib import Path
from random import Random

NPL = "target/release/npl"
OUT = Path("target/differential")
# What GLPK prints is rounded to 15 digits, and it adds up the objective in floats.
TOLERANCE = 1e-9
FAMILIES = ["units", "dust", "spread", "nearly alike", "chain"]
# In seconds: of the clock for npl, and of CPU time for each of GLPK's starts.
TIME_LIMIT, PEER_TIME_LIMIT = 60, 2
STARTS = [["--exact", "--adv"], ["--exact", "--std"], ["--xcheck", "--nopresol"]]


class Disagreement(Exception):
    pass


class NoSecondOpinion(Exception):
    pass


@dataclass
class Row:
    terms: dict[int, int]
    sense: str
    side: int


@dataclass
class Program:
    costs: list[int]
    # Each variable's least and greatest value.
    bounds: list[tuple[int | None, int | None]]
    rows: list[Row]

    def mps(self) -> str:
        columns: list[list[str]] = [[f" x{j} cost {cost}"] for j, cost in enumerate(self.costs)]
        for i, row in enumerate(self.rows):
            for j, coefficient in row.terms.items():
                columns[j].append(f" x{j} r{i} {coefficient}")
        lines = ["NAME scaled", "ROWS", " N cost", *(f" {row.sense} r{i}" for i, row in enumerate(self.rows))]
        lines += ["COLUMNS", *(line for column in columns for line in column)]
        lines += ["RHS", *(f" rhs r{i} {row.side}" for i, row in enumerate(self.rows)), "BOUNDS"]
        for j, (lower, upper) in enumerate(self.bounds):
            lines.append(f" MI bound x{j}" if lower is None else f" LO bound x{j} {lower}")
            lines += [f" UP bound x{j} {upper}"] * (upper is not None)
        return "\n".join([*lines, "ENDATA", ""])

    def npl(self) -> str:
        """MPS has no limit of 1e30 or more, so npl is given its own language."""

        def total(terms: dict[int, int]) -> str:
            return " + ".join(f"{coefficient}*x{j}" for j, coefficient in terms.items())

        variables = [
            f"x{j} | {'-inf' if lower is None else lower} | {'' if upper is None else upper}"
            for j, (lower, upper) in enumerate(self.bounds)
        ]
        signs = {"L": "<=", "G": ">=", "E": "="}
        rows = [f"r{i} | {total(row.terms)} {signs[row.sense]} {row.side}" for i, row in enumerate(self.rows)]
        objective = f"minimize {total(dict(enumerate(self.costs)))}"
        return "\n".join(
            ["program", "variables", "name | min | max", *variables, objective, "constraints", "name | rule", *rows, ""]
        )


def short(number: float) -> int:
    """The nearest whole number that is a float."""
    return int(float(number))


def generate(rng: Random, family: str) -> Program:
    """Most are built around a plan that keeps many of the constraints with nothing to spare."""
    count = round(10 * 20 ** rng.random())
    width = rng.choice([4, 6, 10, min(count, 20)])
    plan = [rng.choice([0, rng.randint(0, 9)]) for _ in range(width)]
    looseness, equations = rng.choice([0.3, 0.9, 1]), rng.choice([0, 0.2]) * width / count
    rows = []
    for _ in range(count):
        unit = 2 ** rng.randint(50, 110) if family == "dust" else 2**45 if family == "nearly alike" else 1
        columns = rng.sample(range(width), rng.randint(2, 4))
        terms = {j: rng.choice([-1, 1]) * rng.randint(1, 99) * unit for j in columns}
        if family == "dust" and rng.random() < 0.15:
            terms[columns[0]] //= unit
        if family == "spread":
            terms = {j: coefficient * 2 ** rng.randint(0, 50) for j, coefficient in terms.items()}
        if family == "nearly alike" and rows and rng.random() < 0.4:
            terms = {j: coefficient + rng.randint(-1, 1) for j, coefficient in rng.choice(rows).terms.items()}
        sense = "E" if rng.random() < equations else rng.choice("LG")
        slack = 0 if sense == "E" or rng.random() > looseness else rng.randint(1, 200) * unit
        side = sum(coefficient * plan[j] for j, coefficient in terms.items()) + (slack if sense == "L" else -slack)
        rows.append(Row(terms, sense, short(side)))
    costs = [rng.randint(-9, 9) for _ in plan]
    bounds = [(rng.choice([0, 0, -5, None]), rng.choice([None, None, 9, 2**70])) for _ in plan]
    if family == "chain":
        # Each stage is some times the one before, and takes the place of a constraint.
        for stage in range(rng.randint(5, min(40, count - 2))):
            rows[stage] = Row({len(costs) - 1: rng.randint(5, 30), len(costs): -1}, rng.choice("EEL"), 0)
            costs.append(rng.choice([0, 0, 0, 1, -1]))
            bounds.append((None, None if rng.random() < 0.95 else 2 ** rng.randint(10, 120)))
    if family == "units":
        # A larger unit for a variable multiplies its column and divides its bounds, so those are all kept at 0.
        units = [2 ** rng.randint(0, 100) for _ in plan]
        costs = [cost * unit for cost, unit in zip(costs, units)]
        bounds = [(lower if lower is None else 0, None) for lower, _ in bounds]
        for row, unit in zip(rows, [2 ** rng.randint(0, 100) for _ in rows]):
            row.terms, row.side = {j: a * units[j] * unit for j, a in row.terms.items()}, row.side * unit
    return Program(costs, bounds, rows)


def limit_time() -> None:
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    resource.setrlimit(resource.RLIMIT_CPU, (PEER_TIME_LIMIT, PEER_TIME_LIMIT))


def glpk(program: Program, stem: Path) -> tuple[str, float, float]:
    """The status, the optimum, and the sum of the sizes of its terms."""
    model, solution = stem.with_suffix(".mps"), stem.with_suffix(".sol")
    model.write_text(program.mps())
    # Its exact method can cycle, and then it is started from another basis.
    for start in STARTS:
        command = ["glpsol", "--freemps", model, *start, "-w", solution]
        if subprocess.run(command, stdout=subprocess.DEVNULL, check=False, preexec_fn=limit_time).returncode == 0:
            break
    else:
        raise NoSecondOpinion
    lines = [line.split() for line in solution.read_text().splitlines()]
    model.unlink()
    solution.unlink()
    *_, primal, dual, objective = next(line for line in lines if line[0] == "s")
    values = [float(line[3]) for line in lines if line[0] == "j"]
    status = {("f", "f"): "optimal", ("f", "n"): "unbounded"}.get(
        (primal, dual), "infeasible" if primal == "n" else "unknown"
    )
    return status, float(objective), sum(abs(cost * value) for cost, value in zip(program.costs, values))


def npl(*arguments: str | Path) -> dict:
    command = [NPL, *arguments, "--format", "json", "--time-limit", str(TIME_LIMIT)]
    run = subprocess.run(command, capture_output=True, text=True, check=False)
    if run.returncode not in (0, 3):
        raise Disagreement(f"{' '.join(map(str, command))} exits with {run.returncode}\n{run.stderr}")
    return json.loads(run.stdout, parse_float=Fraction)


def agree(ours: Fraction | str, theirs: tuple[str, float, float], size: float, where: str) -> None:
    status, objective, terms = theirs
    if isinstance(ours, str):
        is_same = status != "optimal" if ours == "none" else status == ours
    else:
        is_same = status == "optimal" and math.isclose(
            ours, objective, rel_tol=TOLERANCE, abs_tol=1e-13 * (terms + size)
        )
    if not is_same:
        raise Disagreement(
            f"{where}: npl has {ours if isinstance(ours, str) else float(ours)}, GLPK {status} {objective}"
        )


def height(points: list[dict], at: int) -> tuple[Fraction | str, float]:
    """The curve's height, or "none" beyond its ends; and the size of the terms that make it up."""
    before = [point for point in points if point["at"] <= at]
    if not before or (before[-1]["slope"] is None and before[-1]["at"] != at):
        return "none", 0
    start, slope = before[-1], before[-1]["slope"] or 0
    size = abs(start["objective"]) + abs(slope) * (abs(at) + abs(start["at"]))
    return start["objective"] + slope * (at - start["at"]), float(size)


def check(program: Program, path: Path, rng: Random, tally: Counter) -> None:
    plan = npl("solve", path, *["--exact"] * (rng.random() < 0.2))
    tally.update({plan["status"]: 1, "rounded": not plan["exact"]})
    agree(plan["objective"] if plan["status"] == "optimal" else plan["status"], glpk(program, path), 0, "solve")
    if rng.random() > 0.25:
        return
    # A curve in one cost or one right-hand side, which GLPK checks at a point inside its range.
    if rng.random() < 0.5:
        j = rng.randrange(len(program.costs))
        name, middle, reach = f"cost:x{j}", 0, 8 * abs(program.costs[j]) + 8
        at = short(rng.uniform(-0.9, 0.9) * reach)
        moved = replace(program, costs=[at if k == j else cost for k, cost in enumerate(program.costs)])
    else:
        i = rng.randrange(len(program.rows))
        name, middle, reach = f"rhs:r{i}", program.rows[i].side, 8 * max(map(abs, program.rows[i].terms.values()))
        at = short(middle + rng.uniform(-0.9, 0.9) * reach)
        moved = replace(program, rows=[replace(row, side=at) if k == i else row for k, row in enumerate(program.rows)])
    curve = npl("curve", path, "--vary", name, f"--from={min(at, middle - reach)}", f"--to={max(at, middle + reach)}")
    tally.update({"curves": 1, "points": len(curve["points"]), "rounded": not curve["exact"]})
    ours, size = height(curve["points"], at)
    agree(ours, glpk(moved, path), size, f"the curve in {name} at {at}")


def main() -> None:
    count, first = (int(word) for word in [*sys.argv[1:], *["10000", "0"][len(sys.argv) - 1 :]])
    tallies: dict[str, Counter] = {family: Counter() for family in FAMILIES}
    OUT.mkdir(parents=True, exist_ok=True)
    for seed in range(first, first + count):
        family, rng = FAMILIES[seed % len(FAMILIES)], Random(seed)
        program, path, tally = generate(rng, family), OUT / f"scaled-{seed}.npl", tallies[family]
        path.write_text(program.npl())
        tally["models"] += 1
        try:
            check(program, path, rng, tally)
            path.unlink()
        except NoSecondOpinion:
            tally["GLPK gave up"] += 1
        except Disagreement as fault:
            tally["disagree"] += 1
            print(f"{path}: {fault}", file=sys.stderr)
    columns = [
        "models",
        "optimal",
        "infeasible",
        "unbounded",
        "curves",
        "points",
        "rounded",
        "GLPK gave up",
        "disagree",
    ]
    print("| family | " + " | ".join(columns) + " |\n|---|" + "--:|" * len(columns))
    for name, tally in tallies.items():
        print(f"| {name} | " + " | ".join(f"{tally[column]:,}" for column in columns) + " |")
    failed = sum(tally["disagree"] for tally in tallies.values())
    skipped = sum(tally["GLPK gave up"] for tally in tallies.values())
    print(f"\n{count - failed - skipped} passed, {failed} failed, {skipped} skipped")
    sys.exit(failed > 0)


if __name__ == "__main__":
    main()
