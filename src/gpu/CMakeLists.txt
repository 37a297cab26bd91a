add_library(quincunx_gpu STATIC ../platform/headless_gl.c program.c target.c texture.c)
target_link_libraries(quincunx_gpu PUBLIC quincunx_support glad)

set(shaders ${PROJECT_SOURCE_DIR}/shaders)
quincunx_embed(quincunx_gpu quincunx_glsl ${shaders}/quincunx.glsl)
quincunx_embed(quincunx_gpu fullscreen_vert ${shaders}/fullscreen.vert)
quincunx_validate_shader(fullscreen vert ${shaders}/fullscreen.vert)
