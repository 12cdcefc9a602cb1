# Runs a page's blocks, $RECORD/page.sh, in $FOLDER, with what a reader of the manual has at hand.
set -euo pipefail
shopt -s inherit_errexit

# What was left running stops in reverse order, so that an agent goes before its service, and a silo before its storage.
stop_jobs() {
  local status=$? job
  for job in $(jobs -p | tac); do
    kill "$job" 2>/dev/null || true
    wait "$job" || { status=$?; echo "What was left running ended with code $status." >>"$RECORD/faults"; }
  done
  exit "$status"
}
trap stop_jobs EXIT
trap 'exit 143' TERM

# A reader gives a service or an agent a terminal of its own, and goes on once it says that it is ready.
orbital() {
  if [[ $1 != serve && $1 != agent ]]; then
    command orbital "$@"
    return
  fi

  [[ $1 == agent || " $* " == *" --urls"* ]] || set -- "$@" --urls "$ORBITAL_SERVER"

  # Azurite takes seconds to start and stop, so only a page that names its storage gets one.
  [[ $1 == agent || " $* " == *" --data"* || " $* " == *" --storage"* ]] || set -- "$@" --storage memory
  ((BASHPID == $$)) || exec orbital "$@"
  local log=$RECORD/$((++terminals)).terminal
  : >"$log"
  (exec orbital "$@") >>"$log" 2>&1 &
  until grep -qE 'Listening on |Registered as ' "$log" || ! kill -0 $! 2>/dev/null; do
    sleep 0.1
  done
  cat "$log"
  kill -0 $! 2>/dev/null || wait $!
}
terminals=0

# The command is built already, and no page may build in the checkout.
dotnet() {
  [[ ${*:1:4} == "run --project src/OrbitalGrains.Cli --" ]] || { echo "Only the orbital command can be run with dotnet here."; return 1; }
  orbital "${@:5}"
}

# An HTTP error is a failure, also where the page would not notice it.
curl() {
  command curl --disable --silent --show-error --fail-with-body "$@" 2>>"$RECORD/faults" | tee -a "$RECORD/answers"
}

printf '#!/bin/sh\nexec "$DOTNET" "$DLL" "$@"\n' >"$RECORD/orbital"
chmod +x "$RECORD/orbital"
PATH=$RECORD:$PATH
cp -R "$ROOT/examples" "$ROOT/schema" "$FOLDER"
cd "$FOLDER"
source "$RECORD/page.sh"
