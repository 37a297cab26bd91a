#!/bin/bash
# Runs each fuzz target under libFuzzer, ASan and UBSan. Usage: run.sh BUILD_DIR [LIBFUZZER_FLAG...]
# BUILD_DIR holds a finished ordinary build, which makes the seeds. Without flags this is a short,
# seeded pass; -max_total_time=600 is a real search. Findings stay in BUILD_DIR-fuzz/findings.
set -euo pipefail
cd "$(dirname "$0")/../.."
build=$(realpath "$1")
shift
[ $# -gt 0 ] || set -- -seed=1 -runs=20000
work=$build-fuzz
targets=(boxes coordinates credits file geojson texture xmp y4m)

scripts/install-packages.sh fuzz
coverage=-fsanitize=fuzzer-no-link
CC=clang CXX=clang++ CFLAGS=$coverage CXXFLAGS=$coverage cmake -S . -B "$work" --log-level=WARNING \
    -DQUINCUNX_TESTS=ON -DQUINCUNX_SANITIZE=ON -DQUINCUNX_FUZZ=ON
cmake --build "$work" --parallel "$(nproc)" --target "${targets[@]/#/fuzz_}" \
    -- --no-print-directory
QUINCUNX=$build/quincunx QUINCUNX_BUILD=$build PYTHONPATH=tests/support \
    /usr/bin/python3 -B tests/fuzz/seeds.py "$work/seeds"

export ASAN_OPTIONS=allocator_may_return_null=1
for target in "${targets[@]}"; do
    mkdir -p "$work/corpus/$target" "$work/findings"
    "$work/tests/fuzz/fuzz_$target" -max_len=8192 -timeout=10 -verbosity=0 -close_fd_mask=2 \
        -print_final_stats=1 -artifact_prefix="$work/findings/$target-" "$@" \
        "$work/corpus/$target" "$work/seeds/$target" 2>&1 |
        { grep -v -e '# Uses:' -e NEW_FUNC || true; }
done
