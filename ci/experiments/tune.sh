#!/bin/sh
# Counts how often `tune` finds a planted best setting, and how often it claims a gain where no
# setting matters. The argument is the number of searches of each kind.
set -eu
cd "$(dirname "$0")/../.."
TUNE_SEARCHES=${1:-100} cargo test --quiet --workspace --test report tuning::planted -- --nocapture
