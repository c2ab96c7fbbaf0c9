#!/usr/bin/env bash
# Runs every "$ " line of the README in a scratch folder. Usage: readme.sh SOURCE_DIR BUILD_DIR
set -euo pipefail
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
ln -s "$1/examples" examples
ln -s "$2" build
export XDG_CACHE_HOME=$work
mapfile -t lines < <(sed -n 's/^\$ //p' "$1/README.md")
[ ${#lines[@]} -gt 0 ]
for line in "${lines[@]}"; do
  echo "$line"
  bash -c "$line" >/dev/null
done
