"""How soon `npl lsp` answers a keystroke, against `npl check` on the same text."""

import json
import os
import random
import statistics
import subprocess
import time
from collections.abc import Callable, Iterator
from typing import Any

import measure
from instances import CACHE

Json = dict[str, Any]

KEYSTROKES = 20
# The main one, and those that listen and answer requests.
IDLE_THREADS = 3
# Rows, and the milliseconds within which diagnostics must follow a keystroke.
TARGETS = {1_000: 50, 100_000: 500}


def network(rows: int, rng: random.Random) -> Iterator[str]:
    nodes = rows // 5
    yield "network\nlet rate = 0.25\nsources\n  node | supply"
    yield from (f"  Place {node} | 90" for node in range(0, nodes, 20))
    yield "sinks\n  node | demand"
    yield from (f"  Place {node} | 30" for node in range(10, nodes, 20))
    yield "branches\n  from | to | capacity | km | cost = km * rate"
    for row in range(rows):
        tail = row % nodes
        head = (tail + (1 if row < nodes else rng.randint(2, 40))) % nodes
        yield f"  Place {tail} | Place {head} | {rng.randint(30, 99)} | {rng.randint(1, 99)}"


def project(rows: int, rng: random.Random) -> Iterator[str]:
    yield "project\nlet rate = 25\noverhead 100\nactivities"
    yield "  name | after | crash duration | crash rate = rate * duration | duration"
    for row in range(rows):
        before = rng.sample(range(max(0, row - 200), row), min(row, 2))
        yield f"  Job {row} | {', '.join(f'Job {it}' for it in before)} | {rng.randint(1, 4)} | | {rng.randint(5, 9)}"


def program(rows: int, rng: random.Random) -> Iterator[str]:
    count = rows // 2
    yield "program\nlet rate = 25\nmaximize total(profit)\nvariables\n  name | max | profit"
    yield from (f"  x{row} | 10 | {rng.randint(1, 99)}" for row in range(count))
    yield "constraints\n  rule"
    for row in range(count):
        a, b = ((row + rng.randint(1, 30)) % count for _ in range(2))
        yield f"  x{row} + {rng.randint(1, 9)} * x{a} + {rng.randint(1, 9)} * x{b} <= rate + {rng.randint(1, 9)}"


