"""Reading speed, peak memory and start-up time of the npl command."""

import json
import random
import statistics
import time

from families import sparse, transport
from instances import CACHE, ROOT, instance
from measure import execute, heading, npl, peak_bytes, target

REPEATS = 5


def table(rows):
    """A .npl network with so many branches, named nodes, decimals and a formula column."""
    path = CACHE / f"table-{rows}.npl"
    if not path.exists():
        rng, nodes = random.Random(rows), rows // 8
        with open(path, "w") as file:
            file.write("network\nlet rate = 0.12\nsources\n node | supply\n Site 0 | 100\n")
            file.write("sinks\n node | demand\n Site 1 | 10\n")
            file.write("branches\n from | to | capacity | km | cost = km * rate\n")
            for row in range(rows):
                ends = f"Site {row % nodes} | Site {(row + rng.randrange(1, nodes)) % nodes}"
                file.write(f" {ends} | {rng.randint(10, 999)} | {rng.randint(1, 999) / 10}\n")
    return path


def checking(path):
    """The median CPU time and the peak memory of reading and checking a file."""
    runs = [execute(npl(), "check", path) for _ in range(REPEATS)]
    return statistics.median(run.cpu_seconds for run in runs), peak_bytes(npl(), "check", path)


def footprint():
    heading("Reading, memory and start-up", "measure", "result", "target")
    for path, branches in [(instance(sparse, 17), 8 << 17), (instance(transport, 1000), 1000**2)]:
        command = npl(), "curve", path, "--format", "json", "--stats"
        run = execute(*command)
        target(f"peak bytes per branch, curve of {path.stem}", peak_bytes(*command) / branches, most=150)
        peak = peak_bytes(npl(), "solve", path, "--format", "json")
        target(f"peak bytes per branch, one point of {path.stem}", peak / branches, most=150)
        megabytes = path.stat().st_size / 1e6
        target(f"MB/s reading {path.stem}", megabytes / json.loads(run.output)["stats"]["read_seconds"], least=100)

    (seconds, memory), (more_seconds, more_memory) = checking(table(100_000)), checking(table(1_000_000))
    target("seconds to check a table of 100,000 rows", seconds, most=1.0)
    target("time for ten times the rows", more_seconds / seconds, most=12)
    target("memory for ten times the rows", more_memory / memory, most=12)

    def whole_process():
        start = time.perf_counter()
        execute(npl(), "curve", ROOT / "examples" / "water.npl")
        return (time.perf_counter() - start) * 1000

    target("milliseconds for water.npl, whole process", statistics.median(whole_process() for _ in range(50)), most=10)
