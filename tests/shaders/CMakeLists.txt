set(shaders ${PROJECT_SOURCE_DIR}/shaders)

add_library(shader_probe STATIC lighting_mirror.c probe.c pyramid.c)
target_link_libraries(shader_probe PUBLIC test_compare quincunx_gpu)
quincunx_embed(shader_probe probe_collignon_glsl ${shaders}/collignon.glsl)
quincunx_embed(shader_probe probe_frag ${CMAKE_CURRENT_SOURCE_DIR}/probe.frag)

add_c_test(maps LIBRARIES shader_probe)
add_c_test(filters LIBRARIES shader_probe)
add_c_test(footprint LIBRARIES shader_probe)

find_package(PNG REQUIRED)
add_c_test(border LIBRARIES shader_probe PNG::PNG)

add_executable(dialect_cases dialect_cases.c)
target_link_libraries(dialect_cases PRIVATE shader_probe)

# These test shader text, to which the sanitizers add nothing.
if(NOT QUINCUNX_SANITIZE)
    add_python_test(dialects)
    add_python_test(browser)
    add_test(NAME shaders.npm COMMAND ${PROJECT_SOURCE_DIR}/scripts/install-node-modules.sh)
    set_tests_properties(shaders.npm PROPERTIES FIXTURES_SETUP node_modules)
    set_tests_properties(shaders.browser PROPERTIES FIXTURES_REQUIRED node_modules)
endif()
