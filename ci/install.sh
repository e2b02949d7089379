#!/usr/bin/env bash
# Installs what the tests drive, on Debian: a browser, LaTeX, Poppler, valgrind, Slurm,
# qemu with a linker for aarch64, the peers and VeriPB.
set -euo pipefail
cd "$(dirname "$0")/.."

missing=()
for package in make chromium texlive-latex-base texlive-latex-recommended valgrind \
  poppler-utils slurmctld slurmd slurm-client qemu-user gcc-aarch64-linux-gnu \
  libc6-dev-arm64-cross; do
  dpkg-query --show --showformat '${Status}' "$package" 2>/dev/null | grep -q 'ok installed' ||
    missing+=("$package")
done
python3 -c 'import ensurepip' 2>/dev/null || missing+=(python3-venv)
if [ ${#missing[@]} -gt 0 ]; then
  as_root=()
  [ "$(id -u)" = 0 ] || as_root=(sudo)
  "${as_root[@]}" apt-get update -qq
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
    apt-get install -y -qq --no-install-recommends "${missing[@]}" >/dev/null
fi
suites/peers/setup.sh
command -v veripb >/dev/null || cargo install --locked --debug --version 3.0.2 veripb
