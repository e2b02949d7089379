"""Florian Fontan's PackingSolver: beam search, value correction and column generation."""

import ctypes
import os
import sys
import time
from collections import Counter

from adapter import Bins, Instance, Result, serve
from packingsolver import onedimensional as solver


def solve(instance: Instance, start: Result, deadline: float) -> Result:
    demands = Counter(instance.lengths)
    lengths = list(demands)
    builder = solver.InstanceBuilder()
    builder.set_objective(solver.Objective.BinPacking)
    # It takes no packing to start from, but is told how many bins are enough.
    builder.add_bin_type(instance.capacity, copies=len(start.bins))
    for length in lengths:
        builder.add_item_type(length, copies=demands[length])

    parameters = solver.OptimizeParameters()
    parameters.verbosity_level = 0
    mode = sys.argv[3]
    parameters.optimization_mode = getattr(solver.OptimizationMode, mode)
    if mode != "NotAnytimeSequential":
        # Each other mode runs its methods on threads of their own, which must share one core.
        os.sched_setaffinity(0, {ctypes.CDLL(None).sched_getcpu()})
    parameters.time_limit = max(deadline - time.perf_counter(), 0.0)
    output = solver.optimize(builder.build(), parameters)
    found = output.solution
    bins: Bins = []
    for place in range(found.number_of_different_bins()):
        pattern = found.bin(place)
        bins += [[lengths[item.item_type_id] for item in pattern.items]] * pattern.copies
    is_whole = sum(map(len, bins)) == len(instance.lengths)
    return Result(bins if is_whole else start.bins, output.bin_packing_bound)


if __name__ == "__main__":
    serve(solve, overrun=1.0)
