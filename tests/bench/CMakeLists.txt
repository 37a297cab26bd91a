# The programs that rows_shaders.py, rows_maps.py, rows_jobs.py and rows_web.py run.
set(shaders ${PROJECT_SOURCE_DIR}/shaders)

add_executable(bench_shaders bench_shaders.c)
target_link_libraries(bench_shaders PRIVATE quincunx_gpu)
quincunx_embed(bench_shaders bench_collignon_glsl ${shaders}/collignon.glsl)
quincunx_embed(bench_shaders lookups_frag ${CMAKE_CURRENT_SOURCE_DIR}/lookups.frag)
quincunx_validate_shader(lookups frag ${shaders}/quincunx.glsl ${shaders}/collignon.glsl
    ${CMAKE_CURRENT_SOURCE_DIR}/lookups.frag)

add_executable(bench_maps bench_maps.c)
target_link_libraries(bench_maps PRIVATE paper_equations)

add_executable(bench_library bench_library.c)
target_link_libraries(bench_library PRIVATE quincunx_support)

# It lies beside the program, where the codecs are found.
add_executable(bench_decode bench_decode.c)
target_link_libraries(bench_decode PRIVATE quincunx_media)
set_target_properties(bench_decode PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
