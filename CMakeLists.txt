cmake_minimum_required(VERSION 3.25)
project(framescope VERSION 0.1.0 DESCRIPTION "A raw-frame inspector for V4L2 cameras and files" LANGUAGES CXX)

include(CMakeDependentOption)
option(FRAMESCOPE_PROGRAM "Build the program; without it, only the library" ${PROJECT_IS_TOP_LEVEL})
cmake_dependent_option(FRAMESCOPE_WINDOW "Build the window; without it, only the subcommands, and no Qt is needed" ON
                       FRAMESCOPE_PROGRAM OFF)
option(FRAMESCOPE_TESTS "Build the tests" OFF)
option(FRAMESCOPE_BENCHMARKS "Offer the benchmarks as targets" OFF)
option(FRAMESCOPE_FUZZERS "Link the fuzz targets with libFuzzer, which takes Clang" OFF)
set(FRAMESCOPE_SANITIZE "" CACHE STRING "Sanitizers to build with, such as address,undefined")
option(FRAMESCOPE_WERROR "Treat warnings in the source as errors" "$ENV{FRAMESCOPE_WERROR}")

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
# The pixel loops are written as vector code, so -O3 only adds build time.
string(REPLACE -O3 -O2 CMAKE_CXX_FLAGS_RELEASE "${CMAKE_CXX_FLAGS_RELEASE}")
if(FRAMESCOPE_SANITIZE)
    add_compile_options(-fsanitize=${FRAMESCOPE_SANITIZE} -fno-sanitize-recover=all)
    add_link_options(-fsanitize=${FRAMESCOPE_SANITIZE})
endif()
if(FRAMESCOPE_SANITIZE STREQUAL thread)
    add_compile_definitions(FRAMESCOPE_THREAD_SANITIZER)
endif()
if(FRAMESCOPE_FUZZERS)
    add_compile_options(-fsanitize=fuzzer-no-link)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/bin")
# With the compiler's macros, moc 6.4 reads into <concepts> and fails there.
set(CMAKE_AUTOMOC_COMPILER_PREDEFINES OFF)

include(GNUInstallDirs)
find_package(PkgConfig REQUIRED)

set(framescope_warnings
    -Wall -Wextra -Wpedantic -Wconversion -Wno-sign-conversion -Wshadow -Wold-style-cast -Wcast-qual
    -Wnon-virtual-dtor -Woverloaded-virtual -Wimplicit-fallthrough -Wformat=2
    # Designated initialisers leave members at their defaults on purpose.
    -Wno-missing-field-initializers)
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU)
    # GCC 12 reports overlaps in std::string that cannot happen (GCC bug 105329).
    list(APPEND framescope_warnings -Wno-restrict)
endif()
if(FRAMESCOPE_WERROR)
    list(APPEND framescope_warnings -Werror)
endif()
function(framescope_strict_warnings target)
    target_compile_options(${target} PRIVATE ${framescope_warnings})
endfunction()

add_subdirectory(core)
if(FRAMESCOPE_WINDOW)
    find_package(Qt6 6.4 REQUIRED COMPONENTS Widgets Svg)
    add_subdirectory(ui)
endif()
if(FRAMESCOPE_PROGRAM)
    add_subdirectory(app)
endif()

if(FRAMESCOPE_PROGRAM AND PROJECT_IS_TOP_LEVEL)
    add_subdirectory(resources)
endif()

if(FRAMESCOPE_TESTS)
    enable_testing()
    add_subdirectory(tests)
endif()
if(FRAMESCOPE_BENCHMARKS)
    add_subdirectory(tests/bench)
endif()
if(FRAMESCOPE_TESTS AND FRAMESCOPE_BENCHMARKS AND FRAMESCOPE_WINDOW)
    include(.ci/lint.cmake)
endif()
