# shellcheck shell=bash
# Sourced by the other scripts. Each need_* function does nothing once its work is done.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."

# Resolved, so that several work trees can share the environments through a link.
ENVS=$(mkdir -p .envs && cd .envs && pwd -P)
HASS_VERSION=2026.12.2
PATH=$PATH:$ENVS/uv/bin:/usr/sbin

say() { echo "==> $*" >&2; }
fail() { echo "error: $*" >&2; exit 1; }

need_uv() {
  command -v uv >/dev/null && return
  say "Installing uv"
  python3 -m venv "$ENVS/uv" || fail "install uv, or Python 3 with its venv module, and run this again"
  "$ENVS/uv/bin/pip" install --quiet uv
}

# Prints an interpreter's path. Anything older would resolve to an outdated Home Assistant.
find_python() {
  local wanted='>=3.14.2,<3.15'
  uv python find --system --no-project "$wanted" 2>/dev/null && return
  if [[ ! -d $ENVS/debian-python ]]; then
    say "Asking uv for Python 3.14"
    uv python install --quiet --no-bin "$wanted" 2>/dev/null &&
      uv python find --system --no-project "$wanted" && return
    say "uv could not download it; unpacking Debian's"
  fi
  scripts/unpack-debian-python "$ENVS/debian-python"
}

# need_env NAME FINGERPRINT INSTALLER: builds .envs/NAME anew when its fingerprint changes.
need_env() {
  local env=$ENVS/$1 fingerprint="${ENVS%/*} $2" python
  need_uv
  [[ -x $env/bin/python && $(cat "$env/fingerprint" 2>/dev/null) == "$fingerprint" ]] && return
  python=$(find_python) || fail "Python 3.14.2 or a later 3.14 is needed; install it and run this again"
  say "Setting up .envs/$1"
  uv venv --quiet --clear --no-project --python "$python" "$env"
  VIRTUAL_ENV=$env "$3"
  echo "$fingerprint" >"$env/fingerprint"
}

install_test() { uv pip install --quiet --requirement requirements_test.txt; }

install_hass() {
  local constraints
  uv pip install --quiet "homeassistant==$HASS_VERSION"
  constraints=$(echo "$VIRTUAL_ENV"/lib/python3.14/site-packages/homeassistant/package_constraints.txt)
  "$VIRTUAL_ENV/bin/python" -m tools.live.requirements >"$VIRTUAL_ENV/requirements.txt"
  (cd "$(dirname "$constraints")" &&
    uv pip install --quiet --constraint package_constraints.txt --requirement "$VIRTUAL_ENV/requirements.txt")
}

need_test_env() {
  need_env test "$(cksum <requirements_test.txt)" install_test
  PATH=$ENVS/test/bin:$PATH
}

need_hass_env() { need_env hass "$HASS_VERSION $(cksum <tools/live/requirements.py)" install_hass; }

# need_program PACKAGE COMMAND...: installs PACKAGE unless one of the commands exists.
# Without it, its tests are skipped, except in CI.
need_program() {
  local package=$1 name sudo=()
  shift
  for name; do command -v "$name" >/dev/null && return; done
  say "Installing $package"
  ((EUID == 0)) || sudo=(sudo --non-interactive)
  if command -v apt-get >/dev/null; then
    "${sudo[@]}" apt-get -qq update &&
      "${sudo[@]}" env DEBIAN_FRONTEND=noninteractive apt-get -qq install --yes "$package" >/dev/null && return
  elif command -v brew >/dev/null; then
    brew install "$package" && return
  fi
  [[ -z ${CI:-} ]] || fail "CI needs $package"
  say "Could not install $package, so its tests will be skipped. To run them: sudo apt install $package"
}
