# What the portable archive needs besides the program. make-archive puts them in their places.
add_executable(portable_launcher launcher.cpp)
target_link_options(portable_launcher PRIVATE -static)

add_library(portable_guard MODULE guard.cpp)

add_library(portable_shim MODULE shim/c_library.cpp shim/fonts.cpp shim/variables.cpp)
target_link_libraries(portable_shim PRIVATE fontconfig)

set(parts portable_launcher portable_guard portable_shim)
set_target_properties(${parts} PROPERTIES
    EXCLUDE_FROM_ALL ON
    # The linter needs a compile command for each file.
    UNITY_BUILD OFF
    RUNTIME_OUTPUT_DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}")
foreach(part IN LISTS parts)
    framescope_strict_warnings(${part})
    target_include_directories(${part} PRIVATE "${PROJECT_SOURCE_DIR}")
    target_link_options(${part} PRIVATE -s LINKER:--as-needed)
endforeach()

add_custom_target(portable_parts)
add_dependencies(portable_parts framescope framescope_library ${parts})
