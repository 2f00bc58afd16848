"""Families written after the engine was tuned, to show whether the tuning carries over.

Tune on none of these. A family that has guided a change moves to `families.py`.
"""

import math
import random
from itertools import pairwise, product
from pathlib import Path

from instances import Family, bipartite, neighbours, shares, write


def depots(path: Path, customers: int) -> None:
    """40 depots and many customers in a few towns, at a cost equal to the distance."""
    rng = random.Random(customers)
    towns = [(rng.uniform(0, 500), rng.uniform(0, 500)) for _ in range(12)]
    sites, homes = (
        [tuple(rng.gauss(centre, 25) for centre in rng.choice(towns)) for _ in range(count)] for count in (40, customers)
    )
    supplies, demands = shares(rng, 20 * customers, 40), shares(rng, 20 * customers, customers)
    bipartite(path, supplies, demands, lambda u, v: round(10 * math.dist(sites[u], homes[v])))


def blocks(path: Path, size: int) -> None:
    """Rebalancing bicycles on a street grid, where many distances are equal."""
    rng = random.Random(size)
    full, empty = ([(rng.randrange(60), rng.randrange(60)) for _ in range(size)] for _ in range(2))
    supplies, demands = shares(rng, 6 * size, size), shares(rng, 6 * size, size)
    bipartite(path, supplies, demands, lambda u, v: sum(abs(a - b) for a, b in zip(full[u], empty[v])))


def colours(path: Path, size: int) -> None:
    """Matching the pixels of a dark picture to those of a bright one, at the squared distance of their colours."""
    rng = random.Random(size)
    dark, bright = (
        [[255 * rng.betavariate(*shape) for _ in range(3)] for _ in range(size)] for shape in ((2, 4), (3, 2))
    )
    bipartite(path, [1] * size, [1] * size, lambda u, v: round(math.dist(dark[u], bright[v]) ** 2))


def riders(path: Path, side: int) -> None:
    """Each rider takes one of the cars in the nine nearest cells of a city, or waits at a penalty."""
    rng, count = random.Random(side), 2 * side * side
    cars: dict[tuple[int, int], list] = {}
    for car in range(count):
        place = rng.uniform(0, side), rng.uniform(0, side)
        cars.setdefault((int(place[0]), int(place[1])), []).append((count + car, place))
    arcs = [(count + car, 2 * count, 1, 0) for car in range(count)]
    for rider in range(count):
        x, y = rng.uniform(0, side), rng.uniform(0, side)
        for dx, dy in product((-1, 0, 1), repeat=2):
            near = cars.get((int(x) + dx, int(y) + dy), [])
            arcs += [(rider, car, 1, round(300 * math.dist((x, y), place))) for car, place in near]
        arcs.append((rider, 2 * count, 1, 2000))
    write(path, 2 * count + 1, dict.fromkeys(range(count), 1) | {2 * count: -count}, arcs)


