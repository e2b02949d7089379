#!/usr/bin/env bash
# Measures the harness: its overhead for a case, and --jobs 2 against one job in interleaved pairs.
# It needs a quiet machine. Usage: ci/experiments/overhead.sh [CUTBENCH BINARY]
set -euo pipefail
cutbench=$(realpath "${1:-$(dirname "$0")/../../target/release/cutbench}")
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

micros() {
  local start=${EPOCHREALTIME/[.,]/}
  "$cutbench" run "$@" >/dev/null 2>&1 || return
  echo $((${EPOCHREALTIME/[.,]/} - start))
}
median() { sort -n | awk '{ all[NR] = $1 } END { print all[(NR + 1) / 2] " (" all[1] " to " all[NR] ")" }'; }

# With no work allowed, all the time counts as overhead: even generating and the first packing.
for _ in 1 2 3 4 5; do
  micros grid --variant mbv,mt,mk --work-limit 0
done | awk '{ printf "%.0f\n", $1 / (4400 * 3) }' | median | sed 's/^/microseconds a case: /'

for _ in 1 2 3 4 5 6 7; do
  one=$(micros --work-limit 2M --jobs 1)
  two=$(micros --work-limit 2M --jobs 2)
  echo "$one $two"
done | awk '{ printf "%.2f\n", $1 / $2 }' | median | sed 's/^/speed of two jobs: /'
