#!/usr/bin/env python3
"""Measures layer 2 of the gate with real source changes, in one build (see gate_mutant.py).

  harmless   false alarms: another stream and ties broken the other way, in turn (200 checks)
  more-work  10% more work with another stream, in modern and in bp in turn (20 checks)
  cuts       every cut and switch turned off, as a table

Finished checks are kept under target/measure-gate, so a part goes on where it stopped, and
--runs 0 only prints. Exit code 1: a target missed.
"""

import argparse
import json
import random
import resource
import statistics
import sys
from dataclasses import dataclass

import gate_clone as clone
import gate_mutant
from gate_clone import WORK, Json, call, kept

RANDOMISED = ["modern", "bp"]


def cpu_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


@dataclass
class Experiment:
    head: str
    suites: list[str]
    jobs: int

    def __post_init__(self) -> None:
        self.program, self.ties = gate_mutant.build(self.head)
        self.flags = [f"--results={WORK / self.head}", "--allow-stale", f"--jobs={self.jobs}"]
        listed = json.loads(call(self.program, "list", "--format=json").stdout)
        self.cuts = {entry["name"]: entry["cuts"] for entry in listed["variants"]}
        self.label = "-".join([self.head, *self.suites])
        self.suites = self.suites or [s["name"] for s in listed["suites"] if s["default"]]
        for suite in self.suites:
            if not (WORK / self.head / "baseline" / f"{suite}.tsv").exists():
                call(self.program, "accept", suite, *self.flags)

    def suites_of(self, variant: str) -> list[str]:
        baselines = {s: WORK / self.head / "baseline" / f"{s}.tsv" for s in self.suites}
        return [suite for suite, path in baselines.items() if f"\n{variant}\t" in path.read_text()]

    def check(self, variants: list[str], **changes: object) -> Json:
        words = [*self.suites_of(variants[0]), f"--variant={','.join(variants)}", *self.flags]
        env = {f"MUTANT_{name.upper()}": str(value) for name, value in changes.items()}
        start = cpu_seconds()
        verdict = clone.verdict_of(self.program, *words, env=env)
        verdict["findings"] = [f for f in verdict["findings"] if f["kind"] != "changed"][:20]
        return {**verdict, "changes": changes, "cpu_seconds": cpu_seconds() - start}


def describe_cost(verdicts: list[Json]) -> str:
    seconds = [verdict["cpu_seconds"] for verdict in verdicts] or [0]
    return f"{statistics.median(seconds):.0f} CPU s in the median, {max(seconds):.0f} at most"


def reason(verdict: Json) -> str:
    first = verdict["findings"][0]
    return ", ".join(filter(None, (first[key] for key in ("suite", "instance", "message"))))


def harmless(experiment: Experiment, runs: int | None) -> bool:
    def check(number: int) -> Json:
        if number % 2 == 0:
            return experiment.check(RANDOMISED, stream=1 + number)
        # Each tie is flipped with a chance of one half, so no two changes are the same.
        return experiment.check(RANDOMISED, ties=random.Random(number).getrandbits(64))

    verdicts = kept(f"{experiment.label}-harmless", 200 if runs is None else runs, check)
    alarms = [verdict for verdict in verdicts if verdict["exit_code"] != 0]
    for verdict in alarms:
        print(f"false alarm with {verdict['changes']}: {reason(verdict)}")
    print(
        f"harmless: {len(alarms)} false alarms in {len(verdicts)} checks, half of them with some"
        f" of {experiment.ties} ties flipped; {describe_cost(verdicts)}"
    )
    return 100 * len(alarms) <= len(verdicts)


def more_work(experiment: Experiment, runs: int | None) -> bool:
    def check(number: int) -> Json:
        return experiment.check([RANDOMISED[number % 2]], stream=1_000_000 + number, work=10)

    verdicts = kept(f"{experiment.label}-more-work", 20 if runs is None else runs, check)
    caught = sum(verdict["exit_code"] == 1 for verdict in verdicts)
    print(f"more work: caught in {caught} of {len(verdicts)} checks; {describe_cost(verdicts)}")
    return 10 * caught >= 9 * len(verdicts)


def cuts(experiment: Experiment, runs: int | None) -> bool:
    """A cut that is not caught gets the range of its effect on work, over the suites."""
    variants = sorted(experiment.cuts, key=lambda variant: variant not in RANDOMISED)
    parts = [(variant, cut) for variant in variants for cut in experiment.cuts[variant]]

    def check(number: int) -> Json:
        variant, cut = parts[number]
        return experiment.check([variant], off=cut)

    count = len(parts) if runs is None else min(runs, len(parts))
    verdicts = kept(f"{experiment.label}-cuts", count, check)
    print("| Variant | Cut | Caught | By what, or its work without the cut |\n|---|---|---|---|")
    for (variant, cut), verdict in zip(parts, verdicts, strict=False):
        ratios = [g["work_ratio"] - 1 for g in verdict["groups"] if g["work_ratio"]]
        is_caught = verdict["exit_code"] == 1
        said = reason(verdict) if is_caught else f"{min(ratios):+.1%} to {max(ratios):+.1%}"
        print(f"| `{variant}` | `{cut}` | {'yes' if is_caught else 'no'} | {said} |")
    print(f"cuts: {len(verdicts)} of {len(parts)} checked; {describe_cost(verdicts)}")
    return all(verdict["exit_code"] <= 1 for verdict in verdicts)


def main() -> int:
    parts = {"harmless": harmless, "more-work": more_work, "cuts": cuts}
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("parts", nargs="+", choices=parts, metavar="PART")
    parser.add_argument("--runs", type=int, help="the checks of each part")
    parser.add_argument("--suite", action="append", help="in place of the default suites")
    parser.add_argument("--commit", default="HEAD", help="the commit to measure")
    parser.add_argument("--jobs", type=int, default=1)
    arguments = parser.parse_args()
    head = clone.fresh_clone(arguments.commit)
    experiment = Experiment(head, arguments.suite or [], arguments.jobs)
    met = [parts[part](experiment, arguments.runs) for part in arguments.parts]
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