class Editor:
    """Types at the end of the last line of one model."""

    def __init__(self, text: str) -> None:
        self.server = subprocess.Popen([measure.npl(), "lsp"], stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        self.document, self.version, self.requests = {"uri": "untitled:model"}, 0, 0
        self.line, self.end = text.count("\n"), len(text.rpartition("\n")[2])
        self.typed = ""
        self.answer(self.ask("initialize", {"capabilities": {}}))
        self.send(
            "textDocument/didOpen", {"textDocument": {**self.document, "languageId": "npl", "version": 0, "text": text}}
        )
        self.diagnostics()

    def send(self, method: str, params: Json, **more: int) -> None:
        body = json.dumps({"jsonrpc": "2.0", "method": method, "params": params, **more}).encode()
        self.server.stdin.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
        self.server.stdin.flush()

    def ask(self, method: str, params: Json) -> int:
        self.requests += 1
        self.send(method, params, id=self.requests)
        return self.requests

    def receive(self, is_wanted: Callable[[Json], bool]) -> Json:
        while True:
            length = int(self.server.stdout.readline().split()[1])
            message = json.loads(self.server.stdout.read(length + 2))
            if is_wanted(message):
                return message

    def answer(self, request: int) -> Any:
        return self.receive(lambda it: it.get("id") == request)["result"]

    def diagnostics(self) -> list[Json]:
        return self.receive(lambda it: it.get("params", {}).get("version") == self.version)["params"]["diagnostics"]

    def cursor(self) -> Json:
        return {"line": self.line, "character": self.end + len(self.typed)}

    def type(self, text: str) -> None:
        """Puts `text` in place of what was typed before."""
        change = {"range": {"start": {"line": self.line, "character": self.end}, "end": self.cursor()}, "text": text}
        self.version, self.typed = self.version + 1, text
        document = {**self.document, "version": self.version}
        self.send("textDocument/didChange", {"textDocument": document, "contentChanges": [change]})

    def ask_here(self, method: str) -> int:
        """A request about the cursor, or about the last screen of lines."""
        screen = {"start": {"line": self.line - 60, "character": 0}, "end": self.cursor()}
        return self.ask(
            f"textDocument/{method}", {"textDocument": self.document, "position": self.cursor(), "range": screen}
        )

    def threads(self) -> set[str]:
        return set(os.listdir(f"/proc/{self.server.pid}/task"))

    def close(self) -> None:
        self.server.stdin.close()
        self.server.wait()


def keystrokes(editor: Editor, rng: random.Random, pause: float) -> list[float]:
    """Every other keystroke leaves a slip. Highlighting and solving may still be under way for the last one."""
    seconds = []
    for count in range(KEYSTROKES):
        is_slip, start = count % 2 == 1, time.perf_counter()
        editor.type(" + rat" if is_slip else " + rate")
        editor.ask_here("semanticTokens/range")
        editor.ask_here("inlayHint")
        errors = [it for it in editor.diagnostics() if it["severity"] == 1]
        seconds.append(time.perf_counter() - start)
        if bool(errors) != is_slip:
            raise SystemExit(f"wrong diagnostics: {errors}")
        time.sleep(rng.uniform(0, pause))
    return seconds


def until_answered(editor: Editor, text: str, method: str) -> tuple[float, Any]:
    start = time.perf_counter()
    editor.type(text)
    answer = editor.answer(editor.ask_here(method))
    return time.perf_counter() - start, answer


def until_stopped(rng: random.Random) -> tuple[float, float]:
    """How long a dense program takes to its hints, and how long its solver lives on after a keystroke halfway."""
    size = 400
    lines = ["program\nmaximize total(1)\nvariables", "|".join(["name", *(f"c{it}" for it in range(size))])]
    lines += ["|".join([f"x{row}", *(str(rng.randint(1, 999)) for _ in range(size))]) for row in range(size)]
    lines += ["constraints\nname|max", *(f"c{it}|1000" for it in range(size))]
    client = Editor("\n".join(lines))
    whole, _ = until_answered(client, " + 1", "inlayHint")
    client.type(" + 2")
    time.sleep(whole / 2)
    threads, start = client.threads(), time.perf_counter()
    if len(threads) != IDLE_THREADS + 1:
        raise SystemExit("no solver was running at the keystroke")
    client.type(" + rat")
    while threads <= client.threads():
        time.sleep(0.001)
    seconds = time.perf_counter() - start
    client.close()
    return whole, seconds


def editor() -> None:
    columns = ["diagnostics, median", "worst", "`npl check`", "median ÷ check", "completion", "hints"]
    measure.heading("Editor, in milliseconds", "model", "rows", *columns)
    medians = {rows: [] for rows in TARGETS}
    CACHE.mkdir(parents=True, exist_ok=True)
    for rows in TARGETS:
        for family in (network, project, program):
            rng, path = random.Random(rows), CACHE / f"editor-{family.__name__}-{rows}.npl"
            text = "\n".join(family(rows, rng))
            path.write_text(text)
            check = measure.median(lambda: measure.Timing(0, measure.execute(measure.npl(), "check", path).cpu_seconds))
            client = Editor(text)
            seconds = keystrokes(client, rng, 3 * check.seconds)
            completion, offers = until_answered(client, " + ra", "completion")
            hints, labels = until_answered(client, " + 1", "inlayHint")
            if not offers["items"]:
                raise SystemExit("no completions")
            client.close()
            median = statistics.median(seconds)
            medians[rows].append(median)
            ms = measure.milliseconds
            cells = [ms(median), ms(max(seconds)), ms(check.seconds), f"{median / check.seconds:.2f}", ms(completion)]
            measure.row(family.__name__, f"{rows:,}", *cells, ms(hints) if labels else "time limit")
    whole, stop = (statistics.median(it) for it in zip(*(until_stopped(random.Random(seed)) for seed in range(5))))
    print(f"\nA solve of {measure.milliseconds(whole)} ms ends {measure.milliseconds(stop)} ms after a keystroke.")
    measure.heading("Editor's targets", "measure", "result", "target")
    for rows, most in TARGETS.items():
        measure.target(f"slowest kind's median at {rows:,} rows, ms", 1000 * max(medians[rows]), most=most)
