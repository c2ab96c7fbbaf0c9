#!/usr/bin/env bash
# Uses each library that the installed package needs, on a system that has only the package's dependencies.
set -euo pipefail
cd "$(mktemp -d)"
examples=/usr/share/hopspice/examples
hopspice --version
hopspice check $examples/damaged-letter.xml | grep 'recalls A'
hopspice montecarlo $examples/two-neuron.xml --trials 4 >/dev/null
python3 -c "import hopspice; assert hopspice.check('$examples/two-neuron.xml')"

# OpenBLAS fits the shaper, and POLY needs ngspice's code models.
printf '.subckt op p n vp vn out\nG1 0 x POLY(1) p n 0 1m\nR1 x 0 100Meg\nC1 x 0 100p\nE1 out 0 x 0 1\n.ends\n' >op.lib
hopspice check $examples/two-neuron.xml --opamp op.lib | grep ^PASS

# Only libzip and matio themselves can say that these files hold nothing.
printf 'PK\3\4' >empty.npz
printf '%-124s\0\1IM' 'MATLAB 5.0 MAT-file' >empty.mat
(hopspice info empty.npz 2>&1 || true) | grep 'the zip file is damaged'
(hopspice info empty.mat 2>&1 || true) | grep 'the .mat file is empty'
