#!/usr/bin/env bash
# Fuzzes each reader under the sanitizers, in build-fuzz/. Usage: fuzz.sh [SECONDS_EACH [READER...]]
set -euo pipefail
cd "$(dirname "$0")/../.."
CC=clang cmake -S . -B build-fuzz -DHOPSPICE_SANITIZE=ON -DHOPSPICE_FUZZ=ON -DCMAKE_BUILD_TYPE=Debug \
  -DCMAKE_C_FLAGS='-O1 -fsanitize=fuzzer-no-link' >/dev/null
cmake --build build-fuzz --parallel "$(nproc)" --target fuzz_readers >/dev/null
cd build-fuzz
mkdir -p corpus/{network,pictures,graph,waves,deck,archive,shard,template,opamp,plan,ltspice,kicad,curve,cities}
printf 'TYPE: TSP\nDIMENSION: 3\nEDGE_WEIGHT_TYPE: GEO\nNODE_COORD_SECTION\n1 0 0\n2 1.3 2\n3 -4 5\nEOF\n' >corpus/cities/geo
printf 'DIMENSION: 3\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: UPPER_ROW\nEDGE_WEIGHT_SECTION\n1 2 3\nDISPLAY_DATA_SECTION\n1 0 0 2 1 1 3 2 0\n' >corpus/cities/explicit
printf '1 0 0\n2 3 4\n3 3 0\n' >corpus/cities/numbered
../build/hopspice make tsp corpus/cities/geo -o corpus/network/tour >/dev/null
../build/hopspice solve corpus/network/tour --starts 2 --shard 1/1 --json >corpus/shard/starts
printf 'in,out\n0,3.3\n1,3.1\n1.5,2\n2,0.2\n3,0\n' >corpus/curve/volts
printf -- '-2 -1\n-1 -.7\n1 .8\n9 1\n' >corpus/curve/outputs
printf 'file;CH1;CH2;V1;V2\n"a b.csv";2;1;0,5;-0.7\n' >corpus/plan/csv
cp ../examples/*.xml corpus/network
printf ',a,b\na,0,1.5\nb,-2,0\n' >corpus/network/csv
printf 'array([[0., 1.],\n [1., 0.]])' >corpus/network/brackets
printf '%%%%MatrixMarket matrix array real symmetric\n2 2\n1\n2\n3\n' | tee corpus/graph/market >corpus/network/market
npy() { printf '\x93NUMPY\1\0\x38\0%-55s\n%b' "{'descr':'|i1','fortran_order':False,'shape':($1)}" "$2"; }
npy 2,2 '\1\2\3\4' >corpus/network/npy
{
  printf '# name: %s\n# type: %b\n' T 'sparse matrix\n# nnz: 1\n# rows: 2\n# columns: 2\n1 2 1' r 'range\n1 0 -1'
  printf '# name: n\n# type: int8 matrix\n# ndims: 2\n 1 3\n1\n0\n1\n'
} | tee corpus/pictures/octave >corpus/network/octave
echo "<graphml><key id='w' attr.type='int'/><graph><node id='a'/><edge source='a' target='a'><data key='w'>1</data></edge></graph></graphml>" >corpus/network/graphml
cp ../examples/problems/* corpus/pictures
cp ../examples/problems/* corpus/graph
printf "a b {'weight': 2, 'at': (1, 2)}\n(0, 1) \"c d\" {}\n" >corpus/graph/networkx
printf ',source,target,weight\n0,a,b,1.5\n1,b,c,2\n' >corpus/graph/pandas
printf '3 3\n1 1 -5\n1 2 3\n2 3 4\n' >corpus/graph/biqmac
printf '# vartype=SPIN\n0 0 -1\n0 1 3\n' >corpus/graph/coo
printf '0 1 1\n1 0 1\n1 1 0\n' >corpus/graph/adjacency
echo '{"variable_type":"SPIN","variable_labels":["a",[0,1]],"offset":1,"linear_biases":[1,2],' \
  '"quadratic_biases":[3],"quadratic_head":[0],"quadratic_tail":[1]}' >corpus/graph/dimod
printf 'W =\n 1.0e+01 *\n Columns 1 through 2\n0 1\n1 0\n2 2\n Column 3\n1\n2\n0\n' >corpus/network/matlab
printf '   a \\\nx 0\ny 1\n\n   b\nx 1\ny 0\n\n[2 rows x 2 columns]\n' >corpus/network/pandas
printf ',Unnamed: 0,0,1\n0,0,tensor(0.),np.float64(1.5)\n1,1,2,0\n' >corpus/network/scalars
cp corpus/network/{matlab,pandas,scalars} corpus/graph
printf 'Q = {(0, 0): -1, (0, 1): 2}\n' >corpus/graph/tuples
printf 'T = np.array([[1, 0], # top\n [0, 1]]).reshape(-1)\n"L": [1 1; ...\n -1 1],\nT[0] = 1\n' >corpus/pictures/lists
printf 'P2 2 1 9 0 9\n' >corpus/pictures/pgm
printf 'x-axis,1\nsecond,Volt\n0,1\n1,2\n2,3\n3,4\n' >corpus/waves/csv
printf 'Index time v(a)\n--------\n0\t0\t1\n1\t1\t2\n\f\nIndex time v(b)\n--------\n0\t0\t1\n1\t1\t2\n' >corpus/waves/print
printf ' 0.0e+00  1.0e+00  0.0e+00  2.0e+00 \n%.0s 1.0e+00  2.0e+00  1.0e+00  3.0e+00 \n' 1 2 >corpus/waves/wrdata
printf 'Index TIME V(A) {V(B)}\n0 0 1 2\n1 0.5 2 3\n2 1 3 4\nEnd of Xyce(TM) Simulation\n' >corpus/waves/prn
printf 'Record Length,3,,0,1,,Record Length,3,,0.5,1\nSource,CH1,,1,2,,Source,CH2,,1.5,2\n,,,2,3,,,,,2.5,3\n' >corpus/waves/blocks
printf '# time in ms\nTime interval:,5uS\nindex,CH1_Voltage(mV),t0 = 0s\n1,2\n2,\n3,4\nCH2\nt/ms,Volt\n0,1\n1,2\n' >corpus/waves/interval
printf 'X;CH1;Start;Increment\nSequence;Volt;-1,5;0,5\n0;1,5\n1;\xe2\x88\x9e\n2;3\n3;4\n' >corpus/waves/sequence
printf 'X--a::[V(1)],Y--a::[V(1)],/b X,/b Y\n0,1,0,1\n1,2,2,3\n2,3,,\n' >corpus/waves/traces
for body in 'Values:\n0 0\n 1\n1 1\n 2\n' 'Binary:\n0000000000000000AAAAAAAAAAAAAAAA'; do
  printf 'Title: t\nPlotname: Transient Analysis\nFlags: real\nNo. Variables: 2\nNo. Points: 2\nVariables:\n0 time time\n1 v(a) voltage\n%b' \
    "$body" >"corpus/waves/${body%%:*}"
done
cp ../netlists/two-neuron*.cir corpus/deck
printf '%s\n' t '.global g' '.subckt w a b' 'R1 a m 1' 'R2 m b 2' .ends '.subckt n a b c d e f h i j' 'X1 a b w' 'F1 c g V1 2' 'V1 d 0 0' \
  'B1 e 0 V=v(a,b)*i(V1)' .ends 'X1 v1 u2 w' 'X2 v2 u1 u1 g v1 1 2 3 4 n' 'E1 v2 0 u2 0 2' 'R1 u1 0 1' 'R2 u2 0 1' '.ic v(x2.k)=1' >corpus/deck/cuts
boxes='.subckt box a b\nR1 a b {leak}\nC1 a b\n+ c=1n ic=1\nX1 a b a b a amp\n.ends box\n.subckt amp a b c d e\nE1 e 0 a b 9\n.ends\n'
printf '%b' "t\n${boxes}X1 v1 v2 box\n.model m r\nR2 v1 0 m\nQ1 a b c n 2\n.ic v(v1)=1 v(v2)='2'\n" >corpus/deck/boxes
printf '%b' "${boxes}X{i} v{i} 0 box\n* {ramp}\nR{i} v{i} 0 '2*{leak}'\n" >corpus/template/boxes
cp ../templates/*.cir corpus/template
cp ../templates/stand-ins.lib corpus/opamp
# Each deck in the tests of the dialects is a seed, alone and as an op-amp's body.
grep -oE '(LTSPICE|PSPICE|NGSPICE)[ ,]+".*"' ../tests/netlist/test_dialects.c | nl | while read -r number tool text; do
  text=${text#\"} && text=${text%\"}
  [[ $tool != *, ]] || text="B1 a 0 V=$text\\n"
  printf '%b' "* a.asc\\n$text" >"corpus/deck/$number"
  printf '%b' ".subckt amp in+ in- vcc vee a en\\n$text.ends\\n" >"corpus/opamp/$number"
done
PYTHONPATH=../tests/schematics /usr/bin/python3 -B ../tests/fuzz/schematic_seeds.py corpus
member() { echo "$1" && "${@:2}" && printf '\f'; }
{ member a.npy npy 2,2 '\1\2\3\4' && member b.npy npy 2 '\1\2'; } >corpus/archive/npz
{
  member format.npy npy '' csr && member shape.npy npy 2 '\2\2' && member data.npy npy 2 '\5\6'
  member indices.npy npy 2 '\1\0' && member indptr.npy npy 3 '\0\1\2'
  member row.npy npy 2 '\0\1' && member col.npy npy 2 '\1\0'
} >corpus/archive/sparse
{
  member xl/workbook.xml echo "<w><sheets><s name='A' id='a'/></sheets></w>"
  member xl/_rels/workbook.xml.rels echo "<r><r Id='a' Target='1'/></r>"
  member xl/styles.xml echo "<s><numFmts><f numFmtId='0' formatCode='[a]0'/></numFmts><cellXfs><x numFmtId='0'/></cellXfs></s>"
  member xl/sharedStrings.xml echo '<s><si><t>x</t></si></s>'
  member xl/1 echo "<w><sheetData><row><c r='B1' t='s'><v>0</v></c></row><row><c r='B2'><v>1</v></c><c><v>2</v></c></row>" \
    "<row><c r='B3'><is>3</is></c><c><v>4</v></c></row></sheetData></w>"
} >corpus/archive/xlsx
../build/hopspice montecarlo ../examples/two-neuron.xml --trials 2 --shard 1/1 --json >corpus/shard/trials
../build/hopspice sweep ../examples/two-neuron.xml --vary gain=1:2:2 --shard 1/1 --json >corpus/shard/sweep
rm -f corpus/shard/checkpoint
../build/hopspice sweep ../examples/adc.xml --vary input=1:9:2 --trials 2 --checkpoint corpus/shard/checkpoint >/dev/null
cp ../tests/compatibility/format-1/studies/*.jsonl corpus/shard

readers=("${@:2}")
[ $# -gt 1 ] || mapfile -t readers < <(ls corpus)
printf '%s\n' "${readers[@]}" | xargs -P "${JOBS:-$(nproc)}" -I {} bash -c '
  FUZZ_READER=$1 tests/fuzz_readers -max_total_time="$2" -timeout=10 -max_len=$([ "$1" = kicad ] && echo 8192 || echo 4096) -artifact_prefix="$1-" "corpus/$1" 2>"$1.log"
  status=$?
  echo "$1: $(tail -n 1 "$1.log")"
  exit $((status != 0))' fuzz {} "${1:-600}"
