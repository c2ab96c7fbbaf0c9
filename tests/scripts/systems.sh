#!/usr/bin/env bash
# Tries the README's two commands, and then the package, in a root of each Debian release given. It must run as root.
# Usage: systems.sh [--run COMMAND] CODENAME...    --run does that in a copy of the project instead.
set -euo pipefail
cd "$(dirname "$0")/../.."
systems=${XDG_CACHE_HOME:-$HOME/.cache}/hopspice/systems

# The mounts and the processes end with the command.
inside() { # inside ROOT COMMAND
  cp -L --remove-destination /etc/resolv.conf /etc/hosts "$1/etc/"
  apt-config dump | { grep -i '^Acquire::https\?::Proxy' || true; } >"$1/etc/apt/apt.conf.d/90proxy"
  unshare --mount --pid --fork --kill-child sh -c '
    mount -t proc proc "$1/proc" && mount --rbind /dev "$1/dev" &&
    exec chroot "$1" env -u TMPDIR -u XDG_CACHE_HOME PATH=/usr/sbin:/usr/bin:/sbin:/bin HOME=/root LC_ALL=C.UTF-8 bash -euc "$2"
  ' inside "$@"
}

# Where apt knows no Debian mirror, as on Ubuntu, mmdebstrap takes its default one.
make_bare_root() { # make_bare_root CODENAME ROOT
  local mirror
  mirror=$(apt-get indextargets --format '$(REPO_URI)' 'Created-By: Packages' 'Label: Debian' | sed -n 1p)
  rm -rf "$2.part"
  mmdebstrap --quiet --variant=apt "$1" "$2.part" ${mirror:+"$mirror"}
  mv "$2.part" "$2"
}

copy_root() { # copy_root FROM TO
  rm -rf "$2.part"
  cp -a "$1" "$2.part"
  mv "$2.part" "$2"
}

command=
if [ "${1:-}" = --run ]; then
  command=$2
  shift 2
fi

for codename; do
  # bare stays as it was made, builder keeps what bootstrap installs, and user is new each time.
  bare=$systems/$codename/bare builder=$systems/$codename/builder user=$systems/$codename/user
  mkdir -p "$systems/$codename"
  exec 9>"$systems/$codename/lock"
  flock 9
  [ -d "$bare" ] || make_bare_root "$codename" "$bare"
  [ -d "$builder" ] || copy_root "$bare" "$builder"
  rm -rf "$user"
  # A command finds the last build, and only the files that differ have a new time. The README's commands find none.
  [ -n "$command" ] || rm -rf "$builder/hopspice"
  rsync --recursive --links --perms --checksum --delete --exclude=/.git --exclude='/build*' . "$builder/hopspice"
  if [ -n "$command" ]; then
    inside "$builder" "cd hopspice; $command"
    continue
  fi
  inside "$builder" 'cd hopspice; ./bootstrap demo; ./bootstrap test; ./bootstrap deb >/dev/null'

  copy_root "$bare" "$user"
  cp "$builder"/hopspice/build/*.deb "$user/hopspice.deb"
  cp tests/scripts/packaged.sh tests/python/two_neurons.py "$user/"
  inside "$user" 'apt-get update -qq
    DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends /hopspice.deb >/dev/null
    bash /packaged.sh
    apt-get install -y -qq --no-install-recommends python3-scipy >/dev/null
    python3 /two_neurons.py'
  rm -rf "$user"
  echo "On $codename the demo, the tests and the package work."
done
