#!/usr/bin/env bash
# Writes the files of a release to a folder: the wheel, and an archive of the program in it.
# They run wherever the C library is no older than this machine's.
set -euo pipefail
out=$(realpath -m "${1:?usage: ci/release.sh FOLDER}")
cd "$(dirname "$0")/.."

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
python3 -m venv "$work/env"
PATH=$work/env/bin:$PATH
pip install --quiet --disable-pip-version-check auditwheel patchelf
pip wheel --quiet --disable-pip-version-check --no-deps --wheel-dir "$work" ./crates/python
# This finds the oldest C library that will do, and tags the wheel with it.
auditwheel repair --wheel-dir "$out" "$work"/cutbench-*.whl

python3 -m zipfile --extract "$work"/cutbench-*.whl "$work/wheel"
program=$(echo "$work"/wheel/cutbench-*.data/scripts/cutbench)
chmod +x "$program"
version=$("$program" --version)
tar --create --gzip --owner 0 --group 0 --directory "$(dirname "$program")" \
  --file "$out/${version/ /-}-linux-$(uname -m).tar.gz" cutbench
ls "$out"
