cmake_minimum_required(VERSION 3.25)
project(framescope VERSION 0.1.0 DESCRIPTION "A raw-frame inspector for V4L2 cameras and files" LANGUAGES CXX)

option(FRAMESCOPE_WINDOW "Build the window; without it, only the subcommands, and no Qt is needed" ON)
option(FRAMESCOPE_TESTS "Build the tests and the benchmark" OFF)
option(FRAMESCOPE_WERROR "Treat warnings in the source as errors" "$ENV{FRAMESCOPE_WERROR}")

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/bin")
# With the compiler's macros, moc 6.4 reads into <concepts> and fails there.
set(CMAKE_AUTOMOC_COMPILER_PREDEFINES OFF)

include(GNUInstallDirs)
find_package(PkgConfig REQUIRED)

function(framescope_strict_warnings target)
    target_compile_options(${target} PRIVATE
        -Wall -Wextra -Wpedantic -Wconversion -Wno-sign-conversion -Wshadow -Wold-style-cast -Wcast-qual
        -Wnon-virtual-dtor -Woverloaded-virtual -Wimplicit-fallthrough -Wformat=2
        # Designated initialisers leave members at their defaults on purpose.
        -Wno-missing-field-initializers
        # GCC 12 reports overlaps in std::string that cannot happen (GCC bug 105329).
        $<$<CXX_COMPILER_ID:GNU>:-Wno-restrict>
        $<$<BOOL:${FRAMESCOPE_WERROR}>:-Werror>)
endfunction()

add_subdirectory(core)
if(FRAMESCOPE_WINDOW)
    find_package(Qt6 6.4 REQUIRED COMPONENTS Widgets Svg)
    add_subdirectory(ui)
endif()
add_subdirectory(app)

if(FRAMESCOPE_TESTS)
    enable_testing()
    add_subdirectory(tests)
endif()
