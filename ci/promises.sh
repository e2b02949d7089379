#!/usr/bin/env bash
# Holds the present source to the release: its public Rust items, and the files that it stored.
# The test `released` holds the flags and the JSON fields. Usage: ci/promises.sh [CUTBENCH BINARY]
set -euo pipefail
cd "$(dirname "$0")/.."
release=dd4777b
target=$(realpath -m "${CARGO_TARGET_DIR:-target}")
cutbench=$(realpath "${1:-$target/release/cutbench}")
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
mkdir "$scratch/then" "$scratch/mixed"
git archive "$release" | tar -x -C "$scratch/then"

echo "The release's records, baselines and suite files open whole."
(
  cd "$scratch/then"
  for record in results/runs/*/*.jsonl; do
    "$cutbench" report "$record" --format json >/dev/null
  done
  # A variant without random numbers must still match its baseline, line for line.
  "$cutbench" check suites/{schwerin-1,schwerin-2,dense,triplets,grid-quick}.yaml --variant mbv \
    --allow-stale --results results >/dev/null
  "$cutbench" run suites/{grid,dense-hard,sweep}.yaml --solvers suites/peers/peers.yaml \
    --variant mbv --sample 1 --work-limit 1 --no-record >/dev/null
)

# Each copy builds in the checkout's folder, so that the dependencies are not checked again.
export CARGO_TARGET_DIR=$target
echo "The release's command line, with its tests and its example, compiles on today's libraries."
git ls-files -z ':!crates/cutbench' ':!crates/python' ':!results' | xargs -0 cp --parents -t "$scratch/mixed"
cp -r "$scratch/then/crates/cutbench" "$scratch/mixed/crates"
find "$scratch/then" "$scratch/mixed" -name '*.rs' -exec touch {} +
(cd "$scratch/mixed" && cargo check --quiet --workspace --all-targets)

echo "No public item is gone, or changed in a way that breaks a caller."
# cargo-semver-checks reads rustdoc's JSON. One pass for each side is far quicker than its own builds.
describe() (
  cd "$1"
  RUSTC_BOOTSTRAP=1 CARGO_TARGET_DIR=$target/promises \
    RUSTDOCFLAGS='-Z unstable-options --output-format json --document-private-items --document-hidden-items --cap-lints allow' \
    cargo doc --quiet --workspace --lib --no-deps
  mv "$target/promises/doc" "$2"
)
describe "$scratch/then" "$scratch/then.json"
find crates suites -name lib.rs -exec touch {} +
describe . "$scratch/now.json"
for library in "$scratch"/then.json/*.json; do
  cargo semver-checks --quiet --release-type minor --baseline-rustdoc "$library" \
    --current-rustdoc "$scratch/now.json/$(basename "$library")"
done
