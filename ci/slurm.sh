#!/usr/bin/env bash
# Starts a one-node Slurm on loopback, runs a job array on it while cancelling one shard, holds the
# merged counters to a local run's, and stops it. Usage: ci/slurm.sh [CUTBENCH BINARY]
set -euo pipefail
cutbench=$(realpath "${1:-$(dirname "$0")/../target/release/cutbench}")
export PATH="$PATH:/usr/sbin"

# This cluster has no authentication, and its daemons listen on the host name's address.
host=$(hostname -s)
if ! getent ahostsv4 "$host" | head -n 1 | grep -q '^127\.'; then
  echo "refusing to start Slurm: $host does not resolve to a loopback address" >&2
  exit 2
fi

cluster=$(mktemp -d)
daemons=()
stop() {
  status=$?
  [ $status = 0 ] || tail -n 20 "$cluster"/*.log >&2
  if [ ${#daemons[@]} -gt 0 ]; then
    timeout 10 scancel --me || true
    kill "${daemons[@]}" 2>/dev/null || true
  fi
  wait
  rm -rf "$cluster"
}
trap stop EXIT

export SLURM_CONF=$cluster/slurm.conf
mkdir "$cluster/state" "$cluster/spool" "$cluster/it's a folder"
cat >"$SLURM_CONF" <<CONF
ClusterName=cutbench
SlurmctldHost=$host
SlurmctldPort=${CUTBENCH_SLURM_PORT:-26817}
SlurmdPort=$((${CUTBENCH_SLURM_PORT:-26817} + 1))
SlurmUser=$(id -un)
SlurmdUser=$(id -un)
AuthType=auth/none
CredType=cred/none
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_interval=1
SlurmdParameters=config_overrides
ReturnToService=2
StateSaveLocation=$cluster/state
SlurmdSpoolDir=$cluster/spool
SlurmctldPidFile=$cluster/slurmctld.pid
SlurmdPidFile=$cluster/slurmd.pid
NodeName=$host CPUs=2 State=UNKNOWN
PartitionName=test Nodes=$host State=UP
CONF
slurmctld -D >"$cluster/slurmctld.log" 2>&1 &
daemons+=($!)
slurmd -D >"$cluster/slurmd.log" 2>&1 &
daemons+=($!)

wait_for() {
  for _ in $(seq 300); do
    "$@" | grep -q . && return
    sleep 0.2
  done
  echo "gave up waiting for: $*" >&2
  return 1
}
wait_for sinfo --noheader --states idle --format %N

cd "$cluster/it's a folder"
run=(run triplets dense --variant mbv --variant mk --variant bp --work-limit 2M --format json
  --memory-limit 1GB)
counters() { sed -E 's/"((cpu_)?seconds|peak_memory)":[^,]*,//g' "$1"; }

# The partition is not the default, so the jobs start only if the user's options reach sbatch.
# They are held, so that shard 2 is surely cancelled before it has finished.
timeout 240 "$cutbench" "${run[@]}" --slurm --shards 3 --poll 0.3 \
  --sbatch='--partition=test --begin=now+4' >cluster.json 2>"$cluster/cutbench.log" &
driver=$!
daemons+=($driver)
wait_for squeue --noheader --format %F
scancel "$(squeue --noheader --format %F | head -n 1)_2"
wait $driver
cat "$cluster/cutbench.log"
grep -q 'shard 2 was lost' "$cluster/cutbench.log"
# This cluster counts no memory, so it refuses the limit that is handed on.
grep -q 'no node offers --mem=' "$cluster/cutbench.log"

"$cutbench" "${run[@]}" --no-record >local.json
test -s local.json
diff <(counters local.json) <(counters cluster.json)
test "$(find results/runs -name '*.jsonl' | wc -l)" = 2
echo "slurm: the $(wc -l <local.json) merged cases equal a local run's"
