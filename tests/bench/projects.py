"""A project's whole time-cost curve, against LEMON on its dual and HiGHS, each for one deadline."""

import json
import math
import random
import statistics
import time
from collections import namedtuple
from pathlib import Path

from instances import CACHE, Arc, write
from measure import Timing, driver, execute, heading, milliseconds, npl, reported, row, target
from networks import by_lemon, fastest

SIZES = (10_000, 30_000)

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
        extra = rng.randint(50, 1000) * cut
        activities.append(Activity(duration, duration - cut, extra, links))
    return activities


def model(activities):
    lines = ["project", "activities", "name | after | duration | cost | crash duration | crash cost"]
    for index, it in enumerate(activities):
        after = ", ".join(f"a{other}" + (f" {kind}{lag:+}" if (kind, lag) != ("FS", 0) else "")
                          for other, kind, lag in it.links)
        lines.append(f"a{index} | {after} | {it.duration} | 0 | {it.shortest} | {it.extra}")
    return "\n".join(lines) + "\n"


def dual(path: Path, activities: list[Activity], deadline: int) -> None:
    """Writes the circulation whose least cost is minus the project's. Node 2i is a start, and 2i + 1 a finish."""
    beginning, end = 2 * len(activities), 2 * len(activities) + 1
    rates = [it.extra // max(1, it.duration - it.shortest) for it in activities]
    ample, followed = sum(rates), set()
    arcs: list[Arc] = [(end, beginning, ample, deadline)]
    for index, it in enumerate(activities):
        start, finish = 2 * index, 2 * index + 1
        arcs += [(start, finish, rates[index], -it.duration), (start, finish, ample, -it.shortest)]
        if any(kind[1] == "F" for _, kind, _ in it.links):
            arcs.append((finish, start, ample, it.duration))
        if not any(kind[1] == "S" and lag >= 0 for _, kind, lag in it.links):
            arcs.append((beginning, start, ample, 0))
        for other, kind, lag in it.links:
            arcs.append((2 * other + (kind[0] == "F"), start + (kind[1] == "F"), ample, -lag))
            if kind[0] == "F" and lag >= 0:
                followed.add(other)
    arcs += [(2 * index + 1, end, ample, 0) for index in range(len(activities)) if index not in followed]
    write(path, end + 1, {}, arcs)


def highs(activities, deadline):
    """The least extra cost and the time taken. Column 2i is a start, and 2i + 1 a cut."""
    import highspy

    lp = highspy.Highs()
    for option, value in [("output_flag", False), ("threads", 1), ("solver", "simplex")]:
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
    start = time.process_time()
    lp.run()
    seconds = time.process_time() - start
    assert lp.getModelStatus() == highspy.HighsModelStatus.kOptimal
    return Timing(lp.getObjectiveValue(), seconds)


def projects() -> None:
    columns = "project", "activities", "points", "npl curve", "LEMON", "ratio", "HiGHS", "ratio"
    heading("Projects (milliseconds; the peers solve for the middle deadline)", *columns)
    ratios = []
    CACHE.mkdir(parents=True, exist_ok=True)
    for count in SIZES:
        for family in ("square", "deep", "wide", "lags"):
            activities, path = generate(family, count), CACHE / f"project-{family}-{count}.npl"
            path.write_text(model(activities))
            points = json.loads(execute(npl(), "curve", path, "--format", "json").output)["points"]
            deadline = (points[0]["at"] + points[-1]["at"]) // 2
            left = [point for point in points if point["at"] <= deadline][-1]
            cost = left["objective"] + left["slope"] * (deadline - left["at"])
            dual(path.with_suffix(".dual"), activities, deadline)
            ours, lemon = reported(driver(), "curve", path), fastest(by_lemon(path.with_suffix(".dual")))
            peers = [Timing(-lemon.objective, lemon.seconds)]
            if count == SIZES[0]:
                peers.append(highs(activities, deadline))
            if not all(math.isclose(cost, peer.objective, rel_tol=1e-9) for peer in peers):
                raise SystemExit(f"{path.stem}: npl has {cost}, and its peers {peers}")
            cells = [cell for it in peers for cell in (milliseconds(it.seconds), f"{ours.seconds / it.seconds:.2f}")]
            row(family, f"{count:,}", f"{len(points):,}", milliseconds(ours.seconds), *[*cells, "", ""][:4])
            ratios.append(ours.seconds / lemon.seconds)
    heading("Projects against their target", "measure", "result", "target")
    target("a project's whole curve ÷ LEMON, geometric mean", statistics.geometric_mean(ratios), most=1.5)
