#!/usr/bin/env bash
# Reproduces a sample of our published results. Usage: ci/reproduce.sh [CUTBENCH BINARY]
#
# While the solvers count as they did, the present program confirms the records and nothing is
# built. Once a change has moved a counter, the records' own commits are built and must confirm
# them; recording the results anew makes this script quick again.
set -euo pipefail
cd "$(dirname "$0")/.."
cutbench=${1:-${CARGO_TARGET_DIR:-target}/release/cutbench}

reproduce() {
    local status=0
    "$cutbench" reproduce --present --jobs 2 "$@" || status=$?
    if ((status != 1 && status != 2)); then
        return "$status"
    fi
    echo "The present solvers do not confirm them, so the records' own commits are asked." >&2
    "$cutbench" reproduce --jobs 2 "$@"
}

reproduce schwerin-1 schwerin-2 dense triplets grid-quick hard grid dense-hard sweep --sample 10
if [[ -n ${CUTBENCH_DATA:-} ]]; then
    reproduce docs/published.yaml --data "$CUTBENCH_DATA" --sample 3
else
    echo "skipped: the records of BPPLIB need its instances in CUTBENCH_DATA" >&2
    [[ -z ${CUTBENCH_NO_SKIP:-} ]]
fi
