#!/usr/bin/env python3
"""Times npl on the Netlib programs: one solve against GLPK, and whole curves against HiGHS.

    cargo build --release && NPL_DATA=FOLDER python3 tests/bench/programs.py

Needs GLPK's library (Debian's libglpk-dev), `pip install highspy`, and MPS files in FOLDER/netlib.
Prints Markdown tables. Fails if any answers disagree, if one solve takes over 3 times GLPK's, or
if curves take longer than HiGHS, both in geometric mean. No side's time includes reading.

Each time is the least of its runs. The peers' are CPU time. npl's is its own elapsed `solve_seconds`,
or the CPU time of its whole process if that is less, so a busy machine can only count against npl.
"""

import argparse
import ctypes
import ctypes.util
import json
import math
import os
import random
import resource
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
FAMILIES = ["one cost", "one limit", "all costs"]
# Repeats stop once they have taken this long.
ENOUGH_SECONDS = 0.5


def children_seconds():
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def least(options, once):
    """Repeats a function that gives a result and a time. Gives the result, and the least time."""
    runs = [once()]
    while len(runs) < options.runs and sum(seconds for _, seconds in runs) < ENOUGH_SECONDS:
        runs.append(once())
    return runs[0][0], min(seconds for _, seconds in runs)


def npl(options, *arguments):
    command = [options.npl, *arguments, "--format", "json", "--stats"]

    def once():
        before = children_seconds()
        result = json.loads(subprocess.run(command, capture_output=True).stdout)
        assert result["status"] != "stopped", command
        return result, min(result["stats"]["solve_seconds"], children_seconds() - before)

    return least(options, once)


def glpk_once(path):
    """Prints the optimum and the time of what `glpsol --nopresol` does: scale, crash, primal simplex."""
    library = ctypes.CDLL(ctypes.util.find_library("glpk"))
    library.glp_create_prob.restype = ctypes.c_void_p
    library.glp_get_obj_val.restype = library.glp_get_obj_coef.restype = ctypes.c_double
    fixed_mps, scale_automatically, optimal = 1, 0x80, 5
    library.glp_term_out(0)
    problem = ctypes.c_void_p(library.glp_create_prob())
    assert library.glp_read_mps(problem, fixed_mps, None, path.encode()) == 0
    scale, crash, simplex = library.glp_scale_prob, library.glp_adv_basis, library.glp_simplex
    start = time.process_time()
    scale(problem, scale_automatically)
    crash(problem, 0)
    simplex(problem, None)
    seconds = time.process_time() - start
    # GLPK gives the objective's constant the other sign.
    objective = library.glp_get_obj_val(problem) - 2 * library.glp_get_obj_coef(problem, 0)
    print(json.dumps([objective if library.glp_get_status(problem) == optimal else None, seconds]))


def glpk(options, path):
    """Like npl, it gets a new process for each run."""
    command = [sys.executable, __file__, "--glpk-once", path]
    return least(options, lambda: json.loads(subprocess.run(command, capture_output=True, check=True).stdout))


def load(path):
    import highspy  # Not at the top, where each of GLPK's processes would wait for it.

    highs = highspy.Highs()
    for option, value in [("output_flag", False), ("threads", 1), ("solver", "simplex")]:
        highs.setOptionValue(option, value)
    highs.readModel(str(path))
    return highs


