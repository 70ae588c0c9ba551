# clang-tidy spends most of its time in library headers, so the sources are gathered into a few units for it. They are
# never built: they are here for their compile commands. Clang's analyzer follows the files that a unit includes only
# if the unit's name has "UnifiedSource" in it.

# Takes the sources of TARGETS whose paths match ONLY and do not match EXCEPT.
function(add_lint_unit name)
    cmake_parse_arguments(arg "" "ONLY;EXCEPT" "TARGETS" ${ARGN})
    set(unit "${PROJECT_BINARY_DIR}/UnifiedSource-${name}.cpp")
    set(content "")
    set(count 0)
    add_library(${name} OBJECT EXCLUDE_FROM_ALL "${unit}")
    set_target_properties(${name} PROPERTIES UNITY_BUILD OFF)
    foreach(target IN LISTS arg_TARGETS)
        get_target_property(sources ${target} SOURCES)
        get_target_property(folder ${target} SOURCE_DIR)
        get_target_property(build_folder ${target} BINARY_DIR)
        list(FILTER sources INCLUDE REGEX "\\.cpp$")
        list(FILTER sources INCLUDE REGEX "${arg_ONLY}")
        if(arg_EXCEPT)
            list(FILTER sources EXCLUDE REGEX "${arg_EXCEPT}")
        endif()
        foreach(source IN LISTS sources)
            cmake_path(ABSOLUTE_PATH source BASE_DIRECTORY "${folder}")
            math(EXPR count "${count} + 1")
            string(APPEND content "#define main main${count}\n#include \"${source}\"\n#undef main\n")
        endforeach()
        target_include_directories(${name} PRIVATE "${build_folder}/${target}_autogen/include")
        target_include_directories(${name} SYSTEM PRIVATE "$<FILTER:$<TARGET_PROPERTY:${target},INCLUDE_DIRECTORIES>,EXCLUDE,^${PROJECT_SOURCE_DIR}>")
        target_compile_definitions(${name} PRIVATE "$<TARGET_PROPERTY:${target},COMPILE_DEFINITIONS>")
    endforeach()
    file(CONFIGURE OUTPUT "${unit}" CONTENT "${content}")
    target_include_directories(${name} PRIVATE "${PROJECT_SOURCE_DIR}" "${PROJECT_SOURCE_DIR}/core/api")
    target_compile_options(${name} PRIVATE -fPIC)
endfunction()

add_lint_unit(lint_analysis TARGETS framescope_core ONLY "/core/analysis/")
add_lint_unit(lint_core TARGETS framescope_core framescope_library framescope helper_main decode_bench evaluate EXCEPT "/core/analysis/")
# One vector target stands for all.
target_compile_definitions(lint_core PRIVATE HWY_COMPILE_ONLY_STATIC)
target_compile_options(lint_core PRIVATE $<$<STREQUAL:${CMAKE_SYSTEM_PROCESSOR},x86_64>:-march=haswell -maes>)
add_lint_unit(lint_ui TARGETS framescope_ui)
add_lint_unit(lint_tests TARGETS test_support window_driver core_tests app_tests ui_tests device_tests window_bench remote_bench fuzz_targets
              EXCEPT "bench/evaluation/")
