#!/usr/bin/env python3
"""Measures how often cutbench's intervals and verdicts are wrong, for docs/results.md.

verdicts.py CUTBENCH coverage RECORD.jsonl   draws small suites from a record's instances
verdicts.py CUTBENCH luck VARIANT SUITE...   compares a variant with itself under other seeds
"""

import argparse
import itertools
import json
import random
import subprocess
import tempfile
from pathlib import Path
from typing import Any

Row = dict[str, Any]

SIZES = (5, 8, 10, 20, 50)


def pairs(binary: str, arguments: list[str]) -> list[Row]:
    """The rows of the pairs table that a command prints."""
    command = [binary, *arguments, "--table", "pairs", "--format", "json"]
    output = subprocess.run(command, check=True, capture_output=True).stdout
    rows: list[Row] = json.loads(output)["tables"][0]["rows"]
    return rows


def work_rows(binary: str, source: Path) -> list[Row]:
    rows = pairs(binary, ["report", "--from", f"file:{source}", "--metric", "work"])
    return [row for row in rows if row["measure"] == "work"]


def write_sample(path: Path, header: Row, instances: list[list[Row]]) -> None:
    """Stores drawn instances as a suite of their own. One that is drawn twice counts as two."""
    cases = [
        case | {"instance": str(place), "hash": str(place), "index": place, "cuts": []}
        for place, runs in enumerate(instances)
        for case in runs
    ]
    lines = [header | {"suite": path.stem, "cases": len(cases)}, *cases]
    path.write_text("".join(json.dumps(line) + "\n" for line in lines))


def coverage(binary: str, record: Path, trials: int) -> None:
    """Takes the record's ratios for the truth, and counts the intervals of samples that hold it."""
    header, *cases = map(json.loads, record.read_text().splitlines())
    instances = [list(runs) for _, runs in itertools.groupby(cases, lambda case: case["index"])]
    truth = {row["b_variant"]: row["ratio"] for row in work_rows(binary, record)}
    generator = random.Random(1)
    for size in SIZES:
        with tempfile.TemporaryDirectory() as folder:
            for trial in range(trials):
                sample = generator.choices(instances, k=size)
                write_sample(Path(folder, f"s{trial}.jsonl"), header, sample)
            rows = [row for row in work_rows(binary, Path(folder)) if row["ratio_low"] is not None]
        held = sum(row["ratio_low"] <= truth[row["b_variant"]] <= row["ratio_high"] for row in rows)
        share = f", of which {held / len(rows):.1%} held" if rows else ""
        print(f"{size} instances: {len(rows)} intervals in {trials * len(truth)} pairs{share}")


def luck(binary: str, variant: str, suites: list[str], trials: int) -> None:
    """Counts the comparisons, each of two new seeds, in which some row calls a side better."""
    alarms = 0
    for trial in range(trials):
        with tempfile.TemporaryDirectory() as folder:
            sides = [f"{folder}/a", f"{folder}/b"]
            for seed, results in enumerate(sides, start=2 * trial):
                flags = ["--variant", variant, "--seed", str(seed), "--results", results]
                subprocess.run([binary, "run", *suites, *flags], check=True, capture_output=True)
            rows = pairs(binary, ["compare", *sides])
        alarms += any(row["verdict"] in ("B better", "B worse", "mixed") for row in rows)
    print(f"{alarms} of {trials} comparisons of {variant} with itself found a difference")


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("binary")
    parser.add_argument("experiment", choices=["coverage", "luck"])
    parser.add_argument("subject", help="the record, or the variant")
    parser.add_argument("suites", nargs="*")
    parser.add_argument("--trials", type=int, help="by default 250 for coverage and 20 for luck")
    options = parser.parse_args()
    if options.experiment == "coverage":
        coverage(options.binary, Path(options.subject), options.trials or 250)
    else:
        luck(options.binary, options.subject, options.suites, options.trials or 20)


if __name__ == "__main__":
    main()
