# quincunx_gpu embeds the GLSL.
foreach(extension hlsl metal wgsl)
    quincunx_embed(quincunx quincunx_${extension}
        ${PROJECT_SOURCE_DIR}/shaders/quincunx.${extension})
endforeach()
