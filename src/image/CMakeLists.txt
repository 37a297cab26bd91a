add_library(quincunx_image STATIC picture.c)
target_link_libraries(quincunx_image PUBLIC quincunx_support)
