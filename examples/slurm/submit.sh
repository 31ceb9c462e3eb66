#!/bin/sh
# Usage: submit.sh [SHARDS]. Queues sweep.sbatch as a job array, then a merge of whatever its tasks have counted.
# Run it in a folder that all nodes share, with syndrome-monitor on the PATH.
set -eu
export SHARDS="${1:-16}"

array=$(sbatch --parsable --array="1-$SHARDS" "$(dirname "$0")/sweep.sbatch")
sbatch --job-name=merge --dependency="afterany:${array%%;*}" --output=merge.log \
    --wrap "syndrome-monitor merge sweep-*.csv --out merged.csv --table estimates.csv --report sweep.html"
