add_library(paper_equations STATIC paper.c)
target_link_libraries(paper_equations PUBLIC test_support)

add_c_test(maps LIBRARIES paper_equations)
add_c_test(properties)
add_c_test(rivals)
