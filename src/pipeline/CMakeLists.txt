add_library(quincunx_pipeline STATIC
    bake.c
    convert.c
    finish.c
    inflow.c
    layers.c
    lenses.c
    mips.c
    orient.c
    panorama.c
    pipeline.c
    plan.c
    resample.c
    save.c
    target.c
    views.c)
target_link_libraries(quincunx_pipeline PUBLIC quincunx_media quincunx_recognise quincunx_gpu)
