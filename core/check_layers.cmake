# Fails if a file includes from a layer that it may not use. The build runs it: cmake -D ROOT=... -P check_layers.cmake

# Each may use only itself and those before it.
set(layers core/base core/format core/frame core/codec core/input core/store core/capture core/analysis core/open core/api
           ui/model ui/widgets ui app)

# Where the layer of a path stands in that order, or -1.
function(rank_of path result)
    string(REGEX MATCH "^(core/[^/]+|ui/model|ui/widgets|ui|app)/" layer "${path}")
    list(FIND layers "${CMAKE_MATCH_1}" rank)
    set(${result} ${rank} PARENT_SCOPE)
endfunction()

rank_of(ui/model/ model_rank)
file(GLOB_RECURSE files RELATIVE "${ROOT}" "${ROOT}/core/*pp" "${ROOT}/ui/*pp" "${ROOT}/app/*pp")
foreach(file IN LISTS files)
    rank_of("${file}" own_rank)
    if(own_rank EQUAL -1)
        message(SEND_ERROR "${file} is in no layer. Move it, or add its folder to core/check_layers.cmake.")
    endif()
    file(STRINGS "${ROOT}/${file}" includes REGEX "^#include (\"|<Q)")
    foreach(line IN LISTS includes)
        string(REGEX REPLACE "^#include .([^\">]*).*" "\\1" header "${line}")
        rank_of("${header}" used_rank)
        if(used_rank GREATER own_rank OR header MATCHES "^tests/")
            message(SEND_ERROR "${file} includes ${header}, which is in a later layer.")
        elseif(header MATCHES "^Q" AND (own_rank LESS model_rank OR file MATCHES "^app/"))
            message(SEND_ERROR "${file} includes ${header}, but only ui may use Qt.")
        elseif(header MATCHES "^Q(Widget|Application|MainWindow|Dialog)$" AND own_rank EQUAL model_rank)
            message(SEND_ERROR "${file} includes ${header}, but a model may use no widget.")
        endif()
    endforeach()
endforeach()
