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

# The copies share a target folder, so that the dependencies are checked once. Cargo tells them
# apart by the times of their files, so each is touched before its turn.
export CARGO_TARGET_DIR=$target/promises
copy_checkout() {
  git ls-files -z ':!results' | xargs -0 cp --parents -t "$scratch/mixed"
}

echo "The release's command line, with its tests and its example, compiles on today's libraries."
copy_checkout
rm -r "$scratch/mixed/crates/cutbench"
cp -r "$scratch/then/crates/cutbench" "$scratch/mixed/crates"
(cd "$scratch/mixed" && cargo check --quiet --package cutbench --all-targets)

echo "No public item is gone, or changed in a way that breaks a caller."
# rustdoc's JSON is unstable. Unlocking it for rustdoc alone keeps the dependencies from rebuilding.
cat >"$scratch/rustdoc" <<'SCRIPT'
#!/bin/sh
RUSTC_BOOTSTRAP=1 exec rustdoc -Z unstable-options --output-format json --cap-lints allow \
  --document-private-items --document-hidden-items "$@"
SCRIPT
chmod +x "$scratch/rustdoc"
describe() (
  cd "$1"
  find . -name '*.rs' -exec touch {} +
  rm -rf "$CARGO_TARGET_DIR/doc"
  RUSTDOC=$scratch/rustdoc cargo doc --quiet --workspace --lib --no-deps
  mv "$CARGO_TARGET_DIR/doc" "$2"
)
describe "$scratch/then" "$scratch/then.json"
rm -r "$scratch/mixed"/*
copy_checkout
describe "$scratch/mixed" "$scratch/now.json"
ci/public_items.py "$scratch/then.json" "$scratch/now.json"
