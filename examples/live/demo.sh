#!/usr/bin/env bash
# Starts a service and three agents on loopback, and runs job.json twice: undisturbed, and with a satellite that overheats in mid-step.
# Exits with 0 only if the step went on elsewhere from its checkpoint, and both results are the same byte for byte.
# Needs dotnet, curl and jq. ORBITAL_DLL names an orbital.dll that is already built.
set -euo pipefail

here=$(cd "$(dirname "$0")" && pwd)
work=$(mktemp -d)
service=
agents=()

stop() {
  kill "$@" 2>/dev/null || true
  wait "$@" || true
}

clean_up() {
  local status=$?
  ((${#agents[@]} == 0)) || stop "${agents[@]}"
  [[ -z $service ]] || stop "$service"
  ((status == 0)) || tail -n 20 "$work"/*.log >&2 || true
  rm -rf "$work"
}
trap clean_up EXIT
trap 'exit 130' INT TERM HUP

fail() {
  echo "Failed: $*" >&2
  exit 1
}

# await WHAT COMMAND...
await() {
  local give_up=$((SECONDS + 90))
  until "${@:2}" >/dev/null; do
    ((SECONDS < give_up)) || fail "waited in vain for $1."
    sleep 0.1
  done
}

api() { curl --silent --show-error --fail-with-body --noproxy '*' "$url$1"; }
holds() { api "$1" | jq --exit-status "$2"; }
orbital() { dotnet "$dll" "$@" --server "$url"; }
deploy() { orbital submit "$here/job.json" --live --speed 10; }

# finish DEPLOYMENT FOLDER
finish() {
  await "the run to end" holds "/api/deployments/$1" '.status != "pending" and .status != "running"'
  (cd "$work" && orbital results "$1" --out "$2") || fail "the run did not complete."
}

for tool in dotnet curl jq; do
  command -v "$tool" >/dev/null || fail "$tool is not on the PATH."
done

dll=${ORBITAL_DLL:-$here/../../src/OrbitalGrains.Cli/bin/Debug/net10.0/orbital.dll}
if [[ -z ${ORBITAL_DLL:-} ]]; then
  echo "== Building"
  dotnet build "$here/../../src/OrbitalGrains.Cli" --disable-build-servers --nologo --verbosity quiet
fi
dll=$(cd "$(dirname "$dll")" && pwd)/$(basename "$dll")

echo "== Starting a service and three agents"
: >"$work/service.log"
dotnet "$dll" serve --urls http://127.0.0.1:0 --storage memory >>"$work/service.log" 2>&1 &
service=$!
await "the service" grep '^Listening on ' "$work/service.log"
url=$(sed -n 's/^Listening on //p' "$work/service.log")
orbital fleet apply "$here/fleet.json" --id demo >/dev/null

for satellite in alpha bravo charlie; do
  mkdir "$work/$satellite"
  cp -R "$here/agent.toml" "$here/health.json" "$here/handlers" "$work/$satellite"
  dotnet "$dll" agent --server "$url" --satellite "$satellite" --config "$work/$satellite/agent.toml" >"$work/$satellite.log" 2>&1 &
  agents+=($!)
done
await "the agents" holds /v1/fleets/demo 'all(.satellites[]; .present)'

echo "== An undisturbed run"
run=$(deploy)
finish "$run" calm

echo "== A run in which a satellite overheats"
run=$(deploy)
events="/api/deployments/$run/events?limit=500"
await "a checkpoint" holds "$events" 'any(.events[]; .type == "checkpoint.saved" and .payload.progress_s >= 15)'
hot=$(api "$events" | jq --raw-output 'first(.events[] | select(.type == "checkpoint.saved")).satellite_id')
echo '{"battery_percent": 85, "temperature_c": 82}' >"$work/$hot/health.json"
echo "$hot is at 82 °C, in the middle of the step detect."
finish "$run" hot

echo "== What the handler logged"
cat "$work"/hot/logs/detect.*/handler.log

holds "$events" "any(.events[]; .type == \"constellation.failover\" and .payload.reason == \"thermal_exceedance\")" >/dev/null ||
  fail "no step failed over."
read -r heir from_s < <(api "$events" | jq --raw-output \
  'last(.events[] | select(.type == "step.started" and .step_id == "detect")) | "\(.satellite_id) \(.payload.resumed_from_s | floor)"')
[[ $heir != "$hot" && $from_s -gt 0 ]] || fail "detect did not go on elsewhere from its checkpoint."
! grep -q "frame-01 on $heir" "$work"/hot/logs/detect.*/handler.log || fail "detect began again from its first frame."
[[ -s $work/calm/results/summarize/summary.txt ]] || fail "there is no result."
diff -r "$work/calm/results" "$work/hot/results" || fail "the results differ."

echo "== detect moved from $hot to $heir, went on from $from_s s, and gave the same result byte for byte"
