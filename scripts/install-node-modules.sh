#!/bin/sh
# Installs what package-lock.json lists into node_modules/, unless it is there already.
# Usage: install-node-modules.sh [all]    The large, optional packages come only with "all".
set -eu
cd "$(dirname "$0")/.."

installed=node_modules/.installed-${1:-some}.json
cmp -s package-lock.json "$installed" && exit 0
cmp -s package-lock.json node_modules/.installed-all.json && exit 0
optional=--omit=optional
[ "${1:-}" != all ] || optional=--include=optional
echo "Installing the browser tests' packages with npm, into node_modules/" >&2
npm ci --include=dev "$optional" --ignore-scripts --no-audit --no-fund --loglevel=error
cp package-lock.json "$installed"
