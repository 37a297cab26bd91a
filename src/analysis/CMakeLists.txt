add_library(quincunx_analysis STATIC compare.c distortion.c distortion_map.c lettering.c)
target_link_libraries(quincunx_analysis PUBLIC quincunx_pipeline)
