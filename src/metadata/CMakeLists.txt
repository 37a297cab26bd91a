add_library(quincunx_metadata STATIC credits.c exif_read.c exif_write.c extras.c ifd.c iptc.c tags.c
    xmp_names.c xmp_read.c xmp_write.c)
target_link_libraries(quincunx_metadata PUBLIC quincunx_support PRIVATE PkgConfig::METADATA)
