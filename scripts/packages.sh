# shellcheck shell=bash
# What Sparrow needs from the system, and how to get it on Debian and Ubuntu. Sourced by the launcher and by CI.

say() { echo "sparrow: $*" >&2; }

has_command() { command -v "$1" >/dev/null; }

libraries=$(PATH=$PATH:/sbin:/usr/sbin ldconfig -p 2>/dev/null || true)
has_library() { [[ $libraries == *"$1"* ]]; }

# A ROS installation brings its own Cyclone DDS, outside the loader's cache.
has_dds() {
  has_library libddsc.so.0 || compgen -G '/opt/ros/*/lib/*/libddsc.so.0' >/dev/null
}

# Prints the packages that a need lacks. `a|b` is one package that releases name differently, newest name first.
missing() {
  case $1 in
    opencv)
      has_library libgtk-3.so.0 || echo 'libgtk-3-0t64|libgtk-3-0'
      has_library libdeflate.so.0 || echo libdeflate0
      has_library libdrm.so.2 || echo libdrm2
      has_library libatomic.so.1 || echo libatomic1
      # OpenCvSharp's library for ARM is built on Ubuntu 24.04, and does not contain these as the one for x86-64 does.
      if [[ $(uname -m) == aarch64 ]]; then
        has_library libavformat.so.60 || echo libavformat60
        has_library libswscale.so.7 || echo libswscale7
        has_library libtesseract.so.5 || echo libtesseract5
        has_library libdc1394.so.25 || echo libdc1394-25
      fi
      ;;
    dds) has_dds || echo 'libddsc0t64|libddsc0debian|libddsc0' ;;
    npm) has_command npm || echo npm ;;
    *) [[ $(dpkg-query --show --showformat '${db:Status-Status}' "$1" 2>/dev/null) == installed ]] || echo "$1" ;;
  esac
}

first_available() {
  local name
  for name in ${1//|/ }; do
    [[ $(LC_ALL=C apt-cache policy "$name") =~ Candidate:\ [0-9] ]] && break
  done
  echo "$name"
}

as_root() {
  if ((EUID == 0)); then "$@"; else has_command sudo && sudo "$@"; fi
}

# apt waits for dpkg's lock, but not for those of its lists and downloads: two launchers take turns on its folder.
apt_get() {
  as_root flock /var/lib/apt env DEBIAN_FRONTEND=noninteractive \
    apt-get --yes -qq -o DPkg::Lock::Timeout=300 "$@" </dev/null >/dev/null
}

# Installs whatever these needs lack: `opencv`, `dds`, `npm`, or a package's name.
need_packages() {
  local need wanted=() names=()
  mapfile -t wanted < <(for need; do missing "$need"; done)
  ((${#wanted[@]})) || return 0
  if ! has_command apt-get; then
    say "please install this system's equivalent of: ${wanted[*]##*|}"
    return 1
  fi

  say "installing missing system packages"
  # One unreachable source fails the update, though the others may have all that is needed.
  apt_get update || true
  for need in "${wanted[@]}"; do names+=("$(first_available "$need")"); done
  apt_get install --no-install-recommends "${names[@]}" && return
  say "could not install them; as root, run: apt-get install ${names[*]}"
  return 1
}

need_dotnet() {
  local folder
  for folder in "${DOTNET_ROOT-}" "${HOME-}/.dotnet"; do
    if ! has_command dotnet && [[ -x $folder/dotnet ]]; then PATH=$folder:$PATH; fi
  done
  has_command dotnet && [[ $(dotnet --list-sdks) =~ (^|$'\n')[1-9][0-9]\. ]] && return
  say "needs the .NET 10 SDK: https://learn.microsoft.com/dotnet/core/install/linux"
  return 1
}

# The tests talk to a peer on Fast DDS, and read bags that npm's libraries write.
need_test_tools() {
  local writer=$1/tests/BagWriter
  need_packages opencv dds g++ libfastrtps-dev libfastcdr-dev npm
  [[ $writer/node_modules/.package-lock.json -nt $writer/package-lock.json ]] ||
    npm ci --prefix "$writer" --ignore-scripts --no-audit --no-fund --loglevel error
}
