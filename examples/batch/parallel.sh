#!/bin/sh
# Converts every JPEG under a folder with GNU parallel. Usage: parallel.sh IN_DIR OUT_DIR
#
# One machine needs only `quincunx convert IN... --out-dir`. To spread the work over several that
# share the two folders, add `--sshlogin host1,host2 --workdir .` to parallel's options. After a
# stop or a failure, run it again: finished files are skipped. File names must differ, since all the
# squares land in one folder.
set -eu

find "$1" -type f \( -iname '*.jpg' -o -iname '*.jpeg' \) -print0 |
    parallel --null --max-args 16 --quote \
        quincunx convert --threads 1 --skip-existing --out-dir "$2" -- {}
