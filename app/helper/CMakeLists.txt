# The helper is a static program for each kind of board, so each is made by one call of its own compiler.
option(FRAMESCOPE_ALL_HELPERS "Build the helper for every architecture, and not only for this one" OFF)

file(GLOB board_sources CONFIGURE_DEPENDS RELATIVE "${PROJECT_SOURCE_DIR}" "${PROJECT_SOURCE_DIR}/core/capture/remote/board/*.cpp")
set(helper_sources
    core/base/bytes.cpp core/base/descriptor.cpp core/base/memory.cpp core/base/text.cpp core/input/remote_address.cpp
    core/capture/buffer_marker.cpp core/capture/buffer_queue.cpp core/capture/device_errors.cpp core/capture/device_events.cpp
    core/capture/device_io.cpp core/capture/local_machine.cpp core/capture/remote/channel.cpp
    core/capture/remote/ioctl_argument.cpp ${board_sources} app/helper/main.cpp)
list(TRANSFORM helper_sources REPLACE "(.+)" "#include \"\\1\"\n")
string(JOIN "" helper_text ${helper_sources})
set(helper_unit "${CMAKE_CURRENT_BINARY_DIR}/helper.cpp")
file(CONFIGURE OUTPUT "${helper_unit}" CONTENT "${helper_text}")

find_package(fmt REQUIRED)
find_package(tl-expected REQUIRED)
get_target_property(fmt_headers fmt::fmt INTERFACE_INCLUDE_DIRECTORIES)
get_target_property(expected_headers tl::expected INTERFACE_INCLUDE_DIRECTORIES)
set(header_options ${fmt_headers} ${expected_headers})
list(TRANSFORM header_options PREPEND -idirafter)

# Soft float and ARMv5, so that one helper runs on every 32-bit ARM board.
set(compiler_for_arm arm-linux-gnueabi-g++)
set(compiler_for_aarch64 aarch64-linux-gnu-g++)
set(compiler_for_x86_64 x86_64-linux-gnu-g++)
string(REGEX REPLACE "^armv.*" arm own_architecture "${CMAKE_SYSTEM_PROCESSOR}")

# A distribution may keep the static C library in a package of its own.
include(CheckCXXSourceCompiles)
set(CMAKE_REQUIRED_LINK_OPTIONS -static)
set(CMAKE_REQUIRED_QUIET ON)
check_cxx_source_compiles("#include <string>\nint main() { return std::stoi(\"0\"); }" FRAMESCOPE_CAN_LINK_STATICALLY)

set(helper_folder "${PROJECT_BINARY_DIR}/libexec/framescope")
file(MAKE_DIRECTORY "${helper_folder}")
add_custom_target(framescope_helpers)
foreach(architecture IN ITEMS x86_64 aarch64 arm)
    set(name framescope-helper-${architecture})
    set(compiler ${compiler_for_${architecture}})
    if(architecture STREQUAL own_architecture)
        set(compiler "${CMAKE_CXX_COMPILER}")
    endif()
    # Each can be built by its name, as the device tests do.
    add_custom_command(
        OUTPUT "${helper_folder}/${name}" "${helper_folder}/${name}.sha256"
        COMMAND ${compiler} -std=c++20 -Os -static -pthread -s -ffunction-sections -fdata-sections -Wl,--gc-sections
                ${framescope_warnings} -Wno-psabi -DFMT_HEADER_ONLY -D_FILE_OFFSET_BITS=64 -I "${PROJECT_SOURCE_DIR}" ${header_options}
                -MD -MF "${CMAKE_CURRENT_BINARY_DIR}/${name}.d" "${helper_unit}" -o "${helper_folder}/${name}"
                $<$<STREQUAL:${architecture},arm>:-latomic>
        COMMAND "${CMAKE_COMMAND}" -E sha256sum ${name} > ${name}.sha256
        DEPENDS "${helper_unit}"
        DEPFILE "${CMAKE_CURRENT_BINARY_DIR}/${name}.d"
        WORKING_DIRECTORY "${helper_folder}"
        COMMENT "Building the helper for ${architecture}"
        COMMAND_EXPAND_LISTS VERBATIM)
    add_custom_target(helper_${architecture} DEPENDS "${helper_folder}/${name}")
    if(architecture STREQUAL own_architecture AND NOT FRAMESCOPE_CAN_LINK_STATICALLY)
        message(WARNING "Static programs cannot be linked, so there will be no helper for ${architecture} boards. "
                        "Install the static C and C++ libraries, and configure afresh.")
    elseif(architecture STREQUAL own_architecture OR FRAMESCOPE_ALL_HELPERS)
        add_dependencies(framescope_helpers helper_${architecture})
        # As plain files, since stripping would change the checksum.
        install(FILES "${helper_folder}/${name}" "${helper_folder}/${name}.sha256" DESTINATION libexec/framescope)
    endif()
endforeach()

# Never built: it is here for the linter.
add_library(helper_main OBJECT EXCLUDE_FROM_ALL main.cpp)
target_link_libraries(helper_main PRIVATE framescope_core)
