#!/bin/bash
# Builds libquincunx for another system or compiler, and runs its tests there.
# Usage: check-system.sh SYSTEM [BUILD_DIR]
#   arm64          cross-compiled, under QEMU
#   tcc            plain C11, by a compiler that has no vectors
#   windows        MinGW, under Wine
#   windows-plain  the same, with the plain C11 and the locks that MSVC gets
# arm64 and tcc run slowly. They take the quick suites, and must give the very bits of this
# machine's portable path for every layout, filter and format.
set -euo pipefail
cd "$(dirname "$0")/.."
system=${1:-}
native=$(realpath -m "${2:-build}")
build=$native/systems/$system
windows=(--toolchain "$PWD/cmake/systems/windows.cmake")

case $system in
arm64) options=(--toolchain "$PWD/cmake/systems/arm64.cmake" -DQUICK_SUITES=ON) ;;
tcc) options=(-DCMAKE_C_COMPILER=tcc -DCMAKE_C_FLAGS=-std=c11 -DQUINCUNX_PLAIN=ON -DQUICK_SUITES=ON) ;;
windows) options=("${windows[@]}") ;;
windows-plain)
    options=("${windows[@]}" -DQUINCUNX_PLAIN=ON -DCMAKE_C_FLAGS=-D__STDC_NO_ATOMICS__)
    ;;
*)
    echo "Usage: $0 arm64|tcc|windows|windows-plain [BUILD_DIR]" >&2
    exit 2
    ;;
esac
scripts/install-packages.sh build "${system%-plain}"

cmake -S tests/systems/library -B "$build" --log-level=WARNING -DCMAKE_BUILD_TYPE=Release \
    -DCMAKE_C_FLAGS_RELEASE=-O2 -DQUINCUNX_WERROR="${WERROR:-OFF}" "${options[@]}"
cmake --build "$build" --parallel "$(nproc)" -- --no-print-directory
run_tests=(ctest --test-dir "$build" --output-on-failure --no-tests=error --timeout 900)

if [[ $system == windows* ]]; then
    export WINEPREFIX=$build/wine WINEDEBUG=-all WINEDLLOVERRIDES='mscoree=;mshtml='
    # This prefix's server may have stopped by itself.
    trap 'wineserver --kill || true; rm -rf "$WINEPREFIX"' EXIT
    env -u DISPLAY timeout 600 wineboot --init >/dev/null 2>&1
    "${run_tests[@]}"
    exit
fi

"${run_tests[@]}"
[ -e "$native/CMakeCache.txt" ] || make BUILD="$native"
cmake --build "$native" --target quincunx_static --parallel "$(nproc)"
cc -Isrc/include tests/systems/library/results.c "$native/libquincunx.a" -lm -pthread \
    -o "$build/native-results"
QUINCUNX_ISA=portable "$build/native-results" "$build/native-results.txt"

# Near an edge, the area filter's order of addition depends on how many lanes a vector has.
paste "$build/native-results.txt" "$build/results.txt" | awk -v name="$system" '
    $3 "" == $7 "" { same++; next }
    name == "tcc" && $1 ~ /^area/ && ($4 - $8) ^ 2 < 1e-10 * $4 ^ 2 { next }
    { print "differs: " $0; wrong = 1 }
    END { print name " gives the same bits in " same " of " NR " results"; exit wrong || !same }'
