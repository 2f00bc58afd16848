"""Maps of dense random programs and of control problems, beside PPOPT's fastest algorithm.

Needs `pip install ppopt cvxopt`; with cvxopt, PPOPT solves its own linear programs by GLPK.
"""

import json
import multiprocessing
import os
import signal
import statistics
import sys
import time
from fractions import Fraction
from pathlib import Path
from random import Random
from typing import NamedTuple

import measure
from instances import CACHE

ALGORITHMS = ["geometric", "graph", "combinatorial_graph"]
# An algorithm is given up after so many seconds of CPU time, or once it is slower than another.
PATIENCE = 120


class Problem(NamedTuple):
    """Minimize cost · x where matrix x <= limits + moves θ, and each θ is within ±reach. x has no other bounds."""

    name: str
    cost: list[Fraction]
    matrix: list[list[Fraction]]
    limits: list[Fraction]
    moves: list[list[Fraction]]
    reach: int


def unit(size: int, at: int, value: int) -> list[Fraction]:
    return [Fraction(value * (index == at)) for index in range(size)]


def dense(size: int, parameters: int) -> Problem:
    rng = Random(size * 100 + parameters)

    def numbers(count: int, low: int, high: int) -> list[Fraction]:
        return [Fraction(rng.randint(low, high)) for _ in range(count)]

    matrix = [numbers(size, 1, 99) for _ in range(size)] + [unit(size, at, -1) for at in range(size)]
    limits = numbers(size, 900, 1100) + [Fraction(0)] * size
    moves = [numbers(parameters, -99, 99) for _ in range(size)] + [[Fraction(0)] * parameters] * size
    return Problem(f"dense {size} × {size}", numbers(size, -99, -50), matrix, limits, moves, 1)


def control(states: int, horizon: int) -> Problem:
    """Model predictive control in the 1-norm, with one bounded input. The parameters are the first state."""
    rng = Random(states * 100 + horizon)
    step = [[Fraction(rng.randint(-30, 30) + 80 * (i == j), 100) for j in range(states)] for i in range(states)]
    push = [Fraction(rng.randint(20, 100), 100) for _ in range(states)]
    size = horizon * (2 + states)
    # Each state as multiples of the variables, and then of the parameters.
    state = [unit(size + states, size + at, 1) for at in range(states)]
    rows: list[tuple[list[Fraction], Fraction]] = []
    for period in range(horizon):
        given = unit(size + states, period, 1)
        state = [[sum(a * old[at] for a, old in zip(row, state)) + b * given[at] for at in range(size + states)] for row, b in zip(step, push)]
        for offset, value in enumerate([given, *state]):
            bound = unit(size + states, horizon + period * (1 + states) + offset, 1)
            rows += [([sign * a - b for a, b in zip(value, bound)], Fraction(0)) for sign in (1, -1)]
        rows += [([sign * a for a in given], Fraction(1)) for sign in (1, -1)]
    cost = [Fraction(0)] * horizon + [Fraction(rng.randint(50, 150), 100) for _ in range(size - horizon)]
    matrix, moves = [row[:size] for row, _ in rows], [[-a for a in row[size:]] for row, _ in rows]
    return Problem(f"control, horizon {horizon}", cost, matrix, [limit for _, limit in rows], moves, 2)


PROBLEMS = [(dense, 20, 2), (dense, 20, 4), (dense, 12, 6), (dense, 8, 8), (control, 2, 5), (control, 4, 2), (control, 6, 1), (control, 8, 1)]


def model(problem: Problem) -> str:
    def terms(numbers: list[Fraction], letter: str) -> str:
        return " + ".join(f"({number}) * {letter}{at}" for at, number in enumerate(numbers) if number) or "0"

    lines = ["program", *(f"parameter t{at} from -{problem.reach} to {problem.reach}" for at in range(len(problem.moves[0])))]
    lines += ["variables", "name | min", *(f"x{at} | -inf" for at in range(len(problem.cost)))]
    lines += [f"minimize {terms(problem.cost, 'x')}", "constraints", "rule"]
    lines += [f"{terms(row, 'x')} <= {limit} + {terms(moves, 't')}" for row, limit, moves in zip(*problem[2:5])]
    return "\n".join(lines)


def ppopt(problem: Problem, algorithm: str, patience: float, result: Path) -> None:
    """Writes its time, and the gradient of the optimum in each region."""
    import numpy
    from ppopt.mp_solvers.solve_mpqp import mpqp_algorithm, solve_mpqp
    from ppopt.mplp_program import MPLP_Program

    sys.stdout = open(os.devnull, "w")  # noqa: SIM115
    cost, matrix, limits, moves = (numpy.array(numbers, dtype=float) for numbers in problem[1:5])
    count = moves.shape[1]
    box, reach = numpy.vstack([numpy.eye(count), -numpy.eye(count)]), numpy.full((2 * count, 1), float(problem.reach))
    program = MPLP_Program(matrix, limits[:, None], cost[:, None], numpy.zeros((len(cost), count)), box, reach, moves)
    signal.setitimer(signal.ITIMER_PROF, patience)
    start = time.process_time()
    regions = solve_mpqp(program, mpqp_algorithm[algorithm]).critical_regions
    signal.setitimer(signal.ITIMER_PROF, 0)
    result.write_text(json.dumps([time.process_time() - start, [list(cost @ region.A) for region in regions]]))


def fastest(problem: Problem) -> tuple[float, list[list[float]], str]:
    runs: list[tuple[float, list[list[float]], str]] = []
    for algorithm in ALGORITHMS:
        result, patience = CACHE / "ppopt.json", min([PATIENCE, *(run[0] for run in runs if run[1])])
        process = multiprocessing.Process(target=ppopt, args=(problem, algorithm, patience, result))
        process.start()
        process.join()
        if process.exitcode == 0:
            runs.append((*json.loads(result.read_text()), algorithm))
    return min((run for run in runs if run[1]), default=(PATIENCE, [], "none"))


def maps() -> None:
    columns = "problem", "parameters", "regions", "PPOPT's", "of which npl lacks", "npl, ms", "PPOPT, ms", "by", "times faster"
    measure.heading("Maps", *columns)
    CACHE.mkdir(parents=True, exist_ok=True)
    ratios = []
    for make, *sizes in PROBLEMS:
        problem, path = make(*sizes), CACHE / "map.npl"
        path.write_text(model(problem))
        process = measure.execute(measure.npl(), "curve", path, "--format", "json")
        ours = [region["objective"]["gradient"] for region in json.loads(process.output)["regions"]]
        seconds, theirs, algorithm = fastest(problem)
        lacking = sum(all(max(abs(a - b) for a, b in zip(own, other)) > 1e-6 for own in ours) for other in theirs)
        ratios.append(seconds / process.cpu_seconds)
        times = (measure.milliseconds(it) for it in (process.cpu_seconds, seconds))
        measure.row(problem.name, len(ours[0]), len(ours), len(theirs), lacking, *times, algorithm, f"{ratios[-1]:.3g}")
    measure.heading("Targets", "measure", "result", "target")
    measure.target("times faster than PPOPT, geometric mean", statistics.geometric_mean(ratios), least=10)
