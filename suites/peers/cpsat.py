"""An assignment model on OR-Tools CP-SAT: how many items of each length each bin holds."""

import time
from collections import Counter
from itertools import pairwise

from adapter import Instance, Result, serve
from ortools.sat.python import cp_model


def solve(instance: Instance, start: Result, deadline: float) -> Result:
    demands, capacity = Counter(instance.lengths), instance.capacity
    lengths = list(demands)
    model = cp_model.CpModel()
    used = [model.new_bool_var("") for _ in start.bins]
    copies = [
        [model.new_int_var(0, min(demands[length], capacity // length), "") for length in lengths]
        for _ in start.bins
    ]
    for is_used, row, contents in zip(used, copies, start.bins):
        model.add(cp_model.LinearExpr.weighted_sum(row, lengths) <= capacity * is_used)
        model.add_hint(is_used, 1)
        for variable, length in zip(row, lengths):
            model.add_hint(variable, contents.count(length))
    for column, length in enumerate(lengths):
        model.add(sum(row[column] for row in copies) == demands[length])
    for earlier, later in pairwise(used):
        model.add_implication(later, earlier)
    # No two items above half the capacity share a bin, so each may as well have its own.
    large = [length for length in instance.lengths if 2 * length > capacity]
    for row, length in zip(copies, large):
        model.add(row[lengths.index(length)] == 1)
    model.add(used[int(start.lower_bound) - 1] == 1)
    model.minimize(sum(used))

    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 1
    solver.parameters.max_time_in_seconds = max(deadline - time.perf_counter(), 0.0)
    if solver.solve(model) not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return start
    bins = [
        [length for variable, length in zip(row, lengths) for _ in range(solver.value(variable))]
        for row in copies
    ]
    bins = [contents for contents in bins if contents]
    return Result(bins, solver.best_objective_bound, solver.num_branches)


if __name__ == "__main__":
    serve(solve, overrun=1.0)
