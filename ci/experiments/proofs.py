#!/usr/bin/env python3
"""Summarises what proofs cost, from the output of `cutbench run --prove --packings --format json`."""

import json
import sys
from collections import defaultdict
from statistics import median
from typing import Any

Case = dict[str, Any]


def row(name: str, cases: list[Case]) -> str:
    """The sizes and times are those of the proofs that are more than a certificate."""
    certified = [case for case in cases if case.get("proof") == "certified"]
    searched = [case for case in certified if case["proof_cost"]["searched"]]
    cells = [name, str(len(cases)), str(len(certified)), str(len(searched))]
    if searched:
        costs = [case["proof_cost"] for case in searched]
        cells.append(f"{median(cost['bytes'] for cost in costs) / 1000:.1f}")
        for key in ("write_seconds", "check_seconds"):
            shares = (case["proof_cost"][key] / case["cpu_seconds"] for case in searched)
            cells.append(f"{median(shares):.2f}")
        cells.append(f"{max(cost['write_seconds'] + cost['check_seconds'] for cost in costs):.2f}")
    return f"| {' | '.join(cells)} |"


def main() -> None:
    suites: dict[str, list[Case]] = defaultdict(list)
    for line in sys.stdin:
        case = json.loads(line)
        if "proof_cost" in case:
            case["proof_cost"]["searched"] = "certificate" not in case
        suites[case["suite"]].append(case)
    print("| Set | Cases | Certified | By a search | kB | Writing | Checking | Longest, s |")
    print("|---|--:|--:|--:|--:|--:|--:|--:|")
    for name, cases in suites.items():
        print(row(name, cases))


if __name__ == "__main__":
    main()
