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

  # ci/release.sh compiles the source distribution. Here cargo only has to find all of it.
  "${pip[@]}" install build
  "$work/env/bin/python" -m build --sdist --outdir "$work" crates/python >/dev/null
  tar -xzf "$work"/cutbench-*.tar.gz -C "$work"
  (cd "$work"/cutbench-*/workspace && cargo tree --quiet --locked --workspace >/dev/null)
fi

"${pip[@]}" install "$1" pytest
cp -r crates/python/tests docs/python.md ci/public_names.py "$work"
git archive --prefix released/ 4d098a3 crates/python docs/python.md | tar -x -C "$work"
(
  cd "$work"
  export EXPECTED_COMMIT=$commit
  export PATH=$work/env/bin:/usr/bin:/bin
  pytest --quiet -p no:cacheprovider tests --doctest-glob '*.md' python.md
  if [ "$(uname)" = Linux ]; then
    echo "The released module's names, tests and examples still hold."
    # One test holds each printed field to the module's, and cannot know that a later one varies.
    sed -i 's/"cpu_seconds"}/"cpu_seconds", "peak_memory"}/' released/crates/python/tests/*.py
    python public_names.py released/crates/python/python/cutbench
    pytest --quiet -p no:cacheprovider released/crates/python/tests \
      --doctest-glob '*.md' released/docs
  fi
)
if command -v sbatch >/dev/null; then
  ci/slurm.sh "$work/env/bin/cutbench"
else
  echo "skipped: the wheel's program on Slurm needs sbatch"
fi
