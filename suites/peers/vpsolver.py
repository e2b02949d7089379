"""Brandão and Pedroso's VPSolver: its compressed arc-flow graph and its model, on HiGHS."""

import re
from collections import Counter
from collections.abc import Callable
from pathlib import Path

# The modules behind its commands. Calling them here spares it two starts of Python.
from _afg2mps import swig_main as afg2mps
from _vbp2afg import swig_main as vbp2afg
from adapter import Instance, Result, serve
from flow import Arc, FlowGraph, new_highs, solve_flow

C_INT = 2**31 - 1


def call(command: Callable[[int, list[bytes]], int], *files: str) -> None:
    arguments = [b"vpsolver", *map(str.encode, files)]
    if command(len(arguments), arguments) != 0:
        raise RuntimeError(f"VPSolver could not make {files[-1]}")


def read_graph(text: str, lengths: list[int]) -> FlowGraph:
    """An arc's label is the place of its length, or one past the last for an arc with no item."""
    fields = dict(re.findall(r"\$(S|ARCS)\{([^}]*)\}", text))
    by_label = [*lengths, 0]
    rows = (map(int, line.split()) for line in fields["ARCS"].strip().splitlines())
    arcs = [Arc(tail, head, by_label[label]) for tail, head, label in rows]
    return FlowGraph(arcs, source=int(fields["S"]))


def solve(instance: Instance, start: Result, deadline: float) -> Result:
    if 2 * instance.capacity > C_INT:
        raise OverflowError("the lengths are too large for VPSolver's 32-bit integers")
    demands = Counter(instance.lengths)
    items = "".join(f"{length} {demand}\n" for length, demand in demands.items())
    Path("order.vbp").write_text(f"1\n{instance.capacity}\n{len(demands)}\n{items}")
    call(vbp2afg, "order.vbp", "graph.afg")
    call(afg2mps, "graph.afg", "model.mps")
    highs = new_highs()
    highs.readModel("model.mps")
    graph = read_graph(Path("graph.afg").read_text(), list(demands))
    return solve_flow(highs, graph, start, deadline)


if __name__ == "__main__":
    serve(solve, overrun=1.0)
