#!/usr/bin/env python3
"""Measures layer 3 of the gate after a change in the search, with and without 20% more time.

  modern          the built-in variant, under another stream
  outside-stream  gate_solver.cpp with a seed, under another stream
  outside-ties    gate_solver.cpp without one, under another tie-break that is then accepted

The slowdown is a loop in each node. Finished checks are kept under target/measure-gate, so a part
goes on where it stopped. Exit code 1: a target missed.
"""

import argparse
import json
import math
import os
import shutil
import statistics
import sys
from collections import Counter
from dataclasses import dataclass
from pathlib import Path

import gate_clone as clone
import gate_mutant
from gate_clone import WORK, Json, call, git, kept

SLOWDOWN = 1.2
MODERN = """variants: [modern]
limits: {work: 10M}
instances: [generate: {family: dense-planted, items: 72, bins: 24, capacity: 10000, count: 24}]
"""
OUTSIDE = """limits: {time: 60s}
instances: [generate: {family: dense-planted, items: 45, bins: 15, count: 24}]
solvers:
  mine:
    build: [make, --silent, solver, CXXFLAGS=-O2 -std=c++17]
    command: [./solver, "{instance}"%s]
    times_itself: true
"""
# The base of `modern` is the same program with all changes turned off, so nothing is built twice.
BASE = """fn main() {
    let mut base = std::process::Command::new(%s);
    base.args(std::env::args().skip(1)).env_clear().env("PLANTED_TURNS", "0");
    panic!("{}", std::os::unix::process::CommandExt::exec(&mut base));
}
"""
MANIFEST = "[package]\nname = 'cutbench'\nedition = '2021'\n[workspace]\n"


@dataclass
class Part:
    name: str
    program: Path
    budget: str

    def __post_init__(self) -> None:
        self.folder = WORK / self.name
        shutil.rmtree(self.folder, ignore_errors=True)
        if self.name == "modern":
            base = BASE % json.dumps(str(self.program))
            files = {"suite.yaml": MODERN, "Cargo.toml": MANIFEST, "src/main.rs": base}
        else:
            suite = OUTSIDE % (', "{seed}"' if self.name == "outside-stream" else "")
            source = Path(__file__).with_name("gate_solver.cpp").read_text()
            files = {"suite.yaml": suite, "solver.cpp": source, "change": "0 0"}
        files["suite.yaml"] += "fuzz: false\n"
        for name, text in files.items():
            (self.folder / name).parent.mkdir(parents=True, exist_ok=True)
            (self.folder / name).write_text(text)
        for words in (["init"], ["add", "."], ["commit", "--no-gpg-sign", "--message=base"]):
            git(*words, folder=self.folder)
        self.run("accept", 0, 0)

    def run(self, command: str, change: int, turns: int, *flags: str) -> list[Json]:
        """The lines of JSON of a command under a numbered change, of which 0 is none."""
        env = {"PLANTED_TURNS": str(turns)}
        if self.name == "modern":
            env["MUTANT_STREAM"] = str(change)
        else:
            (self.folder / "change").write_text(f"{change} {turns}")
        if self.name == "outside-ties":
            # Or the luck of the base's one tie-break would be in every check.
            env["BOTH_SIDES"] = str(change)
        words = [command, "suite.yaml", "--format=json", *flags]
        done = call(self.program, *words, folder=self.folder, check=command != "check", env=env)
        return [json.loads(line) for line in done.stdout.splitlines()]

    def ratio(self, turns: int) -> float:
        """What the loop costs at the same search, with none of the gate's code."""
        clock = "cpu_seconds" if self.name == "modern" else "seconds"

        def log_time(turns: int) -> float:
            cases = self.run("run", 0, turns, "--no-record")
            return statistics.fmean(math.log(case[clock]) for case in cases)

        return math.exp(statistics.median(log_time(turns) - log_time(0) for _ in range(7)))

    def tuned(self) -> Json:
        ratios: dict[int, float] = {}
        turns = 1000 if self.name == "modern" else 17
        while turns not in ratios and len(ratios) < 6:
            ratios[turns] = self.ratio(turns)
            if abs(ratios[turns] - SLOWDOWN) > 0.01:
                turns = max(1, round(turns * (SLOWDOWN - 1) / max(ratios[turns] - 1, 0.02)))
        best = min(ratios, key=lambda turns: abs(ratios[turns] - SLOWDOWN))
        return {"turns": best, "ratio": self.ratio(best)}

    def check(self, change: int, turns: int) -> Json:
        if self.name == "outside-ties":
            self.run("accept", change, turns)
        start = sum(os.times()[2:4])
        [verdict] = self.run("check", change, turns, "--base=HEAD", f"--budget={self.budget}")
        verdict["findings"] = [f for f in verdict["findings"] if f["kind"] != "changed"]
        return {**verdict, "cpu_seconds": sum(os.times()[2:4]) - start}


def describe(verdicts: list[Json]) -> str:
    def ending(verdict: Json) -> str:
        speeds = verdict["speed"]
        return str(speeds[0]["conclusion"] if speeds else f"layer {verdict['failed_layer']}")

    seconds = statistics.median([verdict["cpu_seconds"] for verdict in verdicts] or [0])
    return f"{dict(Counter(map(ending, verdicts)))}; {seconds:.0f} CPU s in the median"


def measure(part: Part, head: str, harmless_runs: int, slower_runs: int) -> bool:
    label = f"{head}-{part.name}"
    [loop] = kept(f"{head}-{part.name.partition('-')[0]}-loop", 1, lambda _: part.tuned())
    slower = kept(f"{label}-slower", slower_runs, lambda n: part.check(10_000 + n, loop["turns"]))
    caught = sum(verdict["exit_code"] == 1 for verdict in slower)
    missed = [speed for v in slower if v["exit_code"] != 1 for speed in v["speed"]]
    times = [f"{speed['measured'] - 1:+.0%}" for speed in missed if speed["measured"]]
    print(
        f"{part.name}: a loop that costs {loop['ratio'] - 1:.1%} was caught in {caught} of"
        f" {len(slower)} checks; {describe(slower)}; time to solve in the others: {times}"
    )
    harmless = kept(f"{label}-harmless", harmless_runs, lambda n: part.check(1 + n, 0))
    alarms = sum(verdict["exit_code"] != 0 for verdict in harmless)
    print(f"{part.name}: {alarms} of {len(harmless)} harmless changes failed; {describe(harmless)}")
    return 10 * caught >= 9 * len(slower) and 100 * alarms <= len(harmless)


def main() -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    names = ["modern", "outside-stream", "outside-ties"]
    parser.add_argument("parts", nargs="+", choices=names, metavar="PART")
    parser.add_argument("--harmless", type=int, default=100, help="checks of harmless changes")
    parser.add_argument("--slower", type=int, default=20, help="checks of slower ones")
    parser.add_argument("--budget", default="50s", help="of each check; raise it on a busy machine")
    parser.add_argument("--commit", default="HEAD", help="the commit to measure")
    arguments = parser.parse_args()
    head = clone.fresh_clone(arguments.commit)
    program, _ = gate_mutant.build(head)
    met = True
    for name in arguments.parts:
        part = Part(name, program, arguments.budget)
        met &= measure(part, head, arguments.harmless, arguments.slower)
    return 0 if met else 1


if __name__ == "__main__":
    sys.exit(main())
