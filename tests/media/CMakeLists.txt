foreach(name faults reading real_files sky video_pictures video_streams writing)
    add_python_test(${name})
endforeach()

# This stands between the program's code and libjpeg, to change what it does.
add_c_test(lossless_jpeg LIBRARIES scratch_folder)
target_link_options(test_media_lossless_jpeg PRIVATE
    LINKER:--wrap=jpeg_calc_output_dimensions,--wrap=jpeg_start_decompress)
