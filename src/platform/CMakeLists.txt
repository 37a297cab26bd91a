# A program takes from this archive only what it calls, so nothing else links to the OpenGL loader.
add_library(quincunx_platform STATIC ${platform_program_sources})
target_link_libraries(quincunx_platform PUBLIC quincunx_support PRIVATE glad ${CMAKE_DL_LIBS})
