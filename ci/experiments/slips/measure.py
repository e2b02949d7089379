"""Plants slips in a scratch copy of the source, and measures how `fuzz` and the fixed pass do.

Usage: measure.py SCRATCH [--set tuning|held-out|all] [--only N,N] [--cases N] [--debug]
                  [--program CUTBENCH]

All slips are compiled into one program, and the variable SLIP chooses one. With `--program`
no Rust is built, and only the slips of the C++ solvers are tried.
"""

import argparse
import json
import os
import re
import resource
import shutil
import statistics
import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Any

HERE = Path(__file__).resolve().parent
TOP = HERE.parents[2]
SWITCH = """
#[doc(hidden)]
#[inline]
pub fn slip(number: u32) -> bool {
    static CHOSEN: std::sync::LazyLock<Option<u32>> =
        std::sync::LazyLock::new(|| std::env::var("SLIP").ok()?.parse().ok());
    *CHOSEN == Some(number)
}
"""
# A slip is to give the wrong answer that a release build would give, and not trip an assertion.
SOLVERS = ["solver", "martello-toth", "mukhacheva-kartak", "modern", "branch-price"]
CPP_CUTS = {6: "symmetry", 7: "fit", 12: "halves"}
CPP_SLIPS = 12
SUITE = """\
instances: [{path: one.txt}]
fuzz: {items: 30, capacity: 100000000000000000}
solvers:
  cpp:
    command: ["SCRATCH/solver", "{instance}", --seconds, "{time_limit}", --slip, "{slip}"]
    params: {slip: 0}
    cuts:
      halves: {without: [--no-halves]}
      fit: {without: [--no-fit]}
      symmetry: {without: [--no-symmetry]}
  completion:
    command: ["SCRATCH/completion", "{instance}", --slip, "{slip}"]
    params: {slip: 0}
"""


@dataclass
class Slip:
    number: int
    cut: str
    variant: str
    crate: str = ""
    place: str = ""
    change: str = ""

    def is_held_out(self) -> bool:
        return self.number % 3 == 0 or self.variant.startswith("completion")


@dataclass
class Result:
    by_pass: bool
    fault: dict[str, Any]
    is_named: bool
    seconds: float


def read_slips() -> list[Slip]:
    lines = (HERE / "slips.txt").read_text().splitlines()
    rows = [line.split(" ¦ ") for line in lines if not line.startswith("#")]
    slips = [Slip(number, *row) for number, row in enumerate(rows, 1)]
    for fault in range(1, CPP_SLIPS + 1):
        slips.append(Slip(len(slips) + 1, CPP_CUTS.get(fault, "-"), f"cpp:slip={fault}"))
    for fault in range(1, CPP_SLIPS + 1):
        slips.append(Slip(len(slips) + 1, "-", f"completion:slip={fault}"))
    return slips


def plant(sources: dict[Path, str], slips: list[Slip]) -> list[Slip]:
    """Changes the sources, and returns the slips whose place is still in them."""
    spans: dict[tuple[Path, int, int], list[Slip]] = {}
    planted = [slip for slip in slips if not slip.crate]
    for slip in (slip for slip in slips if slip.crate):
        before, old, after = slip.place.replace("\\n", "\n").replace("»", "«").split("«")
        files = [path for path in sources if path.is_relative_to(f"crates/{slip.crate}/src")]
        found = [path for path in files if before + old + after in sources[path]]
        if not found:
            print(f"{slip.number}: its place is gone from the source")
            continue
        start = sources[found[0]].index(before + old + after) + len(before)
        spans.setdefault((found[0], start, start + len(old)), []).append(slip)
        planted.append(slip)
    for (path, start, end), here in sorted(spans.items(), reverse=True):
        owner = "crate" if here[0].crate == "solver" else "cutbench_solver"
        choices = "".join(f"if {owner}::slip({s.number}) {{ {s.change} }} else " for s in here)
        text = sources[path]
        sources[path] = f"{text[:start]}({choices}{{ {text[start:end]} }}){text[end:]}"
    sources[Path("crates/solver/src/lib.rs")] += SWITCH
    return sorted(planted, key=lambda slip: slip.number)


