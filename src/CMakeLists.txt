# The program's modules. Each links to quincunx_support, and through it to the library.
add_library(quincunx_support STATIC platform/paths.c support/error.c support/utf8.c)
target_include_directories(quincunx_support PUBLIC .)
target_link_libraries(quincunx_support PUBLIC quincunx_static Threads::Threads m)

add_subdirectory(image)
add_subdirectory(gpu)
add_subdirectory(analysis)
add_subdirectory(map)
add_subdirectory(convert)
add_subdirectory(viewer)
add_subdirectory(cli)
