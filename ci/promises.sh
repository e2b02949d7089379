#!/usr/bin/env bash
# Holds the present source to the releases: their public Rust items, and the files that they stored.
# The test `released` holds the flags and the JSON fields, and ci/python.sh the Python module.
# Usage: ci/promises.sh [CUTBENCH BINARY]
set -euo pipefail
cd "$(dirname "$0")/.."
releases=(dd4777b 4d098a3)
latest=${releases[-1]}
target=$(realpath -m "${CARGO_TARGET_DIR:-target}")
cutbench=$(realpath "${1:-$target/release/cutbench}")
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

for release in "${releases[@]}"; do
  echo "The records, baselines and suite files of $release open whole."
  # A clone, since a paper file may draw the history.
  git clone --quiet --shared --no-checkout . "$scratch/$release"
  git -C "$scratch/$release" checkout --quiet --detach "$release"
  (
    cd "$scratch/$release"
    # One at a time, since a report reads only the records that it shows.
    for record in results/runs/*/*.jsonl*; do
      "$cutbench" report "$record" --format json >/dev/null
    done
    # A variant without random numbers must still match its baseline, line for line.
    "$cutbench" check suites/{schwerin-1,schwerin-2,dense,triplets,grid-quick}.yaml --variant mbv \
      --allow-stale --results results >/dev/null
    "$cutbench" run suites/{grid,dense-hard,sweep}.yaml --solvers suites/peers/peers.yaml \
      --variant mbv --sample 1 --work-limit 1 --no-record >/dev/null
  )
done

echo "So do the baselines with seeds, the paper files, the answers and the proofs of $latest."
(
  cd "$scratch/$latest"
  # A randomised search may have changed for the worse since, but each case must be compared.
  "$cutbench" check suites/triplets.yaml --variant modern,bp --sample 1 --allow-stale \
    --results results --format json >verdict.json || [ $? = 1 ]
  python3 -c 'import json
groups = json.load(open("verdict.json"))["groups"]
assert len(groups) == 2 and all(0 < g["compared"] == g["cases"] for g in groups), groups'

  mv results/published published
  "$cutbench" report docs/published.yaml >/dev/null
  for file in published/*; do
    test -s "results/$file" || { echo "its paper file no longer gives $file" >&2 && exit 1; }
  done
)
# The release wrote these, by `solve FILE --proof PROOF --format json`.
for proof in ci/released/*.proof; do
  "$cutbench" verify "${proof%.proof}".{txt,json} --proof "$proof" | grep 'certified optimal'
done

# The copies share a target folder, so that the dependencies are checked once. Cargo tells them
# apart by the times of their files, so each is touched before its turn.
export CARGO_TARGET_DIR=$target/promises
if [ ! -d "$CARGO_TARGET_DIR" ] && [ -d "$target/debug/deps" ]; then
  # ci/lint.sh has checked most of them already.
  mkdir -p "$CARGO_TARGET_DIR/debug/deps"
  cp -a "$target"/debug/{.fingerprint,build} "$CARGO_TARGET_DIR/debug"
  find "$target/debug/deps" \( -name '*.d' -o -name 'lib*' \) ! -name '*cutbench*' \
    -exec cp -a -t "$CARGO_TARGET_DIR/debug/deps" {} +
fi
copy_checkout() {
  mkdir "$scratch/mixed"
  git ls-files -z ':!results' | xargs -0 cp --parents -t "$scratch/mixed"
}

copy_checkout
# It builds on today's command line, which is about to be replaced.
mv "$scratch/mixed/crates/"{python,cutbench} "$scratch"
for release in "${releases[@]}"; do
  echo "The command line of $release, with its tests and example, compiles on today's libraries."
  cp -r "$scratch/$release/crates/cutbench" "$scratch/mixed/crates"
  (cd "$scratch/mixed" && cargo check --quiet --package cutbench --all-targets)
  rm -r "$scratch/mixed/crates/cutbench"
done
mv "$scratch/"{python,cutbench} "$scratch/mixed/crates"

# The latest release has all the items of the earlier ones.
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
describe "$scratch/$latest" "$scratch/then.json"
cp Cargo.lock "$scratch/mixed"
describe "$scratch/mixed" "$scratch/now.json"
ci/public_items.py "$scratch/then.json" "$scratch/now.json"