def build(scratch: Path, is_debug: bool) -> tuple[Path, list[Slip]]:
    listing = ["git", "ls-files", "--cached", "--others", "--exclude-standard", "-z"]
    names = subprocess.check_output(listing, cwd=TOP, text=True).split("\0")
    paths = [Path(name) for name in names if (TOP / name).is_file()]
    sources = {path: (TOP / path).read_text() for path in paths if path.suffix == ".rs"}
    slips = plant(sources, read_slips())
    for path in paths:
        data = sources[path].encode() if path in sources else (TOP / path).read_bytes()
        if not (scratch / path).exists() or (scratch / path).read_bytes() != data:
            (scratch / path).parent.mkdir(parents=True, exist_ok=True)
            (scratch / path).write_bytes(data)
    flags = ["--release"]
    if is_debug:
        keys = [f"profile.dev.package.cutbench-{crate}" for crate in SOLVERS]
        checks = ["debug-assertions", "overflow-checks"]
        flags = [f"--config={key}.{check}=false" for key in keys for check in checks]
    command = ["cargo", "build", "-q", "--workspace", "--bin=cutbench", "--example=own_cut"]
    # The switches draw warnings.
    built = subprocess.run(
        command + flags, check=False, cwd=scratch, capture_output=True, text=True
    )
    if built.returncode:
        raise SystemExit(built.stderr)
    return scratch / "target" / ("debug" if is_debug else "release") / "cutbench", slips


def cpu_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def measure(program: Path, slip: Slip, folder: Path, length: list[str]) -> Result:
    def cutbench(*words: str) -> subprocess.CompletedProcess[str]:
        command = [str(program), *words, "suite.yaml", "-v", slip.variant, "--format=json"]
        environment = os.environ | {"SLIP": str(slip.number)}
        return subprocess.run(
            command, check=False, cwd=folder, env=environment, capture_output=True, text=True
        )

    start = cpu_seconds()
    # The suite's one instance is settled by first fit, so a failure is that of the pass.
    cutbench("check", "--allow-stale")
    seconds, by_pass = cpu_seconds() - start, (folder / "results/faults").exists()
    shutil.rmtree(folder / "results", ignore_errors=True)
    start, fuzzed = cpu_seconds(), cutbench("fuzz", "--first", *length)
    fault = json.loads(fuzzed.stdout or "{}")
    tried = re.findall(r"on (\d+ instances?)", fuzzed.stderr)
    facts = [fault.get(key) for key in ["kind", "items", "capacity", "cuts", "setting"]]
    is_named = bool({*slip.cut.split("|")} & {*fault.get("cuts", []), "-"})
    result = Result(by_pass, fault, is_named, cpu_seconds() - start)
    print(f"{slip.number} {slip.cut}: pass {by_pass} in {seconds:.1f} s,", end=" ")
    print(f"fuzz {result.seconds:.1f} s", end=" ")
    print(*tried, *facts, flush=True)
    return result


def main() -> None:
    parser = argparse.ArgumentParser()
    parser.add_argument("scratch", type=Path)
    parser.add_argument("--set", choices=["tuning", "held-out", "all"], default="all")
    parser.add_argument("--only", type=lambda text: [int(word) for word in text.split(",")])
    parser.add_argument("--cases", help="runs of `fuzz` for each slip, in place of 10 seconds")
    parser.add_argument("--debug", action="store_true", help="use a debug build")
    parser.add_argument("--program", type=Path, help="a cutbench that is built already")
    options = parser.parse_args()
    scratch = options.scratch.resolve()
    scratch.mkdir(parents=True, exist_ok=True)
    for name in ["solver", "completion"]:
        subprocess.run(["g++", "-O2", "-o", scratch / name, HERE / f"{name}.cpp"], check=True)
    if options.program:
        program = options.program.resolve()
        slips = [slip for slip in read_slips() if not slip.crate]
    else:
        program, slips = build(scratch, options.debug)
    if options.set != "all":
        slips = [s for s in slips if s.is_held_out() == (options.set == "held-out")]
    slips = [slip for slip in slips if not options.only or slip.number in options.only]
    length = ["--cases", options.cases] if options.cases else ["--budget", "10"]
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "one.txt").write_text("2\n10\n6\n3\n")
        (folder / "suite.yaml").write_text(SUITE.replace("SCRATCH", json.dumps(str(scratch))[1:-1]))
        results = [measure(program, slip, folder, length) for slip in slips]
    caught = [result for result in results if result.fault]
    print(f"{len(results)} slips: {sum(r.by_pass for r in results)} caught by the fixed pass,")
    print(f"{len(caught)} by fuzz, {sum(r.is_named for r in caught)} with the guilty cut named")
    if caught:
        print(f"median of items {statistics.median(r.fault['items'] for r in caught)}")
        print(f"longest search and shrinking {max(r.seconds for r in caught):.1f} CPU seconds")


if __name__ == "__main__":
    main()
