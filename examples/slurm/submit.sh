#!/usr/bin/env bash
# Submits a job array that draws the null distribution in shards, and a job that then merges them.
# Usage: submit.sh <pedigree file> <output folder> [shards] [replicates] [seed]
# ONLY=3,7 runs just those shards again. PWSH names PowerShell if it is not on the PATH as pwsh.
set -euo pipefail

here=$(cd "$(dirname "$0")" && pwd)
# A link keeps its own name, since the study's other files lie beside it and not beside its target.
given=${1:?Name the pedigree file.}
[[ -e $given ]] || { echo "There is no file '$given'." >&2; exit 1; }
pedigree=$(realpath "$(dirname "$given")")/$(basename "$given")
mkdir -p "${2:?Name the output folder.}"
folder=$(realpath "$2")
shards=${3:-20}
replicates=${4:-100000}
seed=${5:-1}

array=$(sbatch --parsable --job-name=linkage-shard --array="${ONLY:-1-$shards}" --chdir="$folder" --output=shard-%a.log \
    "$here/pwsh.sbatch" "$here/shard.ps1" -Pedigree "$pedigree" -ShardCount "$shards" -Replicates "$replicates" -Seed "$seed")
array=${array%%;*}

merge=$(sbatch --parsable --job-name=linkage-merge --dependency="afterok:$array" --kill-on-invalid-dep=yes --chdir="$folder" --output=merge.log \
    "$here/pwsh.sbatch" "$here/merge.ps1" -Pedigree "$pedigree")

echo "Submitted the shards as job $array, and their merge as job ${merge%%;*}. The results will be in $folder."
