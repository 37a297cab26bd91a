add_c_test(pyramid LIBRARIES quincunx_pixels)
add_c_test(samples LIBRARIES scratch_folder)
