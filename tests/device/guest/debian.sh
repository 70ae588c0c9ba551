#!/usr/bin/env bash
# Asks about Debian's packages and unpacks them, for any architecture. It installs nothing.
# shellcheck source-path=SCRIPTDIR
source "$(dirname "${BASH_SOURCE[0]}")/building.sh"

mkdir -p "$cache/apt"
apt_options=(
    # apt's own user may not write to our folders.
    -o APT::Sandbox::User=root
    # Containers switch apt's index off, and every question then takes a second. apt renews it when it is stale.
    -o "Dir::Cache::pkgcache=$cache/apt/native.bin"
)

# From here on, a package's name means the one for this Debian architecture, and NAME:amd64 this machine's.
# The lists go into the cache, so this machine's apt and dpkg learn nothing of it.
use_packages_of() {
    local -r debian_architecture=$1
    local -r state=$cache/apt/$debian_architecture
    [[ $debian_architecture != amd64 ]] || return 0
    mkdir -p "$state/lists/partial"
    # A file, since an option cannot clear a list.
    cat >apt.conf <<END
#clear APT::Architectures;
#clear APT::Update;
APT::Architecture "$debian_architecture";
APT::Architectures { "$debian_architecture"; "amd64"; };
Dir::State "$state";
Dir::State::status "/dev/null";
Dir::Cache "$state";
END
    apt_options+=(-c "$PWD/apt.conf" -o "Dir::Cache::pkgcache=$state/index.bin")
    flock "$state" apt-get "${apt_options[@]}" update -qq
}

# Prints those of a package's dependencies that match a pattern.
dependencies() {
    local -r package=$1 pattern=$2
    { apt-cache "${apt_options[@]}" depends "$package" 2>/dev/null || true; } |
        awk -v pattern="$pattern" '$1 ~ /^\|?Depends:$/ && $2 ~ pattern { print $2 }'
}

# The archives pass through the current folder.
unpack_packages() {
    local -r folder=$1
    local archive
    shift
    apt-get "${apt_options[@]}" download -qq "$@"
    for archive in ./*.deb; do
        dpkg-deb -x "$archive" "$folder"
        rm "$archive"
    done
}
