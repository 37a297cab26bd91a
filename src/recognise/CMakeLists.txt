add_library(quincunx_recognise STATIC
    by_content.c
    by_shape.c
    by_tags.c
    cubes.c
    discs.c
    face_order.c
    gpano.c
    lens_fit.c
    lenses.c
    output_tags.c
    placing.c
    recognise.c
    seams.c
    sketch.c
    unplaced.c)
target_link_libraries(quincunx_recognise PUBLIC quincunx_metadata)
