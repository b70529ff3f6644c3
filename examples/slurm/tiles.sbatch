#!/usr/bin/env bash
# Populates and exports one tile of a terrain in each task of a job array:
#
#   sbatch --array=0-LAST tiles.sbatch PROJECT TILE_M OUT [EXPORT FLAGS...]
#
# `ecotone tiles PROJECT --tile-m TILE_M` lists the numbers. Every node needs `ecotone` on its PATH, the project to read,
# and OUT's folder to write to. A task can be run again at any time, since it replaces each file only when that is whole.
#SBATCH --job-name=ecotone
#SBATCH --cpus-per-task=1
#SBATCH --mem=2G
#SBATCH --requeue
set -euo pipefail
project=$1 tile_m=$2 out=$3
export RAYON_NUM_THREADS=${SLURM_CPUS_PER_TASK:-1}
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

# Only the CPU gives the same plants on every node.
ecotone populate "$project" --backend cpu --tile-m "$tile_m" --tile "$SLURM_ARRAY_TASK_ID" --into "$scratch/tile.ecotone"
ecotone export "$scratch/tile.ecotone" "$out" "${@:4}"
