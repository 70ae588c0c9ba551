find_package(CLI11 REQUIRED)
find_package(nlohmann_json REQUIRED)

add_subdirectory(helper)

file(GLOB app_sources CONFIGURE_DEPENDS *.cpp commands/*.cpp)
add_executable(framescope ${app_sources})
add_dependencies(framescope framescope_helpers)
framescope_strict_warnings(framescope)
target_compile_definitions(framescope PRIVATE
    FRAMESCOPE_VERSION="${PROJECT_VERSION}"
    FRAMESCOPE_WINDOW=$<BOOL:${FRAMESCOPE_WINDOW}>)
target_link_libraries(framescope PRIVATE framescope_core CLI11::CLI11 nlohmann_json::nlohmann_json)
if(FRAMESCOPE_WINDOW)
    target_link_libraries(framescope PRIVATE framescope_ui)
endif()

install(TARGETS framescope)
