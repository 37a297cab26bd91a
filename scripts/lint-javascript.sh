#!/bin/sh
# Lints the JavaScript, and checks its JSDoc types.
set -eu
cd "$(dirname "$0")/.."

echo "eslint, tsc"
scripts/install-node-modules.sh all
node_modules/.bin/eslint examples integrations tests
node_modules/.bin/tsc