def hubs(path: Path, nodes: int) -> None:
    """A network grown by preferential attachment, so that a few nodes have most of the branches."""
    rng, ends, arcs = random.Random(nodes), [0], []
    for node in range(1, nodes):
        for other in set(rng.choices(ends, k=3)):
            capacity, cost = rng.randint(50, 200), rng.randint(10, 1000)
            arcs += [(node, other, capacity, cost), (other, node, capacity, cost)]
            ends += [node, other]
    terminals = rng.sample(range(nodes), nodes // 20 * 2)
    write(path, nodes, {node: 25 * (-1) ** i for i, node in enumerate(terminals)}, arcs)


def evacuation(path: Path, side: int) -> None:
    """People leave a square of rooms by four exits, one period a step. Leaving later costs more."""
    rng, area, periods = random.Random(side), side * side, 3 * side
    doors = [(u, v, rng.randint(4, 12)) for pair in neighbours(side) for u, v in (pair, pair[::-1])]
    outside, arcs = area * periods, []
    for first in range(0, outside - area, area):
        arcs += [(first + u, first + area + v, width, 0) for u, v, width in doors]
        arcs += [(first + room, first + area + room, 40, 0) for room in range(area)]
        arcs += [(first + room, outside, side, first // area) for room in (0, side - 1, area - side, area - 1)]
    arcs += [(outside - area + room, outside, 10 * area, 1000) for room in range(area)]
    balances = {room: rng.randint(0, 12) for room in range(area)}
    write(path, outside + 1, balances | {outside: -sum(balances.values())}, arcs)


def shifts(path: Path, hours: int) -> None:
    """Covering each hour's need for staff with shifts of 4 to 12 hours. The balances are the changes in need."""
    rng = random.Random(hours)
    needs = [0, *(round(40 + 25 * math.sin(hour * math.pi / 12) + rng.uniform(0, 20)) for hour in range(hours)), 0]
    arcs = [(hour + 1, hour, 1000, 0) for hour in range(hours)]
    for hour, length in product(range(hours), range(4, 13)):
        night = 1.3 if hour % 24 < 6 else 1
        arcs.append((hour, min(hours, hour + length), 100, round((30 + 20 * length) * night * rng.uniform(0.9, 1.1))))
    write(path, hours + 1, {hour: now - before for hour, (before, now) in enumerate(pairwise(needs))}, arcs)


def cube(path: Path, side: int) -> None:
    """A two-way grid in three dimensions, crossed from one face to the opposite."""
    rng, area = random.Random(side), side * side
    pairs = [(first + u, first + v) for first in range(0, side * area, area) for u, v in neighbours(side)]
    pairs += [(node, node + area) for node in range((side - 1) * area)]
    arcs = [(u, v, rng.randint(10, 60), rng.randint(1, 500)) for pair in pairs for u, v in (pair, pair[::-1])]
    balances = dict.fromkeys(range(area), 10) | dict.fromkeys(range((side - 1) * area, side * area), -10)
    write(path, side * area, balances, sorted(arcs))


def reviewers(path: Path, papers: int) -> None:
    """Three reviewers for each paper, for the greatest affinity. Each further paper of a reviewer costs more."""
    rng, people = random.Random(papers), papers // 2
    end = papers + people
    arcs = [(papers + person, end, 1, 4 * load**2) for person in range(people) for load in range(15)]
    for paper in range(papers):
        field = {(paper // 2 + round(rng.gauss(0, 30))) % people for _ in range(30)}
        arcs += [(paper, papers + person, 1, -round(1000 * rng.random() ** 2)) for person in sorted(field)]
    write(path, end + 1, dict.fromkeys(range(papers), 3) | {end: -3 * papers}, arcs)


def congestion(path: Path, side: int) -> None:
    """Commuters drive to a few centres on a grid. A street's rising delay is four parallel branches."""
    rng, arcs = random.Random(side), []
    for pair in neighbours(side):
        time, width = rng.randint(20, 60), rng.choice((20, 40, 80))
        tiers = [(width, time), (width, 2 * time), (width, 5 * time), (100_000, 20 * time)]
        arcs += [(u, v, capacity, cost) for u, v in (pair, pair[::-1]) for capacity, cost in tiers]
    centres = rng.sample(range(side * side), side // 4)
    balances = {node: rng.randint(0, 3) for node in range(side * side) if node not in centres}
    jobs = shares(rng, sum(balances.values()), len(centres))
    write(path, side * side, balances | {centre: -count for centre, count in zip(centres, jobs)}, arcs)


def cluster(path: Path, machines: int) -> None:
    """Tasks go to a machine that has their data, to its rack, or anywhere; or else they wait."""
    rng, tasks, racks = random.Random(machines), 9 * machines, machines // 40
    first_rack = tasks + machines
    anywhere, end = first_rack + racks, first_rack + racks + 1
    arcs = [(anywhere, first_rack + rack, 400, 0) for rack in range(racks)]
    for machine in range(machines):
        arcs += [(first_rack + machine % racks, tasks + machine, 8, 0), (tasks + machine, end, 8, 0)]
    for task in range(tasks):
        data, homes = rng.randint(10, 500), [int(machines * rng.random() ** 2) for _ in range(3)]
        arcs += [(task, tasks + home, 1, rng.randint(0, data // 4)) for home in homes]
        arcs += [(task, first_rack + homes[0] % racks, 1, data), (task, anywhere, 1, 2 * data)]
        arcs.append((task, end, 1, rng.randint(600, 3000)))
    write(path, end + 1, dict.fromkeys(range(tasks), 1) | {end: -tasks}, arcs)


HELD_OUT: dict[Family, tuple[int, ...]] = {
    depots: (2000, 6000),
    blocks: (250, 600),
    colours: (250, 600),
    riders: (35, 70),
    hubs: (8000, 30_000),
    evacuation: (12, 20),
    shifts: (2000, 8760),
    cube: (16, 28),
    reviewers: (1500, 5000),
    congestion: (50, 100),
    cluster: (800, 2400),
}
