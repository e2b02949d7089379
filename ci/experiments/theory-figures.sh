#!/usr/bin/env bash
# Remakes the figures in results/theory, and prints the sweep's tables.
set -euo pipefail
cd "$(dirname "$0")/../.."

cutbench=${CUTBENCH:-target/release/cutbench}
"$cutbench" theory --out results/theory
"$cutbench" theory --sweep suites/sweep.yaml --out results/theory
