#!/usr/bin/env python3
"""Prints a histogram of sequence lengths as a CSP instance: histogram.py ITEMS [SEED]

Like those of text for language models, it has 512 lengths, a hump at the short ones and a peak at
the longest.
"""

import math
import random
import sys

CAPACITY = 512


def main() -> None:
    items, dice = int(float(sys.argv[1])), random.Random(int(sys.argv[2]) if sys.argv[2:] else 1)
    middle = dice.uniform(4.5, 5.5)
    weights = [
        math.exp(-((math.log(length) - middle) ** 2)) / length * dice.uniform(0.9, 1.1)
        for length in range(1, CAPACITY)
    ]
    scale = 0.76 * items / sum(weights)
    demands = [max(1, round(weight * scale)) for weight in weights]
    print(CAPACITY, CAPACITY, sep="\n")
    for length, demand in enumerate([*demands, items - sum(demands)], start=1):
        print(length, demand)


if __name__ == "__main__":
    main()
