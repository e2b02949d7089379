#!/usr/bin/env bash
# Builds the wheel as pip does from a git URL, so from the last commit, and tests it in a fresh
# environment that has no Rust. With a wheel as its argument, it tests that one instead.
set -euo pipefail
cd "$(dirname "$0")/.."

commit=$(git rev-parse HEAD)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
python3 -m venv "$work/env"
pip=("$work/env/bin/pip" --quiet --disable-pip-version-check)

if [ $# -eq 0 ]; then
  # The dev profile builds in a fraction of the time, and its solvers are optimised too.
  export CARGO_TARGET_DIR=${CARGO_TARGET_DIR:-$PWD/target}
  cargo clippy --locked --no-deps --package cutbench-python --features extension -- -D warnings
  SETUPTOOLS_RUST_CARGO_PROFILE=dev "${pip[@]}" wheel --no-deps --wheel-dir "$work" \
    "git+file://$PWD@$commit#subdirectory=crates/python"
  set -- "$work"/cutbench-*-abi3-*.whl
fi

"${pip[@]}" install "$1" pytest
cp -r crates/python/tests docs/python.md "$work"
(
  cd "$work"
  export EXPECTED_COMMIT=$commit
  export PATH=$work/env/bin:/usr/bin:/bin
  pytest --quiet -p no:cacheprovider tests --doctest-glob '*.md' python.md
)
if command -v sbatch >/dev/null; then
  ci/slurm.sh "$work/env/bin/cutbench"
else
  echo "skipped: the wheel's program on Slurm needs sbatch"
fi
