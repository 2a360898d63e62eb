#!/bin/bash
# sbatch slurm.sh DECK    Submit it again, and the run goes on from its checkpoint.
#SBATCH --nodes=4
#SBATCH --ntasks-per-node=48
#SBATCH --time=12:00:00
#SBATCH --signal=USR1@300
set -eu

deck=$1
output=$(basename "${deck%.*}").out
restart=()
[[ ! -f $output/checkpoint.mfc ]] || restart=(--restart)

# The run stops by itself after 11.5 hours. The signal above is for a step that takes too long.
srun --cpu-bind=cores macroflow run "$deck" --output "$output" --set time.wall_limit=41400 \
  "${restart[@]}"
macroflow report "$output"
