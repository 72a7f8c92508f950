#!/bin/bash
# Runs a study as a Slurm job array, one shard for each task, and merges the shards once all are complete:
#
#   examples/studies/slurm.sh SCENARIO.json SHARDS [sbatch options]
#   examples/studies/slurm.sh snr.json 20 --cpus-per-task=8 --time=2:00:00
#
# Start it in a folder that all nodes share, with sparrow on their PATH. If tasks are killed or run out of time, start it
# again: finished shards are kept, and the others resume.
set -euo pipefail

if [ $# -lt 2 ]; then
  echo "usage: $0 SCENARIO.json SHARDS [sbatch options]" >&2
  exit 2
fi

export SCENARIO=$1 SHARDS=$2
shift 2
NAME=$(basename "${SCENARIO%.*}")
export NAME

array=$(sbatch --parsable --job-name="$NAME" --array="1-$SHARDS" --output='%x.%A_%a.log' "$@" <<'JOB'
#!/bin/bash
exec sparrow study "$SCENARIO" --shard "$SLURM_ARRAY_TASK_ID/$SHARDS" --threads "${SLURM_CPUS_PER_TASK:-1}"
JOB
)

sbatch --job-name="$NAME" --dependency="afterok:${array%%;*}" --kill-on-invalid-dep=yes --output='%x.%j.log' "$@" <<'JOB'
#!/bin/bash
exec sparrow merge "$NAME".shard-*-of-"$SHARDS".jsonl
JOB
