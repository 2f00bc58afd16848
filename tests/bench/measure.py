"""Building the programs under test, running them, and printing tables."""

import functools
import json
import os
import statistics
import subprocess
import sys
import tempfile
from collections import namedtuple
from pathlib import Path

from instances import CACHE, ROOT

HERE = Path(__file__).resolve().parent
RELEASE = Path(os.environ.get("CARGO_TARGET_DIR", ROOT / "target")) / "release"

# Repeats stop once they have taken this many seconds, or there are this many.
ENOUGH_SECONDS, ENOUGH_REPEATS = 1.5, 15

Timing = namedtuple("Timing", "objective seconds")
Process = namedtuple("Process", "output cpu_seconds")

missed = []


@functools.cache
def crate(name, binary):
    subprocess.run(["cargo", "build", "--quiet", "--release", "-p", name], cwd=ROOT, check=True)
    return RELEASE / binary


def npl():
    return crate("npl", "npl")


def driver():
    return crate("npl-bench", "npl-bench")


@functools.cache
def lemon():
    source, binary = HERE / "lemon.cpp", CACHE / "lemon"
    if not binary.exists() or binary.stat().st_mtime < source.stat().st_mtime:
        CACHE.mkdir(parents=True, exist_ok=True)
        subprocess.run(["c++", "-O3", "-DNDEBUG", "-w", "-o", binary, source, "-llemon"], check=True)
    return binary


def execute(*command):
    """Runs a command that must succeed."""
    with tempfile.TemporaryFile() as output:
        child = subprocess.Popen([str(word) for word in command], stdout=output)
        _, status, usage = os.wait4(child.pid, 0)
        child.returncode = os.waitstatus_to_exitcode(status)
        if child.returncode:
            sys.exit(f"{' '.join(child.args)} ended with {child.returncode}")
        output.seek(0)
        return Process(output.read(), usage.ru_utime + usage.ru_stime)


def peak_bytes(*command):
    """A child's peak counts its parent's memory at the fork, so a small new process starts it."""
    starter = (
        "import resource, subprocess, sys;"
        "subprocess.run(sys.argv[1:], stdout=subprocess.DEVNULL, check=True);"
        "print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"
    )
    return 1024 * int(execute(sys.executable, "-S", "-c", starter, *command).output)


def median(once):
    """Repeats a function that returns a Timing. Every repeat must give the same answer."""
    runs = [once()]
    while sum(run.seconds for run in runs) < ENOUGH_SECONDS and len(runs) < ENOUGH_REPEATS:
        runs.append(once())
    return Timing(agreed("repeats", runs), statistics.median(run.seconds for run in runs))


def reported(*command):
    """The Timing that a driver prints."""
    return Timing(**json.loads(execute(*command).output))


def agreed(name, timings):
    """The objective, which must be the same in all."""
    objectives = {timing.objective for timing in timings}
    if len(objectives) != 1:
        sys.exit(f"{name}: the answers differ: {sorted(objectives)}")
    return objectives.pop()


def heading(title, *columns):
    print(f"\n## {title}\n")
    row(*columns)
    row("---", *["--:"] * (len(columns) - 1))


def row(*cells):
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def milliseconds(seconds):
    return f"{seconds * 1000:,.0f}" if seconds >= 0.1 else f"{seconds * 1000:.3g}"


def target(measure, value, most=None, least=None):
    """Prints a row of a table headed measure, result, target; and remembers a miss."""
    met = value <= most if least is None else value >= least
    bound = f"at most {most}" if least is None else f"at least {least}"
    row(measure, f"{value:.3g}", bound if met else f"{bound}: **missed**")
    if not met:
        missed.append(measure)
