include(${PROJECT_SOURCE_DIR}/third_party/codecs.cmake)

# What every codec may use, whether it is in the program or loaded by it.
add_library(quincunx_codec_support STATIC
    ../platform/input_file.c
    bands.c
    codec.c
    credits.c
    inks.c
    iptc.c
    picture.c
    reader.c
    rearrange.c
    tags.c
    text.c)
target_link_libraries(quincunx_codec_support PUBLIC quincunx_support PkgConfig::LCMS)

add_library(quincunx_image STATIC
    ../platform/litter.c
    ../platform/output_file.c
    ../platform/shared_library.c
    codecs/jpeg_guard.c
    codecs/jpeg_metadata.c
    codecs/jpeg_planes.c
    codecs/jpeg_read.c
    codecs/jpeg_write.c
    codecs/png_pixels.c
    codecs/png_read.c
    codecs/png_write.c
    codecs/radiance_read.c
    codecs/radiance_write.c
    codecs/stb.c
    colour.c
    exif.c
    faces.c
    format.c
    metadata.c
    panorama.c
    panorama_decode.c
    placement.c
    placement_gpano.c
    placement_write.c
    save.c
    tonemap.c
    xmp_names.c
    xmp_read.c
    xmp_write.c)
target_link_libraries(quincunx_image
    PUBLIC quincunx_codec_support
    PRIVATE PkgConfig::LIGHT_CODECS stb_image ${CMAKE_DL_LIBS})

# The program looks for the other codecs in these two folders, counted from its own.
set(codec_destination ${CMAKE_INSTALL_LIBDIR}/quincunx)
file(RELATIVE_PATH codecs_installed
    ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR}/quincunx)
set_property(SOURCE format.c PROPERTY COMPILE_DEFINITIONS
    CODECS_IN_BUILD="codecs"
    CODECS_INSTALLED="${codecs_installed}"
    CODEC_SUFFIX="${CMAKE_SHARED_MODULE_SUFFIX}")
