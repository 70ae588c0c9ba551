# Completion for bash, which zsh uses too. The program is asked for its options, so there is no list to keep.
# shellcheck shell=bash

# Prints the candidates for the word after $2, in the subcommand $1. Fails where a file's name is wanted.
_framescope_words() {
    local -r subcommand=$1 previous=$2 current=$3
    local help values
    help=$(framescope ${subcommand:+"$subcommand"} --help 2>/dev/null)
    case $previous in
    -f | --format | --[ab]-format | --to) framescope formats --names ;;
    --preset | --[ab]-preset | --delete) framescope presets --names 2>/dev/null ;;
    --layout-from | --[ab]-layout-from) return 1 ;;
    *)
        # The help shows an option's value after its name, with a choice's words between bars.
        values=$(grep -E -- "^  (-[a-z],)?(--[a-z-]+,)?${previous/#--[ab]-/--}(,--[a-z-]+)? [^ ]" <<<"$help" 2>/dev/null | awk '{ print $2 }')
        if [[ $previous == -* && -n $values ]]; then
            [[ $values != *'|'* ]] || tr '|' '\n' <<<"$values"
        elif [[ $current == -* ]]; then
            grep -oE -- '^  (-[a-z],)?--[a-z0-9-]+' <<<"$help" | grep -oE -- '--.*'
        elif [[ $subcommand == layout ]]; then
            framescope formats --names
        else
            [[ $previous != *framescope ]] || sed -n '/^Subcommands/,$ s/^  \([a-z]*\) .*/\1/p' <<<"$help"
            return 1
        fi
        ;;
    esac
    return 0
}

_framescope_subcommand() {
    framescope --help | sed -n '/^Subcommands/,$ s/^  \([a-z]*\) .*/\1/p' | grep -Fx -- "$1"
}

_framescope() {
    local -r current=$2 previous=$3
    local subcommand='' words word
    ((COMP_CWORD < 2)) || subcommand=$(_framescope_subcommand "${COMP_WORDS[1]}")
    COMPREPLY=()
    if ! words=$(_framescope_words "$subcommand" "$previous" "$current"); then
        compopt -o filenames 2>/dev/null
        mapfile -t COMPREPLY < <(compgen -f -- "$current")
    fi
    while read -r word; do
        [[ -z $word || ${word^^} != "${current^^}"* ]] || COMPREPLY+=("$(printf %q "$word")")
    done <<<"$words"
}

complete -F _framescope framescope
