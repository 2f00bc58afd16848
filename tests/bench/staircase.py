"""A staircase program: a plant with a battery and a heat store, run hour by hour against seeded prices."""

import math
from random import Random

Terms = list[tuple[float, str]]


def model(periods: int) -> str:
    """The .npl text. Its `let size` bounds the battery in every period."""
    rng = Random(1)
    variables: list[str] = []
    objective: Terms = []
    constraints: list[str] = []
    for hour in range(periods):
        day = math.sin(2 * math.pi * (hour % 24 - 9) / 24)
        year = math.cos(2 * math.pi * hour / 8760)
        price = round(60 + 25 * day + 10 * year + rng.uniform(-15, 15), 2)
        load = round(40 + 12 * day + rng.uniform(-5, 5), 1)
        heat = round(20 + 10 * year + rng.uniform(-4, 4), 1)
        sun = round(max(0, 50 * day * rng.random()), 1)
        buy, sell, gas, charge, draw, level, pump, warm = (
            f"{name}{hour}" for name in ["buy", "sell", "gas", "charge", "draw", "level", "pump", "warm"]
        )
        limits = {buy: 80, sell: 30, gas: 60, charge: 25, draw: 25, level: "size", pump: 15, warm: 60}
        variables += [f"{name} | {limit}" for name, limit in limits.items()]
        objective += [(price, buy), (round(-0.8 * price, 2), sell), (32, gas)]
        level_before, warm_before = (f" + level{hour - 1}", f" + 0.98*warm{hour - 1}") if hour else ("", "")
        constraints += [
            f"{buy} - {sell} + 0.35*{gas} + {draw} - {charge} - {pump} >= {load - sun:.1f}",
            f"{level} = 0.95*{charge} - 1.05*{draw}{level_before}",
            f"{warm} = 0.5*{gas} + 3*{pump} - {heat}{warm_before}",
        ]
    cost = " + ".join(f"{coefficient}*{name}" for coefficient, name in objective)
    lines = ["program", "let size = 100", "variables", "name | max", *variables, f"minimize {cost}"]
    return "\n".join([*lines, "constraints", "rule", *constraints, ""])
