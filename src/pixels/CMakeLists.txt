# parallel.c is part of libquincunx.
add_library(quincunx_pixels STATIC
    alpha.c
    border.c
    cmyk.c
    colour.c
    frame.c
    gain_map.c
    profile.c
    pyramid.c
    rearrange.c
    sky_colours.c
    tonemap.c
    ycbcr.c)
target_link_libraries(quincunx_pixels PUBLIC quincunx_support PRIVATE PkgConfig::LCMS)
