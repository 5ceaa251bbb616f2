#!/bin/sh
# Runs the whole search on Slurm, or goes on with what is missing. From this folder:
#     sbatch search.sbatch
# An --account, --partition, --qos, --reservation, --constraint or --clusters given there reaches all
# jobs, and so does any line added below.
#
# This job is the controller. It submits this same script as arrays of tasks, and again as the next
# controller, which waits for them.
#SBATCH --job-name=earsearch-@name
#SBATCH --nodes=1
#SBATCH --ntasks=1
#SBATCH --cpus-per-task=1
#SBATCH --time=@controller_minutes
#SBATCH --no-requeue
#SBATCH --output=search.slurm.log
#SBATCH --open-mode=append
@sbatch_lines

task_minutes=@task_minutes
task_memory_mb=@memory_mb
task_cores=@cores
most_tasks=@max_idle
retries=@retries
retry_delay_seconds=@retry_delay_seconds

if ! grep -qs @name campaign.json; then
    echo "error: first cd into the campaign's folder, and then type: sbatch search.sbatch" >&2
    exit 1
fi
unset EARSEARCH_DB PGPASSWORD
for python in ${EARSEARCH_PYTHON:+"$EARSEARCH_PYTHON"} @own_python \
    python3 python3.14 python3.13 python3.12 python3.11 python3.10 python3.9 /usr/bin/python3; do
    if "$python" @python_flags -c 'import ctypes, sys; sys.exit(sys.version_info < (3, 9))' 2>/dev/null; then
        exec "$python" @python_flags node/worker.pyz slurm \
            $task_minutes $task_memory_mb $task_cores $most_tasks $retries $retry_delay_seconds "$@@"
    fi
    [ "$python" != "$EARSEARCH_PYTHON" ] || echo "warning: EARSEARCH_PYTHON is no Python 3.9 or later that runs" >&2
done
echo "error: no Python 3.9 or later runs on this node; in search.sbatch, load its module" \
    "below the lines that begin with #SBATCH, or set EARSEARCH_PYTHON there" >&2
exit 1
