#!/usr/bin/env bash
# Formatting, lints and the API docs, with warnings as errors.
set -euo pipefail
cd "$(dirname "$0")/.."

cargo fmt --all --check
cargo clippy --locked --workspace --all-targets -- -D warnings
RUSTDOCFLAGS='-D warnings' cargo doc --locked --workspace --lib --no-deps

tools=target/python-tools
if [ ! -x "$tools/bin/mypy" ]; then
  python3 -m venv "$tools"
  "$tools/bin/pip" install --quiet --disable-pip-version-check 'ruff==0.17.8' 'mypy==2.5.0'
fi
mapfile -t python < <(git ls-files '*.py')
"$tools/bin/ruff" check --no-cache --line-length 100 "${python[@]}"
"$tools/bin/ruff" format --no-cache --line-length 100 --check "${python[@]}"
mapfile -t source < <(git ls-files '*.py' ':!*/tests/*')
"$tools/bin/mypy" --strict --ignore-missing-imports --cache-dir target/mypy "${source[@]}"
