#!/usr/bin/env python3
"""Measures the gate itself, on HEAD, in a scratch clone under target/measure-gate.

  prepare       build all that the three timed parts need
  quiet, busy   false alarms on the same code; busy keeps another core at work
  planted       how often a slowdown of 10% in each node is caught
  instructions  whether 2% more instructions are caught
  mutations     exit codes for real faults, and bisect among ten commits

A timed part keeps its finished runs for HEAD, and goes on from them. Exit code 1: a target missed.
"""

import argparse
import json
import math
import statistics
import subprocess
import sys
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path

import gate_clone as clone
from gate_clone import WORK, Json, call, kept

SAME_CODE = ["--sample=2"]
PLANTED = ["schwerin-1", "--sample=8", "--variant=mk", "--work-limit=3M"]
MUTATED = ["--variant=mt", "--variant=mk"]
SMALL = ["schwerin-1", "schwerin-2", "dense", "triplets", "grid-quick"]
# A fresh clone's files are newer than any program, though they are the same source.
COMMON = [f"--results={WORK / 'results'}", "--allow-stale"]


def accept(program: Path, suites: list[str]) -> None:
    for old in (WORK / "results/baseline").glob("*"):
        old.unlink()
    call(program, "accept", *suites, *COMMON, "--seeds=1")


def planted_loop(turns: int) -> dict[str, str]:
    return {"PLANTED_TURNS": str(turns)}


def check(program: Path, *words: str, turns: int = 0) -> Json:
    return clone.verdict_of(program, *words, *COMMON, env=planted_loop(turns))


def measuring_seconds(verdict: Json) -> float:
    return float(sum(speed["seconds"] for speed in verdict["speed"]))


def describe_times(verdicts: list[Json]) -> str:
    seconds = [measuring_seconds(verdict) for verdict in verdicts]
    return (
        f"measuring took {statistics.median(seconds):.1f} s (median), {max(seconds):.1f} s at most"
    )


@contextmanager
def other_core(busy: bool) -> Iterator[None]:
    churn = "import os\nparent = os.getppid()\nwhile os.getppid() == parent: bytearray(1 << 25)"
    load = subprocess.Popen([sys.executable, "-c", churn]) if busy else None
    try:
        yield
    finally:
        if load:
            load.kill()
            load.wait()


def same_code(head: str, part: str, runs: int) -> bool:
    """The checkout's build against the gate's own build of the same commit."""
    program = clone.own_program("release")
    clone.program_of(head, program)
    accept(program, SAME_CODE)
    with other_core(part == "busy"):
        verdicts = kept(
            f"{head}-{part}", runs, lambda _: check(program, *SAME_CODE, "--base", head)
        )
    layers = Counter(verdict["failed_layer"] for verdict in verdicts)
    speeds = [speed for verdict in verdicts for speed in verdict["speed"]]
    ends = Counter(speed["conclusion"] for speed in speeds)
    ratios = [speed["ratio"] for speed in speeds if speed["ratio"]]
    print(
        f"{part}: {len(verdicts)} checks; false alarms: {layers[1] + layers[2]} from layers 1 and 2,"
        f" {layers[3]} from layer 3; variants: {dict(ends)}, ratios {min(ratios):.3f} to"
        f" {max(ratios):.3f}; {describe_times(verdicts)}"
    )
    return layers[1] + layers[2] == 0 and layers[3] <= len(verdicts) // 100


def slowed_programs(head: str) -> tuple[Path, Path]:
    """HEAD's program and the slowed one. The clone is left at the slowed commit."""
    builder = clone.own_program("release")
    base = clone.program_of(head, builder)
    accept(base, PLANTED)
    return base, clone.program_of(clone.commit(head, clone.SLOWED), builder)


def solver_seconds(program: Path, turns: int) -> float:
    words = ["run", *PLANTED, "--no-record", "--format=json"]
    printed = call(program, *words, env=planted_loop(turns)).stdout
    return float(sum(json.loads(line)["cpu_seconds"] for line in printed.splitlines()))


def time_ratio(base: Path, slowed: Path, turns: int) -> float:
    """The true slowdown, from whole runs in the order ABBA and with none of the gate's code."""

    def one_round() -> float:
        a, b, c, d = (solver_seconds(side, turns) for side in (base, slowed, slowed, base))
        return (b + c) / (a + d)

    return statistics.median(one_round() for _ in range(25))


def instructions(program: Path, turns: int) -> int:
    counts = WORK / "cachegrind.out"
    tool = ["valgrind", "--tool=cachegrind", "--cache-sim=no", f"--cachegrind-out-file={counts}"]
    call(*tool, program, "run", *PLANTED, "--no-record", env=planted_loop(turns))
    return int(counts.read_text().rsplit("summary:", 1)[1])


