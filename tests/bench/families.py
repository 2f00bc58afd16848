"""The families of networks on which the engine is tuned."""

import math
import random
from pathlib import Path

from instances import Arc, Family, bipartite, neighbours, shares, write


def run_netgen(path: Path, nodes: int, degree: int, supply: int) -> None:
    """NETGEN with √n sources and sinks, of `supply` units each on average."""
    from pynetgen import netgen_generate

    ends = round(math.sqrt(nodes))
    netgen_generate(
        seed=13502460, nodes=nodes, sources=ends, sinks=ends, density=degree * nodes,
        mincost=1, maxcost=10_000, supply=supply * ends, hicost=100, capacitated=100,
        mincap=1, maxcap=1000, fname=str(path),
    )


def netgen(path: Path, exponent: int) -> None:
    """NETGEN-8: 8 branches a node."""
    run_netgen(path, 2**exponent, 8, 1000)


def netgen_lo(path: Path, exponent: int) -> None:
    """NETGEN-LO-8: supplies so low that capacities hardly matter."""
    run_netgen(path, 2**exponent, 8, 10)


def netgen_sr(path: Path, exponent: int) -> None:
    """NETGEN-SR: √n branches a node."""
    run_netgen(path, 2**exponent, round(2 ** (exponent / 2)), 1000)


def sparse(path: Path, exponent: int) -> None:
    """The shape of NETGEN-8, for sizes that its generator would take many minutes over."""
    rng, nodes = random.Random(exponent), 2**exponent
    arcs = []
    for u in range(nodes):
        arcs.append((u, (u + 1) % nodes, 10_000, 10_000))
        arcs += [(u, v, rng.randint(1, 1000), rng.randint(1, 10_000)) for v in rng.sample(range(nodes), 7)]
    ends = rng.sample(range(nodes), 2 * round(math.sqrt(nodes)))
    write(path, nodes, {node: 1000 * (-1) ** i for i, node in enumerate(ends)}, arcs)


def grid(path: Path, side: int) -> None:
    """A two-way square grid, crossed from its left column to its right."""
    rng = random.Random(side)
    arcs = [
        (u, v, rng.randint(100, 1000), rng.randint(1, 10_000))
        for pair in neighbours(side)
        for u, v in (pair, pair[::-1])
    ]
    balances = {}
    for row in range(side):
        balances[row * side], balances[row * side + side - 1] = 100, -100
    write(path, side * side, balances, sorted(arcs))


