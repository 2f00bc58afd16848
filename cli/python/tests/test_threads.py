"""Solving leaves the interpreter free, and stops on Ctrl-C."""

import signal
import threading
from concurrent.futures import ThreadPoolExecutor

import networkx as nx
import npl
import pytest


def zadeh(levels):
    """A network whose curve has 2 to the power `levels` points, or so."""
    graph = nx.DiGraph()
    graph.add_nodes_from([("s", {"demand": -float("inf")}), ("t", {"demand": float("inf")})])
    for level in range(levels):
        capacity = [1, 3, 5][level] if level < 3 else 5 * 2 ** (level - 2)
        graph.add_edge("s", f"a{level}", capacity=capacity)
        graph.add_edge(f"b{level}", "t", capacity=2 if level < 2 else capacity)
        for earlier in range(level):
            graph.add_edge(f"a{level}", f"b{earlier}", weight=2**level - 1)
            graph.add_edge(f"a{earlier}", f"b{level}", weight=2**level - 1)
    graph.add_edge("a0", "b0")
    return npl.from_networkx(graph)


def test_another_thread_runs_meanwhile_and_its_ctrl_c_stops_the_work():
    model, limit = zadeh(40), 60
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    # It can raise the signal only if the lock is free. Had the time limit ended the work, that would warn.
    timer = threading.Timer(0.3, signal.raise_signal, [signal.SIGINT])
    try:
        with pytest.raises(KeyboardInterrupt) as caught:
            timer.start()
            model.solve("max", method="ford-fulkerson", time_limit=limit)
    finally:
        timer.cancel()
        signal.signal(signal.SIGINT, previous)
    assert caught.traceback[-1].name == "solve"
    assert len(zadeh(8).curve().points) > 100


def test_threads_share_a_model():
    model = npl.read("examples/water.npl")
    with ThreadPoolExecutor(4) as pool:
        costs = [plan.objective for plan in pool.map(model.solve, range(51))]
    assert costs == model.curve()(range(51))
