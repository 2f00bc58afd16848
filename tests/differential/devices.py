"""Compares exported C with the desktop on seeded models: rolling horizons as their inputs change, and search trees.

Usage: devices.py NPL LIBRARY [MODELS [FIRST_SEED]]
"""

import json
import re
import subprocess
import sys
import tempfile
from collections import Counter
from fractions import Fraction
from pathlib import Path
from random import Random
from typing import Any

from models import number
from periods import staged, stored

NPL, LIBRARY = sys.argv[1:3]
INCLUDE = Path(__file__).resolve().parents[2] / "core" / "c" / "include"
OK, INFEASIBLE, UNBOUNDED, SHORT = 0, 4, 5, 6


def npl(text: str, command: str, *options: str) -> subprocess.CompletedProcess[str]:
    return subprocess.run([NPL, command, "-", *options], input=text, capture_output=True, text=True, timeout=300)


def run_c(header: str, body: str) -> list[list[float]]:
    with tempfile.TemporaryDirectory() as folder:
        source, program = Path(folder, "main.c"), Path(folder, "main")
        source.write_text(f"#include <stdio.h>\n{header}\nint main(void) {{\n{body}\nreturn 0;\n}}\n")
        strict = ["-std=c99", "-Wall", "-Wextra", "-pedantic", "-Werror", "-Wno-unused-const-variable"]
        subprocess.run(["cc", *strict, "-I", INCLUDE, source, LIBRARY, "-o", program], check=True)
        printed = subprocess.run([program], capture_output=True, text=True, check=True).stdout
    return [[float(word) for word in line.split()] for line in printed.splitlines()]


def rewritten(text: str, table: str, column: str, values: list[Any]) -> str:
    """The model with other cells in a column. `None` keeps a cell."""
    lines = text.split("\n")
    first = lines.index(table) + 2
    position = [cell.strip() for cell in lines[first - 1].split("|")].index(column)
    for at, value in enumerate(values, first):
        cells = lines[at].split("|")
        cells[position] = cells[position] if value is None else f" {value} "
        lines[at] = "|".join(cells)
    return "\n".join(lines)


def column_of(text: str, table: str, position: int) -> list[str]:
    rows = text.split(f"\n{table}\n")[1].split("\n\n")[0].split("\n")[1:]
    return [row.split("|")[position].strip() for row in rows]


def horizon(rng: Random) -> str:
    text = rng.choice([stored, stored, staged])(rng).text
    export = npl(text, "export", "--to", "c")
    if "\nperiods\n" not in text or export.returncode == 3:
        return "without periods or an optimum"
    assert export.returncode == 0 and "no setter" not in export.stderr, export.stderr
    header, is_network = export.stdout, text.startswith("network")
    names = ["price", "need", "room"][: 2 + is_network]
    series = {name: column_of(text, "periods", at) for at, name in enumerate(names, 1)}
    table = "nodes" if is_network else "variables"
    owners = [f"model_set_initial_{name}(" for name in column_of(text, table, 0)]

    body = "static unsigned char buffer[MODEL_BUFFER_SIZE];\nnpl_horizon *h;\nint64_t found = 0;\nnpl_status status;\n"
    body += "if (model_init(buffer, sizeof buffer, &h) != NPL_OK) return 1;\n"
    texts = []
    for _ in range(8):
        if rng.random() < 0.7:
            body += "model_advance(h);\n"
            series = {name: values[1:] + values[:1] for name, values in series.items()}
        for name, values in series.items():
            period, value = rng.randrange(len(values)), number(rng, 0, 4 if name == "need" else 9)
            if f"model_set_{name}(" in header:
                values[period] = str(value)
                body += f"model_set_{name}(h, {period}, (model_number)({value} * MODEL_ONE + 0.5));\n"
            text = rewritten(text, "periods", name, list(values))
        initials = [number(rng, 0, 2) if owner in header else None for owner in owners]
        calls = (f"{owner}h, (model_number)({it} * MODEL_ONE + 0.5));\n" for owner, it in zip(owners, initials, strict=True) if it is not None)
        body += "".join(calls) + f"do {{ uint32_t budget = {rng.choice([1, 30, 9999])}; status = model_solve(h, &budget); }}"
        body += ' while (status == NPL_PAUSED);\nmodel_objective(h, &found);\n'
        body += 'printf("%d %.9f\\n", status, (double)found / MODEL_OBJECTIVE_ONE);\n'
        texts.append(text := rewritten(text, table, "initial", initials))

    for text, (status, found) in zip(texts, run_c(header, body), strict=True):
        answer = json.loads(npl(text, "solve", "--format", "json").stdout)
        expected = {"optimal": [OK], "infeasible": [INFEASIBLE, SHORT], "unbounded": [UNBOUNDED]}[answer["status"]]
        # Rounded inputs may leave a demand short by a last place.
        assert status in expected or status == SHORT and answer["status"] == "optimal", (status, answer["status"], text)
        if status in (OK, SHORT):
            assert abs(found - answer["objective"]) <= 0.01 + 2e-3 * abs(found), (found, answer["objective"], text)
    return "horizon, " + ("network" if "_network(" in header else "gains" if is_network else "program")


