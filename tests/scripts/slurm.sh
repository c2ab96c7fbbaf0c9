#!/usr/bin/env bash
# Starts a private one-node Slurm cluster on 127.0.0.1, tests --slurm on it, and stops it. Usage: slurm.sh BUILD_DIR
set -euo pipefail
PATH=$(realpath "$1"):$PATH:/usr/sbin
network=$(realpath "$(dirname "$0")/../../examples/letters.xml")
work=$(mktemp -d)
daemons=()
trap 'kill "${daemons[@]}" 2>/dev/null || true; wait; rm -rf "$work"' EXIT
cd "$work"
chmod 755 .
mkdir state spool "a folder"
port=$((20000 + RANDOM % 10000))
export SLURM_CONF=$work/slurm.conf XDG_CACHE_HOME=$work

cat >slurm.conf <<END
ClusterName=hopspice
SlurmctldHost=$(hostname -s)(127.0.0.1)
SlurmctldPort=$port
SlurmdPort=$((port + 1))
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser=$(id -un)
SlurmdUser=$(id -un)
AuthInfo=socket=$work/munge.socket
StateSaveLocation=$work/state
SlurmdSpoolDir=$work/spool
SlurmctldPidFile=$work/slurmctld.pid
SlurmdPidFile=$work/slurmd.pid
ProctrackType=proctrack/linuxproc
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SlurmdParameters=config_overrides
SchedulerParameters=batch_sched_delay=0,sched_interval=1
MaxArraySize=5
MailProg=/bin/true
NodeName=node NodeHostname=$(hostname -s) NodeAddr=127.0.0.1 CPUs=2
PartitionName=main Nodes=node Default=YES
END

mungekey --create --keyfile=munge.key
munged --foreground --force --socket="$work/munge.socket" --key-file="$work/munge.key" \
  --pid-file="$work/munge.pid" --seed-file="$work/munge.seed" 2>munge.log &
daemons+=($!)
for _ in {1..50}; do [ -S munge.socket ] || sleep 0.1; done
slurmctld -D 2>slurmctld.log &
daemons+=($!)
slurmd -D -N node 2>slurmd.log &
daemons+=($!)
is_up() { [ "$(sinfo -h -o %t 2>/dev/null)" = idle ]; }
for _ in {1..60}; do is_up || sleep 0.5; done
is_up || { tail ./*.log; exit 1; }

cd "a folder"
cp "$network" "it's a net.xml"
study=(hopspice montecarlo "it's a net.xml" --trials 20 --resistor-tol 5% --json)
"${study[@]}" --jobs 1 >alone.json
"${study[@]}" --slurm 3 --sbatch="--time=5 --comment='two words'" | cmp - alone.json
scontrol show job | grep -q 'Comment=two words'
starts=(hopspice solve "it's a net.xml" --u0 random --starts 40 --json)
"${starts[@]}" --slurm 2 | cmp - <("${starts[@]}")
[ -z "$(find . -name 'hopspice-*')" ]

# A shard that fails is submitted once more: this mv fails for shard 2 as often as ./failures has lines.
mkdir bin
cat >bin/mv <<'END'
#!/bin/sh
[ "$SLURM_ARRAY_TASK_ID" != 2 ] || [ ! -s failures ] || { sed -i 1d failures; exit 1; }
exec /bin/mv "$@"
END
chmod +x bin/mv
PATH=$PWD/bin:$PATH
seq 1 >failures
"${study[@]}" --slurm 3 2>err | cmp - alone.json
grep -q '1 of 3 shards failed' err
seq 2 >failures
status=0
"${study[@]}" --slurm 2 2>err || status=$?
[ $status = 3 ]
grep -q 'shard 2/2 failed twice' err

"${study[@]}" --slurm 4 --sbatch=--partition=none 2>err || true
grep -q 'sbatch refused the array.*partition' err
rm -r bin hopspice-*

jobs_so_far() { squeue -h -t all -o %F | sort -u | wc -l; }
await_a_job() { for _ in {1..100}; do job=$(squeue -h -t pending -o %F); [ -z "$job" ] || return 0; sleep 0.1; done; exit 1; }

# The user's limit on tasks at a time, and another working directory.
"${study[@]}" --slurm 2 --sbatch="--array=1-2%1 --chdir=$work/state" | cmp - alone.json
scontrol show job -o | grep ArrayTaskThrottle=1 | grep -q "WorkDir=$work/state"

# More shards than an array may have, in a folder whose name means something in Slurm's patterns.
mkdir '100%a\b'
(cd '100%a\b' && cp ../*.xml . && "${study[@]}" --slurm 6 2>../err | cmp - ../alone.json)
grep -q 'MaxArraySize allows 4' err

# A cancelled array stays cancelled.
before=$(jobs_so_far)
"${study[@]}" --slurm 2 --sbatch=--hold 2>err &
await_a_job
scancel "$job"
status=0
wait $! || status=$?
[ $status = 3 ]
grep -q "job $job was cancelled" err
[ "$(jobs_so_far)" = $((before + 1)) ]

# After an interrupt, two further runs at once both take up the array that is still queued.
"${study[@]}" --slurm 2 --sbatch=--hold &
await_a_job
kill $!
wait $! || true
for run in 1 2; do
  SQUEUE_PARTITION=none "${study[@]}" --slurm 2 >"out$run" 2>"err$run" &
  runs[run]=$!
  for _ in {1..100}; do grep -qs "job $job of an earlier run" "err$run" || sleep 0.1; done
done
scontrol release "$job"
for run in 1 2; do
  wait "${runs[run]}"
  cmp "out$run" alone.json
done
[ "$(jobs_so_far)" = $((before + 2)) ]
[ -z "$(find . -name 'hopspice-*')" ]
echo "The Slurm array gives the results of one machine."
