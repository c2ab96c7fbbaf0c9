#!/usr/bin/env bash
# Runs every "$ " line of a page in a scratch folder. Usage: readme.sh SOURCE_DIR BUILD_DIR [PAGE]
set -euo pipefail
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
ln -s "$1/examples" examples
ln -s "$2" build
export XDG_CACHE_HOME=$work PATH=$2:$PATH
mapfile -t lines < <(sed -n 's/^\$ //p' "$1/${3:-README.md}")
[ ${#lines[@]} -gt 0 ]
for line in "${lines[@]}"; do
  echo "$line"
  status=0 expected=0
  [[ $line != *'# fails' ]] || expected=1
  bash -c "$line" >output || status=$?
  [ $status -eq $expected ]
done
# The lines that a page shows after its last command are that command's.
diff <(tac "$1/${3:-README.md}" | sed '/^\$ /Q' | tac | sed '/^```/Q') <([ -z "${3:-}" ] || cat output)
