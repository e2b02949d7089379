"""Solves an arc-flow model on HiGHS. A bin is a cycle through the source of a graph."""

import time
from collections import Counter, defaultdict
from typing import NamedTuple

from adapter import Bins, Result
from highspy import Highs, HighsSolution, SolutionStatus


class Arc(NamedTuple):
    tail: int
    head: int
    length: int  # of the item that it packs, or 0


class FlowGraph:
    """The arcs in the order of the model's columns. Only arcs into the source close a cycle."""

    def __init__(self, arcs: list[Arc], source: int) -> None:
        self.arcs, self.source = arcs, source

    def flow_of(self, bins: Bins) -> list[float]:
        leaving: defaultdict[tuple[int, int], list[int]] = defaultdict(list)
        for column, arc in enumerate(self.arcs):
            leaving[arc.tail, arc.length].append(column)

        def cycle(contents: tuple[int, ...]) -> list[int]:
            paths: list[tuple[int, int, list[int]]] = [(self.source, 0, [])]
            seen = set()
            while paths:
                node, packed, path = paths.pop()
                if path and node == self.source:
                    if packed == len(contents):
                        return path
                elif (node, packed) not in seen:
                    seen.add((node, packed))
                    for length in (0, *contents[packed : packed + 1]):
                        for column in leaving[node, length]:
                            head = self.arcs[column].head
                            paths.append((head, packed + (length > 0), [*path, column]))
            raise ValueError(f"the graph has no path for the bin {contents}")

        flows = [0.0] * len(self.arcs)
        for contents, count in Counter(map(tuple, bins)).items():
            for column in cycle(contents):
                flows[column] += count
        return flows

    def bins_of(self, flows: list[float], demands: Counter[int]) -> Bins:
        """Follows one cycle after another, and drops items beyond the demand."""
        leaving: defaultdict[int, list[Arc]] = defaultdict(list)
        for arc, flow in zip(self.arcs, flows):
            leaving[arc.tail] += [arc] * round(flow)
        left = demands.copy()
        bins: Bins = []
        node = self.source
        while leaving[node]:
            if node == self.source:
                bins.append([])
            _, node, length = leaving[node].pop()
            if left[length]:
                left[length] -= 1
                bins[-1].append(length)
        return [contents for contents in bins if contents]


def new_highs() -> Highs:
    highs = Highs()
    highs.silent()
    highs.setOptionValue("threads", 1)
    highs.setOptionValue("mip_rel_gap", 0.0)
    return highs


def solve_flow(highs: Highs, graph: FlowGraph, start: Result, deadline: float) -> Result:
    """Solves the model that `highs` holds, with the start's packing as its first solution."""
    first = HighsSolution()
    first.col_value = graph.flow_of(start.bins)
    highs.setSolution(first)
    highs.setOptionValue("objective_target", start.lower_bound + 0.5)
    highs.setOptionValue("time_limit", max(deadline - time.perf_counter(), 0.0))
    highs.run()
    info = highs.getInfo()
    bins = start.bins
    if info.primal_solution_status == int(SolutionStatus.kSolutionStatusFeasible):
        demands = Counter(length for contents in start.bins for length in contents)
        bins = graph.bins_of(highs.getSolution().col_value, demands)
    return Result(bins, info.mip_dual_bound, max(info.mip_node_count, 0))
