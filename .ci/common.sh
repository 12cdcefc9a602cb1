# What every script here begins with. They all run from the repository's root.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."

# No build server may outlive a script, and nothing may reach a developer's own service, storage or collector.
export MSBUILDDISABLENODEREUSE=1 DOTNET_CLI_USE_MSBUILD_SERVER=0 UseSharedCompilation=false
export DOTNET_NOLOGO=1 DOTNET_CLI_TELEMETRY_OPTOUT=1 DOTNET_CLI_UI_LANGUAGE=en
unset ORBITAL_STORAGE ORBITAL_SERVER ORBITAL_KEY ORBITAL_LIMITS "${!OTEL_@}"

# Profiling costs these short-lived processes more than it gains them.
export DOTNET_TieredPGO=0

# The reference data and the black-box suites, which are kept outside the repository.
ACCEPT=$PWD/../shared/acceptance/accept.py

scratch=$(mktemp -d)

clean_up() {
  local job
  for job in $(jobs -pr); do
    kill -- "-$job" 2>/dev/null || kill "$job" 2>/dev/null || true
  done
  wait
  rm -rf "$scratch"
}
trap clean_up EXIT
trap 'exit 130' INT TERM HUP

fail() {
  echo "Failed: $*" >&2
  exit 1
}
