#!/bin/sh
# Tests "owac sweep --slurm" on a real Slurm of one node. The cluster has its own
# munge key, configuration and ports, listens on loopback only, and is removed
# afterwards. Arguments replace the command that is run against it.
set -eu
cd "$(dirname "$0")/.."
PATH=$PATH:/usr/sbin:/sbin
exec </dev/null

if [ "$(id -u)" != 0 ]; then
	echo "test-slurm: Slurm's daemons need root; run: sudo env PATH=\"\$PATH\" $0" >&2
	exit 1
fi

installed() {
	for program in munged mungekey slurmctld slurmd sbatch; do
		command -v "$program" >/dev/null || return 1
	done
}
if ! installed; then
	scripts/as-root.sh apt-get update -qq
	scripts/as-root.sh apt-get install -qq -y --no-install-recommends slurmctld slurmd slurm-client munge
fi

home=$(mktemp -d /tmp/owac-slurm.XXXXXX)
daemons=
finish() {
	status=$?
	trap - EXIT
	if [ "$status" != 0 ]; then
		tail -n 20 "$home"/*.log >&2 || true
	fi
	# The helpers of a running job would outlive the daemons.
	if [ -n "${ready:-}" ] && scancel --user=root; then
		eventually queue_is_empty || true
	fi
	for daemon in $daemons; do
		kill "$daemon" 2>/dev/null || true
		wait "$daemon" 2>/dev/null || true
	done
	rm -rf "$home"
	exit "$status"
}
trap finish EXIT
trap 'exit 130' INT TERM HUP

start() {
	"$@" >"$home/$1.log" 2>&1 &
	daemons="$! $daemons"
}

eventually() {
	for _ in $(seq 120); do
		"$@" && return
		sleep 0.5
	done
	echo "test-slurm: gave up waiting for: $*" >&2
	return 1
}

queue_is_empty() { [ -z "$(squeue --noheader)" ]; }
node_is_idle() { [ "$(sinfo --noheader --format=%T 2>/dev/null)" = idle ]; }

# Two ports below the range that the kernel hands out, on which nothing listens.
port=$((20000 + $$ % 5000 * 2))
while grep -qsE ":($(printf '%04X|%04X' $port $((port + 1)))) " /proc/net/tcp /proc/net/tcp6; do
	port=$((port + 2))
done

chmod 755 "$home"
mkdir "$home/state" "$home/spool"
export SLURM_CONF="$home/slurm.conf"
cat >"$SLURM_CONF" <<CONF
ClusterName=owac
SlurmctldHost=$(hostname -s)(127.0.0.1)
SlurmctldPort=$port
SlurmdPort=$((port + 1))
CommunicationParameters=NoInAddrAny,NoCtldInAddrAny
AuthInfo=socket=$home/munge.socket
SlurmUser=root
StateSaveLocation=$home/state
SlurmdSpoolDir=$home/spool
SlurmctldPidFile=$home/slurmctld.pid
SlurmdPidFile=$home/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_interval=1
SlurmdParameters=config_overrides
NodeName=node NodeHostname=$(hostname -s) NodeAddr=127.0.0.1 CPUs=4
PartitionName=main Nodes=node Default=YES
CONF

mungekey --create --keyfile="$home/munge.key"
start munged --foreground --key-file="$home/munge.key" --socket="$home/munge.socket" \
	--pid-file="$home/munged.pid" --seed-file="$home/munge.seed"
eventually test -S "$home/munge.socket"
start slurmctld -D
start slurmd -D -N node
eventually node_is_idle
ready=yes

[ $# -gt 0 ] || set -- "${GO:-go}" test -count=1 -run '^TestSlurm' -v ./cmd/owac
OWAC_TEST_SLURM=1 "$@"
