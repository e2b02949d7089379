"""One build of a commit that holds many source changes, each turned on by the environment.

MUTANT_STREAM=N   changes the constant from which every random stream starts
MUTANT_TIES=BITS  breaks the tie the other way at each place whose bit is set
MUTANT_WORK=N     adds N percent to the work of every solved case
MUTANT_OFF=CUT    takes a cut or a switch out of the variants that have it
PLANTED_TURNS=N   runs a loop of N turns in each node of the search
"""

import itertools
import re
import shutil
from pathlib import Path

import gate_clone as clone
from gate_clone import CLONE, WORK, Patch, call

SUPPORT = """
#[allow(missing_docs)]
pub mod mutant {
    pub fn number(name: &str) -> u64 {
        std::env::var(name).map_or(0, |text| text.parse().unwrap())
    }

    fn is_flipped(place: u32) -> bool {
        static TIES: std::sync::LazyLock<u64> = std::sync::LazyLock::new(|| number("MUTANT_TIES"));
        *TIES >> (place % 64) & 1 == 1
    }

    pub trait Choice: Iterator + Sized {
        fn tied(mut self, place: u32) -> impl Iterator<Item = Self::Item> {
            let all: Vec<_> = if is_flipped(place) { self.by_ref().collect() } else { Vec::new() };
            all.into_iter().rev().chain(self.fuse())
        }
    }
    impl<I: Iterator> Choice for I {}

    pub trait Order {
        fn tied_order(&mut self, place: u32) -> &mut Self;
    }
    impl<T> Order for [T] {
        fn tied_order(&mut self, place: u32) -> &mut Self {
            if is_flipped(place) {
                self.reverse();
            }
            self
        }
    }
}
"""
IMPORT = "\n#[allow(unused_imports)]\nuse cutbench_solver::mutant::{Choice as _, Order as _};\n"
NUMBER = "cutbench_solver::mutant::number"
HARNESS = "crates/harness/src/**/*.rs"
PATCHES = [
    Patch("the support", "crates/solver/src/lib.rs", r"\Z", SUPPORT),
    clone.SLOWED,
    Patch(
        "another stream",
        HARNESS,
        r"pub fn stream\(seed: u64[^{]*\{",
        rf'\g<0> let seed = seed ^ {NUMBER}("MUTANT_STREAM") << 32;',
    ),
    Patch(
        "more work",
        "crates/harness/src/in_process.rs",
        r"Some\(outcome\.work\)",
        "Some(outcome.work + u64::from(outcome.packing.bins() == outcome.lower_bound)"
        f' * outcome.work * {NUMBER}("MUTANT_WORK") / 100)',
    ),
    Patch(
        "a cut turned off",
        HARNESS,
        r"(let mut on: [^;]*own_parts\(\)\.into_iter\(\))",
        r'\1.filter(|part| std::env::var("MUTANT_OFF").as_deref() != Ok(part))',
    ),
]
SOLVERS = ["solver", "mbv", "martello-toth", "mukhacheva-kartak", "modern", "branch-price"]
FAST = ["opt-level=3", "debug-assertions=false", "overflow-checks=false"]
# The first or the last of equal candidates, and the order of equal keys in a stable sort.
TIE = re.compile(r"\.(?:(?:min|max)_by(?:_key)?|(sort_by(?:_key|_cached_key)?))\(")


def open_ties() -> int:
    """Numbers each place at which modern or bp breaks a tie, and gives their count."""
    places = itertools.count()

    def opened(match: re.Match[str]) -> str:
        return f".{'tied_order' if match[1] else 'tied'}({next(places)}){match[0]}"

    for crate in ("modern", "branch-price"):
        for path in sorted(CLONE.glob(f"crates/{crate}/src/**/*.rs")):
            text, count = TIE.subn(opened, path.read_text())
            if count:
                path.write_text(text + IMPORT)
    return next(places)


def build(head: str) -> tuple[Path, int]:
    """The changeable program of the clone's commit, and its number of ties."""
    for patch in PATCHES:
        patch.apply()
    ties = open_ties()
    program = WORK / f"{head}-mutant"
    if not program.exists():
        # A debug build with fast solvers has the same counters as a release, and compiles sooner.
        # Naming a test gives the dependencies the features with which `cargo test` has built them.
        folder = clone.lend_dependencies("debug")
        targets = [
            "--workspace",
            "--bin=cutbench",
            "--test=basics",
            f"--target-dir={folder.parent}",
        ]
        fast = [f"--config=profile.dev.package.cutbench-{c}.{s}" for c in SOLVERS for s in FAST]
        # Each timed run is a process, whose start is mostly the harness reading its optima.
        fast.append("--config=profile.dev.package.cutbench-harness.opt-level=1")
        call("cargo", "build", *targets, *fast)
        shutil.copy(folder / "cutbench", program)
    return program, ties
