#!/usr/bin/env bash
# As root: tries the installation on a minimal Debian 12, which debootstrap makes under build/.
#
#   minimal_debian.sh package FILE.deb    installs the package and runs the Couette example
#   minimal_debian.sh source              clones this repository's HEAD, runs both commands of the
#                                         README, installs, removes the clone, and runs the example
#
# MIRROR is passed to debootstrap. The folder is removed at the end.
set -euo pipefail
repository=$(cd "$(dirname "$0")/../.." && pwd)
mode=${1:?package or source}
mkdir -p "$repository/build"
root=$(mktemp -d "$repository/build/debian.XXXXXX")
trap 'rm -rf --one-file-system "$root"' EXIT
chmod 755 "$root"

# The mounts last only as long as the command.
inside() {
  # shellcheck disable=SC2016
  unshare --mount bash -euc '
    mount -t proc proc "$0/proc"; mount --rbind /dev "$0/dev"; mount --rbind /sys "$0/sys"
    exec chroot "$0" env -i PATH=/usr/local/bin:/usr/sbin:/usr/bin HOME=/root \
      ${http_proxy:+"http_proxy=$http_proxy"} DEBIAN_FRONTEND=noninteractive \
      OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1 bash -euc "$1"' "$root" "$1"
}

debootstrap --variant=minbase bookworm "$root" ${MIRROR:+"$MIRROR"}
cp /etc/hosts /etc/resolv.conf "$root/etc"
if [[ $mode == package ]]; then
  cp "${2:?the package}" "$root/root/macroflow.deb"
  inside 'apt-get update && apt-get install --yes --no-install-recommends /root/macroflow.deb'
  prefix=/usr
else
  git clone "file://$repository" "$root/root/macroflow"
  inside 'cd /root/macroflow && ./quickstart run && ./quickstart test && cmake --install build'
  rm -rf "$root/root/macroflow"
  prefix=/usr/local
fi
inside "cd /root && macroflow --version &&
  mpirun -n 2 macroflow run $prefix/share/macroflow/examples/couette.yaml &&
  grep '\"status\": \"converged\"' couette.out/summary.json"
echo "The installation from the $mode works."
