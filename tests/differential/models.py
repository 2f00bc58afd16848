"""Seeded awkward models. Each is written twice: as .npl text, and as a linear program for the peer."""

from collections.abc import Callable
from dataclasses import dataclass, field
from random import Random

from peer import INF, Lp


@dataclass
class Model:
    text: str
    parameter: str
    methods: list[str]
    # The program whose optimum is the curve's height at a value of the parameter.
    at: Callable[[float], Lp]
    # The ends of the parameter's range.
    range: tuple[float, float]
    # The program whose optimum is the `total` of a plain `solve`.
    total: Lp | None = None
    # What `curve` is given. With `--vary`, a plan is asked for by `--set`.
    options: list[str] = field(default_factory=list)


def number(rng: Random, low: int, high: int) -> float:
    """Whole more often than not, so that ties are common."""
    return rng.randint(low, high) if rng.random() < 0.7 else rng.randint(10 * low, 10 * high) / 10


def limit(rng: Random, low: int, high: int, unlimited: float) -> float:
    return INF if rng.random() < unlimited else number(rng, low, high)


def table(name: str, header: str, rows: list) -> str:
    lines = [" | ".join("" if cell in (INF, None) else str(cell) for cell in row) for row in rows]
    return "\n".join([name, header, *lines, "", ""])


def flow_program(nodes: int, branches: list, sources: list, sinks: list, flow: float) -> Lp:
    lp = Lp()
    balance: list[list] = [[] for _ in range(nodes)]
    for tail, head, least, most, cost, two_way in branches:
        for start, end in [(tail, head), (head, tail)][: 1 + two_way]:
            column = lp.variable(least, most, cost)
            balance[start].append((column, -1))
            balance[end].append((column, 1))
    for node, supply, cost in sources:
        balance[node].append((lp.variable(0, supply, cost), 1))
    taken = [lp.variable(0, demand) for _, demand in sinks]
    for column, (node, _) in zip(taken, sinks):
        balance[node].append((column, -1))
    for terms in balance:
        lp.rule(0, terms, 0)
    lp.rule(flow, [(column, 1) for column in taken], flow)
    return lp


NETWORK_METHODS = ["ford-fulkerson", "iri", "many-sources", "primal-dual", "double"]


def network(rng: Random) -> Model:
    nodes = rng.choice([2, 3, 5, 8, 20, 60])
    cheapest, mins = rng.choice([0, 0, -3]), rng.choice([0, 0, 0.1])
    branches = []
    for _ in range(rng.randint(nodes, 4 * nodes)):
        least = number(rng, -2, 2) if rng.random() < mins else 0
        cost = number(rng, cheapest, 9)
        two_way = least == 0 and cost >= 0 and rng.random() < 0.15
        most = round(least + limit(rng, 0, 9, 0.15), 1)
        branches.append((rng.randrange(nodes), rng.randrange(nodes), least, most, cost, two_way))
    sources = [(rng.randrange(nodes), limit(rng, 0, 20, 0.3), number(rng, cheapest, 4)) for _ in range(rng.randint(1, 4))]
    sinks = [(rng.randrange(nodes), limit(rng, 0, 20, 0.3)) for _ in range(rng.randint(1, 4))]
    rows = [(*branch[:5], "yes" if branch[5] else None) for branch in branches]
    text = "network\n" + table("sources", "node | supply | cost", sources) + table("sinks", "node | demand", sinks)
    text += table("branches", "from | to | min | capacity | cost | two way", rows)
    return Model(text, "flow", NETWORK_METHODS, lambda flow: flow_program(nodes, branches, sources, sinks, flow), (-INF, INF))


def transport(rng: Random) -> Model:
    height, width = rng.randint(1, 7), rng.randint(1, 7)
    costs = [[None if rng.random() < 0.2 else number(rng, -1, 9) for _ in range(width)] for _ in range(height)]
    capacities = [[INF if cost is None else limit(rng, 0, 6, 0.6) for cost in row] for row in costs]
    supplies, demands = ([number(rng, 0, 12) for _ in range(count)] for count in (height, width))
    header = " | ".join(["from", *(f"d{j}" for j in range(width))])
    rows = [(f"s{i}", *("x" if cost is None else cost for cost in costs[i]), supplies[i]) for i in range(height)]
    text = "transport\n" + table("costs", header + " | supply", [*rows, ("demand", *demands)])
    text += table("capacities", header, [(f"s{i}", *capacities[i]) for i in range(height)])
    cells = [(i, j) for i in range(height) for j in range(width) if costs[i][j] is not None]
    branches = [(i, height + j, 0, capacities[i][j], costs[i][j], False) for i, j in cells]
    sources = [(i, supply, 0) for i, supply in enumerate(supplies)]
    sinks = [(height + j, demand) for j, demand in enumerate(demands)]
    return Model(text, "flow", NETWORK_METHODS, lambda flow: flow_program(height + width, branches, sources, sinks, flow), (-INF, INF))


