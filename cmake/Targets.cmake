# The names that other projects use, the same from FetchContent as from find_package.
add_library(quincunx::static ALIAS quincunx_static)
add_library(quincunx::shared ALIAS quincunx_shared)
if(BUILD_SHARED_LIBS)
    add_library(quincunx::quincunx ALIAS quincunx_shared)
else()
    add_library(quincunx::quincunx ALIAS quincunx_static)
endif()
set_target_properties(quincunx_static PROPERTIES EXPORT_NAME static)
set_target_properties(quincunx_shared PROPERTIES EXPORT_NAME shared)
set(quincunx_SHADER_DIR "${PROJECT_SOURCE_DIR}/shaders" CACHE INTERNAL "Holds quincunx.glsl")

# A parent project builds only the kind that it links to.
if(NOT QUINCUNX_INSTALL)
    set_target_properties(quincunx_static quincunx_shared PROPERTIES EXCLUDE_FROM_ALL ON)
endif()
