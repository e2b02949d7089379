#!/usr/bin/env python3
"""Sets the predictions of `analyze` beside real runs of 100,000 nodes or more.

The predictor was tuned on the seeds below 100. Runs that reach the limit have no true count, and
are only counted. The exit code is 1 if the searches that prove their first packing optimal miss
the target: 100 instances, 80% within a factor of 10, at a tenth of the cost.
"""

import argparse
import json
import math
import statistics
import sys
import tempfile
from collections import defaultdict
from collections.abc import Callable
from pathlib import Path

from theory_common import Line, cutbench, print_table

LEAST_NODES = 100_000
UNIFORM = "schwerin-waescher --items {} --min {} --max {}".format
SHAPED = "dense-{} --items {} --bins {}".format
# Few searches on these are long, so more are drawn. Those few have lopsided trees.
WIDE = [UNIFORM(60, 0.05, 0.8), UNIFORM(100, 0.001, 0.8), UNIFORM(120, 0.15, 0.8)]
# Sizes at which the variant's searches take 10^5 nodes or more, and often end within the limit.
RECIPES = {
    "mbv": [
        SHAPED("band", 21, 7),
        SHAPED("gap", 24, 8),
        SHAPED("planted", 27, 9),
        UNIFORM(20, 0.25, 0.35),
        UNIFORM(20, 0.35, 0.5),
        UNIFORM(24, 0.25, 0.5),
        UNIFORM(24, 0.35, 0.6),
    ],
    "mk-swap": [SHAPED("gap", 27, 9), SHAPED("band", 24, 8), UNIFORM(24, 0.25, 0.4)],
    "mt": [UNIFORM(60, 0.2, 0.26), UNIFORM(48, 0.28, 0.4)],
    "mk": [
        SHAPED("gap", 54, 18),
        SHAPED("planted", 51, 17),
        "dense-hard --items 34",
        UNIFORM(36, 0.25, 0.4),
        UNIFORM(60, 0.2, 0.26),
        *WIDE,
    ],
}
PROOF = "Proves its first packing"
KINDS = [PROOF, "Improves it, then proves", "Stops on finding a packing"]


def measure(variant: str, recipe: str, options: argparse.Namespace) -> list[Line]:
    """The runs of enough nodes, each that ended with its prediction and its kind."""
    with tempfile.TemporaryDirectory() as folder:
        # The plain search is by far the cheapest for each node.
        count = options.count * (2 if variant == "mbv" else 15 if recipe in WIDE else 1)
        family = [*recipe.split(), "--count", count, "--seed", options.seed]
        cutbench("generate", *family, "--out", folder)
        runs = cutbench("solve", folder, "--variant", variant, "--work-limit", options.work_limit)
        runs = [run for run in runs if run["nodes"] >= LEAST_NODES]
        for run in (run for run in runs if run["status"] == "optimal"):
            file = Path(folder, run["instance"] + ".txt")
            run["guess"] = guess = cutbench("analyze", file, "--variant", variant)[0]
            stops = run["bins"] == guess["root_bound"]
            run["kind"] = KINDS[0 if run["bins"] == run["ffd"] else 2 if stops else 1]
    return runs


def is_near(run: Line, log10_nodes: float) -> bool:
    return bool(abs(log10_nodes - math.log10(run["nodes"])) <= 1)


def is_hit(run: Line) -> bool:
    return is_near(run, math.log10(max(run["guess"]["predicted_nodes"], 1)))


def cost(run: Line) -> float:
    return float(run["guess"]["prediction_work"] / run["work"])


def is_in_range(run: Line) -> bool:
    low, high = run["guess"]["predicted_nodes_range"]
    return bool(low <= run["nodes"] <= high)


SHARES: dict[str, Callable[[Line], bool]] = {
    "Nodes within 10×": is_hit,
    "and at a tenth of the work": lambda run: is_hit(run) and cost(run) <= 0.1,
    "Seconds within 10×": lambda run: (
        0.1 <= run["guess"]["predicted_seconds"] / run["seconds"] <= 10
    ),
    "In the range": is_in_range,
    "S within 10×": lambda run: is_near(run, run["guess"]["paper_log10_nodes"]),
    "Called reliable": lambda run: run["guess"]["reliable"],
}


def row(name: str, runs: list[Line]) -> list[str]:
    shares = [f"{sum(map(test, runs)) / len(runs):.0%}" for test in SHARES.values()]
    times = [run["guess"]["prediction_seconds"] / run["seconds"] for run in runs]
    costs = [f"{statistics.median(ratios):.1%}" for ratios in (map(cost, runs), times)]
    return [name, str(len(runs)), *shares, *costs]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, default=1000)
    parser.add_argument("--count", type=int, default=18, help="instances of each recipe")
    parser.add_argument("--work-limit", default="500M")
    parser.add_argument("--save", type=Path, help="a file for every run, as lines of JSON")
    options = parser.parse_args()
    runs = [run for name in RECIPES for it in RECIPES[name] for run in measure(name, it, options)]
    if options.save:
        options.save.write_text("".join(json.dumps(run) + "\n" for run in runs))
    groups: dict[str, list[Line]] = defaultdict(list)
    ended = [run for run in runs if "kind" in run]
    for run in ended:
        groups[run["kind"]].append(run)
        if run["kind"] == PROOF:
            groups[f"– `{run['variant']}`"].append(run)
    groups["All"] = ended
    names = [PROOF, *(f"– `{variant}`" for variant in RECIPES), *KINDS[1:], "All"]
    header = ["Search", "Runs", *SHARES, "Median cost in work", "in time"]
    print_table(header, [row(name, groups[name]) for name in names if groups[name]])
    proofs = groups[PROOF]
    instances = len({run["hash"] for run in proofs})
    print(f"\nThe first row has {instances} different instances.", end=" ")
    print(f"{len(runs) - len(ended)} more runs reached the limit.")
    hits = sum(is_hit(run) and cost(run) <= 0.1 for run in proofs)
    return 0 if instances >= 100 and hits >= 0.8 * len(proofs) else 1


if __name__ == "__main__":
    sys.exit(main())
