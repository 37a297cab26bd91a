add_library(test_skies STATIC reference.c skies.c)
target_link_libraries(test_skies PUBLIC test_scenes)

foreach(name api prefilter sun)
    add_c_test(${name} LIBRARIES test_skies)
endforeach()

add_c_test(shaders LIBRARIES test_skies shader_probe)
quincunx_embed(test_lighting_shaders prefilter_frag ${PROJECT_SOURCE_DIR}/shaders/prefilter.frag)

add_executable(sample_lighting sample_lighting.c)
target_link_libraries(sample_lighting PRIVATE test_skies shader_probe quincunx_media)
add_python_test(bake)
