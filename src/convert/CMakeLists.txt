add_library(quincunx_convert STATIC border.c convert.c planes.c still.c target.c video.c y4m.c)
target_link_libraries(quincunx_convert PUBLIC quincunx_analysis quincunx_image quincunx_gpu)