def project(rng: Random) -> Model:
    activities, options = [], []
    for index in range(rng.choice([1, 3, 6, 12, 30])):
        before = rng.sample(range(index), min(index, rng.randint(0, 3)))
        links = [(other, rng.choice(["FS", "FS", "SS", "FF", "SF"]), rng.choice([0, 0, number(rng, -3, 3)])) for other in before]
        points = [(number(rng, 0, 9), rng.randint(0, 50))]
        rate = 0
        for _ in range(rng.choice([0, 1, 1, 2])):
            cut = min(number(rng, 1, 3), points[-1][0])
            extra = rng.randint(0, 20) + int(rate * cut + 0.99)
            if cut > 0:
                points.append((round(points[-1][0] - cut, 1), points[-1][1] + extra))
                rate = extra / cut
        options += [(f"a{index}", *point) for point in points[1:-1]]
        activities.append((links, points, rng.choice([0] * 5 + [number(rng, 0, 9)]), limit(rng, 5, 40, 0.93)))
    overhead, due, penalty = rng.randint(0, 25), number(rng, 0, 25), rng.randint(0, 15)
    rows = []
    for index, (links, points, release, deadline) in enumerate(activities):
        after = ", ".join(f"a{other} {kind}{lag:+}" for other, kind, lag in links)
        rows.append((f"a{index}", after, *points[0], *(points[-1] if points[1:] else (None, None)), release, deadline))
    text = f"project\noverhead {overhead}\ndue {due} penalty {penalty}\n"
    text += table("activities", "name | after | duration | cost | crash duration | crash cost | release | deadline", rows)
    text += table("options", "activity | duration | cost", options) if options else ""

    def program(duration: float | None) -> Lp:
        lp = Lp()
        end = lp.variable(0, INF, overhead) if duration is None else lp.variable(duration, duration)
        if duration is None:
            lp.rule(-INF, [(end, 1), (lp.variable(0, INF, penalty), -1)], due)
        times = [{"S": lp.variable(release, INF), "F": lp.variable(0, deadline)} for *_, release, deadline in activities]
        for own, (links, points, *_) in zip(times, activities):
            shares = [lp.variable(0, 1, cost) for _, cost in points]
            lp.rule(1, [(share, 1) for share in shares], 1)
            lp.rule(0, [(own["F"], -1), (own["S"], 1), *((share, point[0]) for share, point in zip(shares, points))], 0)
            lp.rule(0, [(end, 1), (own["F"], -1)], INF)
            for other, kind, lag in links:
                lp.rule(lag, [(own[kind[1]], 1), (times[other][kind[0]], -1)], INF)
        return lp

    return Model(text, "duration", ["ford-fulkerson", "iri", "primal-dual", "double"], program, (-INF, INF), program(None))


def program(rng: Random) -> Model:
    count, in_costs, maximize = rng.choice([1, 2, 4, 8, 15]), rng.random() < 0.5, rng.random() < 0.5

    def moving(low: int, high: int, moves: bool) -> tuple[float, float]:
        return number(rng, low, high), rng.choice([0, number(rng, -2, 2)]) if moves else 0

    def written(value: tuple[float, float]) -> str:
        return f"({value[0]} + {value[1]}*t)" if value[1] else str(value[0])

    costs = [moving(-5, 5, in_costs) for _ in range(count)]
    bounds = [(rng.choice([(0, 0), (0, 0), (-INF, 0), moving(-4, 0, not in_costs)]), rng.choice([(INF, 0), moving(0, 9, not in_costs), moving(0, 9, False)])) for _ in costs]
    rules = []
    for _ in range(rng.randint(1, count + 1)):
        terms = [(column, number(rng, -3, 5) or 1) for column in rng.sample(range(count), rng.randint(1, min(count, 5)))]
        sense = rng.choice(["<=", "<=", "<=", ">=", "="])
        rules.append((terms, sense, moving(*{"<=": (0, 15), ">=": (-9, 3), "=": (0, 3)}[sense], not in_costs)))
    ends = rng.choice([-INF, -5, 0]), rng.choice([INF, 1, 10])
    text = "program\nparameter t" + "".join(f" {word} {end}" for word, end in zip(["from", "to"], ends) if abs(end) != INF) + "\n"
    text += table("variables", "name | min | max", [(f"x{j}", written(low), written(high)) for j, (low, high) in enumerate(bounds)])
    text += ("maximize " if maximize else "minimize ") + " + ".join(f"{written(cost)}*x{j}" for j, cost in enumerate(costs)) + " + 2*t - 1\n\n"
    text += table("constraints", "rule", [[" + ".join(f"{a}*x{j}" for j, a in terms) + f" {sense} {written(side)}"] for terms, sense, side in rules])

    def at(t: float) -> Lp:
        lp = Lp(maximize, 2 * t - 1)
        for cost, (low, high) in zip(costs, bounds):
            column = lp.variable(-INF, INF, cost[0] + cost[1] * t)
            lp.rule(low[0] + low[1] * t, [(column, 1)], INF)
            lp.rule(-INF, [(column, 1)], high[0] + high[1] * t)
        for terms, sense, (constant, rate) in rules:
            side = constant + rate * t
            lp.rule(-INF if sense == "<=" else side, terms, INF if sense == ">=" else side)
        return lp

    return Model(text, "t", ["primal-dual", "double"], at, ends)


KINDS = [network, transport, project, program]
