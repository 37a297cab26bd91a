add_c_test(resample LIBRARIES test_scenes quincunx_gpu)
