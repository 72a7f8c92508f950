# Steps that print their time, one after another or side by side. The scripts beside this file source it.

declare -A job_of=()
logs=$(mktemp -d)

# Runs a command now.
step() {
  local start=$SECONDS
  echo "== $*"
  "$@"
  echo "== took $((SECONDS - start)) s, until $SECONDS s: $*"
}

# Starts a function in the background, in a process group of its own. Its output waits for `finish`.
begin() {
  local now=$SECONDS
  set -m
  (SECONDS=$now && step "$1") > "$logs/$1" 2>&1 < /dev/null &
  job_of[$1]=$!
  set +m
}

# Waits for a function that `begin` started, and fails if it did.
finish() {
  local status=0
  wait "${job_of[$1]}" || status=$?
  unset "job_of[$1]"
  cat "$logs/$1"
  ((status == 0)) || fail "== $1 failed"
}

fail() {
  echo "$*" >&2
  exit 1
}

# For the EXIT trap: a failure leaves nothing running. An installation is let finish, since half of one is worse.
abandon_steps() {
  local name
  for name in "${!job_of[@]}"; do
    [[ $name == install_* ]] || kill -- "-${job_of[$name]}" 2> /dev/null || true
  done
  wait
  rm -rf "$logs"
}
