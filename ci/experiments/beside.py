#!/usr/bin/env python3
"""Times `bp` in two programs, which take turns on each seed, and prints a row of a table.

Usage: beside.py OLD NEW SEEDS ARGUMENT...   The arguments go to `cutbench run`.
"""

import json
import subprocess
import sys
from typing import Any

Case = dict[str, Any]


def run(program: str, seed: int, arguments: list[str]) -> list[Case]:
    flags = ["--variant=bp", f"--seed={seed}", "--time-limit=60s", "--no-record", "--format=json"]
    done = subprocess.run([program, "run", *arguments, *flags], capture_output=True, check=True)
    return [json.loads(line) for line in done.stdout.splitlines()]


def main() -> None:
    old, new, seeds, *arguments = sys.argv[1:]
    cases: dict[str, list[Case]] = {old: [], new: []}
    for seed in range(int(seeds)):
        for program in (old, new) if seed % 2 else (new, old):
            cases[program] += run(program, seed, arguments)
    seconds = [sum(case["cpu_seconds"] for case in its) / int(seeds) for its in cases.values()]
    proven = [sum(case["status"] == "optimal" for case in its) for its in cases.values()]
    longest = max(case["cpu_seconds"] for case in cases[new])
    print("| Runs | Proven, old | New | Seconds a seed, old | New | Ratio | Longest, new |")
    times = f"{seconds[0]:.2f} | {seconds[1]:.2f} | {seconds[1] / seconds[0]:.3f} | {longest:.2f}"
    print(f"| {len(cases[new])} | {proven[0]} | {proven[1]} | {times} |")


if __name__ == "__main__":
    main()