def road(path: Path, side: int) -> None:
    """A planar network of jittered crossings. A third of the side streets are missing,
    every eighth street is a wide and fast one, and cost is travel time."""
    rng = random.Random(side)
    place = [
        (node % side + rng.uniform(-0.4, 0.4), node // side + rng.uniform(-0.4, 0.4))
        for node in range(side * side)
    ]
    arcs = []
    for u, v in neighbours(side):
        main = (u // side if v == u + 1 else u % side) % 8 == 0
        if main or rng.random() < 2 / 3:
            capacity, pace = (400, 400) if main else (rng.choice((40, 80, 120)), 1000)
            cost = round(pace * math.dist(place[u], place[v]))
            arcs += [(u, v, capacity, cost), (v, u, capacity, cost)]
    junctions = [row * side + column for row in range(0, side, 8) for column in range(0, side, 8)]
    ends = rng.sample(junctions, side // 2)
    write(path, side * side, {node: 400 * (-1) ** i for i, node in enumerate(ends)}, sorted(arcs))


def transport(path: Path, size: int) -> None:
    """Every source can ship to every sink, at a random cost."""
    rng = random.Random(size)
    bipartite(path, shares(rng, 1000 * size, size), shares(rng, 1000 * size, size), lambda *_: rng.randint(1, 10_000))


def assignment(path: Path, size: int) -> None:
    """Every worker can do every job, at a random cost."""
    rng = random.Random(size)
    bipartite(path, [1] * size, [1] * size, lambda *_: rng.randint(1, 10_000))


def clouds(path: Path, size: int, gap: float, power: int) -> None:
    rng = random.Random(size)
    sources, sinks = ([(rng.gauss(centre, 1), rng.gauss(0, 1)) for _ in range(size)] for centre in (0, gap))
    supplies, demands = shares(rng, 100 * size, size), shares(rng, 100 * size, size)
    bipartite(path, supplies, demands, lambda u, v: round(10_000 * math.dist(sources[u], sinks[v]) ** power))


def mingled(path: Path, size: int) -> None:
    """Shipping between two clouds of points with one centre, at a cost equal to the distance."""
    clouds(path, size, 0, 1)


def distance(path: Path, size: int) -> None:
    """The same between clouds that lie apart, so that many plans cost nearly the same."""
    clouds(path, size, 2, 1)


def squared(path: Path, size: int) -> None:
    """Clouds that lie apart, at the squared distance."""
    clouds(path, size, 2, 2)


def pictures(path: Path, side: int) -> None:
    """Moving one picture of a few blurred spots into another, at the squared distance."""
    rng, pixels = random.Random(side), [(x, y) for x in range(side) for y in range(side)]

    def picture() -> list[int]:
        spots = [(rng.uniform(0, side), rng.uniform(0, side)) for _ in range(4)]
        light = [sum(math.exp(-((5 * math.dist(pixel, spot) / side) ** 2)) for spot in spots) for pixel in pixels]
        scale = 99 * len(pixels) / sum(light)
        masses = [1 + int(scale * value) for value in light]
        for pixel in rng.sample(range(len(pixels)), 100 * len(pixels) - sum(masses)):
            masses[pixel] += 1
        return masses

    bipartite(path, picture(), picture(), lambda u, v: round(math.dist(pixels[u], pixels[v]) ** 2))


def video(path: Path, frames: int) -> None:
    """Tracking 40 objects through frames: unit capacities, and a reward for each detection that is used."""
    rng = random.Random(frames)
    objects = [(rng.uniform(0, 100), rng.uniform(0, 100)) for _ in range(40)]
    nodes, arcs, recent = 2, [], []
    for _ in range(frames):
        objects = [
            (rng.uniform(0, 100), rng.uniform(0, 100)) if rng.random() < 0.01
            else (x + rng.gauss(0, 1.5), y + rng.gauss(0, 1.5))
            for x, y in objects
        ]
        seen = [(place, -rng.randint(200, 900)) for place in objects if rng.random() < 0.9]
        seen += [((rng.uniform(0, 100), rng.uniform(0, 100)), rng.randint(-300, 300)) for _ in range(8)]
        frame = []
        for place, cost in seen:
            arcs += [(0, nodes, 1, 1000), (nodes, nodes + 1, 1, cost), (nodes + 1, 1, 1, 1000)]
            for gap, earlier in enumerate(recent):
                near = ((node, math.dist(place, other)) for node, other in earlier)
                arcs += [(node, nodes, 1, round(40 * way) + 200 * gap) for node, way in near if way < 10]
            frame.append((nodes + 1, place))
            nodes += 2
        recent = [frame, *recent[:2]]
    write(path, nodes, {0: nodes // 2, 1: -(nodes // 2)}, [*arcs, (0, 1, nodes // 2, 0)])


def rentals(path: Path, bookings: int) -> None:
    """Which bookings a fleet should accept: a line of hours, and many parallel branches that earn."""
    rng, hours, fleet = random.Random(bookings), bookings // 20, bookings // 100
    arcs = [(hour, hour + 1, fleet, 0) for hour in range(hours)]
    for _ in range(bookings):
        start = 4 * rng.randrange(hours // 4)
        end = min(hours, start + rng.choice((1, 2, 4, 8, 24, 24, 48, 72, 168)))
        arcs.append((start, end, 1, -round((end - start) ** 0.8 * rng.uniform(30, 60))))
    write(path, hours + 1, {0: fleet, hours: -fleet}, arcs)


def lakes(path: Path, hours: int) -> None:
    """Four lakes in a cascade. Each hour their water is kept, spilt, or sold at that hour's price."""
    rng, sea = random.Random(hours), 4 * hours
    arcs, balances = [], {}
    for hour in range(hours):
        season = math.cos(2 * math.pi * hour / hours)
        price = 50 + 15 * season + 12 * math.sin(2 * math.pi * hour / 24) + rng.gauss(0, 5)
        for lake in range(4):
            node = 4 * hour + lake
            below = node + 1 if lake < 3 else sea
            balances[node] = round((8 - 6 * season) * rng.uniform(0.5, 1.5) / (1 + lake))
            arcs += [(node, below, 20 + 8 * lake, -round(price * (10 - 2 * lake))), (node, below, 10_000, 0)]
            arcs.append((node, min(node + 4, sea), hours // (1 + lake), 0))
    write(path, sea + 1, balances | {sea: -sum(balances.values())}, arcs)


def scattered(path: Path, side: int) -> None:
    """A two-way grid with as many sources, and sinks, as it has rows, scattered over it."""
    rng = random.Random(side)
    arcs = [
        (u, v, rng.randint(50, 200), rng.randint(1, 100)) for pair in neighbours(side) for u, v in (pair, pair[::-1])
    ]
    ends = rng.sample(range(side * side), 2 * side)
    write(path, side * side, {node: 100 * (-1) ** i for i, node in enumerate(ends)}, sorted(arcs))


def stock(path: Path, shops: int) -> None:
    """Plants, depots and shops over 52 weeks, with stock and seasonal demand."""
    rng, plants, depots = random.Random(shops), 6, shops // 15
    sites = plants + depots + shops
    place = [(rng.uniform(0, 1000), rng.uniform(0, 1000)) for _ in range(sites)]
    routes = [(plant, plants + depot, 20 * shops) for plant in range(plants) for depot in range(depots)]
    for shop in range(plants + depots, sites):
        nearest = sorted(range(plants, plants + depots), key=lambda depot: math.dist(place[depot], place[shop]))
        routes += [(depot, shop, 200) for depot in nearest[:4]]
    arcs, balances, origin = [], {}, 52 * sites
    for week in range(52):
        first = week * sites
        arcs += [(origin, first + plant, 6 * shops, 300 + 20 * plant) for plant in range(plants)]
        arcs += [(first + u, first + v, most, round(math.dist(place[u], place[v]))) for u, v, most in routes]
        for site in range(plants, sites if week < 51 else 0):
            arcs.append((first + site, first + sites + site, *((2000, 4) if site < plants + depots else (40, 9))))
        for shop in range(plants + depots, sites):
            balances[first + shop] = -round((30 - 14 * math.cos(week / 7)) * rng.uniform(0.5, 1.5))
    write(path, origin + 1, balances | {origin: -sum(balances.values())}, arcs)


def phase(path: Path, side: int) -> None:
    """Phase unwrapping: unit charges on a tenth of a grid's nodes, and eight different costs."""
    rng = random.Random(side)
    arcs = []
    for u, v in neighbours(side):
        cost = rng.randint(1, 8)
        arcs += [(u, v, 100, cost), (v, u, 100, cost)]
    charges = rng.sample(range(side * side), side * side // 20 * 2)
    write(path, side * side, {node: (-1) ** i for i, node in enumerate(charges)}, arcs)


def vehicles(path: Path, stations: int) -> None:
    """Vehicles that wait, move empty or serve a booking, between stations over 200 periods."""
    rng, end = random.Random(stations), 200 * stations
    place = [(rng.uniform(0, 10), rng.uniform(0, 10)) for _ in range(stations)]
    arcs = []
    for node in range(end):
        period, here = divmod(node, stations)
        arcs.append((node, min(node + stations, end), 10 * stations, 0))
        for trip, there in enumerate(rng.sample(range(stations), 5)):
            way = math.dist(place[here], place[there])
            arrival = min((period + 1 + int(way)) * stations + there, end)
            earning = rng.randint(1, 3), -round(way * rng.uniform(20, 40))
            arcs.append((node, arrival, *(earning if trip < 2 else (10 * stations, round(10 * way)))))
    write(path, end + 1, dict.fromkeys(range(stations), 10) | {end: -10 * stations}, arcs)


def circulation(path: Path, nodes: int) -> None:
    """No supplies, and random costs of both signs."""
    rng = random.Random(nodes)
    arcs = [(*rng.sample(range(nodes), 2), rng.randint(1, 100), rng.randint(-1000, 1000)) for _ in range(10 * nodes)]
    write(path, nodes, {}, arcs)


def choices(path: Path, students: int) -> None:
    """Students rank eight courses, some far more popular than others. Going without costs most."""
    rng, courses = random.Random(students), students // 25
    popularity, end = [1 / (5 + course) for course in range(courses)], students + courses
    arcs = [(students + course, end, 27, 0) for course in range(courses)]
    for student in range(students):
        ranked = dict.fromkeys(rng.choices(range(courses), popularity, k=8))
        arcs += [(student, students + course, 1, rank**2) for rank, course in enumerate(ranked)]
        arcs.append((student, end, 1, 100))
    write(path, end + 1, dict.fromkeys(range(students), 1) | {end: -students}, arcs)


def goto(path: Path, exponent: int) -> None:
    """The shape of GOTO: a grid on a torus, cut open at the source and the sink. Branches along it are
    dear, and the longer the narrower; those across are cheap. A dear path through all keeps it feasible."""
    rng, height = random.Random(exponent), round(2 ** (exponent / 3))
    width = 2**exponent // height
    source, sink = width * height, width * height + 1
    arcs, supply = [], 0
    for node in range(source):
        y, x = divmod(node, width)
        for reach in range(1, 6):
            capacity, cost = rng.randint(1, 1 + 1000 // 3 ** (reach - 1)), rng.randint(0, 10_000)
            if x + reach < width:
                arcs.append((node, node + reach, capacity, cost))
            else:
                arcs += [(node, sink, capacity, cost), (source, node + reach - width, capacity, cost)]
                supply += capacity
        arcs += [(node, (y + up) % height * width + x, rng.randint(1, 1000), rng.randint(0, 8)) for up in (1, 2)]
    tour = [source, *range(source), sink]
    arcs += [(u, tour[at + 1], supply, 10_000 // height) for at, u in enumerate(tour[:-1])]
    write(path, source + 2, {source: supply, sink: -supply}, arcs)


def gridgraph(path: Path, length: int) -> None:
    """The shape of GRIDGRAPH's long grids: 16 rows, with branches to the right and downward."""
    rng, source, sink = random.Random(length), 16 * length, 16 * length + 1
    arcs = [(source, row, 10_000, 0) for row in range(16)] + [(source - 1 - row, sink, 10_000, 0) for row in range(16)]
    for node in range(source):
        heads = [node + 16] * (node + 16 < source) + [node + 1] * (node % 16 < 15)
        arcs += [(node, head, rng.randint(300, 1000), rng.randint(1, 10_000)) for head in heads]
    write(path, source + 2, {source: 4800, sink: -4800}, arcs)


def maxflow(path: Path, side: int) -> None:
    """A maximum flow through a stack of square frames, as in RMFGEN. What cannot pass takes a bypass that costs 1."""
    rng, area = random.Random(side), side * side
    arcs: list[Arc] = []
    for first in range(0, side * area, area):
        arcs += [(first + u, first + v, 100 * area, 0) for pair in neighbours(side) for u, v in (pair, pair[::-1])]
        if first + area < side * area:
            heads = rng.sample(range(area), area)
            arcs += [(first + u, first + area + v, rng.randint(1, 100), 0) for u, v in enumerate(heads)]
    last = side * area - 1
    write(path, last + 1, {0: 100 * area, last: -100 * area}, [*arcs, (0, last, 100 * area, 1)])


def segmentation(path: Path, side: int) -> None:
    """A minimum cut between the light and the dark parts of a noisy picture, with a bypass that costs 1."""
    rng, source, sink = random.Random(side), side * side, side * side + 1
    light = [math.sin(node % side / 17) * math.cos(node // side / 23) + rng.gauss(0, 0.8) for node in range(source)]
    arcs: list[Arc] = []
    for node, value in enumerate(light):
        arcs.append((source, node, round(30 * value), 0) if value > 0 else (node, sink, round(-30 * value), 0))
    for u, v in neighbours(side):
        likeness = 5 + round(25 * math.exp(-((light[u] - light[v]) ** 2)))
        arcs += [(u, v, likeness, 0), (v, u, likeness, 0)]
    write(path, sink + 1, {source: 30 * source, sink: -30 * source}, [*arcs, (source, sink, 30 * source, 1)])


TUNED: dict[Family, tuple[int, ...]] = {
    netgen: (10, 12, 14),
    netgen_lo: (12, 14),
    netgen_sr: (10, 12),
    sparse: (13, 16),
    grid: (128, 256),
    road: (128, 256),
    transport: (300, 1000),
    assignment: (300, 1000),
    mingled: (300, 700),
    distance: (300, 700),
    squared: (300, 700),
    pictures: (16, 28),
    video: (100, 400),
    rentals: (8000, 30_000),
    lakes: (2000, 8760),
    scattered: (100, 200),
    stock: (120, 450),
    phase: (100, 250),
    vehicles: (40, 120),
    circulation: (2000, 8000),
    choices: (5000, 24_000),
    goto: (10, 12),
    gridgraph: (256, 1024),
    maxflow: (16, 28),
    segmentation: (100, 200),
}
