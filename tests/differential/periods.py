"""Seeded models with coefficient tables, periods, storage, gains and profits.

Each peer program is written from the manual's meaning, with none of npl's expansion: no node is split and no arc is added.
"""

from random import Random

from models import Model, limit, number, table
from peer import INF, Lp


def stored(rng: Random) -> Model:
    """A network with any of periods, node capacities, storage, delays and gains."""
    count, nodes = rng.choice([0, 1, 2, 3, 6]), rng.choice([2, 3, 5, 8])
    lossy, varied = rng.random() < 0.5, count > 0 and rng.random() < 0.4
    data = [(number(rng, 0, 9), number(rng, 0, 6), number(rng, 0, 9)) for _ in range(count)]

    def amount(low: int, high: int, unlimited: float, column: str) -> float | str:
        return column if count and rng.random() < 0.4 else limit(rng, low, high, unlimited)

    def gain() -> float | None:
        return rng.choice([None, 0.5, 0.9, 0.75, 1.25]) if lossy else None

    ring = [(node, (node + 1) % nodes) for node in range(nodes)]
    pairs = ring + [tuple(rng.sample(range(nodes), 2)) for _ in range(rng.randint(0, 2 * nodes))]
    branches = [
        (*pair, amount(0, 12, 0.1, "room"), amount(0, 9, 0, "price"), rng.choice([0, 0, 0, 1, 2]) if count else 0, gain())
        for pair in pairs
    ]
    sources = [(rng.randrange(nodes), amount(0, 20, 0.3, "room"), amount(0, 4, 0, "price")) for _ in range(rng.randint(1, 3))]
    sinks = [(rng.randrange(nodes), amount(0, 6, 0, "need")) for _ in range(rng.randint(1, 3))]
    stores = []
    for node in rng.sample(range(nodes), rng.randint(1, nodes)):
        keeps = count > 0 and rng.random() < 0.7
        storage = (("size" if varied else number(rng, 2, 9)) if keeps else 0)
        initial, final = (rng.choice([0, 0, number(rng, 0, 2)]) if keeps else 0 for _ in range(2))
        stores.append((node, limit(rng, 2, 15, 0.6), storage, number(rng, 0, 2) if keeps else 0, initial, final))
    varied = varied and any(store[2] == "size" for store in stores)

    text = "network\nlet size = 5\n"
    text += table("periods", "when | price | need | room", [(f"p{t}", *row) for t, row in enumerate(data)]) if count else ""
    text += table("sources", "node | supply | cost", sources) + table("sinks", "node | demand", sinks)
    text += table("nodes", "node | capacity | storage | holding cost | initial | final", stores)
    text += table("branches", "from | to | capacity | cost | delay | gain", branches)

    def program(flow: float | None, size: float) -> Lp:
        lp, periods = Lp(), range(max(count, 1))
        entering, leaving = ({(t, node): [] for t in periods for node in range(nodes)} for _ in range(2))
        taken = []
        for t in periods:
            names = dict(zip(["price", "need", "room"], data[t] if count else ()))
            for tail, head, most, cost, delay, factor in branches:
                if t + delay in periods:
                    column = lp.variable(0, names.get(most, most), names.get(cost, cost))
                    leaving[t, tail].append((column, -1))
                    entering[t + delay, head].append((column, factor or 1))
            for node, supply, cost in sources:
                entering[t, node].append((lp.variable(0, names.get(supply, supply), names.get(cost, cost)), 1))
            for node, demand in sinks:
                demand = names.get(demand, demand)
                taken.append((lp.variable(demand if flow is None else 0, demand), 1))
                leaving[t, node].append((taken[-1][0], -1))
        kept: dict[tuple[int, int], list] = {place: [] for place in entering}
        for node, most, storage, cost, initial, final in stores:
            before = lp.variable(initial, initial)
            for t in periods:
                lp.rule(-INF, entering[t, node], most)
                stock = lp.variable(0, size if storage == "size" else storage, cost)
                kept[t, node] = [(before, 1), (stock, -1)]
                before = stock
            lp.rule(final, [(before, 1)], INF)
        for place, terms in entering.items():
            lp.rule(0, terms + leaving[place] + kept[place], 0)
        if flow is not None:
            lp.rule(flow, taken, flow)
        return lp

    if varied:
        options = ["--vary", "size", "--from", "2", "--to", "12"]
        return Model(text, "size", ["auto"], lambda size: program(None, size), (2, 12), options=options)
    return Model(text, "flow", ["primal-dual", "double"], lambda flow: program(flow, 5), (-INF, INF))


