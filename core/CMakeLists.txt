find_package(fmt REQUIRED)
find_package(hwy REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(TBB REQUIRED)
find_package(tl-expected REQUIRED)
find_package(ZLIB REQUIRED)
pkg_check_modules(core_c_libraries REQUIRED IMPORTED_TARGET kissfft-float libv4l2 libturbojpeg spng libtiff-4>=4.5)

file(GLOB_RECURSE core_sources CONFIGURE_DEPENDS *.cpp)
list(FILTER core_sources EXCLUDE REGEX "/core/api/[^/]*$")
add_library(framescope_core STATIC ${core_sources})
set_target_properties(framescope_core PROPERTIES POSITION_INDEPENDENT_CODE ON CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON)
framescope_strict_warnings(framescope_core)
target_include_directories(framescope_core PUBLIC "${PROJECT_SOURCE_DIR}")
target_link_libraries(framescope_core
    PUBLIC fmt::fmt tl::expected
    PRIVATE hwy::hwy nlohmann_json::nlohmann_json TBB::tbb ZLIB::ZLIB PkgConfig::core_c_libraries)

add_custom_target(framescope_layers COMMAND "${CMAKE_COMMAND}" -D "ROOT=${PROJECT_SOURCE_DIR}" -P "${CMAKE_CURRENT_SOURCE_DIR}/check_layers.cmake"
                  COMMENT "Checking the layers" VERBATIM)
if(PROJECT_IS_TOP_LEVEL)
    add_dependencies(framescope_core framescope_layers)
endif()

# The table is parsed at compile time.
target_compile_options(framescope_core PRIVATE $<$<CXX_COMPILER_ID:Clang>:-fconstexpr-steps=100000000>)

# Highway compiles each kernel file once for each target by including it again. The kernels need 128-bit blocks of
# a known size, hence the emulated fallback and no scalable vectors. GCC before 12.3 miscompiles that fallback
# only when it vectorises it.
file(GLOB kernel_sources CONFIGURE_DEPENDS codec/kernels/*.cpp)
set_source_files_properties(${kernel_sources} PROPERTIES
    SKIP_UNITY_BUILD_INCLUSION ON
    COMPILE_OPTIONS -fno-tree-vectorize
    COMPILE_DEFINITIONS "HWY_BROKEN_EMU128=0;HWY_DISABLED_TARGETS=(HWY_SSSE3|HWY_SVE|HWY_SVE2|HWY_SVE_256|HWY_SVE2_128|HWY_RVV)")
# Every arm64 CPU has NEON. Highway 1.0's dispatch would also ask for AES, which a Raspberry Pi 4 lacks.
# Its headers still need AES to be allowed, though no kernel uses it.
if(CMAKE_SYSTEM_PROCESSOR MATCHES "aarch64|arm64")
    set_property(SOURCE ${kernel_sources} APPEND PROPERTY COMPILE_DEFINITIONS HWY_COMPILE_ONLY_STATIC)
    set_property(SOURCE ${kernel_sources} APPEND PROPERTY COMPILE_OPTIONS -march=armv8-a+crypto)
endif()

add_subdirectory(api)
