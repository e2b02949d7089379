#!/bin/sh
# Installs PackingSolver from PyPI into .venv-packingsolver beside this file. It needs a newer
# Python than the other peers: 3.12 or later, on the PATH, from pyenv, or named in PYTHON.
set -eu
cd "$(dirname "$0")"
wanted=packingsolver==0.1.1412
venv=.venv-packingsolver
echo $wanted | cmp -s - $venv/installed.txt && exit 0
for python in ${PYTHON:+"$PYTHON"} python3 python3.12 python3.13 python3.14 \
  "${PYENV_ROOT:-$HOME/.pyenv}"/versions/3.1[2-9]*/bin/python; do
  if "$python" -c 'import sys; sys.exit(sys.version_info < (3, 12))' 2>/dev/null; then
    "$python" -m venv $venv
    $venv/bin/pip install --quiet --disable-pip-version-check $wanted
    echo $wanted >$venv/installed.txt
    exit 0
  fi
done
echo "PackingSolver needs Python 3.12 or later; name one in PYTHON" >&2
exit 2
