#!/usr/bin/env bash
# How with-board and with-sshd start, watch their server, and fail.

declare -r skipped=77 server_failed=125 poll_seconds=0.05
# What starts a server. It has a session of its own, since Ctrl-C at a terminal is not meant for it.
# It dies with this script, since SIGKILL leaves `contain` no time to end it.
# shellcheck disable=SC2034 # The scripts that source this use it.
declare -ra as_server=(setsid setpriv --pdeathsig KILL)
ssh_folder=$(dirname "$(realpath "${BASH_SOURCE[0]}")")

usage() {
    sed -n '2,/^set /s/^# \?//p' "$0" >&2
    exit 2
}

# Starts the script again under `contain`, which tidies up after it, and sets $scratch to its temporary folder.
contain_script() {
    if [[ ! -v CONTAINED_SCRATCH ]]; then
        [[ -x /usr/bin/python3 ]] || {
            echo "${0##*/}: skipped, since it needs the package python3" >&2
            exit "$skipped"
        }
        exec "$ssh_folder/contain" "$BASH" "$0" "$@"
    fi
    scratch=$CONTAINED_SCRATCH
    server_log=$scratch/server.log
    touch "$server_log"
    # The command may start a server of its own.
    unset CONTAINED_SCRATCH
}

fail() {
    echo "${0##*/}: $*" >&2
    tail -n 20 "$server_log" >&2
    exit "$server_failed"
}

# Runs a script that prepares something, and passes on its wish to skip.
prepare_with() {
    RIG_NAME=${0##*/} TMPDIR=$scratch "$@" || {
        (($? != skipped)) || exit "$skipped"
        fail "the preparation failed"
    }
}

is_running() {
    kill -0 "$1" 2>/dev/null
}

# Waits for a text in the server's log. Fails if the server ends first, or takes too long.
await_in_log() {
    local -r server=$1 text=$2 deadline=$((SECONDS + $3))
    until grep -qF "$text" "$server_log"; do
        is_running "$server" || return 1
        ((SECONDS < deadline)) || return 1
        sleep "$poll_seconds"
    done
}

# Exits with the command's status, unless the server ended under it.
run_command() {
    local -r server=$1
    local status=0
    shift
    (exec -- "$@") || status=$?
    is_running "$server" || fail "the server ended before the command did"
    exit "$status"
}
