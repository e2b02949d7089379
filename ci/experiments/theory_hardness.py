#!/usr/bin/env python3
"""Compares the median work of mk on dense-hard with that on the hardest Schwerin-Waescher class.

It goes down the sizes until one of the two stays below the limit and the ratio is known to be
above or below 10. The exit code is 1 if it is below, or still not known.
"""

import argparse
import json
import sys
import tempfile
from collections import defaultdict
from pathlib import Path

from theory_common import Line, cutbench, print_table

TARGET = 10
CLASSES = 44
GRID: Line = {
    "family": "schwerin-waescher",
    "capacity": 1000,
    "min": [0.001, 0.05, 0.15, 0.25, 0.35],
    "max": [tenths / 10 for tenths in range(1, 11)],
}


def run(recipe: Line, limit: int) -> list[Line]:
    with tempfile.TemporaryDirectory() as folder:
        suite = Path(folder, "suite.yaml")
        suite.write_text(json.dumps({"name": "hardness", "instances": [{"generate": recipe}]}))
        return cutbench("run", suite, "--variant", "mk", "--work-limit", limit, "--no-record")


def median(cases: list[Line]) -> tuple[int, bool]:
    """The median work, and whether that case was stopped."""
    case = sorted(cases, key=lambda case: case["work"])[len(cases) // 2]
    return case["work"], case["status"] != "optimal"


def hardest_class(size: Line, limit: int) -> tuple[str, tuple[int, bool]]:
    """Runs all classes with a small limit, and again with the full one where it stops the median."""
    classes: dict[tuple[str, str], list[Line]] = defaultdict(list)
    for case in run(GRID | size, limit // 30):
        classes[case["params"]["v1"], case["params"]["v2"]].append(case)
    assert len(classes) == CLASSES
    medians = {}
    for (low, high), cases in classes.items():
        if median(cases)[1]:
            cases = run(GRID | size | {"min": float(low), "max": float(high)}, limit)
        medians[f"{low} to {high}"] = median(cases)
    return max(medians.items(), key=lambda entry: entry[1])


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--items", type=int, nargs="+", default=[60, 40, 36, 30])
    parser.add_argument("--count", type=int, default=11, help="instances in each class")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--work-limit", type=int, default=300_000_000)
    options = parser.parse_args()
    rows, is_met = [], False
    for items in options.items:
        size = {"items": items, "count": options.count, "seed": options.seed}
        name, (theirs, they_stop) = hardest_class(size, options.work_limit)
        limit = options.work_limit if they_stop else max(options.work_limit, 2 * TARGET * theirs)
        ours, we_stop = median(run({"family": "dense-hard"} | size, limit))
        above = {False: "", True: "> "}
        ratio = "not known" if they_stop else f"{above[we_stop]}{ours / theirs:.0f}"
        works = [f"{above[they_stop]}{theirs:.1e}", f"{above[we_stop]}{ours:.1e}"]
        rows.append([str(items), name, *works, ratio])
        if not (they_stop and we_stop):
            is_met = not they_stop and ours >= TARGET * theirs
            break
    print_table(["m", "Hardest class", "Its median work", "`dense-hard`", "Ratio"], rows)
    return 0 if is_met else 1


if __name__ == "__main__":
    sys.exit(main())
