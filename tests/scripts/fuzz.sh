#!/usr/bin/env bash
# Fuzzes each reader under the sanitizers, in build-fuzz/. Usage: fuzz.sh [SECONDS_EACH]
set -euo pipefail
cd "$(dirname "$0")/../.."
CC=clang cmake -S . -B build-fuzz -DHOPSPICE_SANITIZE=ON -DHOPSPICE_FUZZ=ON -DCMAKE_BUILD_TYPE=Debug \
  -DCMAKE_C_FLAGS='-O1 -fsanitize=fuzzer-no-link' >/dev/null
cmake --build build-fuzz --parallel "$(nproc)" --target fuzz_readers >/dev/null
cd build-fuzz
mkdir -p corpus/{network,pictures,graph,waves,deck}
cp ../examples/{two-neuron,letters,maxcut}.xml corpus/network
printf ',a,b\na,0,1.5\nb,-2,0\n' >corpus/network/csv
printf 'array([[0., 1.],\n [1., 0.]])' >corpus/network/brackets
printf '%%%%MatrixMarket matrix array real symmetric\n2 2\n1\n2\n3\n' | tee corpus/graph/market >corpus/network/market
printf '\x93NUMPY\1\0\x38\0%-55s\n\1\2\3\4' "{'descr':'|i1','fortran_order':False,'shape':(2,2)}" >corpus/network/npy
echo "<graphml><key id='w' attr.type='int'/><graph><node id='a'/><edge source='a' target='a'><data key='w'>1</data></edge></graph></graphml>" >corpus/network/graphml
cp ../examples/problems/* corpus/pictures
cp ../examples/problems/* corpus/graph
printf 'P2 2 1 9 0 9\n' >corpus/pictures/pgm
printf 'x-axis,1\nsecond,Volt\n0,1\n1,2\n2,3\n3,4\n' >corpus/waves/csv
for body in 'Values:\n0 0\n 1\n1 1\n 2\n' 'Binary:\n0000000000000000AAAAAAAAAAAAAAAA'; do
  printf 'Title: t\nPlotname: Transient Analysis\nFlags: real\nNo. Variables: 2\nNo. Points: 2\nVariables:\n0 time time\n1 v(a) voltage\n%b' \
    "$body" >"corpus/waves/${body%%:*}"
done
cp ../netlists/two-neuron*.cir corpus/deck
status=0
for reader in network pictures graph waves deck; do
  FUZZ_READER=$reader tests/fuzz_readers -max_total_time="${1:-600}" -timeout=10 -max_len=4096 -artifact_prefix="$reader-" \
    "corpus/$reader" 2>"$reader.log" || status=1
  echo "$reader: $(tail -n 1 "$reader.log")"
done
exit $status
