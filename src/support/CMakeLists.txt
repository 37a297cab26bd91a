add_library(quincunx_support STATIC bytes.c error.c text.c utf8.c)
target_include_directories(quincunx_support PUBLIC ${PROJECT_SOURCE_DIR}/src)
target_link_libraries(quincunx_support PUBLIC quincunx_static Threads::Threads m)
