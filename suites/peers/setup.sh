#!/bin/sh
# Installs the peers from PyPI into .venv beside this file. NumPy 1 needs Python 3.10 to 3.12.
set -eu
cd "$(dirname "$0")"
wanted() { cat requirements.txt requirements-alone.txt; }
install() { .venv/bin/pip install --quiet --disable-pip-version-check "$@"; }
wanted | cmp -s - .venv/installed.txt && exit 0
"${PYTHON:-python3}" -m venv .venv
install -r requirements.txt
install --no-deps -r requirements-alone.txt
wanted >.venv/installed.txt
