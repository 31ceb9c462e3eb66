#!/bin/sh
# One shard of a sweep for each task of a job array. Submit it with submit.sh, which also queues the merge.
# A task that is killed or runs out of time goes on from its file when it is run again.
#SBATCH --job-name=sweep
#SBATCH --cpus-per-task=1
#SBATCH --time=01:00:00
#SBATCH --requeue
#SBATCH --output=sweep-%a.log
set -eu

# SHARDS is given apart from the array's size, so that a few failed tasks can be submitted again: --array=3,7.
exec syndrome-monitor sweep \
    --over detector.integration=20us..50us:7 \
    --over measurement.efficiency=0.5,1 \
    --set emulator.inject=X1@500us \
    --shots "${SHOTS:-1e6}" --time 55min --seed 1 \
    --shard "$SLURM_ARRAY_TASK_ID/$SHARDS" --threads "${SLURM_CPUS_PER_TASK:-1}" \
    --out "sweep-$SLURM_ARRAY_TASK_ID.csv"
