#!/bin/bash
# Starts a one-node Slurm in the current folder and uses it. Run it inside "unshare -n", with the tool's assembly as its argument.
set -euo pipefail
tool=$1
gpuprev() { dotnet "$tool" "$@"; }
export PATH=$PATH:/usr/sbin SLURM_CONF=$PWD/slurm/slurm.conf

# Slurm resolves addresses only when the host has one besides loopback's own.
ip link set lo up
ip address add 192.0.2.1/32 dev lo
mkdir -p slurm/state slurm/spool
host=$(hostname -s)
cat >"$SLURM_CONF" <<CONF
ClusterName=test
SlurmctldHost=$host(127.0.0.1)
AuthType=auth/none
CredType=cred/none
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
SlurmUser=root
StateSaveLocation=$PWD/slurm/state
SlurmdSpoolDir=$PWD/slurm/spool
SlurmctldPidFile=$PWD/slurm/slurmctld.pid
SlurmdPidFile=$PWD/slurm/slurmd.pid
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=sched_interval=1,batch_sched_delay=0
SlurmdParameters=config_overrides
AuthInfo=cred_expire=5
NodeName=$host NodeAddr=127.0.0.1 CPUs=2 State=UNKNOWN
PartitionName=main Nodes=ALL Default=YES State=UP
PartitionName=closed Nodes=ALL State=INACTIVE
CONF
slurmctld -D >slurm/slurmctld.log 2>&1 &
slurmd -D >slurm/slurmd.log 2>&1 &

study="it's a \"study\" \$(x).yaml"
out="out 'a' %j"
finish() {
  local code=$?
  [ $code = 0 ] || tail -n 15 slurm/*.log "$out"/*.log >&2 || true
  timeout 10 scancel --me || true
  kill $(jobs -p)
  wait
  exit $code
}
trap finish EXIT

await() {
  for _ in $(seq 900); do
    if "$@"; then return; fi
    sleep 0.1
  done
  echo "gave up waiting for: $*" >&2
  return 1
}
idle() { [ "$(sinfo -h -o %t 2>/dev/null)" = idle ]; }
drained() { [ -z "$(squeue -h)" ]; }
begun() { [ "$(stat -c %s "$out/$1-of-2.shard.checkpoint" 2>/dev/null || echo 0)" -gt 50000 ]; }
await idle

# One task is cancelled and the other is requeued, each part-way.
array=$(gpuprev simulate "$study" -o "$out" --slurm 2 --partition main --threads 1 | awk '{ print $5 }')
await begun 1
scancel "${array}_1"
await begun 2
scontrol requeue "${array}_2"
await drained
grep -q "resuming from" "$out/shard-2.log"
grep -q "missing: shard 1/2" "$out/merge.log"
[ ! -e "$out/summary.csv" ]

gpuprev simulate "$study" -o "$out" --slurm 2 --threads 1
gpuprev estimate "my regions.csv" --se "84.4% (70.5-93.5)" --sp 493/500 -o "my out.csv" --slurm 3 --print-script | sh
await drained
grep -q "resuming from" "$out/shard-1.log"
grep -q "complete already" "$out/shard-2.log"

# When the merge is refused, the array's number and the command that merges it are printed.
if gpuprev estimate "my regions.csv" --se 0.9 --sp 0.99 -o late.csv --slurm 2 --merge-partition closed >refused.txt; then
  exit 1
fi
grep -Eq "submitted the job array [0-9]+ but not its merge" refused.txt
await drained
eval "$(sed -n 's/.*, run: //p' refused.txt)"
[ -s late.csv ]

gpuprev simulate "$study" -o whole
gpuprev estimate "my regions.csv" --se "84.4% (70.5-93.5)" --sp 493/500 -o whole.csv
