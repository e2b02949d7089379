#!/usr/bin/env bash
# Has VeriPB check the whole proof of each instance file given, and prints its verdict, the bytes
# of the model and of the refutation, and its processor time.
set -euo pipefail

cutbench=${CUTBENCH:-cutbench}
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
TIMEFORMAT='%U s'
for file in "$@"; do
  $cutbench solve "$file" --variant bp-forced --proof "$work/proof" --format json >"$work/answer"
  $cutbench verify "$file" "$work/answer" --proof "$work/proof" --veripb "$work/out" >/dev/null
  { time veripb "$work/out.opb" "$work/out.pbp" | grep '^s VERIFIED UNSAT'; } >"$work/verdict" 2>&1
  echo "$(basename "$file") $(wc -c <"$work/out.opb") $(wc -c <"$work/out.pbp")" \
    "$(paste -sd' ' "$work/verdict")"
done
