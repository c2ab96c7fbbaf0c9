#!/usr/bin/env bash
# Installs the working tree with pip, from a git URL into a new virtual environment, and uses it from elsewhere.
# NumPy and SciPy are the system's, so that no index is needed. The library is not optimised, so that it builds quickly.
set -euo pipefail
source=$(realpath "$(dirname "$0")/../..")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
mkdir "$work/source"
tar -c -C "$source" --exclude=./.git --exclude='./build*' . | tar -x -C "$work/source"
cd "$work"
git -C source init -q -b main
git -C source add -A
git -C source -c user.name=test -c user.email=test@localhost commit -q -m test
/usr/bin/python3 -m venv --system-site-packages venv
CMAKE_BUILD_TYPE=None venv/bin/pip install -q --no-index --no-build-isolation "git+file://$work/source"
rm -rf source
venv/bin/python -B "$source/tests/python/two_neurons.py" | grep "^$work/venv"
venv/bin/hopspice check "$source/examples/two-neuron.xml" | grep ^PASS
