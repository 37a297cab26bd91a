#!/bin/bash
# Runs every formatter check, linter and type checker. Usage: lint.sh BUILD_DIR [PATH...]
# BUILD_DIR must hold a finished build with tests, for its compile commands and generated files.
set -euo pipefail
cd "$(dirname "$0")/.."
build=$1
shift
paths=("${@:-.}")

# Prints the project's files whose names match an extended regular expression.
files() {
    git ls-files --cached --others --exclude-standard -- "${paths[@]}" | { grep -E "$1" || true; }
}

echo "clang-format"
files '\.(c|h|cpp)$' | xargs -r clang-format --dry-run --Werror

# Windows' files need its headers. MinGW checks them, with warnings as errors.
echo "clang-tidy"
files '\.(c|cpp)$' | sed '\|/windows/|d' | xargs -r -n 1 -P "$(nproc)" clang-tidy -p "$build" --quiet \
    --extra-arg=-Wno-unknown-warning-option 2>&1 | { grep -v ' generated\.$' || true; }

echo "shellcheck"
files '\.(sh|bash|sbatch)$|^\.ci/run$' | xargs -r shellcheck

echo "flake8, mypy"
files '\.py$' | xargs -r /usr/bin/python3 -m flake8
files '^(integrations|scripts|tests/bench)/.*\.py$' | xargs -r /usr/bin/python3 -m mypy --strict \
    --ignore-missing-imports --cache-dir "$build/mypy"

echo "glslangValidator"
cmake --build "$build" --target validate_shaders -- --no-print-directory

for extra in scripts/lint-*.sh; do
    [ ! -e "$extra" ] || "$extra" "$build"
done
