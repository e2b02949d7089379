"""Martello and Toth's own Fortran program MTP, through the package mknapsack."""

from adapter import Bins, Instance, Result, serve
from mknapsack import solve_bin_packing

FORTRAN_INTEGER = 2**31 - 1


def solve(instance: Instance, _start: Result, _deadline: float) -> Result:
    lengths = instance.lengths
    if len(lengths) < 2:  # MTP refuses these
        return Result([[length] for length in lengths], len(lengths))
    if sum(lengths) + instance.capacity > FORTRAN_INTEGER:
        raise OverflowError("the lengths are too large for MTP's 32-bit integers")
    places = solve_bin_packing(lengths, instance.capacity, method_kwargs={"require_exact": 1})
    by_place: dict[int, list[int]] = {}
    for length, place in zip(lengths, places):
        by_place.setdefault(int(place), []).append(length)
    bins: Bins = list(by_place.values())
    return Result(bins, len(bins))


if __name__ == "__main__":
    serve(solve, overrun=0.01, starts_itself=True)
