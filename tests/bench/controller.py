"""The example firmware's battery under QEMU, against the code that OSQP generates for the same program."""

import csv
import itertools
import os
import statistics
import subprocess
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import osqp
import scipy.sparse as sparse
from instances import CACHE, ROOT
from measure import HERE, heading, npl, row, target
from numpy.typing import NDArray
from scipy.optimize import linprog

Vector = NDArray[np.float64]

FIRMWARE = ROOT / "examples" / "firmware"
SOURCES = HERE / "controller"
WORK = CACHE / "controller"
PERIODS, HOURS = 24, 168
# Those of examples/firmware/model/battery.npl: the grid, the sun, charge, discharge and stock.
LIMITS = [1e30, 0, 3, 3, 10]
CHIPS = {"M0": ("$M0", "", 0.1), "M4": ("$M4", "-mfpu=fpv4-sp-d16 -mfloat-abi=hard", 0.5)}


@dataclass
class Window:
    """One hour's inputs, and its true optimum."""

    tariff: Vector
    load: Vector
    sun: Vector
    stock: float
    optimum: float = 0.0

    def balances(self) -> Vector:
        return np.r_[self.load, -self.stock, np.zeros(PERIODS - 1)]

    def costs(self) -> Vector:
        return np.r_[self.tariff, np.zeros(4 * PERIODS)]

    def limits(self) -> Vector:
        limits = np.repeat(np.array(LIMITS, dtype=float), PERIODS)
        limits[PERIODS : 2 * PERIODS] = self.sun
        return limits


@dataclass
class Run:
    """What a solver did in each hour, and its memory."""

    instructions: list[int]
    failures: int
    plans: list[Vector]
    flash: int
    ram: int


def matrix(efficiency: float) -> sparse.csc_matrix:
    one = sparse.eye(PERIODS)
    kept = sparse.eye(PERIODS, k=-1) - one
    return sparse.bmat([[one, one, -one, one, None], [None, None, efficiency * one, -one, kept]], format="csc")


def example_week() -> list[Window]:
    """Only the new last hour and the metered load change."""
    with open(FIRMWARE / "model" / "week.csv") as file:
        tariff, load, sun, metered = np.array([cells[1:] for cells in list(csv.reader(file))[1:]], dtype=float).T
    days = (slice(hour, hour + PERIODS) for hour in range(HOURS))
    return [Window(tariff[day], np.r_[metered[day][0], load[day][1:]], sun[day], 0) for day in days]


def restless_week(seed: int) -> list[Window]:
    """Spot prices that wander and go below zero, and every forecast of load and sun revised each hour."""
    rng, hours = np.random.default_rng(seed), np.arange(HOURS + PERIODS)
    daylight = np.clip(np.sin((hours % 24 - 6) * np.pi / 12), 0, None) * rng.uniform(1, 7, 8).repeat(24)
    tariff = (18 - 3 * daylight + np.convolve(rng.normal(0, 5, len(hours)), [1, 0.7, 0.4], "same")).round(2)
    load = rng.gamma(2, 0.5, len(hours))

    def revised(values: Vector) -> Vector:
        return (values * rng.lognormal(0, 0.2, PERIODS)).round(3)

    days = (slice(hour, hour + PERIODS) for hour in range(HOURS))
    return [Window(tariff[day], revised(load[day]), revised(daylight[day]), 0) for day in days]


def settled(week: list[Window], efficiency: float) -> list[Window]:
    """Gives each hour the stock that optimal control leaves, so that both solvers get the same problems."""
    stock = 2.0
    for window in week:
        window.stock = stock
        bounds = [(0, limit) for limit in window.limits()]
        best = linprog(window.costs(), A_eq=matrix(efficiency), b_eq=window.balances(), bounds=bounds)
        window.optimum, stock = best.fun, round(best.x[4 * PERIODS] * 255 / 256, 4)
    return week


def shell(command: str) -> str:
    script = f'set -euo pipefail; . "{FIRMWARE}/toolchain.sh"; cd "{WORK}"; {command}'
    return subprocess.run(["bash", "-c", script], check=True, stdout=subprocess.PIPE, text=True).stdout


def build(chip: str, verb: str, arguments: str) -> tuple[int, int]:
    """Builds the driver with a solver, and gives its flash and static RAM."""
    command = f'{verb} {CHIPS[chip][0]} image -I . -I "{SOURCES}" "{SOURCES}/driver.c" {arguments}; sizes image'
    flash, ram = shell(command).split()
    return int(flash), int(ram)


def run(chip: str, verb: str, arguments: str, hours: int = HOURS, fast: str = "") -> Run:
    """The size is that of a build for size. With `fast`, the instructions are those of a build with that option."""
    empty = build(chip, "link", f'"{SOURCES}/nothing.c"')
    flash, ram = build(chip, verb, arguments)
    if fast:
        build(chip, verb, f"{arguments} {fast} -DHOURS={hours}")
    *lines, stack = shell(f"emulate {CHIPS[chip][0]} image").splitlines()
    rows = [list(map(int, line.split())) for line in lines]
    plans = [np.array(numbers[2:]) / 65536 for numbers in rows]
    failures = sum(not numbers[1] for numbers in rows)
    return Run([numbers[0] for numbers in rows], failures, plans, flash - empty[0], ram - empty[1] + int(stack))


