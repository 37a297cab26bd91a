#!/bin/bash
# Usage: run.sh BUILD_DIR [SUITE...]    Runs test_SUITE.py; by default, each in this folder.
# BUILD_DIR holds a build with tests, and the tarball of `make npm`.
set -euo pipefail
tests=$(realpath "$(dirname "$0")/..")
QUINCUNX_BUILD=$(realpath "$1")
shift
export QUINCUNX_BUILD QUINCUNX=$QUINCUNX_BUILD/quincunx PYTHONDONTWRITEBYTECODE=1
export PYTHONPATH=$tests/support:$tests/shaders:$tests/examples

files=("$tests"/integrations/test_*.py)
if [ $# -gt 0 ]; then
    files=()
    for suite in "$@"; do files+=("$tests/integrations/test_$suite.py"); done
fi

# The last names are the slowest suites, so they start first. Each one's output is printed in one
# piece, and one that skips everything fails.
# shellcheck disable=SC2016
printf '%s\0' "${files[@]}" | sort -rz | xargs -0 -n 1 -P "$(nproc)" bash -c '
    output=$(timeout 1800 /usr/bin/python3 "$0" "$1" 2>&1) && verdict=passed || verdict=FAILED
    printf "%s\n==== %s %s\n\n" "$output" "$(basename "$1")" "$verdict"
    [ "$verdict" = passed ]' "$tests/support/run_suite.py"
