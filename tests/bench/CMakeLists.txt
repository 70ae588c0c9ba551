find_package(benchmark REQUIRED)
find_package(CLI11 REQUIRED)
find_package(hwy REQUIRED)
find_package(TBB REQUIRED)
pkg_check_modules(swscale REQUIRED IMPORTED_TARGET libswscale libavutil)
# Debian has OpenCV's CMake files only in the package that brings all of its modules.
find_path(OPENCV_INCLUDE_DIR opencv2/imgproc.hpp PATH_SUFFIXES opencv4 REQUIRED)
foreach(library IN ITEMS yuv opencv_core opencv_imgproc)
    find_library(PEER_${library} ${library} REQUIRED)
    list(APPEND peer_libraries "${PEER_${library}}")
endforeach()

# Measurements are no part of the tests, and are built only when asked for.
function(add_measurement name folder)
    file(GLOB sources CONFIGURE_DEPENDS ${folder}/*.cpp)
    add_executable(${name} EXCLUDE_FROM_ALL ${sources})
    set_target_properties(${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}")
    target_link_libraries(${name} PRIVATE framescope_core CLI11::CLI11 ${ARGN})
endfunction()

add_measurement(decode_bench decoding benchmark::benchmark hwy::hwy TBB::tbb PkgConfig::swscale ${peer_libraries})
target_include_directories(decode_bench SYSTEM PRIVATE "${OPENCV_INCLUDE_DIR}")
set_source_files_properties(decoding/floor.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

add_measurement(evaluate evaluation)

add_measurement(remote_bench remote test_support)

if(FRAMESCOPE_WINDOW)
    add_measurement(window_bench window framescope_ui)
endif()
