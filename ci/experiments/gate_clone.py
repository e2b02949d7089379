"""A scratch clone of this repository, the faults that are committed to it, and checks of it."""

import json
import os
import re
import shutil
import subprocess
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

Json = dict[str, Any]

ROOT = Path(__file__).resolve().parents[2]
TARGET = ROOT / os.environ.get("CARGO_TARGET_DIR", "target")
WORK = TARGET / "measure-gate"
CLONE = WORK / "clone"
CACHE = WORK / "cache"
# With fixed names and dates a patch gives the same commit each time, so its build stays cached.
ENVIRONMENT = {
    "CUTBENCH_CACHE": str(CACHE),
    **{
        f"GIT_{role}_{key}": value
        for role in ("AUTHOR", "COMMITTER")
        for key, value in (
            ("NAME", "cutbench"),
            ("EMAIL", "cutbench@example.invalid"),
            ("DATE", "2000-01-01T00:00:00Z"),
        )
    },
}


@dataclass(frozen=True)
class Patch:
    """Replaces the one match of `pattern` in the files that `files` matches."""

    name: str
    files: str
    pattern: str
    replacement: str

    def apply(self) -> None:
        matches = 0
        for path in CLONE.glob(self.files):
            text, count = re.subn(self.pattern, self.replacement, path.read_text(), flags=re.DOTALL)
            if count:
                path.write_text(text)
            matches += count
        if matches != 1:
            raise SystemExit(f"the patch '{self.name}' matches {matches} places in {self.files}")


def change_result(name: str, file: str, function: str, expression: str) -> Patch:
    """Makes a function return `expression` of its `result`, whatever its body is."""
    pattern = rf"(\n( *)(?:pub )?fn {function}\([^{{]*\{{)(.*?)(\n\2\}}\n)"
    return Patch(name, file, pattern, rf"\1 let result: u64 = (|| {{\3}})(); {expression}\4")


MK = "crates/mukhacheva-kartak/src"
HARMLESS = Patch("a comment added", f"{MK}/lib.rs", r"\Z", "// A remark.\n")
BROKEN = Patch("a syntax error", f"{MK}/lib.rs", r"\Z", "fn (\n")
REPAIRED = Patch("the syntax error removed", f"{MK}/lib.rs", r"fn \(\n", "")
CUT_OFF = Patch("a cut turned off", f"{MK}/lib.rs", r'(const VARIANT[^;]*)"reserve",?', r"\1")
# In the function that `l3` calls too: `l3` makes up for nearly all that the cut `l2` alone loses.
WEAKENED = change_result(
    "a bound weakened", "crates/martello-toth/src/l2.rs", "l2", "result.saturating_sub(1)"
)
UNSOUND = change_result("a cut made unsound", f"{MK}/reserve.rs", "waste_below", "result / 2")
# The loop's length comes from the environment, so that one build can be tuned to any slowdown.
SLOWED = Patch(
    "a loop in each node",
    "crates/solver/src/search/*.rs",
    r"fn enter(<[^>]*>)?\(&mut self[^{]*\{",
    r"""\g<0>
        static TURNS: std::sync::LazyLock<u32> =
            std::sync::LazyLock::new(|| std::env::var("PLANTED_TURNS").unwrap().parse().unwrap());
        let mut value = 1u64;
        for _ in 0..*TURNS {
            value = std::hint::black_box(value.wrapping_mul(value | 3));
        }""",
)


def call(
    *words: str | Path, folder: Path = CLONE, check: bool = True, env: Mapping[str, str] = {}
) -> subprocess.CompletedProcess[str]:
    environment = {**os.environ, **ENVIRONMENT, "PLANTED_TURNS": "0", **env}
    done = subprocess.run(
        words, cwd=folder, env=environment, capture_output=True, text=True, check=False
    )
    if check and done.returncode != 0:
        raise SystemExit(f"{' '.join(map(str, words))} failed:\n{done.stdout}{done.stderr}")
    return done


def git(*words: str | Path, folder: Path = CLONE) -> str:
    return call("git", *words, folder=folder).stdout.strip()


def fresh_clone(revision: str = "HEAD") -> str:
    """Clones a commit and gives its hash."""
    head = git("rev-parse", f"{revision}^{{commit}}", folder=ROOT)
    WORK.mkdir(parents=True, exist_ok=True)
    shutil.rmtree(CLONE, ignore_errors=True)
    git("clone", "--quiet", "--shared", "--no-checkout", ROOT, CLONE, folder=ROOT)
    git("checkout", "--quiet", "--detach", head)
    return head


def commit(parent: str, *patches: Patch) -> str:
    """Checks out `parent` with a commit for each patch on top, and gives the last one's hash."""
    git("checkout", "--quiet", "--detach", parent)
    for patch in patches:
        patch.apply()
        git("commit", "--quiet", "--no-gpg-sign", "--no-verify", "--all", "--message", patch.name)
    return git("rev-parse", "HEAD")


def lend_dependencies(profile: str) -> Path:
    """Copies the checkout's compiled dependencies to the gate's cache, and gives their folder."""
    lent = CACHE / "cargo/target" / profile
    if not lent.exists() and (TARGET / profile).exists():
        ours = shutil.ignore_patterns("*cutbench*")
        for part in ("deps", "build", ".fingerprint"):
            shutil.copytree(TARGET / profile / part, lent / part, ignore=ours)
    return lent


def own_program(profile: str) -> Path:
    """Builds the checkout."""
    release = ["--release"] if profile == "release" else []
    call("cargo", "build", "--package", "cutbench", *release, folder=ROOT)
    lend_dependencies(profile)
    return TARGET / profile / "cutbench"


def program_of(commit_id: str, builder: Path) -> Path:
    """Has the gate build a commit, with the profile of `builder`."""
    little = ["dense", "--sample=1", "--variant=mbv", "--force", f"--results={WORK / 'unused'}"]
    call(builder, "backfill", f"{commit_id}^!", *little)
    built = (CACHE / "commits" / commit_id).glob(f"cutbench-{builder.parent.name}-*")
    return max(built, key=lambda path: path.stat().st_mtime)


def verdict_of(program: Path, *words: str, env: Mapping[str, str]) -> Json:
    done = call(program, "check", *words, "--format=json", check=False, env=env)
    verdict: Json = json.loads(done.stdout or "{}")
    if verdict.get("exit_code") != done.returncode:
        raise SystemExit(f"the check broke off:\n{done.stderr}")
    return verdict


def kept(name: str, count: int, measure: Callable[[int], Json]) -> list[Json]:
    """At least `count` numbered results. Those from an earlier call are not measured again."""
    path = WORK / f"{name}.jsonl"
    path.touch()
    while len(lines := path.read_text().splitlines()) < count:
        line = json.dumps(measure(len(lines)))
        with path.open("a") as file:
            print(line, file=file)
    return [json.loads(line) for line in lines]
