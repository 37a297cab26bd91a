#!/bin/sh
# Lints the examples' and the tests' JavaScript, and checks its JSDoc types.
set -eu
cd "$(dirname "$0")/.."

echo "eslint, tsc"
scripts/install-node-modules.sh
node_modules/.bin/eslint examples tests
node_modules/.bin/tsc
