# quincunx_gpu embeds the GLSL.
foreach(name quincunx quincunx_lighting)
    foreach(extension hlsl metal wgsl)
        quincunx_embed(quincunx ${name}_${extension}
            ${PROJECT_SOURCE_DIR}/shaders/${name}.${extension})
    endforeach()
endforeach()
