add_library(quincunx_recognise STATIC gpano.c output_tags.c recognise.c)
target_link_libraries(quincunx_recognise PUBLIC quincunx_metadata)
