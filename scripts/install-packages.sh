#!/bin/sh
# Installs the Debian packages that the named stages need and this machine lacks.
# Usage: install-packages.sh STAGE...    (build, viewer, run, test, lint, fuzz, bench)
# Set QUINCUNX_NO_INSTALL=1 to manage the packages yourself.
set -eu

[ -z "${QUINCUNX_NO_INSTALL:-}" ] || exit 0
lists=$(dirname "$0")/../third_party/packages
wanted=$(for stage in "$@"; do
    awk -v stage="$stage" '$1 == stage { print $2 }' "$lists"/*.txt
done | sort -u)

if ! command -v dpkg-query >/dev/null || ! command -v apt-get >/dev/null; then
    echo "This is not Debian, so nothing is installed. third_party/packages lists what is needed." >&2
    exit 0
fi

# A name counts as present when an installed package has it or provides it.
# shellcheck disable=SC2016
present=$(dpkg-query -W -f '${db:Status-Status} ${Package} ${Provides}\n' |
    sed -n 's/^installed //p' | tr -s ' ,' '\n')
set --
for package in $wanted; do
    printf '%s\n' "$present" | grep -qxF "$package" || set -- "$@" "$package"
done
[ $# -gt 0 ] || exit 0

echo "Installing missing packages with apt-get: $*" >&2
as_root=
if [ "$(id -u)" -ne 0 ]; then
    if ! command -v sudo >/dev/null; then
        echo "That needs root, and there is no sudo. As root, run: apt-get install $*" >&2
        exit 1
    fi
    as_root=sudo
fi
$as_root apt-get -qq -o DPkg::Lock::Timeout=300 update
$as_root env DEBIAN_FRONTEND=noninteractive \
    apt-get -qq -y -o DPkg::Lock::Timeout=300 --no-install-recommends install "$@"
