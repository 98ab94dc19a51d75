# shellcheck shell=bash
# What the scripts in this folder share. All that it prints goes to standard error.
set -euo pipefail
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
cores=$(nproc)
# shellcheck disable=SC2034
releases=(0d909d2 bb9a7f1) # what the promises are kept to
# shellcheck disable=SC2034
release=${releases[-1]} # what speed is measured against

# Installs those of the Debian packages named that are missing. It removes nothing.
need() {
  local missing=() package
  if ! command -v dpkg-query >/dev/null; then
    return # not Debian: CMake will say what it cannot find
  fi
  for package in "$@"; do
    [[ $(dpkg-query -W -f '${db:Status-Status}\n' "$package" 2>/dev/null) =~ (^|$'\n')installed ]] || missing+=("$package")
  done
  ((${#missing[@]} > 0)) || return 0
  local apt=(env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=300)
  if ((EUID != 0)); then
    if ! command -v sudo >/dev/null; then
      echo "These packages are missing, and there is no sudo to install them: ${missing[*]}" >&2
      exit 2
    fi
    apt=(sudo "${apt[@]}")
  fi
  echo "Installing ${missing[*]}" >&2
  "${apt[@]}" update >&2 </dev/null || echo "The package lists could not all be updated; going on." >&2
  "${apt[@]}" install -y --no-remove --no-install-recommends "${missing[@]}" >&2 </dev/null || exit 2
}

need_libraries() {
  need g++ cmake ninja-build libboost-dev libeigen3-dev librapidcheck-dev libgtest-dev libcli11-dev \
    libtomlplusplus-dev nlohmann-json3-dev libfmt-dev gnuplot-nox
}

need_linters() {
  need libbenchmark-dev libgsl-dev clang-format-16 clang-tidy-22 shellcheck flake8 mypy python3-numpy libsundials-dev
}

folder_of() {
  if [[ $1 == default ]]; then echo "$root/build"; else echo "$root/build-$1"; fi
}

# build PRESET [TARGET...]: quietly, if there is nothing to do. Calls take turns. The output is kept in build.log.
build() {
  local preset=$1 folder
  folder=$(folder_of "$preset")
  shift
  mkdir -p "$folder"
  (
    flock 9
    # A folder that was copied along with the checkout still points at the old place.
    if [[ ! (-f $folder/build.ninja || -f $folder/Makefile) ]] ||
      [[ ! $(sed -n 's/^CMAKE_HOME_DIRECTORY:INTERNAL=//p' "$folder/CMakeCache.txt") -ef $root ]]; then
      echo "Building in $folder. The first time takes a few minutes." >&2
      rm -rf "$folder"/{CMakeCache.txt,CMakeFiles,.presets}
    fi
    if ! cmp -s "$root/CMakePresets.json" "$folder/.presets"; then
      cmake -S "$root" --preset "$preset" --log-level=WARNING >/dev/null || exit 2
      cp "$root/CMakePresets.json" "$folder/.presets"
    fi
    cmake --build "$folder" --parallel "$cores" ${1:+--target "$@"} 2>&1 |
      sed -uE '/Re-checking globbed|no work to do|Built target/d' | tee -a "$folder/build.log" >&2 || exit 2
  ) 9>"$folder/.lock" </dev/null
}
