#!/bin/sh
# Installs what package-lock.json lists into node_modules/, unless it is there already.
set -eu
cd "$(dirname "$0")/.."

installed=node_modules/.installed-lock.json
cmp -s package-lock.json "$installed" && exit 0
echo "Installing the browser tests' packages with npm, into node_modules/" >&2
npm ci --include=dev --ignore-scripts --no-audit --no-fund
cp package-lock.json "$installed"
