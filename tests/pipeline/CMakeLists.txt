add_python_test(orient)
add_c_test(panorama LIBRARIES scratch_folder)

# This stands between the program's code and the C library, to make calls fail.
add_c_test(allocation LIBRARIES scratch_folder)
target_link_options(test_pipeline_allocation PRIVATE
    LINKER:--wrap=malloc,--wrap=calloc,--wrap=realloc,--wrap=strdup)
