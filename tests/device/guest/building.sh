#!/usr/bin/env bash
# What the scripts that prepare a guest or a server share: saying why they cannot, and the cache.
set -euo pipefail
shopt -s inherit_errexit
PATH=$PATH:/usr/sbin:/sbin
# apt translates the words that are parsed here.
export LC_ALL=C

declare -r skipped=77 cache=${XDG_CACHE_HOME:-$HOME/.cache}/with-drivers

# RIG_NAME is the script that the user ran.
skip() {
    echo "${RIG_NAME:-with-drivers}: skipped, since $*" >&2
    exit "$skipped"
}

require_debian() {
    grep -qsx ID=debian /etc/os-release || skip "it is built from Debian's packages, and this is not Debian"
}

require_debian_on_x86() {
    [[ $(uname -m) == x86_64 ]] || skip "it needs x86-64, and this is $(uname -m)"
    require_debian
}

# Takes the name of a table that gives each tool's package.
require_tools() {
    local -rn packages_by_tool=$1
    local tool
    for tool in "${!packages_by_tool[@]}"; do
        command -v "$tool" >/dev/null || skip "it needs $tool, from the package ${packages_by_tool[$tool]}"
    done
}

# Prints the name of a cache entry that is made from these files, so that a change to one gives a new entry.
entry_name() {
    local -r prefix=$1
    shift
    echo "$prefix-$(cat "$@" | sha256sum | cut -c1-12)"
}

# Prints the folder of a cache entry. If there is none yet, the builder fills it first.
# The builder is given that folder, and runs in an empty one that is removed afterwards.
# A subshell, so that the lock and the trap end with it.
cached() (
    local -r name=$1 builder=$2
    local -r entry=$cache/$name
    mkdir -p "$cache"
    # Suites that start together share one preparation.
    exec 9>"$entry.lock"
    flock 9
    if [[ ! -d $entry ]]; then
        workplace=$(mktemp -d)
        unfinished=$entry.part
        trap 'rm -rf "$workplace" "$unfinished"' EXIT
        rm -rf "$unfinished"
        mkdir "$unfinished"
        cd "$workplace"
        "$builder" "$unfinished" >&2
        mv "$unfinished" "$entry"
    fi
    echo "$entry"
)

# Prints a folder as an initrd. Its files belong to root there, whoever made them.
pack_initrd() (
    cd "$1"
    find . | cpio --create --format=newc --owner=0:0 --quiet
)
