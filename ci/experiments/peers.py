#!/usr/bin/env python3
"""Prints the table of peers for docs/results.md, from `cutbench run --format json`."""

import json
import sys
from collections import defaultdict
from statistics import geometric_mean
from typing import Any

OURS = "bp"
Case = dict[str, Any]


def rounded(number: float) -> str:
    """Two significant digits, which is all that a few dozen instances can give."""
    return f"{float(f'{number:.2g}'):,g}"


def duration(seconds: float) -> str:
    return f"{rounded(seconds)} s" if seconds >= 0.1 else f"{rounded(seconds * 1000)} ms"


def row(name: str, proven: list[Case], ours: dict[str, float]) -> list[str]:
    """Times are compared where both prove the optimum, and the common start does not."""
    searched = [case for case in proven if case["numbers"]["start_gap"] > 0]
    cells = [f"`{name}`", str(len(proven)), str(len(proven) - len(searched))]
    both = [case for case in searched if case["instance"] in ours]
    if not both:
        return [*cells, "", "", ""]
    theirs = geometric_mean(case["seconds"] for case in both)
    own = geometric_mean(ours[case["instance"]] for case in both)
    return [*cells, duration(theirs), duration(own), rounded(theirs / own)]


def main() -> None:
    cases: list[Case] = [json.loads(line) for line in sys.stdin]
    proven: defaultdict[str, list[Case]] = defaultdict(list)
    for case in cases:
        proven[case["variant"]] += [case] if case["status"] == "optimal" else []
    ours = {case["instance"]: case["seconds"] for case in proven.pop(OURS)}
    instances = {case["instance"] for case in cases}
    print(f"`{OURS}` proves {len(ours)} of the {len(instances)} instances.\n")
    print(f"| Peer | Proven | By the start alone | Its time | `{OURS}` | Ratio |")
    print("|---|--:|--:|--:|--:|--:|")
    for name, its in proven.items():
        print(f"| {' | '.join(row(name, its, ours))} |")


if __name__ == "__main__":
    main()
