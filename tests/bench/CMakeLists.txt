find_package(benchmark REQUIRED)
find_package(TBB REQUIRED)
find_library(LIBYUV_LIBRARY yuv REQUIRED)

add_executable(decode_bench decode_bench.cpp)
set_target_properties(decode_bench PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}")
target_link_libraries(decode_bench PRIVATE framescope::core benchmark::benchmark hwy::hwy TBB::tbb "${LIBYUV_LIBRARY}")

find_package(CLI11 REQUIRED)
add_executable(evaluate evaluation/cases.cpp evaluation/main.cpp evaluation/scenes.cpp)
set_target_properties(evaluate PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}")
target_link_libraries(evaluate PRIVATE framescope::core CLI11::CLI11)
