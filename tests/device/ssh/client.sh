#!/usr/bin/env bash
# The client's side of with-board and with-sshd: keys, a config, and an `ssh` that uses nothing else.

slow_link=$(realpath "$(dirname "${BASH_SOURCE[0]}")/../slow-link")

# Makes host_key and user_key in a new folder, which then holds the client's other files too.
make_keys() {
    client=$1
    local key
    mkdir "$client"
    for key in host_key user_key; do
        ssh-keygen -q -t ed25519 -N '' -C '' -f "$client/$key"
    done
}

# Prints the settings that every host has, unless it has its own.
common_hosts() {
    local -r user=$1
    cat <<END
Host board-slow
    ProxyCommand "$slow_link" %p
Host *
    HostName 127.0.0.1
    Port $BOARD_PORT
    User $user
    IdentityFile "$client/user_key"
    IdentitiesOnly yes
    IdentityAgent none
    UserKnownHostsFile "$client/known_hosts"
    GlobalKnownHostsFile /dev/null
    StrictHostKeyChecking yes
    UpdateHostKeys no
END
}

# Prints the config. A name that is not ours is refused here, so that it reaches neither the server nor a network.
client_config() {
    local -r user=$1 own_settings=$2
    cat <<END
Host * !board !board-* !127.0.0.1
    ProxyCommand sh -c 'echo "ssh: the test rig has no such host" >&2'
$own_settings
END
    common_hosts "$user"
}

# Puts our `ssh` first on PATH, and exports BOARD_PORT and BOARD_LINK. The settings come before the common ones.
set_up_client() {
    local -r port=$1 user=$2 own_settings=$3
    local real_ssh
    export BOARD_PORT=$port BOARD_LINK=$client/link
    mkdir "$BOARD_LINK" "$client/bin"
    echo "[127.0.0.1]:$port $(<"$client/host_key.pub")" >"$client/known_hosts"
    client_config "$user" "$own_settings" >"$client/config"

    # Not from PATH, where another run's wrapper may be first.
    real_ssh=$(command -pv ssh)
    printf '#!%s\nexec %q -F %q "$@"\n' "$BASH" "$real_ssh" "$client/config" >"$client/bin/ssh"
    chmod +x "$client/bin/ssh"
    PATH=$client/bin:$PATH
}
