add_c_test(output_file LIBRARIES scratch_folder)
target_link_options(test_platform_output_file PRIVATE LINKER:--wrap=access,--wrap=fdatasync)
