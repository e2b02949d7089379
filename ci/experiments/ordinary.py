#!/usr/bin/env python3
"""Writes ordinary instances on which a plain branch-and-price stalls: 11 for each seed.

ci/experiments/ordinary.py FOLDER SEED...
"""

import argparse
import math
import random
from collections import Counter
from pathlib import Path

Demands = list[tuple[int, int]]

BAR = 12_000_000
DISC = 4_700_000_000
MOST_ITEMS = 9_900_000


def instances(dice: random.Random) -> dict[str, tuple[int, Demands]]:
    """The capacity and the demands of one instance of each kind."""

    def length(capacity: int, low: float, high: float) -> int:
        return dice.randint(int(low * capacity), int(high * capacity))

    def uniform(items: int, capacity: int, low: float, high: float) -> tuple[int, Demands]:
        return capacity, [(length(capacity, low, high), 1) for _ in range(items)]

    def files(items: int, median: float, sigma: float) -> tuple[int, Demands]:
        sizes = (int(dice.lognormvariate(math.log(median), sigma)) for _ in range(2 * items))
        return DISC, [(size, 1) for size in sizes if 0 < size <= DISC][:items]

    def with_short(count: int, low: int, high: int, demand: int) -> tuple[int, Demands]:
        long = [(length(BAR, 0.2, 0.5), dice.randint(10, 100)) for _ in range(30)]
        return BAR, long + [(dice.randint(low, high), demand) for _ in range(count)]

    def order(lengths: int, capacity: int, low: float, high: float) -> tuple[int, Demands]:
        demands = [10 ** dice.uniform(1, 6) for _ in range(lengths)]
        scale = min(1.0, MOST_ITEMS / sum(demands))
        return capacity, [(length(capacity, low, high), int(scale * each)) for each in demands]

    def triplets(bins: int) -> tuple[int, Demands]:
        lengths: list[int] = []
        for _ in range(bins):
            first = dice.randint(3800, 4900)
            second = dice.randint(2500, (10_000 - first) // 2)
            lengths += [first, second, 10_000 - first - second]
        return 10_000, [(each, 1) for each in lengths]

    return {
        "fillers": with_short(10, 12_000, 40_000, 300),
        "tiny": with_short(3, 3, 12, 1_000_000),
        "uniform-2000": uniform(2000, 10**9, 0.2, 0.5),
        "uniform-5000": uniform(5000, 10**6, 0.1, 0.7),
        "uniform-5000-wide": uniform(5000, 10**9, 0.2, 0.5),
        "files-3000": files(3000, 1.5e9, 0.3),
        "files-10000": files(10_000, 7e8, 0.7),
        "order-40": order(40, DISC, 0.05, 0.15),
        "order-200": order(200, BAR, 0.05, 0.15),
        "order-500": order(500, BAR, 0.02, 0.3),
        "triplets-180": triplets(60),
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("seeds", type=int, nargs="+")
    arguments = parser.parse_args()
    arguments.folder.mkdir(parents=True, exist_ok=True)
    for seed in arguments.seeds:
        for kind, (capacity, demands) in instances(random.Random(seed)).items():
            merged: Counter[int] = Counter()
            for length, demand in demands:
                merged[length] += max(1, demand)
            rows = "".join(f"{length} {demand}\n" for length, demand in merged.items())
            path = arguments.folder / f"{kind}_{seed}.txt"
            path.write_text(f"{len(merged)}\n{capacity}\n{rows}")


if __name__ == "__main__":
    main()