def tree(rng: Random) -> str:
    """Parameters in the limits, so that part of their box may have no plan, and at times one in the costs."""
    size, count, in_costs = rng.randint(2, 6), rng.randint(2, 4), rng.random() < 0.3
    ranges = [(number(rng, -3, 0), number(rng, 1, 6)) for _ in range(count)]
    text = "program\n" + "".join(f"parameter t{k} from {low} to {high}\n" for k, (low, high) in enumerate(ranges))
    text += "variables\n name | max\n" + "".join(f" x{j} | {number(rng, 2, 9)}\n" for j in range(size))
    costs = (f"({number(rng, -2, 6)}{f' + {number(rng, -2, 2)} * t0' * in_costs}) * x{j}" for j in range(size))
    text += f"maximize {' + '.join(costs)}\nconstraints\n rule\n"
    for _ in range(rng.randint(2, 6)):
        left = " + ".join(f"{number(rng, -1, 5)} * x{j}" for j in range(size))
        text += f" {left} <= {number(rng, 2, 20)}" + "".join(f" + {number(rng, -3, 3)} * t{k}" for k in range(in_costs, count)) + "\n"
    export = npl(text, "export", "--to", "c", "--table")
    if export.returncode:
        assert export.returncode in (3, 4), export.stderr
        return "tree, " + ("without an optimum" if export.returncode == 3 else "no format of 32 bits")
    regions = json.loads(npl(text, "curve", "--format", "json").stdout, parse_float=Fraction)["regions"]
    one = 1 << int(re.findall(r"FRACTION_BITS (\d+)", export.stdout)[0])
    promised = float(re.findall(r"off by at most (.*)\.\n", export.stdout)[0])

    def value(form: dict[str, Any], key: str, point: list[Fraction]) -> Fraction:
        return form["constant"] + sum(a * x for a, x in zip(form[key], point, strict=True))

    def holding(point: list[Fraction]) -> list[dict[str, Any]]:
        is_within = all(low <= x <= high for x, (low, high) in zip(point, ranges, strict=True))
        return [it for it in regions if is_within and all(value(side, "coefficients", point) >= 0 for side in it["inequalities"])]

    # Half of the points are moved onto a border, exactly, and only then rounded for the device.
    points = [[Fraction(rng.uniform(*ends)) for ends in ranges] for _ in range(300)]
    for point in points[::2]:
        side = rng.choice(rng.choice(regions)["inequalities"])
        axis = rng.choice([k for k, it in enumerate(side["coefficients"]) if it])
        point[axis] -= value(side, "coefficients", point) / side["coefficients"][axis]
    points = [point for point in points if max(map(abs, point)) < 20]
    places = ", ".join("{" + ", ".join(str(round(x * one)) for x in point) + "}" for point in points)
    body = f"static const model_number places[][MODEL_PARAMETERS] = {{{places}}};\nmodel_number found;\n"
    body += f"for (int at = 0; at < {len(points)}; at++, puts(\"\")) for (size_t column = 0; column < MODEL_COLUMNS; column++)\n"
    body += 'if (model_plan(places[at], column, &found)) printf("%.12f ", (double)found / MODEL_ONE);'
    for point, plan in zip(points, run_c(export.stdout, body), strict=True):
        rounded = [Fraction(round(x * one), one) for x in point]
        assert plan or not (holding(point) or holding(rounded)), ("a gap", point, text)
        # Next to a border, the plan may be that of the region beyond it.
        near = [it for it in regions if all(value(s, "coefficients", rounded) >= -sum(map(abs, s["coefficients"])) * Fraction(50, one) for s in it["inequalities"])]
        errors = (max(abs(value(it, "gradient", rounded) - x) for it, x in zip(region["plan"], plan, strict=True)) for region in near)
        assert not plan or min(errors) <= promised + 1e-7, (point, plan, text)
    return "tree"


if __name__ == "__main__":
    models = int(sys.argv[3]) if len(sys.argv) > 3 else 200
    first = int(sys.argv[4]) if len(sys.argv) > 4 else 0
    tally: Counter[str] = Counter()
    for seed in range(first, first + models):
        try:
            tally[(tree if seed % 3 == 0 else horizon)(Random(seed))] += 1
        except AssertionError as error:
            tally["DIFFERENT"] += 1
            print(f"seed {seed}:", *(error.args[0] if error.args and isinstance(error.args[0], tuple) else error.args))
    print("\n".join(f"{count} {what}" for what, count in sorted(tally.items())))
    sys.exit("DIFFERENT" in tally)
