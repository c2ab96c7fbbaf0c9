#!/usr/bin/env bash
# Installs BUILD_DIR under a prefix, moves the prefix, and uses only what is in it.
set -euo pipefail
tests=$(realpath "$(dirname "$0")/..")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cmake --install "$1" --prefix "$work/first" >/dev/null
mv "$work/first" "$work/prefix"
cd "$work"
examples=$work/prefix/share/hopspice/examples
expected='pass, ending at V = (-0.573, -0.573)'

ldd prefix/bin/hopspice | grep libhopspice | grep -F "$work/prefix"
prefix/bin/hopspice check "$examples/letters.xml" | grep '^PASS'
prefix/bin/hopspice --version | grep 'with ngspice-'
grep -q 'resistor\\-tol' prefix/share/man/man1/hopspice.1
source prefix/share/bash-completion/completions/hopspice
COMP_WORDS=(hopspice check --topology i) COMP_CWORD=3
_hopspice hopspice i --topology
[ "${COMPREPLY[*]}" = integrator ]
COMP_WORDS=(hopspice check --transfer = t) COMP_CWORD=4
_hopspice hopspice t =
[ "${COMPREPLY[*]}" = tanh ]
printf '%%%%MatrixMarket matrix coordinate real general\n1000000000 1000000000 1\n1 1 1\n' >huge
refused() { # refused FILE CAUSE, within 256 MB
  (ulimit -v 262144 && prefix/bin/hopspice check "$1" 2>&1 || true) | grep "$2"
}
refused huge 'more than the limit'
entities='<!ENTITY e0 "0 1 ">'
for k in {1..12}; do entities+="<!ENTITY e$k \"$(printf "&e$((k - 1));%.0s" {1..10})\">"; done
for root in network graphml; do
  echo "<!DOCTYPE $root [$entities]><$root format='1'><weights>&e12;</weights></$root>" >expanding
  refused expanding DOCTYPE
  echo "<!DOCTYPE $root [<!ENTITY e SYSTEM 'huge'>]><$root format='1'><weights>&e;</weights></$root>" >outside
  refused outside DOCTYPE
done
mv "$(find prefix -name hopspice-workers)" elsewhere
(prefix/bin/hopspice check "$examples/letters.xml" 2>&1 || true) | grep 'must lie beside the library'
library=$(find prefix -name libhopspice.so -not -path '*/python3/*')
mv elsewhere "$(dirname "$library")/hopspice-workers"
[ -z "$(nm -D --defined-only "$library" | grep ' T ' | grep -v ' hs_' || true)" ]

PYTHONPATH=prefix/lib/python3/dist-packages /usr/bin/python3 -B "$tests/python/two_neurons.py" | grep "prefix/lib/python3"

read -ra flags < <(PKG_CONFIG_PATH=$work/$(dirname "$library")/pkgconfig pkg-config --cflags --libs hopspice)
cc "$examples/check_matrix.c" "${flags[@]}" -o by_pkg_config
[ "$(./by_pkg_config)" = "$expected" ]

mkdir client
cat >client/CMakeLists.txt <<END
cmake_minimum_required(VERSION 3.18)
project(client C)
find_package(hopspice 1.0 REQUIRED)
add_executable(by_cmake "$examples/check_matrix.c")
target_link_libraries(by_cmake hopspice::hopspice)
END
cmake -S client -B client/build "-DCMAKE_PREFIX_PATH=$work/prefix" >/dev/null
cmake --build client/build >/dev/null
[ "$(client/build/by_cmake)" = "$expected" ]
