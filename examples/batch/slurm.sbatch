#!/bin/bash
# Converts a list of files with a Slurm job array. Each task takes every Nth line of the list:
#
#     find /data/panoramas -name '*.jpg' > list.txt
#     sbatch --array=0-15 slurm.sbatch list.txt /data/squares
#
# After a time-out or a failure, submit it again: finished files are skipped. File names must differ,
# since all the squares land in one folder.
#SBATCH --job-name=quincunx
#SBATCH --cpus-per-task=2
#SBATCH --mem-per-cpu=1G
#SBATCH --time=01:00:00
set -euo pipefail

awk -v task=$((SLURM_ARRAY_TASK_ID - SLURM_ARRAY_TASK_MIN)) -v tasks="$SLURM_ARRAY_TASK_COUNT" \
    'NF && (NR - 1) % tasks == task' <"$1" |
    xargs --delimiter='\n' --no-run-if-empty \
        quincunx convert --threads "$SLURM_CPUS_PER_TASK" --skip-existing --out-dir "$2" --
