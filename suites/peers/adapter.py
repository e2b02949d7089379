"""What the adapters share: the instance, the start, the clock and the answer's JSON."""

from __future__ import annotations

import json
import multiprocessing
import os
import sys
import tempfile
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

# One thread for each solver. This must come before NumPy is loaded.
os.environ["OPENBLAS_NUM_THREADS"] = "1"

Bins = list[list[int]]


@dataclass
class Instance:
    capacity: int
    lengths: list[int]  # longest first

    def continuous_bound(self) -> int:
        return -(-sum(self.lengths) // self.capacity)

    def first_fit(self) -> Bins:
        bins: Bins = []
        rooms: list[int] = []
        for length in self.lengths:
            place = next((i for i, room in enumerate(rooms) if room >= length), len(rooms))
            if place == len(rooms):
                bins.append([])
                rooms.append(self.capacity)
            bins[place].append(length)
            rooms[place] -= length
        return bins


@dataclass
class Result:
    bins: Bins
    lower_bound: float
    nodes: int | None = None


# A solver gets the instance, the start and its deadline on the `time.perf_counter` clock.
Solver = Callable[[Instance, Result, float], Result]


def answer(result: Result, start: Result, seconds: float) -> str:
    """The better of a solver's result and the start, as JSON."""
    bins = min(result.bins, start.bins, key=len)
    bound = max(result.lower_bound, start.lower_bound)
    fields = {
        "status": "optimal" if bound > len(bins) - 1 + 1e-6 else "limit",
        "lower_bound": bound,
        "nodes": result.nodes,
        "seconds": seconds,
        "start_gap": len(start.bins) - start.lower_bound,
        "packing": bins,
    }
    return json.dumps(fields)


def serve(solve: Solver, overrun: float, starts_itself: bool = False) -> None:
    """Answers for `INSTANCE SECONDS` in the arguments.

    Every solver starts from first fit decreasing and the continuous bound, and is not called if
    they meet. One that `starts_itself` in that way is always called, and not charged for Python's
    slower first fit.

    The solver runs in a child process, which is ended `overrun` seconds past the limit: MTP has no
    time limit of its own, and the others do not look at the clock in every phase.
    """
    _count, capacity, *lengths = map(int, Path(sys.argv[1]).read_text().split())
    instance, limit = Instance(capacity, sorted(lengths, reverse=True)), float(sys.argv[2])
    before = time.perf_counter()
    start = Result(instance.first_fit(), instance.continuous_bound())
    charged = 0.0 if starts_itself else time.perf_counter() - before
    if len(start.bins) == start.lower_bound and not starts_itself:
        print(answer(Result(start.bins, start.lower_bound, nodes=0), start, charged))
        return

    context = multiprocessing.get_context("fork")
    receiver, sender = context.Pipe(duplex=False)

    def work(folder: str) -> None:
        os.chdir(folder)
        os.dup2(sys.stderr.fileno(), sys.stdout.fileno())
        began = time.perf_counter() - charged
        result = solve(instance, start, began + limit)
        sender.send(answer(result, start, time.perf_counter() - began))

    with tempfile.TemporaryDirectory() as scratch:
        child = context.Process(target=work, args=[scratch])
        child.start()
        sender.close()
        try:
            has_answered = receiver.poll(limit + overrun)
            print(receiver.recv() if has_answered else answer(start, start, limit))
        except EOFError:
            sys.exit("the solver ended without an answer")
        finally:
            child.kill()
            child.join()
