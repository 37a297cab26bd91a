# The C tests find the optional codecs beside themselves, as the program does.
file(CREATE_LINK ${PROJECT_BINARY_DIR}/codecs ${CMAKE_CURRENT_BINARY_DIR}/codecs SYMBOLIC)

foreach(name faults metadata placement reading real_files writing)
    add_python_test(${name})
endforeach()

add_library(scratch_folder STATIC scratch.c)
target_link_libraries(scratch_folder PUBLIC test_support quincunx_image)
foreach(name allocation output_file panorama samples)
    add_c_test(${name} LIBRARIES scratch_folder)
endforeach()
# These two stand between the program's code and the C library, to make calls fail.
target_link_options(test_image_allocation PRIVATE
    LINKER:--wrap=malloc,--wrap=calloc,--wrap=realloc,--wrap=strdup)
target_link_options(test_image_output_file PRIVATE LINKER:--wrap=access)
add_python_test(sky)
