foreach(name colour data extras faults gain_map reading real_files sky textures video_pictures video_streams writing)
    add_python_test(${name})
endforeach()

# This stands between the program's code and libjpeg, to change what it does.
add_c_test(lossless_jpeg LIBRARIES scratch_folder)
target_link_options(test_media_lossless_jpeg PRIVATE
    LINKER:--wrap=jpeg_calc_output_dimensions,--wrap=jpeg_start_decompress)

# It lies beside the program, so that it finds the ASTC module.
add_c_test(texels LIBRARIES test_scenes shader_probe quincunx_media)
set_target_properties(test_media_texels PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

if(NOT QUINCUNX_SANITIZE)
    add_python_test(ktx2_readers)
    set_tests_properties(media.ktx2_readers PROPERTIES FIXTURES_REQUIRED node_modules)
endif()
