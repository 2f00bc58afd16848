"""A parameter's whole curve on a shipping table, against one solve of the same table."""

import math
import random
from pathlib import Path

from instances import CACHE, shares
from measure import agreed, driver, heading, milliseconds, reported, row, target

SIZES = (150, 300, 1000)


def table(shape: str, size: int) -> Path:
    """Routes between scattered places. A route costs its length, plus the carbon price times what it emits.

    In `random`, both numbers are drawn for each route. In `carbon`, the length is the distance, and each
    route has one of three vehicles. In `growth`, the parameter moves the demands in place of the costs.
    """
    path = CACHE / f"vary-{shape}-{size}.npl"
    if path.exists():
        return path
    rng = random.Random(size)
    sources, sinks = ([(rng.uniform(0, 1000), rng.uniform(0, 1000)) for _ in range(size)] for _ in range(2))

    def cost(source: tuple[float, float], sink: tuple[float, float]) -> str:
        if shape == "random":
            return f"{rng.randint(1, 10_000)} + {rng.randint(1, 100)}*t"
        length = round(math.dist(source, sink))
        if shape == "growth":
            return str(length)
        rate, emission = rng.choice([(80, 3), (100, 2), (150, 1)])
        return f"{rate * length} + {emission * length}*t"

    lines = ["transport", "let t = 50", "costs", "from | " + " | ".join(f"d{i}" for i in range(size)) + " | supply"]
    for index, (source, supply) in enumerate(zip(sources, shares(rng, 120 * size, size), strict=True)):
        lines.append(f"s{index} | " + " | ".join(cost(source, sink) for sink in sinks) + f" | {supply}")
    demands = shares(rng, 100 * size, size)
    if shape == "growth":
        demands = [f"{demand} + {rng.randint(0, 30) / 100}*t" for demand in demands]
    lines.append("demand | " + " | ".join(map(str, demands)) + " |")
    CACHE.mkdir(parents=True, exist_ok=True)
    path.write_text("\n".join(lines) + "\n")
    return path


def varying() -> None:
    heading("A varied `let`, from 0 to 100 (milliseconds)", "table", "routes", "whole curve", "one solve", "ratio")
    ratios = []
    for shape in ("random", "carbon", "growth"):
        for size in SIZES:
            whole, one = (reported(driver(), mode, table(shape, size)) for mode in ("vary", "solve"))
            agreed(shape, [whole, one])
            ratio = whole.seconds / one.seconds
            row(shape, f"{size} × {size}", milliseconds(whole.seconds), milliseconds(one.seconds), f"{ratio:.1f}")
            ratios += [ratio] * (shape != "growth")
    heading("A varied `let` against its target", "measure", "result", "target")
    target("a cost parameter's whole curve ÷ one solve, worst", max(ratios), most=50)
