"""Valério de Carvalho's arc-flow model on HiGHS: a bin is a path over the loads 0 to capacity."""

from collections import Counter

from adapter import Instance, Result, serve
from flow import Arc, FlowGraph, new_highs, solve_flow
from highspy import HighsLp, HighsVarType, kHighsInf


def build_arcs(capacity: int, demands: Counter[int]) -> list[Arc]:
    """Items come longest first within a bin, which leaves out most loads."""
    loads = {0}
    arcs: list[Arc] = []
    for length, demand in demands.items():
        tails: set[int] = set()
        frontier = loads
        for _ in range(demand):
            frontier = {load for load in frontier - tails if load + length <= capacity}
            tails |= frontier
            frontier = {load + length for load in frontier}
        arcs += [Arc(tail, tail + length, length) for tail in sorted(tails)]
        loads |= {tail + length for tail in tails}
    return arcs + [Arc(load, 0, 0) for load in sorted(loads - {0})]


def build_model(arcs: list[Arc], demands: Counter[int]) -> HighsLp:
    """A row keeps the flow at each load, and a row meets each demand."""
    load_rows = {load: row for row, load in enumerate(arc.tail for arc in arcs if not arc.length)}
    demand_rows = {length: len(load_rows) + row for row, length in enumerate(demands)}
    starts, rows, values = [0], [], []
    for tail, head, length in arcs:
        entries = [(load_rows[tail], -1.0)] if tail else []
        if length:
            entries += [(load_rows[head], 1.0), (demand_rows[length], 1.0)]
        rows += [row for row, _ in entries]
        values += [value for _, value in entries]
        starts.append(len(rows))
    model = HighsLp()
    model.num_col_, model.num_row_ = len(arcs), len(load_rows) + len(demands)
    model.col_cost_ = [float(arc.tail == 0) for arc in arcs]
    model.col_lower_ = [0.0] * len(arcs)
    # HiGHS is many times slower on integers without an upper bound.
    items = demands.total()
    model.col_upper_ = [float(demands[arc.length] if arc.length else items) for arc in arcs]
    model.row_lower_ = [0.0] * len(load_rows) + [float(demand) for demand in demands.values()]
    model.row_upper_ = [0.0] * len(load_rows) + [kHighsInf] * len(demands)
    model.a_matrix_.start_, model.a_matrix_.index_, model.a_matrix_.value_ = starts, rows, values
    model.integrality_ = [HighsVarType.kInteger] * len(arcs)
    return model


def solve(instance: Instance, start: Result, deadline: float) -> Result:
    demands = Counter(instance.lengths)
    arcs = build_arcs(instance.capacity, demands)
    highs = new_highs()
    highs.passModel(build_model(arcs, demands))
    return solve_flow(highs, FlowGraph(arcs, source=0), start, deadline)


if __name__ == "__main__":
    serve(solve, overrun=1.0)