def sweep(options, family, path, plan, folder):
    """npl's arguments for a curve, and a function that moves HiGHS's program to a point of it."""
    if family == "one limit":
        index, row = max(enumerate(plan["constraints"]), key=lambda it: abs(it[1]["price"] * (it[1]["limit"] or 1)))
        lp, reach = load(path).getLp(), abs(row["limit"]) + 1
        lower, upper = lp.row_lower_[index], lp.row_upper_[index]
        anchor = upper if math.isfinite(upper) else lower
        arguments = [path, "--vary", f"rhs:{row['name']}", "--from", str(anchor - reach), "--to", str(anchor + reach)]
        return arguments, lambda highs, at: highs.changeRowBounds(index, lower + at - anchor, upper + at - anchor)
    costs = [variable["coefficient"] for variable in plan["variables"]]
    if family == "one cost":
        index, column = max(enumerate(plan["variables"]), key=lambda it: abs(it[1]["value"] * it[1]["coefficient"]))
        reach = 2 * abs(costs[index]) + 1
        arguments = [path, "--vary", f"cost:{column['name']}", f"--from={-reach}", f"--to={reach}"]
        return arguments, lambda highs, at: highs.changeColCost(index, at)
    rng = random.Random(path.name)
    rates = [round((abs(cost) + 0.1) * rng.random(), 3) for cost in costs]
    # Plain names, since Netlib's may hold any sign.
    highs, plain = load(path), Path(folder) / "plain.mps"
    for index in range(len(costs)):
        highs.passColName(index, f"x{index}")
    highs.writeModel(str(plain))
    lines = subprocess.run([options.npl, "export", plain, "--to", "npl"], capture_output=True, text=True, check=True).stdout.splitlines()
    moving = "".join(f" + {rate}*sweep*x{index}" for index, rate in enumerate(rates))
    model = Path(folder) / "sweep.npl"
    model.write_text("\n".join(f"parameter sweep from 0 to 1\n{line}{moving}" if line.startswith("minimize") else line for line in lines))
    return [model], lambda highs, at: highs.changeColsCost(len(costs), range(len(costs)), [c + at * r for c, r in zip(costs, rates)])


def resolve(path, points, move):
    """The time that HiGHS spends in solving at each point, from the basis of the last."""
    highs, seconds = load(path), 0
    for point in points:
        move(highs, point["at"])
        start = time.process_time()
        highs.run()
        seconds += time.process_time() - start
        theirs = highs.getObjectiveValue()
        # Where the curve ends, HiGHS may find the rounded value just beyond the end.
        if point not in (points[0], points[-1]) or highs.getModelStatus().name == "kOptimal":
            assert math.isclose(point["objective"], theirs, rel_tol=1e-6, abs_tol=1e-6), f"{path}: {point}, HiGHS {theirs}"
    return seconds


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--npl", default=ROOT / "target" / "release" / "npl")
    parser.add_argument("--data", type=Path, default=os.environ.get("NPL_DATA"))
    parser.add_argument("--runs", type=int, default=5)
    parser.add_argument("--glpk-once", help=argparse.SUPPRESS)
    options = parser.parse_args()
    if options.glpk_once:
        return glpk_once(options.glpk_once)
    paths = sorted(options.data.glob("netlib/*.mps")) if options.data else []
    if not paths:
        parser.error("NPL_DATA or --data must name a folder with netlib/*.mps")
    print("| program | npl (ms) | ÷ GLPK | " + " | ".join(f"{family}: points, ÷ HiGHS" for family in FAMILIES) + " |")
    print("|---|---:|---:|" + "---:|" * len(FAMILIES))
    ratios = {name: [] for name in ["solve", *FAMILIES]}
    with tempfile.TemporaryDirectory() as folder:
        for path in paths:
            (plan, ours), (optimum, theirs) = npl(options, "solve", path), glpk(options, path)
            assert plan["objective"] is optimum is None or math.isclose(plan["objective"], optimum, rel_tol=1e-8), path
            ratios["solve"].append(ours / theirs)
            cells = [path.stem, f"{1000 * ours:.2f}", f"{ours / theirs:.2f}"]
            for family in FAMILIES if optimum is not None else []:
                arguments, move = sweep(options, family, path, plan, folder)
                curve, ours = npl(options, "curve", *arguments)
                _, theirs = least(options, lambda: (None, resolve(path, curve["points"], move)))
                ratios[family].append(ours / theirs)
                cells.append(f"{len(curve['points'])}, {ours / theirs:.2f}")
            print("| " + " | ".join(cells) + " |" * (4 + len(FAMILIES) - len(cells)), flush=True)
    means = {name: statistics.geometric_mean(found) for name, found in ratios.items()}
    print("| geometric mean | | " + " | ".join(f"{mean:.2f}" for mean in means.values()) + " |")
    return int(means["solve"] > 3 or any(means[family] >= 1 for family in FAMILIES))


if __name__ == "__main__":
    sys.exit(main())