def tune(ratio_at: Callable[[int], float], wanted: float, tolerance: float) -> Json:
    """The loop's length that comes nearest to the wanted ratio, and the ratio that it has."""
    ratios: dict[int, float] = {}
    turns = 16
    while turns not in ratios and len(ratios) < 6:
        ratios[turns] = ratio_at(turns)
        if abs(ratios[turns] - wanted) <= tolerance:
            break
        step = (wanted - 1) / max(ratios[turns] - 1, (wanted - 1) / 4)
        turns = math.floor(turns * step) if step < 1 else math.ceil(turns * step)
    turns = min(ratios, key=lambda tried: abs(ratios[tried] - wanted))
    return {"turns": turns, "ratio": ratio_at(turns)}


def planted(head: str, runs: int) -> bool:
    base, slowed = slowed_programs(head)
    ratio_at = partial(time_ratio, base, slowed)
    size = kept(f"{head}-size", 1, lambda _: tune(ratio_at, 1.10, 0.01))[0]
    verdicts = kept(
        f"{head}-planted",
        runs,
        lambda _: check(slowed, *PLANTED, "--base", head, turns=size["turns"]),
    )
    caught = [v for v in verdicts if v["failed_layer"] == 3 and v["exit_code"] == 1]
    in_time = sum(measuring_seconds(verdict) <= 60 for verdict in caught)
    seen = statistics.median(verdict["speed"][0]["ratio"] for verdict in verdicts)
    print(
        f"planted: {size['turns']} turns cost {size['ratio'] - 1:+.1%}, seen as {seen - 1:+.1%};"
        f" caught within 60 s in {in_time} of {len(verdicts)} checks; {describe_times(verdicts)}"
    )
    if size["ratio"] > 1.11:
        print(f"that is more than 10%: delete {WORK}/{head}-* and measure on a quieter machine")
    return size["ratio"] <= 1.11 and in_time >= 0.9 * len(verdicts)


def by_instructions(head: str) -> bool:
    base, slowed = slowed_programs(head)
    before = instructions(base, 0)
    size = tune(lambda turns: instructions(slowed, turns) / before, 1.02, 0.002)
    words = [*PLANTED, "--base", head, "--instructions"]
    more = check(slowed, *words, turns=size["turns"])
    clone.commit(head)
    same = check(clone.own_program("release"), *words)
    for name, verdict in ((f"{size['ratio'] - 1:+.2%} planted", more), ("the same code", same)):
        print(
            f"instructions, {name}: seen as {verdict['speed'][0]['ratio'] - 1:+.3%},"
            f" exit code {verdict['exit_code']}, {measuring_seconds(verdict):.0f} s"
        )
    return bool(size["ratio"] <= 1.023 and (more["exit_code"], same["exit_code"]) == (1, 0))


def mutations(head: str) -> bool:
    """Debug builds have the same counters, and take a fraction of the time to compile."""
    builder = clone.own_program("debug")
    accept(builder, [*SMALL, *MUTATED])
    right = []
    faults = [(clone.HARMLESS, 0), (clone.CUT_OFF, 1), (clone.WEAKENED, 1), (clone.UNSOUND, 3)]
    for patch, due in faults:
        verdict = check(clone.program_of(clone.commit(head, patch), builder), *SMALL, *MUTATED)
        print(f"{patch.name}: exit code {verdict['exit_code']}, due {due}; {verdict['summary']}")
        right.append(verdict["exit_code"] == due)
    before = [*[clone.HARMLESS] * 4, clone.BROKEN, clone.REPAIRED]
    culprit = clone.commit(head, *before, clone.CUT_OFF)
    last = clone.commit(culprit, *[clone.HARMLESS] * 3)
    done = call(builder, "bisect", "triplets", *MUTATED, "--good", head, "--bad", last)
    right.append(done.stdout.strip() == culprit)
    print(
        f"bisect among ten commits: {'right' if right[-1] else 'WRONG'},"
        f" {done.stderr.count('building and running')} tried,"
        f" {done.stderr.count('does not build')} stepped over"
    )
    return all(right)


def main() -> int:
    parts: dict[str, Callable[[], object]] = {
        "prepare": lambda: slowed_programs(head),
        "quiet": lambda: same_code(head, "quiet", arguments.runs or 50),
        "busy": lambda: same_code(head, "busy", arguments.runs or 50),
        "planted": lambda: planted(head, arguments.runs or 20),
        "instructions": lambda: by_instructions(head),
        "mutations": lambda: mutations(head),
    }
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("parts", nargs="+", choices=parts, metavar="PART")
    parser.add_argument("--runs", type=int, help="checks in a timed part (default: 50, 50 and 20)")
    arguments = parser.parse_args()
    if clone.git("status", "--porcelain", "--", "crates", "suites", folder=clone.ROOT):
        raise SystemExit("commit your changes first: the figures are those of HEAD")
    met = []
    for part in arguments.parts:
        head = clone.fresh_clone()
        met.append(parts[part]())
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
