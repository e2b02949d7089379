#!/usr/bin/env bash
# Holds the solvers' counters on aarch64, under qemu, to this machine's, and checks that the
# workspace compiles for Apple silicon. ci/install.sh brings qemu and the linker.
set -euo pipefail
cd "$(dirname "$0")/.."
arm=aarch64-unknown-linux-gnu
apple=aarch64-apple-darwin
target=$(realpath -m "${CARGO_TARGET_DIR:-target}")
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

has_targets() {
  for triple in $arm $apple; do
    [ -d "$(rustc --print sysroot)/lib/rustlib/$triple" ] || return 1
  done
}
# As ci/test.sh has built it, so that nothing is compiled twice.
cargo build --quiet --locked --workspace --bin counters --example own_cut
"$target/debug/counters" >"$scratch/native"

# Where rustup cannot fetch the targets, a conda toolchain may have them, in this version at least.
conda=$target/conda-rust
version=1.94.0
if ! has_targets && [ ! -x "$conda/bin/rustc" ]; then
  RUSTUP_MAX_RETRIES=0 timeout 60 rustup --quiet target add $arm $apple 2>/dev/null ||
    if installer=$(command -v micromamba || command -v mamba || command -v conda); then
      "$installer" create --quiet --yes --prefix "$conda" --channel conda-forge \
        rust=$version rust-std-$arm=$version rust-std-$apple=$version
    fi
fi
if ! has_targets; then
  # Another compiler would throw away what the other steps have built.
  export PATH=$conda/bin:$PATH CARGO_TARGET_DIR=$target/cross
  export CARGO_TARGET_X86_64_UNKNOWN_LINUX_GNU_LINKER=cc
  target=$CARGO_TARGET_DIR
fi
if ! has_targets; then
  echo "this needs \`rustup target add $arm $apple\`, or else conda" >&2
  exit 2
fi

export CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_LINKER=aarch64-linux-gnu-gcc
cargo build --quiet --locked --package cutbench-portability --target $arm
# Nothing is linked, so the C libraries need no Apple compiler.
cargo check --quiet --locked --workspace --target $apple --features cutbench-python/extension \
  --config "target.$apple.git2.rustc-link-lib=[]" --config "target.$apple.z.rustc-link-lib=[]" &
check=$!
qemu-aarch64 -L /usr/aarch64-linux-gnu "$target/$arm/debug/counters" >"$scratch/arm"
wait $check
echo "the workspace compiles for $apple"

test -s "$scratch/native"
diff "$scratch/native" "$scratch/arm" | cut -c 1-300
echo "all $(wc -l <"$scratch/arm") cases have the same counters and packings on $arm"
