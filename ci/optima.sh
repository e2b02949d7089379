#!/usr/bin/env bash
# Remakes suites/optima.tsv: `bp` solves every instance of the generated built-in suites but
# `frontier`, and the checker confirms a proof of each optimum.
set -euo pipefail
cd "$(dirname "$0")/.."

mapfile -t suites < <(grep -L -e '{data}' -e '^name: frontier' suites/*.yaml)
answers=$(mktemp)
trap 'rm -f "$answers"' EXIT
# As files the suites do not read the old table, so a mistake in it cannot live on.
${CUTBENCH:-cargo run --release --quiet --} run "${suites[@]}" --variant bp --work-limit none \
  --prove --no-record --format json "$@" >"$answers"
if grep -v '"status":"optimal".*"proof":"certified"' "$answers" >&2; then
  echo "the cases above have no certified optimum" >&2
  exit 2
fi
{
  printf 'hash\toptimum\n'
  sed -E 's/.*"bins":([0-9]+),.*"hash":"([0-9a-f]+)".*/\2\t\1/' "$answers" | LC_ALL=C sort -u
} >suites/optima.tsv
