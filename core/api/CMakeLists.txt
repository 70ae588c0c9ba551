# Shared, with the rest of core hidden inside, so that its users need none of core's dependencies to build.
add_library(framescope_library SHARED framescope.cpp)
add_library(framescope::core ALIAS framescope_library)
framescope_strict_warnings(framescope_library)
set_target_properties(framescope_library PROPERTIES
    OUTPUT_NAME framescope EXPORT_NAME core VERSION ${PROJECT_VERSION} SOVERSION 0
    CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON)
target_sources(framescope_library PUBLIC FILE_SET HEADERS FILES framescope/framescope.hpp)
target_compile_features(framescope_library PUBLIC cxx_std_17)
target_link_libraries(framescope_library PRIVATE framescope_core)

include(CMakePackageConfigHelpers)
set(package_dir "${CMAKE_INSTALL_LIBDIR}/cmake/framescope")
write_basic_package_version_file(framescope-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(TARGETS framescope_library EXPORT framescope FILE_SET HEADERS)
install(EXPORT framescope NAMESPACE framescope:: FILE framescope-config.cmake DESTINATION "${package_dir}")
install(FILES "${CMAKE_CURRENT_BINARY_DIR}/framescope-config-version.cmake" DESTINATION "${package_dir}")