def generate(first: Window, efficiency: float, mode: str) -> Path:
    rows = sparse.vstack([matrix(efficiency), sparse.eye(5 * PERIODS)], format="csc")
    lower, upper = np.r_[first.balances(), np.zeros(5 * PERIODS)], np.r_[first.balances(), first.limits()]
    solver = osqp.OSQP()
    solver.setup(sparse.csc_matrix((5 * PERIODS, 5 * PERIODS)), first.costs(), rows, lower, upper, verbose=False)
    # A first solve adapts the step size, which the code for `vectors` then keeps.
    solver.solve(raise_error=False)
    folder = WORK / mode
    solver.codegen(str(folder), parameters=mode, use_float=True, force_rewrite=True, extension_name=None, compile=False)
    return folder


def peer(chip: str, folder: Path, shifts: bool, hours: int = HOURS) -> Run:
    includes = f'-I "{folder}" -I "{folder}/inc/public" -I "{folder}/inc/private"'
    options = f"{CHIPS[chip][1]} -DFLOATS -DSHIFTS={int(shifts)} -DLIMITS={','.join(map(str, LIMITS))}"
    sources = f'"{SOURCES}/peer.c" "{folder}/workspace.c" "{folder}"/src/*.c'
    return run(chip, "link", f"{includes} {options} -fno-math-errno -fbuiltin {sources} -lm -lc", hours, fast="-O2")


def distance(week: list[Window], efficiency: float, found: Run) -> str:
    """The worst error of a plan's cost in cents, and of a balance or a bound in kWh."""
    costs, breaches = [], []
    for window, plan in zip(week, found.plans, strict=True):
        costs.append(abs(window.costs() @ plan - window.optimum))
        imbalance = abs(matrix(efficiency) @ plan - window.balances())
        breaches.append(np.r_[imbalance, -plan, plan - window.limits()].max())
    unsolved = f", {found.failures} unsolved" if found.failures else ""
    return f"{statistics.median(costs):.2g} and {max(costs):.2g} cents, {max(breaches):.2g} kWh{unsolved}"


def compare(name: str, week: list[Window], efficiency: float) -> None:
    def numbers(values: Vector) -> str:
        return "{" + ", ".join(f"N({value})" for value in values) + "}"

    lines = (f"{{{numbers(it.tariff)}, {numbers(it.load)}, {numbers(it.sun)}, N({it.stock})}},\n" for it in week)
    (WORK / "windows.h").write_text("".join(lines))
    export = [npl(), "export", FIRMWARE / "model" / "battery.npl", f"--set=efficiency={efficiency}", "--to=c"]
    subprocess.run([*export, "--number=I16F16", "-o", WORK / "battery.h"], check=True, stderr=subprocess.DEVNULL)

    # OSQP gets the quickest of its four set-ups for speed, and the smallest for memory.
    folders = [generate(week[0], efficiency, mode) for mode in ("vectors", "matrices")]
    tried = {setup: peer("M4", *setup) for setup in itertools.product(folders, (False, True))}
    quickest = min(tried, key=lambda setup: statistics.median(tried[setup].instructions))
    for chip, (_, _, most) in CHIPS.items():
        ours = run(chip, "compile", f'"{SOURCES}/npl.c"')
        theirs = tried[quickest] if chip == "M4" else peer(chip, *quickest)
        smallest = tried[folders[0], False] if chip == "M4" else peer(chip, folders[0], False, hours=2)
        label = f"{name}, efficiency {efficiency}, {chip}"
        for word, summary in ("median", statistics.median), ("worst", max):
            # The first hour is a plan from nothing, and no re-plan.
            own, other = summary(ours.instructions[1:]), summary(theirs.instructions[1:])
            target(f"{label}: {word} instructions, {own:,.0f} ÷ {other:,.0f}", own / other, most=most)
        target(f"{label}: flash, {ours.flash:,} ÷ {smallest.flash:,}", ours.flash / smallest.flash, most=1)
        target(f"{label}: RAM, {ours.ram:,} ÷ {smallest.ram:,}", ours.ram / smallest.ram, most=1)
    setup = quickest[0].name + (", shifted" if quickest[1] else "")
    row(f"{name}, efficiency {efficiency}: npl's distance", distance(week, efficiency, ours), "")
    row(f"{name}, efficiency {efficiency}: OSQP's ({setup})", distance(week, efficiency, theirs), "")


def controller() -> None:
    heading("A re-plan of the home battery, npl ÷ OSQP", "measure", "result", "target")
    WORK.mkdir(parents=True, exist_ok=True)
    seed = int(os.environ.get("NPL_BENCH_SEED", "1"))
    for efficiency in 1.0, 0.9:
        compare("example week", settled(example_week(), efficiency), efficiency)
        compare("restless week", settled(restless_week(seed), efficiency), efficiency)
