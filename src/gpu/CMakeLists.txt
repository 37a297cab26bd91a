add_library(quincunx_gpu STATIC program.c resample.c target.c texture.c)
target_link_libraries(quincunx_gpu PUBLIC quincunx_platform glad)

if(QUINCUNX_SANITIZE)
    target_sources(glad INTERFACE ${PROJECT_SOURCE_DIR}/tests/support/sanitizer_setup.c)
endif()

set(shaders ${PROJECT_SOURCE_DIR}/shaders)
quincunx_embed(quincunx_gpu quincunx_glsl ${shaders}/quincunx.glsl)
quincunx_embed(quincunx_gpu quincunx_lighting_glsl ${shaders}/quincunx_lighting.glsl)
quincunx_validate_shader(prefilter frag
    ${shaders}/quincunx.glsl ${shaders}/quincunx_lighting.glsl ${shaders}/prefilter.frag)
quincunx_embed(quincunx_gpu collignon_glsl ${shaders}/collignon.glsl)
quincunx_embed(quincunx_gpu gringorten_glsl ${shaders}/gringorten.glsl)
quincunx_embed(quincunx_gpu fullscreen_vert ${shaders}/common/fullscreen.vert)
quincunx_embed(quincunx_gpu srgb_glsl ${shaders}/common/srgb.glsl)
quincunx_validate_shader(fullscreen vert ${shaders}/common/fullscreen.vert)

foreach(file layouts.glsl source.glsl trig.glsl area.frag finish.frag interpolate.frag reduce.frag)
    string(REPLACE . _ name convert_${file})
    quincunx_embed(quincunx_gpu ${name} ${shaders}/convert/${file})
endforeach()
foreach(pass area finish interpolate reduce)
    quincunx_validate_shader(convert_${pass} frag
        ${CMAKE_CURRENT_SOURCE_DIR}/validation_defines.glsl ${shaders}/quincunx.glsl
        ${shaders}/collignon.glsl ${shaders}/convert/trig.glsl ${shaders}/gringorten.glsl
        ${shaders}/convert/layouts.glsl ${shaders}/convert/source.glsl
        ${shaders}/common/srgb.glsl ${shaders}/convert/${pass}.frag)
endforeach()
