#!/usr/bin/env bash
# Writes the files of a release for this system to a folder: the source distribution, the wheel
# that is built from it, and an archive of the program in that. They need glibc 2.17 or macOS 11.
set -euo pipefail
mkdir -p "${1:?usage: ci/release.sh FOLDER}"
out=$(cd "$1" && pwd)
cd "$(dirname "$0")/.."

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
python3 -m venv "$work/env"
PATH=$work/env/bin:$PATH
pip=(pip --quiet --disable-pip-version-check)
"${pip[@]}" install build
python -m build --sdist --outdir "$work" crates/python >/dev/null
source=$(echo "$work"/cutbench-*.tar.gz)
cp "$source" "$out"

arch=$(uname -m)
if [ "$(uname)" = Darwin ]; then
  system=macos
  export MACOSX_DEPLOYMENT_TARGET=11.0 ARCHFLAGS="-arch $arch"
  export _PYTHON_HOST_PLATFORM=macosx-11.0-$arch
  "${pip[@]}" wheel --no-deps --wheel-dir "$out" "$source"
else
  system=linux
  # Zig compiles and links against any version of glibc, and cargo-zigbuild adapts rustc's flags.
  "${pip[@]}" install auditwheel patchelf cargo-zigbuild==0.24.0 ziglang==0.15.2
  printf '#!/bin/sh\nexec cargo-zigbuild zig cc -- -fno-sanitize=all -target %s "$@"\n' \
    "$arch-linux-gnu.2.17" >"$work/cc"
  chmod +x "$work/cc"
  zig=$(python -c 'import ziglang; print(ziglang.__path__[0])')
  linker=CARGO_TARGET_$(tr a-z A-Z <<<"$arch")_UNKNOWN_LINUX_GNU_LINKER
  env "$linker=$work/cc" CC="$work/cc" LIBZ_SYS_STATIC=1 CARGO_ZIGBUILD_ZIG_PATH="$zig/zig" \
    "${pip[@]}" wheel --no-deps --wheel-dir "$work" "$source"
  # This fails if the wheel needs anything newer, and adds the tag that an old pip knows.
  auditwheel repair --plat "manylinux2014_$arch" --wheel-dir "$out" "$work"/cutbench-*.whl
fi

python -m zipfile --extract "$out"/cutbench-*.whl "$work/wheel"
program=$(echo "$work"/wheel/cutbench-*.data/scripts/cutbench)
chmod +x "$program"
version=$("$program" --version)
owner=(--owner 0 --group 0)
[ $system = linux ] || owner=(--uid 0 --gid 0)
tar -czf "$out/${version/ /-}-$system-$arch.tar.gz" "${owner[@]}" \
  -C "$(dirname "$program")" cutbench
ls "$out"
