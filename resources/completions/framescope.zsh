#compdef framescope
# The candidates come from the script for bash, which is installed beside this one.

local script=${${functions_source[_framescope]:h}%/zsh/*}/bash-completion/completions/framescope
local listed wants_files
listed=$(bash -c 'source "$1"; _framescope_words "$(_framescope_subcommand "$2")" "$3" "$4"' bash \
    "$script" "${${(M)words[2]:#^-*}:-none}" "${words[CURRENT-1]}" "${words[CURRENT]}") || wants_files=1
compadd -M 'm:{a-z}={A-Z}' -- ${(f)listed}
[[ -z $wants_files ]] || _files
