# quincunx_gpu embeds the GLSL.
foreach(name quincunx quincunx_lighting)
    foreach(extension gdshaderinc hlsl metal vulkan.glsl wgsl)
        string(MAKE_C_IDENTIFIER ${name}.${extension} symbol)
        quincunx_embed(quincunx ${symbol} ${PROJECT_SOURCE_DIR}/shaders/${name}.${extension})
    endforeach()
endforeach()
