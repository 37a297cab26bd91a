find_package(PNG REQUIRED)
add_library(test_compare STATIC compare.c)
target_compile_definitions(test_compare PRIVATE BUILD_DIR="${PROJECT_BINARY_DIR}")
target_link_libraries(test_compare PUBLIC test_support PRIVATE PNG::PNG)

add_c_test(compare LIBRARIES test_compare PNG::PNG)
add_python_test(harness)

add_library(scratch_folder STATIC scratch.c)
target_link_libraries(scratch_folder PUBLIC test_support quincunx_pipeline)
