#!/bin/sh
# Renders assets/terrace.jpg. Usage: make_sample.sh BUILD_DIR [WIDTH [OUT]]
set -eu
here=$(dirname "$0")
width=${2:-8192}
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

cc -std=c11 -O3 -fopenmp -fno-math-errno "$here"/sample/*.c -lm -o "$scratch/render"
"$scratch/render" "$width" >"$scratch/terrace.hdr"
"$1/quincunx" convert "$scratch/terrace.hdr" "${3:-$here/../assets/terrace.jpg}" \
    --from equirect --to equirect --quality 82
