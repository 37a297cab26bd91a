# The C tests find the optional codecs beside themselves, as the program does.
file(CREATE_LINK ${PROJECT_BINARY_DIR}/codecs ${CMAKE_CURRENT_BINARY_DIR}/codecs SYMBOLIC)

foreach(name faults metadata placement reading real_files writing)
    add_python_test(${name})
endforeach()

add_library(scratch_folder STATIC scratch.c)
target_link_libraries(scratch_folder PUBLIC test_support quincunx_image)
foreach(name allocation lossless_jpeg output_file panorama samples)
    add_c_test(${name} LIBRARIES scratch_folder)
endforeach()
# These stand between the program's code and a library, to change what calls do.
target_link_options(test_image_lossless_jpeg PRIVATE
    LINKER:--wrap=jpeg_calc_output_dimensions,--wrap=jpeg_start_decompress)
target_link_options(test_image_allocation PRIVATE
    LINKER:--wrap=malloc,--wrap=calloc,--wrap=realloc,--wrap=strdup)
target_link_options(test_image_output_file PRIVATE LINKER:--wrap=access)
add_python_test(sky)
