file(GLOB_RECURSE ui_sources CONFIGURE_DEPENDS *.cpp *.hpp)
add_library(framescope_ui STATIC ${ui_sources})
framescope_strict_warnings(framescope_ui)
set_target_properties(framescope_ui PROPERTIES AUTOMOC ON)
target_link_libraries(framescope_ui PUBLIC framescope_core Qt6::Widgets PRIVATE Qt6::Svg)
target_compile_definitions(framescope_ui PRIVATE QT_DISABLE_DEPRECATED_BEFORE=0x060400)
# The pixel loops are in core. Here -O3 only costs build time, and inlines Qt's containers into false warnings.
target_compile_options(framescope_ui PRIVATE $<$<CONFIG:Release>:-O1>)