def staged(rng: Random) -> Model:
    """A program by `total` and by columns, perhaps over periods with `previous`, `overall` and `once`."""
    count, width = rng.choice([0, 1, 2, 5]), rng.randint(1, 5)
    data = [(number(rng, 0, 5), number(rng, 0, 6)) for _ in range(count)]
    items = [
        (rng.choice(["meat", "grain"]), limit(rng, 1, 9, 0.2), number(rng, -2, 6), number(rng, 0, 4), rng.choice([None, number(rng, -1, 4)]), number(rng, 0, 3))
        for _ in range(width)
    ]
    least, most, meat, share = number(rng, 0, 5), number(rng, 5, 30), number(rng, 0, 9), number(rng, 0, 25)
    rows = [(f"x{j}", *item[:5], item[5] if count else None, None) for j, item in enumerate(items)]
    rules = [("protein", None, least, most), ("fat", None, None, "t"), (None, f'total(if(kind = "meat", 1, 0)) <= {meat}')]
    text = "program\nparameter t from 0 to 20\n"
    if count:
        rows.append(("size", "plant", None, 0, None, None, None, "yes"))
        rules += [(None, "x0 <= previous(x0) + 2"), (None, f"x{width - 1} <= size"), (None, "total(protein) >= need")]
        rules.append((None, f"overall(total(protein) - x0) <= {share}"))
        text += table("periods", "when | price | need", [(f"p{t}", *row) for t, row in enumerate(data)])
    text += table("variables", "name | kind | max | cost | protein | fat | initial | once", rows)
    text += "minimize total(cost) +\n  " + ("price * x0 + 3 * size" if count else "1") + "\n\n"
    text += table("constraints", "name | rule | min | max", rules)

    def at(fat: float) -> Lp:
        lp = Lp(constant=0 if count else 1)
        size, before, overall = lp.variable(0, INF, 3), lp.variable(items[0][5], items[0][5]), []
        for price, need in data or [(0, 0)]:
            x = [lp.variable(0, item[1], item[2] + price * (j == 0)) for j, item in enumerate(items)]
            protein = [(column, item[3]) for column, item in zip(x, items)]
            lp.rule(least, protein, most)
            lp.rule(-INF, [(column, item[4] or 0) for column, item in zip(x, items)], fat)
            lp.rule(-INF, [(column, 1) for column, item in zip(x, items) if item[0] == "meat"], meat)
            if count:
                lp.rule(-INF, [(x[0], 1), (before, -1)], 2)
                lp.rule(-INF, [(x[-1], 1), (size, -1)], 0)
                lp.rule(need, protein, INF)
                before, overall = x[0], [*overall, *protein, (x[0], -1)]
        lp.rule(-INF, overall, share)
        return lp

    return Model(text, "t", ["primal-dual", "double"], at, (0, 20))


def profits(rng: Random) -> Model:
    """A table of profits, which without amounts is an assignment."""
    height, width, has_amounts = rng.randint(1, 6), rng.randint(1, 6), rng.random() < 0.5
    cells = [[None if rng.random() < 0.2 else number(rng, -2, 9) for _ in range(width)] for _ in range(height)]
    supplies, demands = ([number(rng, 0, 12) if has_amounts else 1 for _ in range(count)] for count in (height, width))
    header = " | ".join(["from", *(f"d{j}" for j in range(width)), *["supply"] * has_amounts])
    rows = [(f"s{i}", *("x" if cell is None else cell for cell in cells[i]), *[supplies[i]] * has_amounts) for i in range(height)]
    text = "transport\n" + table("profits", header, rows + [("demand", *demands)] * has_amounts)

    def at(flow: float) -> Lp:
        lp = Lp(maximize=True)
        x = [[(lp.variable(0, 0 if cell is None else INF, cell or 0), 1) for cell in row] for row in cells]
        for terms, most in [*zip(x, supplies), *zip(zip(*x), demands)]:
            lp.rule(0, list(terms), most)
        lp.rule(flow, [term for row in x for term in row], flow)
        return lp

    return Model(text, "flow", ["iri", "primal-dual"], at, (-INF, INF))


KINDS = [stored, staged, profits]
