"""The worth of every battery size over a year of hours, beside one HiGHS solve.

`python3 tests/bench/storage.py examples/year/hours.csv` writes the made-up year instead.
"""

import json
import math
import shutil
import sys
import time
from pathlib import Path
from random import Random
from typing import NamedTuple

import measure
from instances import CACHE, ROOT
from measure import Timing

YEAR = 8760
POWER = 5
LARGEST = 20
COMPARED = 10


class Hour(NamedTuple):
    tariff: float
    load: float
    sun: float


def hours(count: int) -> list[Hour]:
    """A house with a day and a night tariff, a peak each evening, and weather. None of it is measured."""
    rng, made, clear = Random(1), [], 1.0
    for index in range(count):
        day, hour = divmod(index, 24)
        summer = -math.cos(2 * math.pi * (day + 10) / 365)
        if hour == 0:
            clear = rng.uniform(0.15, 1)
        band = 0.11 if hour < 6 else 0.38 if 16 <= hour < 20 else 0.24
        bustle = 0.5 * math.exp(-((hour - 7.5) ** 2) / 3) + 1.1 * math.exp(-((hour - 19) ** 2) / 6)
        height = math.cos(math.pi * min(0.5, abs(hour - 12.5) / (12 + 4 * summer)))
        tariff = band * (1 - 0.15 * summer) + rng.uniform(-0.03, 0.03)
        load = (0.3 + bustle) * (1 - 0.3 * summer) * rng.uniform(0.7, 1.3)
        made.append(Hour(round(tariff, 3), round(load, 2), round((2.6 + 1.4 * summer) * height * clear, 2)))
    return made


def write(path: Path, count: int) -> None:
    rows = (f"{index},{hour.tariff:g},{hour.load:g},{hour.sun:g}\n" for index, hour in enumerate(hours(count), 1))
    path.write_text("hour,tariff,load,sun\n" + "".join(rows))


def command(count: int, efficiency: float) -> list[str]:
    folder = CACHE / f"battery-{count}"
    folder.mkdir(parents=True, exist_ok=True)
    write(folder / "hours.csv", count)
    model = shutil.copy(ROOT / "examples/year/battery.npl", folder)
    return f"{measure.npl()} curve {model} --vary size --from 0 --to {LARGEST} --set efficiency={efficiency}".split()


def ours(count: int, efficiency: float) -> tuple[Timing, float, int]:
    """The solver's time and the cost at the compared size; the whole process's time; the number of points."""
    process = measure.execute(*command(count, efficiency), "--format", "json", "--stats")
    curve = json.loads(process.output)
    point = [point for point in curve["points"] if point["at"] <= COMPARED][-1]
    cost = point["objective"] + point["slope"] * (COMPARED - point["at"])
    return Timing(round(cost, 4), curve["stats"]["solve_seconds"]), process.cpu_seconds, len(curve["points"])


def highs(count: int, efficiency: float) -> Timing:
    """The compact program that a modeller would write: five variables and two rows for each hour."""
    import highspy

    solver = highspy.Highs()
    solver.setOptionValue("output_flag", False)
    solver.setOptionValue("threads", 1)
    for index, hour in enumerate(hours(count)):
        grid, roof, charge, discharge, stock = range(5 * index, 5 * index + 5)
        for cost, most in [(hour.tariff, highspy.kHighsInf), (0, hour.sun), (0, POWER), (0, POWER), (0, COMPARED)]:
            solver.addCol(cost, 0, most, 0, [], [])
        solver.addRow(hour.load, hour.load, 4, [grid, roof, charge, discharge], [1, 1, -1, 1])
        terms = {charge: efficiency, discharge: -1, stock: -1} | ({stock - 5: 1} if index else {})
        solver.addRow(0, 0, len(terms), list(terms), list(terms.values()))
    start = time.process_time()
    solver.run()
    return Timing(round(solver.getObjectiveValue(), 4), time.process_time() - start)


def storage() -> None:
    columns = "efficiency", "periods", "points", "npl, ms", "with reading and writing, ms", "MiB", "HiGHS, ms", "ratio"
    measure.heading("Every battery size", *columns)
    targets = []
    for efficiency, most in [(1, 2), (0.9, 10)]:
        runs = []
        for count in (YEAR // 10, YEAR):
            curve, whole, points = ours(count, efficiency)
            peer = measure.median(lambda count=count, efficiency=efficiency: highs(count, efficiency))
            measure.agreed("battery", [curve, peer])
            peak = measure.peak_bytes(*command(count, efficiency), "--format", "json")
            times = (measure.milliseconds(seconds) for seconds in (curve.seconds, whole))
            ratio = curve.seconds / peer.seconds
            measure.row(efficiency, count, points, *times, peak >> 20, measure.milliseconds(peer.seconds), f"{ratio:.3g}")
            runs.append((whole, peak))
        targets += [
            (f"efficiency {efficiency}: the year's curve over one HiGHS solve", ratio, most),
            (f"efficiency {efficiency}: time for ten times the periods", runs[1][0] / runs[0][0], 20),
            (f"efficiency {efficiency}: memory for ten times the periods", runs[1][1] / runs[0][1], 12),
        ]
    measure.heading("Targets", "measure", "result", "target")
    for name, value, most in targets:
        measure.target(name, value, most=most)


if __name__ == "__main__":
    write(Path(sys.argv[1]), YEAR)
